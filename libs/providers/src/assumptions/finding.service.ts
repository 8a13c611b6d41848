import { Injectable } from '@nestjs/common';
import type { AssumptionTest, SeenExchange, SeenNotification } from '#adapter';
import { Logger, messageOf } from '#platform';
import type { Account } from '../accounts.js';
import { AssumptionRepository, type Evidence, type NewFinding } from './assumption.repository.js';

/** Nearly every message shows something, so a process writes each finding only this often. */
const WRITE_EVERY_MS = { confirmation: 60_000, contradiction: 1000 };

/** Runs the assumptions' tests over a provider's traffic, and stores what they find. It never holds that traffic up. */
@Injectable()
export class FindingService {
  private readonly writtenAt = new Map<string, number>();

  constructor(
    private readonly assumptions: AssumptionRepository,
    private readonly logger: Logger,
  ) {}

  examineExchange(account: Account, exchange: SeenExchange, evidence: Evidence): void {
    this.examine(account, (test) => test.exchange?.(exchange, account.values), evidence);
  }

  /** Call it after the commit, when the notification's order is known. */
  examineNotification(account: Account, notification: SeenNotification, evidence: Evidence): void {
    this.examine(account, (test) => test.notification?.(notification, account.values), evidence);
  }

  private examine(account: Account, run: (test: AssumptionTest) => boolean | undefined, evidence: Evidence): void {
    for (const assumption of account.dialect.assumptions) {
      if (!('test' in assumption)) continue;
      const failed = (error: unknown): void =>
        this.logger.warn(
          { provider: account.id, assumption: assumption.id, problem: messageOf(error) },
          'a finding about an assumption was not stored',
        );
      try {
        const holds = run(assumption.test);
        if (holds === undefined) continue;
        const finding = { provider: account.id, setup: account.setup, assumption: assumption.id, holds, ...evidence };
        if (this.isDue(finding)) this.assumptions.saveFinding(finding).catch(failed);
      } catch (error) {
        failed(error);
      }
    }
  }

  /** A finding that comes with an order is not kept out by one that came without. */
  private isDue({ provider, assumption, holds, orderId }: NewFinding): boolean {
    const key = [provider, assumption, holds, orderId !== undefined].join(' ');
    const now = performance.now();
    const waitMs = holds ? WRITE_EVERY_MS.confirmation : WRITE_EVERY_MS.contradiction;
    if (now - (this.writtenAt.get(key) ?? -Infinity) < waitMs) return false;
    this.writtenAt.set(key, now);
    return true;
  }
}
