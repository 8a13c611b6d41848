import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Order, OrderUpdate } from '#model';
import { decision, OrderMatchRepository, SharedChangeService, type OrderChange } from '#orders';
import { Database, isOutage, Logger, messageOf } from '#platform';

/** How long a process that is stopping still waits for Postgres. After that the attempt counts as unknown. */
const LAST_PATIENCE_MS = 45_000;
const RETRY_MS = 250;

/** Saves what a provider answered. That may be the only word of the order that we ever get, so it is not given up. */
@Injectable()
export class ReplyService implements OnModuleDestroy {
  private giveUpAt = Infinity;

  constructor(
    private readonly changes: SharedChangeService,
    private readonly matches: OrderMatchRepository,
    private readonly database: Database,
    private readonly logger: Logger,
  ) {}

  onModuleDestroy(): void {
    this.giveUpAt = performance.now() + LAST_PATIENCE_MS;
  }

  /**
   * `asked` is the order as the request found it. If the change cannot be saved, its entries still are, with the
   * updates that `instead` gives for the cause.
   */
  async record(asked: Order, change: OrderChange, instead: (cause: string) => OrderUpdate[]): Promise<void> {
    try {
      await this.save(asked, change);
    } catch (error) {
      if (isOutage(error)) throw error;
      this.logger.error({ orderId: asked.id, provider: asked.provider, error }, 'a reply could not be applied');
      const cause = await this.explain(asked, change, error);
      const entries = [
        ...(change.entries ?? []).filter(({ kind }) => kind !== 'decision'),
        decision('replyNotSaved', { problem: cause }),
      ];
      await this.save(asked, { updates: instead(cause), entries });
    }
  }

  private async save({ id, provider, progress: { providerOrderId } }: Order, change: OrderChange): Promise<void> {
    // An operator may have changed or removed the link meanwhile, and what was said of the old one is void.
    const decide = ({ progress }: Order): OrderChange =>
      providerOrderId !== undefined && progress.providerOrderId !== providerOrderId
        ? { ...change, updates: [] }
        : change;
    for (;;) {
      try {
        if (!(await this.changes.change(provider, id, decide)))
          this.logger.warn(
            { orderId: id, provider, providerOrderId: providerIdIn(change) },
            'a reply came for an order that the database has lost',
          );
        return;
      } catch (error) {
        if (!isOutage(error) || performance.now() > this.giveUpAt) throw error;
        await sleep(RETRY_MS);
      }
    }
  }

  private async explain({ id, provider }: Order, change: OrderChange, error: unknown): Promise<string> {
    const providerOrderId = providerIdIn(change);
    const failed = `saving it failed (${messageOf(error).slice(0, 200)})`;
    if (providerOrderId === undefined) return failed;
    const holder = await this.matches.match(this.database, provider, { providerOrderId }).catch(() => undefined);
    const gave = `it gives the order the id ${providerOrderId.slice(0, 100)}`;
    return holder && holder.id !== id ? `${gave}, which order ${holder.id} already has` : `${gave}, and ${failed}`;
  }
}

function providerIdIn({ updates }: OrderChange): string | undefined {
  return updates.flatMap((update) => (update.type === 'replied' && update.report.providerOrderId) || [])[0];
}
