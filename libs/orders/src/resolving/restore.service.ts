import { Injectable } from '@nestjs/common';
import { AttentionService } from '#attention';
import { readBody } from '#input';
import { Conflict, isObject, isOpenTask, isRestored, newOrder, viewOrder, type Order, type OrderView } from '#model';
import { draftOrder, PlanningService } from '#planning';
import { Database, timeOfId } from '#platform';
import { AdoptedId } from '../placing/adoption.dto.js';
import { refersToOthers } from '../storing/follow-up.service.js';
import {
  duplicateKeysOf,
  originalIdTaken,
  providerIdTaken,
  type Caller,
  type Created,
} from '../placing/idempotency.js';
import { OrderStore, type OrderChange } from '../storing/order.store.js';
import { CommandRepository } from '../repositories/command.repository.js';
import type { DuplicateKeys } from '../repositories/order-insert.sql.js';
import { OrderMatchRepository } from '../repositories/order-match.repository.js';
import { OrderRepository } from '../repositories/order.repository.js';
import { TaskRepository } from '../repositories/task.repository.js';

export interface Recovered {
  /** How many were in the backup and had not been confirmed, and how many had. */
  byProvider: Map<string, Record<'unknownOrders' | 'unknownTasks' | 'confirmedOrders', number>>;
  /** The time from which the CRM must repeat its requests. Nothing if the database has no order. */
  lacksSince?: string;
}

/** An order's date is from before its planning and its commit, so a slower one may be missing behind the newest. */
const MARGIN_MS = 15 * 60_000;
const INSTANT = /\d{4}-\d\d-\d\dT[\d:.]+Z/;
const AT_ONCE = 8;

/** Makes a restored database safe to work from, and takes back the orders that it lacks. */
@Injectable()
export class RestoreService {
  constructor(
    private readonly planning: PlanningService,
    private readonly store: OrderStore,
    private readonly orders: OrderRepository,
    private readonly matches: OrderMatchRepository,
    private readonly tasks: TaskRepository,
    private readonly commands: CommandRepository,
    private readonly attention: AttentionService,
    private readonly database: Database,
  ) {}

  /** It needs no provider, and may be repeated. */
  async recover(): Promise<Recovered> {
    const recovered: Recovered = { byProvider: new Map(), lacksSince: await this.lacksSince() };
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

    const since = recovered.lacksSince ?? 'the beginning';
    const message =
      `The database was restored from a backup, and may lack anything since ${since}. Have the CRM post its orders and ` +
      'tasks since then again, each with an Original-Id header. Ask each provider that has no look-up to repeat its ' +
      'notifications since then. Then dismiss this.';
    await this.attention.raise(this.database, { key: 'restored', kind: 'databaseRestored', message });
    return recovered;
  }

  /** An order that was accepted after the backup. It gets its old id, which is the reference that the provider may have. */
  async reinstate(id: string, body: unknown, { actor, idempotencyKey }: Caller): Promise<Created<OrderView>> {
    const { content, providerOrderId } = withoutProvidersId(body);
    const draft = draftOrder(content);
    const { fingerprint } = draft;
    const held = await this.held(id, fingerprint);
    if (held) return held;
    if (await this.tasks.findFingerprint(this.database, id)) throw originalIdTaken();

    const { provider, plan } = await this.planning.plan(id, draft);
    const known = await this.matches.match(this.database, provider.id, { reference: id, providerOrderId });
    if (known?.erased) throw new Conflict('orderDeleted', `Order ${known.id} has been deleted.`);
    if (known && known.id !== id) throw providerIdTaken(known.id);
    const orderDate = new Date(timeOfId(id) ?? 0).toISOString();
    const order = newOrder({ id, provider: provider.id, origin: 'crm', orderDate, plan });
    const keys = duplicateKeysOf(draft, idempotencyKey);
    const change = restored(
      'The order was lost in a restore, and posted again. It may have left the first time.',
      actor,
    );
    if (providerOrderId !== undefined) change.updates.unshift({ type: 'linked', providerOrderId });
    // Its twin may have ended since the backup, or have been told apart from it by its key.
    const resource = (await this.insert(order, keys, change)) ?? (await this.insertBesideTwin(order, keys, change));
    if (resource) return { resource, replayed: false };
    const repeated = await this.held(id, fingerprint);
    if (repeated) return repeated;
    const other = (await this.orders.findFirstAnswer(keys))?.id ?? 'another';
    const message = `The gateway has this very order as ${other}. If that was posted after the restore, the provider may have both: ask it for ${id}.`;
    throw new Conflict('orderExists', message);
  }

  /** What has been posted since an earlier run must not move the time on. */
  private async lacksSince(): Promise<string | undefined> {
    const [open] = (await this.attention.list({ kind: 'databaseRestored' })).rows;
    const newest = await this.orders.findLatestOrderDate();
    return open?.message.match(INSTANT)?.[0] ?? (newest && new Date(newest.getTime() - MARGIN_MS).toISOString());
  }

  private async held(id: string, fingerprint: string): Promise<Created<OrderView> | undefined> {
    const found = await this.orders.findFingerprint(id);
    if (!found) return undefined;
    if (found.fingerprint !== fingerprint) throw originalIdTaken();
    return { resource: found.document, replayed: true };
  }

  private async insertBesideTwin(
    order: Order,
    keys: DuplicateKeys,
    change: OrderChange,
  ): Promise<OrderView | undefined> {
    const isOlder =
      keys.idempotencyKey !== undefined || ((await this.orders.findFirstAnswer(keys))?.id ?? '') < order.id;
    return isOlder ? this.insert(order, { ...keys, repeatKey: undefined }, change) : undefined;
  }

  private insert(order: Order, keys: DuplicateKeys, change: OrderChange): Promise<OrderView | undefined> {
    return this.database.transaction(async (transaction) => {
      if (!(await this.store.insert(order, keys, change.actor, transaction))) return undefined;
      if (refersToOthers(order)) await this.store.claimProductsAndFollowUps(transaction, order);
      return viewOrder(await this.store.save(transaction, order, change));
    });
  }
}

/** With the provider's id, as an adoption or an event has it, the order is known to be there and is never sent. */
function withoutProvidersId(body: unknown): { content: unknown; providerOrderId?: string } {
  if (!isObject(body)) return { content: body };
  const { providerOrderId = isObject(body.providerOrder) ? body.providerOrder.id : undefined, ...content } = body;
  if (providerOrderId === undefined || providerOrderId === null) return { content };
  return { content, providerOrderId: readBody(AdoptedId, { providerOrderId }).providerOrderId };
}

function restored(summary: string, actor: string): OrderChange {
  return { updates: [{ type: 'restored' }], entries: [{ kind: 'decision', summary }], actor };
}

function count({ byProvider }: Recovered, { provider, progress }: Order): void {
  const counts = byProvider.get(provider) ?? { unknownOrders: 0, unknownTasks: 0, confirmedOrders: 0 };
  byProvider.set(provider, counts);
  if (!progress.status.final) counts[progress.sending.status === 'confirmed' ? 'confirmedOrders' : 'unknownOrders']++;
  counts.unknownTasks += progress.tasks.filter((task) => isOpenTask(task) && isRestored(task.sending)).length;
}
