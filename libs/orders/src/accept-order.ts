import { Injectable } from '@nestjs/common';
import { Conflict, InvalidInput, newOrder, type Order, type OrderView, type Warning } from '#model';
import { Clock, Database, newId } from '#platform';
import { outgoingOrder } from '#providers';
import type { Preview } from './dto/desk.js';
import { draftOrder, OrderPlanner } from './plan/order-planner.js';
import { keyReused, type Caller, type Created } from './replay.js';
import { FollowUps, touchesOthers } from './store/follow-ups.js';
import type { Guard } from './store/insert-orders.js';
import { OrderStore } from './store/order-store.js';
import { ProductClaims } from './store/product-claims.js';

const UNGUARDED: Warning = {
  path: '/externalId',
  message: 'With neither an externalId nor an Idempotency-Key, sending this again would order it twice.',
};

@Injectable()
export class AcceptOrder {
  constructor(
    private readonly planner: OrderPlanner,
    private readonly store: OrderStore,
    private readonly claims: ProductClaims,
    private readonly followUps: FollowUps,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async preview(body: unknown): Promise<Preview> {
    const id = newId();
    const { provider, plan } = await this.planner.plan(id, draftOrder(body));
    const { method, path, body: wire } = provider.adapter.submit(outgoingOrder({ id, plan }), this.clock.date());
    return {
      provider: provider.id,
      request: { method, path, body: wire },
      expansion: plan.expanded,
      warning: plan.warning,
    };
  }

  async create(body: unknown, { actor, idempotencyKey }: Caller): Promise<Created<OrderView>> {
    const draft = draftOrder(body);
    const { fingerprint } = draft;
    const guard: Guard = { idempotencyKey, fingerprint, repeatKey: draft.reading.value.externalId && fingerprint };
    const id = newId();
    const orderDate = this.clock.date().toISOString();
    let order: Order;
    try {
      const { provider, plan } = await this.planner.plan(id, draft);
      if (!idempotencyKey && !guard.repeatKey) plan.warning.push(UNGUARDED);
      order = newOrder({ id, provider: provider.id, origin: 'crm', orderDate, plan });
    } catch (error) {
      // What was valid when it was accepted may not be now: its offer has gone, or it has itself ended the product.
      const first =
        error instanceof InvalidInput && draft.reading.faults.length === 0 && (await this.firstAnswer(guard));
      if (first) return { resource: first, replayed: true };
      throw error;
    }

    for (let tries = 0; tries < 3; tries++) {
      const resource = await this.insert(order, guard, actor);
      if (resource) return { resource, replayed: false };
      const first = await this.firstAnswer(guard);
      if (first) return { resource: first, replayed: true };
      // A new key says that this is a new order, however like another it is.
      if (idempotencyKey) guard.repeatKey = undefined;
    }
    throw new Conflict('concurrentRequest', 'An identical order is changing at this moment. Try again.');
  }

  private insert(order: Order, guard: Guard, actor: string): Promise<OrderView | undefined> {
    if (!touchesOthers(order)) return this.store.insert(order, guard, actor);
    return this.database.transaction(async (transaction) => {
      const view = await this.store.insert(order, guard, actor, transaction);
      if (!view) return undefined;
      await this.claims.claim(transaction, order);
      await this.followUps.answerWith(transaction, order);
      return view;
    });
  }

  /** The order that holds this guard, as it was when it was accepted, or as it is once that event has expired. */
  private async firstAnswer({ idempotencyKey, fingerprint, repeatKey }: Guard): Promise<OrderView | undefined> {
    const [first] = await this.database.query<{ id: string; fingerprint: string; resource: OrderView | null }>(
      `SELECT id, fingerprint, coalesce(
         (SELECT resource FROM order_event WHERE order_id = o.id AND type = 'ProductOrderCreateEvent' ORDER BY seq LIMIT 1),
         document::json) AS resource
       FROM product_order o WHERE ${idempotencyKey ? 'idempotency_key' : 'repeat_key'} = $1
       UNION ALL SELECT id, NULL, NULL FROM erased_order WHERE idempotency_key = $2`,
      [idempotencyKey ?? repeatKey, idempotencyKey],
    );
    if (!first) return undefined;
    if (!first.resource)
      throw new Conflict('orderDeleted', `This Idempotency-Key made order ${first.id}, which has been deleted.`);
    if (first.fingerprint !== fingerprint) throw keyReused();
    return first.resource;
  }
}
