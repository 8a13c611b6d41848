import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { Conflict, isOpenTask, newOrder, viewOrder, type Order, type OrderView } from '#model';
import { draftOrder, PlanningService } from '#planning';
import { Database, timeOfId } from '#platform';
import { refersToOthers } from './follow-up.service.js';
import { originalIdTaken, type Caller, type Created } from './idempotency.js';
import { OrderStore, type OrderChange } from './order.store.js';
import { CommandRepository } from './repositories/command.repository.js';
import type { DuplicateKeys } from './repositories/order-insert.sql.js';
import { OrderMatchRepository } from './repositories/order-match.repository.js';
import { OrderRepository } from './repositories/order.repository.js';

export interface Recovered {
  /** How many were in the backup and had not been confirmed, and how many had. */
  byProvider: Map<string, Record<'unknownOrders' | 'unknownTasks' | 'confirmedOrders', number>>;
  /** The backup holds everything up to this time at least. */
  reachesTo?: Date;
}

const AT_ONCE = 8;

/** Makes a restored database safe to work from, and takes back the orders that it lacks. */
@Injectable()
export class RestoreService {
  constructor(
    private readonly planning: PlanningService,
    private readonly store: OrderStore,
    private readonly orders: OrderRepository,
    private readonly matches: OrderMatchRepository,
    private readonly commands: CommandRepository,
    private readonly attention: AttentionService,
    private readonly database: Database,
  ) {}

  /** It needs no provider, and may be repeated. */
  async recover(): Promise<Recovered> {
    const recovered: Recovered = { byProvider: new Map(), reachesTo: await this.orders.findLatestOrderDate() };
    const ids = await this.commands.findOrderIds();
    const summary = 'The database was restored from a backup. What happened to the order since then is missing here.';
    const next = ids.values();
    const work = async (): Promise<void> => {
      for (const id of next) {
        const order = await this.store.change(id, () => restored(summary, 'recover'));
        if (order) count(recovered, order);
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));
    await this.commands.makeNoneOverdue();
    await this.orders.skipRevisions(ids);

    const since = recovered.reachesTo?.toISOString() ?? 'the beginning';
    const message =
      `The database was restored from a backup, and may lack anything since ${since}. Have the CRM post its orders and ` +
      'tasks since then again, each with an Original-Id header. Ask each provider that has no look-up to repeat its ' +
      'notifications since then. Then dismiss this.';
    await this.attention.raise(this.database, { key: 'restored', kind: 'databaseRestored', message });
    return recovered;
  }

  /** An order that was accepted after the backup. It gets its old id, which is the reference that the provider may have. */
  async reinstate(id: string, body: unknown, { actor, idempotencyKey }: Caller): Promise<Created<OrderView>> {
    const draft = draftOrder(body);
    const { fingerprint } = draft;
    const held = await this.held(id, fingerprint);
    if (held) return held;

    const { provider, plan } = await this.planning.plan(id, draft);
    if ((await this.matches.match(this.database, provider.id, { reference: id }))?.erased)
      throw new Conflict('orderDeleted', `Order ${id} has been deleted.`);
    const orderDate = new Date(timeOfId(id) ?? 0).toISOString();
    const order = newOrder({ id, provider: provider.id, origin: 'crm', orderDate, plan });
    const keys = { idempotencyKey, fingerprint, repeatKey: draft.reading.value.externalId && fingerprint };
    // Its twin may have ended since the backup, or have been told apart from it by its key.
    const resource = (await this.insert(order, keys, actor)) ?? (await this.insertBesideTwin(order, keys, actor));
    if (resource) return { resource, replayed: false };
    const repeated = await this.held(id, fingerprint);
    if (repeated) return repeated;
    const other = (await this.orders.findFirstAnswer(keys))?.id ?? 'another';
    const message = `The gateway has this very order as ${other}. If that was posted after the restore, the provider may have both: ask it for ${id}.`;
    throw new Conflict('orderExists', message);
  }

  private async held(id: string, fingerprint: string): Promise<Created<OrderView> | undefined> {
    const found = await this.orders.findFingerprint(id);
    if (!found) return undefined;
    if (found.fingerprint !== fingerprint) throw originalIdTaken();
    return { resource: found.document, replayed: true };
  }

  private async insertBesideTwin(order: Order, keys: DuplicateKeys, actor: string): Promise<OrderView | undefined> {
    const isOlder =
      keys.idempotencyKey !== undefined || ((await this.orders.findFirstAnswer(keys))?.id ?? '') < order.id;
    return isOlder ? this.insert(order, { ...keys, repeatKey: undefined }, actor) : undefined;
  }

  private insert(order: Order, keys: DuplicateKeys, actor: string): Promise<OrderView | undefined> {
    return this.database.transaction(async (transaction) => {
      if (!(await this.store.insert(order, keys, actor, transaction))) return undefined;
      if (refersToOthers(order)) await this.store.claimProductsAndFollowUps(transaction, order);
      const summary = 'The order was lost in a restore, and posted again. It may have left the first time.';
      return viewOrder(await this.store.save(transaction, order, restored(summary, actor)));
    });
  }
}

function restored(summary: string, actor: string): OrderChange {
  return { updates: [{ type: 'restored' }], entries: [{ kind: 'decision', summary }], actor };
}

function count({ byProvider }: Recovered, { provider, progress }: Order): void {
  const counts = byProvider.get(provider) ?? { unknownOrders: 0, unknownTasks: 0, confirmedOrders: 0 };
  byProvider.set(provider, counts);
  if (!progress.status.final) counts[progress.sending.status === 'confirmed' ? 'confirmedOrders' : 'unknownOrders']++;
  counts.unknownTasks += progress.tasks.filter((task) => isOpenTask(task) && task.sending.restored).length;
}
