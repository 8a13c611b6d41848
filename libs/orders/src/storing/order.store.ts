import { Injectable } from '@nestjs/common';
import { Subject } from 'rxjs';
import { OrderDeliveryService } from '#inventory';
import {
  apply,
  keepDeadlines,
  nextCommand,
  NotFound,
  viewOrder,
  type Command,
  type Order,
  type OrderEvent,
  type OrderUpdate,
  type OrderView,
} from '#model';
import { Batcher, Clock, Database, Logger, Tracing, type Queryable, type Transaction } from '#platform';
import { Providers, UnmappedService } from '#providers';
import { CommandQueue } from './command.queue.js';
import { decision } from './decisions.js';
import { FollowUpService, updatesForWaitingOrders, type FollowUps } from './follow-up.service.js';
import { NotificationsPort } from './notifications.port.js';
import { deadlineEntries, OrderAttentionService } from './order-attention.service.js';
import { ProductClaimService } from './product-claim.service.js';
import { OrderEventRepository } from '../repositories/order-event.repository.js';
import { newRow, type DuplicateKeys, type NewRow } from '../repositories/order-insert.sql.js';
import type { NewTimelineEntry, OrderWrite } from '../repositories/order-save.sql.js';
import { OrderRepository, type StoredOrder } from '../repositories/order.repository.js';

/** What to do to a locked order. */
export interface OrderChange {
  updates: OrderUpdate[];
  entries?: NewTimelineEntry[];
  /** The name of the caller who asked for the change. */
  actor?: string;
}

/**
 * The policy for an order whose provider is no longer configured. Under it the order keeps a due command, so that work
 * on the order resumes if the provider is configured again.
 */
const UNCONFIGURED = { pollMs: 0, settleMs: 0, looksUpOrders: true, looksUpTasks: true, mustWait: () => false };

/** The only writer of orders: every change goes through `apply` under the order's row lock. */
@Injectable()
export class OrderStore {
  /** Fires when this process has committed a change that has events. */
  readonly eventsCommitted = new Subject<void>();
  private readonly inserts: Batcher<NewRow, boolean>;

  constructor(
    private readonly orders: OrderRepository,
    private readonly events: OrderEventRepository,
    private readonly attention: OrderAttentionService,
    private readonly claims: ProductClaimService,
    private readonly followUps: FollowUpService,
    private readonly deliveries: OrderDeliveryService,
    private readonly notifications: NotificationsPort,
    private readonly queue: CommandQueue,
    private readonly unmapped: UnmappedService,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly tracing: Tracing,
    private readonly logger: Logger,
  ) {
    this.inserts = new Batcher((rows) => orders.insert(database, rows));
  }

  /**
   * Applies a change, and writes all that commits with an order. `before` must have come from `lock` in this
   * transaction.
   */
  async save(transaction: Transaction, before: Order, change: OrderChange): Promise<Order> {
    const write = this.prepare(before, change);
    await this.saveAll(transaction, [write]);
    return write.after;
  }

  /**
   * As `save`, for changes from `prepare` to orders of one provider. A second change to the same order must be prepared
   * from the result of the first.
   */
  async saveAll(transaction: Transaction, writes: readonly OrderWrite[]): Promise<void> {
    if (writes.length === 0) return;
    // One statement: the orders, their tasks, next commands, events and timeline entries. The trigger `fan_out` then
    // adds a `delivery` of each event for each subscriber, and `tally_moves` updates `order_tally`.
    const crashed = await this.orders.save(transaction, writes);
    for (const write of writes) {
      const { before, after } = write;
      await this.attention.update(transaction, before, after, crashed.has(after.id));
      await this.claims.update(transaction, before, after);
      await this.saveFollowUps(transaction, await this.followUps.affectedBy(transaction, before, after));
      await this.saveFollowUps(transaction, updatesForWaitingOrders(write));
    }
    await this.deliveries.record(transaction, writes);
    await this.notifications.requeue(transaction, writes);

    transaction.afterCommit(() => {
      for (const { after, updates, events, command, trace } of writes) {
        this.logStateChanges(after, events);
        for (const update of updates)
          if ('report' in update) this.unmapped.count(after.provider, update.report.unmapped, after.id);
        this.queue.offer(after, command, trace);
      }
      if (writes.some(({ events }) => events.length > 0)) this.eventsCommitted.next();
    });
  }

  /** Locks, decides and saves in a transaction of its own. Returns the order afterwards, if `decide` gave a change. */
  change(
    id: string,
    decide: (order: StoredOrder, transaction: Transaction) => OrderChange | Promise<OrderChange> | undefined,
  ): Promise<Order | undefined> {
    return this.database.transaction(async (transaction) => {
      const order = await this.lock(transaction, id);
      const change = order && (await decide(order, transaction));
      return change && this.save(transaction, order, change);
    });
  }

  /**
   * Writes a new order with its command and its event. Returns the stored view, or undefined if another order holds one
   * of its duplicate keys or its provider order id. Without a `transaction`, concurrent inserts share one commit.
   */
  async insert(
    order: Order,
    keys: DuplicateKeys,
    actor?: string,
    transaction?: Transaction,
  ): Promise<OrderView | undefined> {
    const command = this.commandFor(order);
    const trace = this.tracing.traceparent();
    const row = newRow(order, command, keys, { actor, trace });
    const stored = transaction ? (await this.orders.insert(transaction, [row]))[0] : await this.inserts.add(row);
    if (!stored) return undefined;
    if (transaction) transaction.afterCommit(() => this.queue.offer(order, command, trace));
    else this.queue.offer(order, command, trace);
    return row.view;
  }

  /** For a stored order that has a new hold: has the orders that it waits for tell it how they stand, now and when they end. */
  async awaitOthers(transaction: Transaction, { id: orderId, progress }: Order): Promise<void> {
    const ids = progress.hold?.orders.map(({ id }) => id).sort() ?? [];
    await this.saveFollowUps(transaction, new Map(ids.map((id) => [id, { type: 'awaitedBy', orderId }])));
  }

  /**
   * For a new or edited plan: claims the installed products that it names, and marks the earlier orders that it follows
   * up. Throws if another order is open on one of its lines, or `LineChanged` if the plan is out of date.
   */
  async claimProductsAndFollowUps(transaction: Transaction, order: Order): Promise<void> {
    // Orders are locked before lines.
    await this.saveFollowUps(transaction, await this.followUps.answeredBy(transaction, order));
    await this.claims.claim(transaction, order);
  }

  /**
   * Deletes a locked order with its tasks, command, events and timeline. Its ids are kept, and subscribers get a delete
   * event that holds `remains`.
   */
  async erase(transaction: Transaction, order: Order, remains: OrderView, actor: string): Promise<void> {
    await this.orders.erase(transaction, order, actor);
    await this.events.insertDeletion(transaction, remains, actor);
  }

  find(id: string, db: Queryable = this.database): Promise<StoredOrder | undefined> {
    return this.orders.find(db, id);
  }

  async get(id: string): Promise<StoredOrder> {
    return (await this.find(id)) ?? noSuchOrder();
  }

  /**
   * After a failover or a restore, an order is first put in doubt here. So nothing can send, edit or withdraw it on the
   * strength of a state that may be out of date.
   */
  async lock(transaction: Transaction, id: string): Promise<StoredOrder | undefined> {
    const order = await this.orders.lock(transaction, id);
    const move = order?.needsRecovery ? await this.orders.markRecovered(transaction, id) : undefined;
    if (!order || move === undefined) return order;
    const entries = [decision('restored')];
    await this.save(transaction, order, { updates: [{ type: 'restored', move }], entries, actor: 'recover' });
    return this.orders.lock(transaction, id);
  }

  /** Locks and returns the orders that can share a transaction. Skips any that is large, is locked, or needs recovery. */
  lockFree(transaction: Transaction, ids: readonly string[]): Promise<Map<string, StoredOrder>> {
    return this.orders.lockFree(transaction, ids);
  }

  commandFor(order: Order): Command | undefined {
    return nextCommand(order, this.providers.find(order.provider)?.policyFor(order) ?? UNCONFIGURED);
  }

  /** Computes the result of a change, for `saveAll`. It writes nothing. */
  prepare(before: Order, { updates, entries = [], actor }: OrderChange): OrderWrite {
    const now = this.clock.now();
    const was = viewOrder(before);
    let [updated, view] = [before, was];
    const events: OrderEvent[] = [];
    for (const update of updates) {
      const applied = apply(updated, update, now, view);
      ({ order: updated, view } = applied);
      events.push(...applied.events);
    }
    const policy = this.providers.find(updated.provider)?.policyFor(updated);
    const after = policy ? keepDeadlines(updated, policy, now) : updated;
    const [command, trace] = [this.commandFor(after), this.tracing.traceparent()];
    const all = [...entries, ...deadlineEntries(updated, after)];
    return { before, after, was, view, updates, events, entries: all, command, actor, trace };
  }

  private async saveFollowUps(transaction: Transaction, followUps: FollowUps): Promise<void> {
    for (const [id, update] of followUps) {
      const other = await this.lock(transaction, id);
      if (other) await this.save(transaction, other, { updates: [update] });
    }
  }

  private logStateChanges({ id, provider, progress }: Order, events: readonly OrderEvent[]): void {
    const ids = { orderId: id, provider, providerOrderId: progress.providerOrderId };
    for (const { type, resource } of events) {
      if (type.endsWith('StateChangeEvent'))
        this.logger.info({ event: type, state: resource.state, ...ids }, 'state changed');
    }
  }
}

export function noSuchOrder(): never {
  throw new NotFound('There is no order with this id.');
}
