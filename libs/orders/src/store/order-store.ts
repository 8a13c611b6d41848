import { Injectable } from '@nestjs/common';
import { AttentionDesk } from '#attention';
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
} from '#model';
import { Batcher, Clock, Database, Logger, Rush, Tracing, type Sql, type Transaction } from '#platform';
import { Providers } from '#providers';
import { insertOrders, newRow, type Guard, type NewRow } from './insert-orders.js';
import { crashKey, deadlineEntries, mirrorConcerns } from './order-attention.js';
import { saveOrder, type Entry } from './save-order.js';

export type StoredOrder = Order & { revision: number };

/** What to do to a locked order. */
export interface Verdict {
  updates: OrderUpdate[];
  entries?: Entry[];
  /** The name of the API key behind it. */
  actor?: string;
}

/** Runs inside the transaction that changes an order, so that what it writes commits with the change. */
export type ChangeHook = (transaction: Transaction, before: Order, after: Order) => Promise<void>;
type CommandListener = (order: Order, command: Command) => void;

/** An order whose provider has left the settings keeps a command that is due, so it goes on when the provider is back. */
const UNCONFIGURED = { pollMs: 0, settleMs: 0, looksUpOrders: true, looksUpTasks: true, mustWait: () => false };

const SELECT = 'SELECT id, provider, origin, order_date, revision, plan, progress FROM product_order WHERE id = $1';

/** The one door to stored orders: every change goes through `apply` under the order's row lock. */
@Injectable()
export class OrderStore {
  private readonly hooks: ChangeHook[] = [];
  private readonly listeners: CommandListener[] = [];
  private readonly inserts: Batcher<NewRow, boolean>;

  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
    private readonly attention: AttentionDesk,
    private readonly clock: Clock,
    private readonly tracing: Tracing,
    private readonly logger: Logger,
    rush: Rush,
  ) {
    this.inserts = new Batcher((rows) => {
      rush.saw(rows.length);
      return insertOrders(database, rows);
    });
  }

  onChange(hook: ChangeHook): void {
    this.hooks.push(hook);
  }

  /** Told of an order's next command once that is committed. */
  onCommand(listener: CommandListener): void {
    this.listeners.push(listener);
  }

  commandFor(order: Order): Command | undefined {
    return nextCommand(order, this.providers.find(order.provider)?.policyFor(order) ?? UNCONFIGURED);
  }

  /** Returns the order as stored, or nothing if another order holds its guard or its provider's id. */
  async insert(
    order: Order,
    guard: Guard,
    actor?: string,
    transaction?: Transaction,
  ): Promise<NewRow['view'] | undefined> {
    const command = this.commandFor(order);
    const row = newRow(order, command, guard, { actor, trace: this.tracing.traceparent() });
    const stored = transaction ? (await insertOrders(transaction, [row]))[0] : await this.inserts.add(row);
    if (!stored) return undefined;
    if (transaction) transaction.afterCommit(() => this.announce(order, command));
    else this.announce(order, command);
    return row.view;
  }

  async find(id: string, sql: Sql = this.database, locking = ''): Promise<StoredOrder | undefined> {
    const [row] = await sql.prepared<Omit<StoredOrder, 'orderDate'> & { order_date: Date }>(SELECT + locking, [id]);
    if (!row) return undefined;
    const { order_date: orderDate, ...order } = row;
    return { ...order, orderDate: orderDate.toISOString() };
  }

  async get(id: string): Promise<StoredOrder> {
    return (await this.find(id)) ?? noSuchOrder();
  }

  lock(transaction: Transaction, id: string): Promise<StoredOrder | undefined> {
    return this.find(id, transaction, ' FOR NO KEY UPDATE');
  }

  /** Locks, decides and saves in a transaction of its own. Returns the order afterwards, if `decide` gave a verdict. */
  change(id: string, decide: (order: StoredOrder) => Verdict | undefined): Promise<Order | undefined> {
    return this.database.transaction(async (transaction) => {
      const order = await this.lock(transaction, id);
      const verdict = order && decide(order);
      return verdict && this.save(transaction, order, verdict);
    });
  }

  /** `before` must have come from `lock` in this transaction. */
  async save(transaction: Transaction, before: Order, { updates, entries = [], actor }: Verdict): Promise<Order> {
    const now = this.clock.now();
    const was = viewOrder(before);
    let [after, view] = [before, was];
    const events: OrderEvent[] = [];
    for (const update of updates) {
      const applied = apply(after, update, now, view);
      ({ order: after, view } = applied);
      events.push(...applied.events);
    }
    const policy = this.providers.find(after.provider)?.policyFor(after);
    const updated = after;
    if (policy) after = keepDeadlines(updated, policy, now);
    const command = this.commandFor(after);
    const trace = this.tracing.traceparent();
    const all = [...entries, ...deadlineEntries(updated, after)];
    const saved = await saveOrder(transaction, {
      before,
      after,
      was,
      view,
      events,
      entries: all,
      command,
      actor,
      trace,
    });
    if (saved.hadCrashed) await this.attention.close(transaction, [crashKey(after.id)]);
    await mirrorConcerns(this.attention, transaction, before, after);
    for (const hook of this.hooks) await hook(transaction, before, after);
    transaction.afterCommit(() => {
      const ids = { orderId: after.id, provider: after.provider, providerOrderId: after.progress.providerOrderId };
      for (const { type, resource } of events) {
        if (type.endsWith('StateChangeEvent'))
          this.logger.info({ ...ids, event: type, state: resource.state }, 'state changed');
      }
      this.announce(after, command);
    });
    return after;
  }

  private announce(order: Order, command: Command | undefined): void {
    if (command) for (const listener of this.listeners) listener(order, command);
  }
}

export function noSuchOrder(): never {
  throw new NotFound('There is no order with this id.');
}
