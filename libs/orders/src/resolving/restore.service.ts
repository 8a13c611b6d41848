import { Injectable } from '@nestjs/common';
import { readBody } from '#input';
import { Conflict, isObject, newOrder, viewOrder, type Order, type OrderView } from '#model';
import { draftOrder, PlanningService } from '#planning';
import { Database, timeOfId } from '#platform';
import { AdoptedId } from '../placing/adoption.dto.js';
import { decision } from '../storing/decisions.js';
import { HoldService } from '../storing/hold.service.js';
import { refersToOthers } from '../storing/follow-up.service.js';
import {
  duplicateKeysOf,
  originalIdTaken,
  providerIdTaken,
  type Caller,
  type Created,
} from '../placing/idempotency.js';
import { OrderStore, type OrderChange } from '../storing/order.store.js';
import type { DuplicateKeys } from '../repositories/order-insert.sql.js';
import { OrderMatchRepository } from '../repositories/order-match.repository.js';
import { OrderRepository } from '../repositories/order.repository.js';
import { TaskRepository } from '../repositories/task.repository.js';

/** Takes back the orders that the database has lost in a restore or a failover. */
@Injectable()
export class RestoreService {
  constructor(
    private readonly planning: PlanningService,
    private readonly store: OrderStore,
    private readonly holds: HoldService,
    private readonly orders: OrderRepository,
    private readonly matches: OrderMatchRepository,
    private readonly tasks: TaskRepository,
    private readonly database: Database,
  ) {}

  /**
   * Stores again an order that was accepted after the backup, and so was lost in the restore. The order keeps its old
   * id, because the provider may know it by that id.
   */
  async reinstate(id: string, body: unknown, { actor, idempotencyKey }: Caller): Promise<Created<OrderView>> {
    const { content, providerOrderId } = withoutProvidersId(body);
    const draft = draftOrder(content);
    const { fingerprint } = draft;
    const held = await this.held(id, fingerprint);
    if (held) return held;
    if (await this.tasks.findFingerprint(this.database, id)) throw originalIdTaken();

    const { provider, plan } = await this.planning.plan(id, draft, { isAccepted: () => true });
    const known = await this.matches.match(this.database, provider.id, { reference: id, providerOrderId });
    if (known?.erased)
      throw new Conflict('orderDeleted', `Order ${known.id} has been deleted.`, { params: { orderId: known.id } });
    if (known && known.id !== id) throw providerIdTaken(known.id);
    const orderDate = new Date(timeOfId(id) ?? 0).toISOString();
    const order = await this.holds.withHold(newOrder({ id, provider: provider.id, origin: 'crm', orderDate, plan }));
    const keys = duplicateKeysOf(draft, idempotencyKey);
    const change: OrderChange = { updates: [{ type: 'restored' }], entries: [decision('postedAgain')], actor };
    if (providerOrderId !== undefined) change.updates.unshift({ type: 'linked', providerOrderId });
    // An order with the same content may block the insert. It is no duplicate if it has ended since the backup, or if
    // the two had different idempotency keys.
    const resource = (await this.insert(order, keys, change)) ?? (await this.insertBesideTwin(order, keys, change));
    if (resource) return { resource, replayed: false };
    const repeated = await this.held(id, fingerprint);
    if (repeated) return repeated;
    const other = (await this.orders.findFirstAnswer(keys))?.id;
    const message = `The gateway has this very order as ${other ?? 'another'}. If that was posted after the restore, the provider may have both: ask it for ${id}.`;
    throw new Conflict('orderExists', message, { params: { orderId: other, originalId: id } });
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
      const restoredOrder = await this.store.save(transaction, order, change);
      await this.store.awaitOthers(transaction, restoredOrder);
      if (refersToOthers(order)) await this.store.claimProductsAndFollowUps(transaction, restoredOrder);
      return viewOrder(restoredOrder);
    });
  }
}

/**
 * Separates the provider's order id from the rest of a body. An order that is posted with that id is known to be at the
 * provider, and is never sent.
 */
function withoutProvidersId(body: unknown): { content: unknown; providerOrderId?: string } {
  if (!isObject(body)) return { content: body };
  const { providerOrderId = isObject(body.providerOrder) ? body.providerOrder.id : undefined, ...content } = body;
  if (providerOrderId === undefined || providerOrderId === null) return { content };
  return { content, providerOrderId: readBody(AdoptedId, { providerOrderId }).providerOrderId };
}
