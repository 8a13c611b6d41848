import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { OrderStore, type OrderWrite } from '#orders';
import {
  Database,
  isOutage,
  Logger,
  MAX_SHARED_MS,
  SharedTransaction,
  ShutdownService,
  Tracing,
  yielding,
  type Transaction,
} from '#platform';
import { AdjustmentSlow, evaluateQuickly, Providers, type Evaluate } from '#providers';
import { notificationProblem } from './notification-problems.js';
import { NotificationResultService } from './notification-result.service.js';
import { NotificationRoutingService, type OrderNotification, type Received } from './notification-routing.service.js';
import { NotificationQueue } from './notification.queue.js';
import { NotificationRepository, type LockedNotification, type Processed } from './notification.repository.js';
import { readNotification, type Reading } from './read-notification.js';

/** A notification with a larger body gets a transaction of its own, so that it keeps no others waiting. */
const SMALL_BYTES = 64_000;

/**
 * Applies stored notifications. Those for known orders share a transaction. Any other notification, and any that fails
 * there, gets its own.
 */
@Injectable()
export class NotificationProcessor {
  private readonly shared = new Map<string, SharedTransaction<string, boolean>>();
  /** The ids of the notifications that have been set aside. */
  private readonly slow = new Set<string>();
  private readonly oneAtATime = pLimit(1);

  constructor(
    private readonly notifications: NotificationRepository,
    private readonly queue: NotificationQueue,
    private readonly database: Database,
    private readonly providers: Providers,
    private readonly routing: NotificationRoutingService,
    private readonly store: OrderStore,
    private readonly results: NotificationResultService,
    private readonly tracing: Tracing,
    private readonly shutdown: ShutdownService,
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
  async process(id: string, evaluate?: Evaluate): Promise<void> {
    try {
      await this.withLocked(id, async (transaction, row) => {
        const parsed = await this.read(row, evaluate);
        const result = await this.traced(row, () => this.routing.route(transaction, receivedOf(row), parsed));
        return this.results.finish(transaction, row, result, parsed);
      });
    } catch (error) {
      if (isOutage(error)) throw error;
      if (error instanceof AdjustmentSlow) {
        this.setAside(id);
        return;
      }
      this.logger.error({ notificationId: id, error }, 'a notification could not be applied');
      const problem = notificationProblem('applyingFailed');
      await this.withLocked(id, async (transaction, row) => {
        const result = await this.routing.unreadable(transaction, receivedOf(row), { problem });
        return this.results.finish(transaction, row, result, { about: 'unknown', problem });
      });
    }
  }

  private async processAll(provider: string, ids: readonly string[]): Promise<void> {
    const done = await Promise.all(ids.map(async (id) => this.slow.has(id) || this.shared.get(provider)?.join(id)));
    for (const id of ids.filter((each, index) => !done[index] && !this.slow.has(each)))
      await this.process(id, evaluateQuickly);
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
    const closesAt = performance.now() + MAX_SHARED_MS;
    const read: { row: LockedNotification; parsed: Reading & OrderNotification }[] = [];
    for await (const row of yielding(rows.filter(({ body }) => body !== null))) {
      try {
        const parsed = await this.read(row, evaluateQuickly);
        if (parsed.about === 'order') read.push({ row, parsed });
      } catch (error) {
        if (!(error instanceof AdjustmentSlow)) throw error;
        transaction.afterCommit(() => this.setAside(row.id));
      }
      if (performance.now() > closesAt) break;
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

  private read(row: LockedNotification, evaluate?: Evaluate): Promise<Reading> {
    return readNotification(this.providers.find(row.provider), row, evaluate);
  }

  /** Takes a notification whose adjustment is slow out of its job, so that it holds up no other. It stays due meanwhile. */
  private setAside(id: string): void {
    if (this.slow.has(id)) return;
    this.slow.add(id);
    this.oneAtATime(async () => this.shutdown.hasBegun || this.process(id))
      .catch((error: unknown) => this.logger.warn({ notificationId: id, error }, 'a notification will be swept up'))
      .finally(() => this.slow.delete(id));
  }
}

function receivedOf({ provider, receivedAt, body, status, orderId }: LockedNotification): Received {
  const appliedTo = (status === 'applied' && orderId) || undefined;
  return { provider, receivedAt: receivedAt.getTime(), body: body ?? Buffer.alloc(0), appliedTo };
}
