import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
import { backoff, Database } from '#platform';
import type { Outcome } from '#providers';

const FAILURES_TO_OPEN = 5;
const FIRST_COOL_DOWN_MS = 1000;
const MAX_COOL_DOWN_MS = 60_000;

/** How many requests may go: `one` is the breaker's trial, and `none` is its doing or an operator's. */
export type Gate = 'all' | 'one' | 'none';

/** A circuit breaker for each provider, shared by all workers. */
@Injectable()
export class Breaker {
  private readonly recovered: ((provider: string) => void)[] = [];

  constructor(
    private readonly database: Database,
    private readonly attention: AttentionDesk,
  ) {}

  onRecovery(listener: (provider: string) => void): void {
    this.recovered.push(listener);
  }

  async gate(provider: string): Promise<Gate> {
    const [state] = await this.database.prepared<{ gate: Gate }>(
      `SELECT CASE WHEN paused_by IS NOT NULL OR open_until > now() THEN 'none' WHEN open_until IS NULL THEN 'all' ELSE 'one' END AS gate
       FROM provider_state WHERE provider = $1`,
      [provider],
    );
    return state?.gate ?? 'all';
  }

  /** Whether a request may go. The one that gets a trial keeps the others out until it has had its time. */
  async admit(provider: string, timeoutMs: number): Promise<boolean> {
    const gate = await this.gate(provider);
    if (gate !== 'one') return gate === 'all';
    const won = await this.database.prepared(
      'UPDATE provider_state SET open_until = now() + make_interval(secs => $2) WHERE provider = $1 AND open_until <= now() RETURNING 1',
      [provider, Math.min(timeoutMs, MAX_COOL_DOWN_MS) / 1000],
    );
    return won.length > 0;
  }

  /** Counts a request's outcome, and says whether the breaker is now holding requests back. */
  async record(provider: string, outcome: Outcome): Promise<boolean> {
    if (outcome.kind === 'accepted' || outcome.kind === 'refused') {
      await this.succeed(provider);
      return false;
    }
    return this.database.transaction(async (transaction) => {
      const [{ failures } = { failures: 0 }] = await transaction.prepared<{ failures: number }>(
        `INSERT INTO provider_state AS state (provider, failures, problem) VALUES ($1, 1, $2)
         ON CONFLICT (provider) DO UPDATE SET failures = state.failures + 1, problem = $2 RETURNING failures`,
        [provider, outcome.problem],
      );
      if (outcome.kind === 'misconfigured') {
        const message = `${provider} turns our requests away: ${outcome.problem}. Check its URL and credentials with "order-gateway check". Its orders stay queued.`;
        await this.attention.raise(transaction, {
          key: `misconfigured:${provider}`,
          kind: 'providerMisconfigured',
          provider,
          message,
        });
      }
      if (failures < FAILURES_TO_OPEN) return false;
      const coolDownMs = Math.max(
        backoff(failures - FAILURES_TO_OPEN + 1, FIRST_COOL_DOWN_MS, MAX_COOL_DOWN_MS),
        ('retryAfterMs' in outcome && outcome.retryAfterMs) || 0,
      );
      await transaction.prepared(
        'UPDATE provider_state SET open_until = now() + make_interval(secs => $2) WHERE provider = $1',
        [provider, coolDownMs / 1000],
      );
      if (outcome.kind !== 'misconfigured') {
        const message = `${provider} is not answering: ${outcome.problem}. Its orders stay queued and leave when it is back. If this lasts, check its settings and ask the provider.`;
        await this.attention.raise(transaction, {
          key: `unavailable:${provider}`,
          kind: 'providerUnavailable',
          provider,
          message,
        });
      }
      return true;
    });
  }

  private async succeed(provider: string): Promise<void> {
    const failing = await this.database.prepared(
      'SELECT 1 FROM provider_state WHERE provider = $1 AND (failures > 0 OR open_until IS NOT NULL)',
      [provider],
    );
    if (failing.length === 0) return;
    await this.database.transaction(async (transaction) => {
      await transaction.prepared(
        'UPDATE provider_state SET failures = 0, open_until = NULL, problem = NULL WHERE provider = $1',
        [provider],
      );
      await this.attention.close(transaction, [`misconfigured:${provider}`, `unavailable:${provider}`]);
    });
    for (const listener of this.recovered) listener(provider);
  }
}
