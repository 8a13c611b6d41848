import { Injectable } from '@nestjs/common';
import type { Histogram } from 'prom-client';
import type { ParsedNotification } from '#adapter';
import { AttentionService } from '#attention';
import { MAX_TEXT, parseProviderJson } from '#input';
import { extend, InvalidInput } from '#model';
import { OrderStore, type OrderWrite } from '#orders';
import {
  backoff,
  Clock,
  Database,
  isOutage,
  Logger,
  Metrics,
  SharedTransaction,
  Tracing,
  yielding,
  type Transaction,
} from '#platform';
import { adjustIncoming, AdjustmentFailed, Providers } from '#providers';
import { troubleWith, wrongTime } from './notification-attention.js';
import {
  NotificationRoutingService,
  type OrderNotification,
  type Received,
  type RoutingResult,
} from './notification-routing.service.js';
import { NotificationQueue } from './notification.queue.js';
import { NotificationRepository, type LockedNotification, type Processed } from './notification.repository.js';

const FIRST_RETRY_MS = 250;
/** One that waited in a backlog for longer than the settle time still gets these. */
const MIN_LOOKS = 2;
/** A larger one would keep the others in its transaction waiting. */
const SMALL_BYTES = 64_000;

/** Applies stored notifications. Those for known orders share a transaction; any other, and any that fails, gets its own. */
@Injectable()
export class NotificationProcessor {
  private readonly lag: Histogram<'provider'>;
  private readonly shared = new Map<string, SharedTransaction<string, boolean>>();

  constructor(
    private readonly notifications: NotificationRepository,
    private readonly queue: NotificationQueue,
    private readonly database: Database,
    private readonly providers: Providers,
    private readonly routing: NotificationRoutingService,
    private readonly store: OrderStore,
    private readonly attention: AttentionService,
    private readonly clock: Clock,
    private readonly tracing: Tracing,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.lag = metrics.seconds('webhook_lag_seconds', 'From a notification’s arrival to its processing.', ['provider']);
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

  /** In a transaction of its own. */
  async process(id: string): Promise<void> {
    try {
      await this.withLocked(id, async (transaction, row) => {
        const parsed = await this.read(row);
        const result = await this.traced(row, () => this.routing.route(transaction, receivedOf(row), parsed));
        return this.finish(transaction, row, result, parsed);
      });
    } catch (error) {
      if (isOutage(error)) throw error;
      this.logger.error({ notificationId: id, error }, 'a notification could not be applied');
      const problem = 'Applying it failed; the gateway’s log has the cause.';
      await this.withLocked(id, async (transaction, row) => {
        const result = await this.routing.unreadable(transaction, receivedOf(row), { problem });
        return this.finish(transaction, row, result, { about: 'unknown', problem });
      });
    }
  }

  private async processAll(provider: string, ids: readonly string[]): Promise<void> {
    const done = await Promise.all(ids.map(async (id) => this.shared.get(provider)?.join(id)));
    for (const id of ids.filter((_, index) => !done[index])) await this.process(id);
  }

  /** For each, whether nothing is left to do. */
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
      results.push(await this.finish(transaction, row, result, parsed));
      left.delete(row.id);
    }
    // In this order, because saving an order may make one of these due again.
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
    if (!provider) return { about: 'unknown', problem: 'Its provider is no longer configured.' };
    try {
      const raw = parseProviderJson(body ?? Buffer.alloc(0), contentType ?? undefined);
      return provider.adapter.readNotification(
        await adjustIncoming(provider.account.adjustments, raw),
        listener ?? undefined,
      );
    } catch (error) {
      if (error instanceof InvalidInput) return { about: 'unknown', problem: error.message };
      if (error instanceof AdjustmentFailed)
        return { about: 'unknown', problem: `It was not read, because ${error.full}.` };
      throw error;
    }
  }

  private async finish(
    transaction: Transaction,
    row: LockedNotification,
    result: RoutingResult,
    parsed: ParsedNotification,
  ): Promise<Processed> {
    const { id, provider } = row;
    const { status, orderId, awaits, explained, erase = false } = result;
    const misdated = wrongTime(provider, parsed, row.receivedAt.getTime());
    const [problem, eventId, eventType] = [result.problem ?? misdated?.remark, parsed.eventId, parsed.eventType].map(
      (text) => text?.slice(0, MAX_TEXT),
    );
    const now = this.clock.now();
    const age = Math.max(now - row.receivedAt.getTime(), 0);
    // It may have beaten the reply that links its order. Being requeued can race with this commit, so it also looks again
    // by itself, until the settle time is over and a person is told.
    const patience = Math.max(
      (this.providers.find(provider)?.account.settleMs ?? 0) - age,
      row.tries < MIN_LOOKS ? FIRST_RETRY_MS : 0,
    );
    const waiting = status === 'unmatched' && !explained && patience > 0;
    const dueAt = waiting ? new Date(now + Math.min(backoff(row.tries + 1, FIRST_RETRY_MS, Infinity), patience)) : null;

    const trouble = waiting ? undefined : troubleWith(provider, id, extend(result, { problem }));
    const isSame = row.status === status && row.orderId === (orderId ?? null) && row.problem === problem;
    let itemId = row.attentionId ?? undefined;
    if (itemId && !(trouble && isSame)) {
      await this.attention.removeMembers(transaction, [itemId]);
      itemId = undefined;
    }
    itemId ??= trouble && (await this.attention.addMember(transaction, trouble));

    if (misdated && row.tries === 0) await this.attention.raise(transaction, misdated.cause);
    transaction.afterCommit(() => {
      if (row.tries === 0) this.lag.observe({ provider }, age / 1000);
      this.logger.info({ provider, orderId, notificationId: id, status }, 'notification processed');
    });
    return {
      id,
      provider,
      status,
      orderId,
      problem,
      awaits,
      eventId,
      eventType,
      dueAt,
      eraseBody: erase,
      attentionId: itemId,
    };
  }
}

function receivedOf({ provider, receivedAt, body }: LockedNotification): Received {
  return { provider, receivedAt: receivedAt.getTime(), body: body ?? Buffer.alloc(0) };
}
