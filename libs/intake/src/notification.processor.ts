import { Injectable } from '@nestjs/common';
import type { ParsedNotification } from '#adapter';
import { MAX_TEXT, parseProviderJson } from '#input';
import { InvalidInput } from '#model';
import { OrderStore, type OrderWrite } from '#orders';
import { Database, isOutage, Logger, SharedTransaction, Tracing, yielding, type Transaction } from '#platform';
import { adjustIncoming, AdjustmentFailed, Providers } from '#providers';
import { notificationProblem } from './notification-problems.js';
import { NotificationResultService } from './notification-result.service.js';
import { NotificationRoutingService, type OrderNotification, type Received } from './notification-routing.service.js';
import { NotificationQueue } from './notification.queue.js';
import { NotificationRepository, type LockedNotification, type Processed } from './notification.repository.js';

/** A notification with a larger body gets a transaction of its own, so that it keeps no others waiting. */
const SMALL_BYTES = 64_000;

/**
 * Applies stored notifications. Those for known orders share a transaction. Any other notification, and any that fails
 * there, gets its own.
 */
@Injectable()
export class NotificationProcessor {
  private readonly shared = new Map<string, SharedTransaction<string, boolean>>();

  constructor(
    private readonly notifications: NotificationRepository,
    private readonly queue: NotificationQueue,
    private readonly database: Database,
    private readonly providers: Providers,
    private readonly routing: NotificationRoutingService,
    private readonly store: OrderStore,
    private readonly results: NotificationResultService,
    private readonly tracing: Tracing,
    private readonly logger: Logger,
  ) {
    for (const { id } of providers.all)
      this.shared.set(
        id,
        new SharedTransaction(database, (transaction, ids) => this.processTogether(transaction, id, ids)),
      );
  }

  /** Makes this process a worker. */
  start(): void {
    this.queue.work((provider, ids) => this.processAll(provider, ids));
  }

  /** Processes one notification in a transaction of its own. */
  async process(id: string): Promise<void> {
    try {
      await this.withLocked(id, async (transaction, row) => {
        const parsed = await this.read(row);
        const result = await this.traced(row, () => this.routing.route(transaction, receivedOf(row), parsed));
        return this.results.finish(transaction, row, result, parsed);
      });
    } catch (error) {
      if (isOutage(error)) throw error;
      this.logger.error({ notificationId: id, error }, 'a notification could not be applied');
      const problem = notificationProblem('applyingFailed');
      await this.withLocked(id, async (transaction, row) => {
        const result = await this.routing.unreadable(transaction, receivedOf(row), { problem });
        return this.results.finish(transaction, row, result, { about: 'unknown', problem });
      });
    }
  }

  private async processAll(provider: string, ids: readonly string[]): Promise<void> {
    const done = await Promise.all(ids.map(async (id) => this.shared.get(provider)?.join(id)));
    for (const id of ids.filter((_, index) => !done[index])) await this.process(id);
  }

  /**
   * Applies the notifications for known orders in one transaction. Returns false for each id that must still be
   * processed alone.
   */
  private async processTogether(
    transaction: Transaction,
    provider: string,
    ids: readonly string[],
  ): Promise<boolean[]> {
    const rows = await this.notifications.lockDue(transaction, ids, SMALL_BYTES);
    const left = new Set(rows.map(({ id }) => id));
    const read: { row: LockedNotification; parsed: OrderNotification }[] = [];
    for await (const row of yielding(rows.filter(({ body }) => body !== null))) {
      const parsed = await this.read(row);
      if (parsed.about === 'order') read.push({ row, parsed });
    }
    const found = await this.routing.lockFreeOrders(
      transaction,
      provider,
      read.map(({ parsed }) => parsed.report),
    );

    const writes: OrderWrite[] = [];
    const results: Processed[] = [];
    for await (const [index, { row, parsed }] of yielding(read.entries())) {
      const locked = found[index];
      if (!locked) continue;
      const order = writes.findLast(({ after }) => after.id === locked.id)?.after ?? locked;
      const { write, result } = await this.traced(row, () =>
        this.routing.prepare(transaction, order, receivedOf(row), parsed),
      );
      writes.push(write);
      results.push(await this.results.finish(transaction, row, result, parsed));
      left.delete(row.id);
    }
    // Save the results first: saving an order may requeue one of these notifications, and a result saved afterwards
    // would undo that.
    await this.notifications.saveResults(transaction, results);
    await this.store.saveAll(transaction, writes);
    return ids.map((id) => !left.has(id));
  }

  private traced<T>({ provider, trace }: LockedNotification, work: () => Promise<T>): Promise<T> {
    return this.tracing.span('process notification', { provider }, trace ?? undefined, work);
  }

  private withLocked(
    id: string,
    work: (transaction: Transaction, row: LockedNotification) => Promise<Processed>,
  ): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const [row] = await this.notifications.lockDue(transaction, [id]);
      if (row) await this.notifications.saveResults(transaction, [await work(transaction, row)]);
    });
  }

  private async read({ provider: id, body, contentType, listener }: LockedNotification): Promise<ParsedNotification> {
    const provider = this.providers.find(id);
    if (!provider) return { about: 'unknown', problem: notificationProblem('providerRemoved') };
    try {
      const raw = parseProviderJson(body ?? Buffer.alloc(0), contentType ?? undefined);
      return provider.adapter.readNotification(
        await adjustIncoming(provider.account.adjustments, raw),
        listener ?? undefined,
      );
    } catch (error) {
      if (error instanceof InvalidInput)
        return { about: 'unknown', problem: { code: error.faults[0]?.code ?? 'invalidJson', message: error.message } };
      if (error instanceof AdjustmentFailed) {
        const problem = notificationProblem('adjustmentFailed', { problem: error.full.slice(0, MAX_TEXT) });
        return { about: 'unknown', problem };
      }
      throw error;
    }
  }
}

function receivedOf({ provider, receivedAt, body, status, orderId }: LockedNotification): Received {
  const appliedTo = (status === 'applied' && orderId) || undefined;
  return { provider, receivedAt: receivedAt.getTime(), body: body ?? Buffer.alloc(0), appliedTo };
}
