import { Injectable } from '@nestjs/common';
import { readBody } from '#input';
import { confirmed, Conflict, isObject, NEVER_ASKED, newOrder, viewOrder, type Order, type OrderView } from '#model';
import { draftOrder, PlanningService } from '#planning';
import { Clock, Database, newId, timeOfId, type Transaction } from '#platform';
import { AdoptedId } from './adoption.dto.js';
import { decision } from '../storing/decisions.js';
import { refersToOthers } from '../storing/follow-up.service.js';
import {
  duplicateKeysOf,
  keyReused,
  originalIdTaken,
  providerIdTaken,
  type Caller,
  type Created,
} from './idempotency.js';
import { NotificationsPort } from '../storing/notifications.port.js';
import { OrderStore } from '../storing/order.store.js';
import type { DuplicateKeys } from '../repositories/order-insert.sql.js';
import { OrderMatchRepository } from '../repositories/order-match.repository.js';
import { OrderRepository } from '../repositories/order.repository.js';

/**
 * Starts tracking an order that the provider already has: one placed before the gateway was in use, or lost in a
 * restore. An adopted order is never sent.
 */
@Injectable()
export class AdoptionService {
  constructor(
    private readonly planning: PlanningService,
    private readonly store: OrderStore,
    private readonly orders: OrderRepository,
    private readonly matches: OrderMatchRepository,
    private readonly notifications: NotificationsPort,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async adopt(body: unknown, { actor, idempotencyKey, originalId }: Caller): Promise<Created<OrderView>> {
    const { providerOrderId: givenId, orderDate: givenDate, ...content } = isObject(body) ? body : {};
    const draft = draftOrder(isObject(body) ? content : body);
    const { providerOrderId, orderDate: placed } = readBody(AdoptedId, {
      providerOrderId: givenId,
      orderDate: givenDate,
    });
    // The duplicate keys come from the body without the adoption's own fields. If the CRM later posts that body as a
    // new order, it is recognised as a duplicate and not ordered a second time.
    const keys = duplicateKeysOf(draft, idempotencyKey);
    const first = await this.firstAnswer(keys, providerOrderId);
    if (first) return first;

    // The orders on a line are sequenced by their ids, which sort by time. So the adopted order's id is made from the
    // time at which it was placed, and not from the present time.
    const placedAt = placed === undefined ? timeOfId(originalId ?? '') : Math.min(Date.parse(placed), this.clock.now());
    const id = originalId ?? newId(placedAt);
    const { provider, plan } = await this.planning.plan(id, draft, { isAdopted: true });
    const orderDate = new Date(placedAt ?? this.clock.now()).toISOString();
    const unlinked = newOrder({ id, provider: provider.id, origin: 'crm', orderDate, plan: { ...plan, adopted: {} } });
    const resource = await this.database.transaction((transaction) =>
      this.insert(transaction, unlinked, providerOrderId, keys, actor),
    );
    if (resource) return { resource, replayed: false };
    const repeated = await this.firstAnswer(keys, providerOrderId);
    if (repeated) return repeated;
    const holder = await this.matches.match(this.database, provider.id, { providerOrderId });
    if (!holder && originalId) throw originalIdTaken();
    throw providerIdTaken(holder?.id);
  }

  private async insert(
    transaction: Transaction,
    unlinked: Order,
    providerOrderId: string,
    keys: DuplicateKeys,
    actor: string,
  ): Promise<OrderView | undefined> {
    const watch = { heardAt: this.clock.now(), askedAt: NEVER_ASKED, quietPolls: 0 };
    const order = { ...unlinked, progress: { ...unlinked.progress, providerOrderId, sending: confirmed(), watch } };
    if (!(await this.store.insert(order, keys, actor, transaction))) return undefined;
    if (refersToOthers(order)) await this.store.claimProductsAndFollowUps(transaction, order);
    await this.notifications.requeue(transaction, [{ before: unlinked, after: order }]);
    const entries = [decision('adopted', { providerOrderId, actor })];
    const stored = (await this.store.lock(transaction, order.id)) ?? order;
    return viewOrder(await this.store.save(transaction, stored, { updates: [], entries, actor }));
  }

  private async firstAnswer(keys: DuplicateKeys, providerOrderId: string): Promise<Created<OrderView> | undefined> {
    const first = await this.orders.findFirstAnswer(keys);
    if (!first) return undefined;
    if (!first.resource || first.fingerprint !== keys.fingerprint) throw keyReused();
    if ((await this.store.get(first.id)).progress.providerOrderId === providerOrderId)
      return { resource: first.resource, replayed: true };
    const message = `The gateway has this very order already, as ${first.id}. Resolve that one with "link" instead.`;
    throw new Conflict('orderExists', message, {
      path: '/externalId',
      params: { variant: 'linkInstead', orderId: first.id },
    });
  }
}
