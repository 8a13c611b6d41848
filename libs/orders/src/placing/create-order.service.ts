import { Injectable } from '@nestjs/common';
import {
  Conflict,
  InvalidInput,
  newOrder,
  ProviderFailure,
  viewOrder,
  type Order,
  type OrderView,
  type Warning,
} from '#model';
import { draftOrder, PlanningService, type Draft } from '#planning';
import { Clock, Database, newId } from '#platform';
import { AdjustmentFailed, Providers, sendingCall } from '#providers';
import type { Preview } from './preview.dto.js';
import { refersToOthers } from '../storing/follow-up.service.js';
import { duplicateKeysOf, keyReused, type Caller, type Created } from './idempotency.js';
import { HoldService } from '../storing/hold.service.js';
import { LineChanged, ProductClaimService } from '../storing/product-claim.service.js';
import { OrderStore } from '../storing/order.store.js';
import type { DuplicateKeys } from '../repositories/order-insert.sql.js';
import { OrderRepository } from '../repositories/order.repository.js';
import { RestoreService } from '../resolving/restore.service.js';
import { SimilarOrderService } from './similar-order.service.js';

/** A provider may notify each part of a line by itself, so the line can change several times in a row. */
const MAX_PLANS = 20;

const UNGUARDED: Warning = {
  path: '/externalId',
  code: 'noRepeatKey',
  message: 'With neither an externalId nor an Idempotency-Key, sending this again would order it twice.',
};

/** `POST /productOrder`, and its preview. */
@Injectable()
export class CreateOrderService {
  constructor(
    private readonly planning: PlanningService,
    private readonly store: OrderStore,
    private readonly holds: HoldService,
    private readonly claims: ProductClaimService,
    private readonly similar: SimilarOrderService,
    private readonly restore: RestoreService,
    private readonly orders: OrderRepository,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async preview(body: unknown): Promise<Preview> {
    const order = await this.planned(draftOrder(body));
    await this.claims.refuseIfLeaving(this.database, order);
    const provider = this.providers.of(order);
    const { plan } = order;
    const call = sendingCall(provider.adapter, order, undefined, this.clock.date());
    const { request } = await provider.executor.adjust(call).catch((error: unknown) => {
      throw error instanceof AdjustmentFailed
        ? new Conflict('adjustmentFailed', `Nothing would be sent, because ${error.full}.`)
        : error;
    });
    return {
      provider: provider.id,
      request: { method: request.method, path: request.path, body: request.body },
      expansion: plan.expanded,
      sendAt: viewOrder(order).providerOrder.sendAt,
      warning: [...plan.warning, ...(await this.similar.warningsFor(order))],
    };
  }

  async create(body: unknown, caller: Caller): Promise<Created<OrderView>> {
    const { originalId } = caller;
    for (let tries = 1; ; tries++) {
      try {
        return await (originalId ? this.restore.reinstate(originalId, body, caller) : this.place(body, caller));
      } catch (error) {
        if (!(error instanceof LineChanged) || tries === MAX_PLANS) throw error;
      }
    }
  }

  private async place(body: unknown, { actor, idempotencyKey }: Caller): Promise<Created<OrderView>> {
    const draft = draftOrder(body);
    const duplicateKeys = duplicateKeysOf(draft, idempotencyKey);
    let order: Order;
    try {
      order = await this.planned(draft);
      if (!idempotencyKey && !duplicateKeys.repeatKey) order.plan.warning.push(UNGUARDED);
    } catch (error) {
      // A repeat of an accepted order gets its first answer even if it would be refused now, for example because its
      // offer has left the catalogue, or because that very order has terminated its product.
      const isRefusal = error instanceof InvalidInput || error instanceof Conflict || error instanceof ProviderFailure;
      const first = isRefusal && draft.reading.faults.length === 0 && (await this.firstAnswer(duplicateKeys));
      if (first) return { resource: first, replayed: true };
      throw error;
    }

    return this.similar.accept(order, (warnings) => {
      order.plan.warning.push(...warnings);
      return this.insertOnce(order, duplicateKeys, actor);
    });
  }

  private async planned(draft: Draft): Promise<Order> {
    const [id, now] = [newId(), this.clock.date()];
    const { provider, plan } = await this.planning.plan(id, draft, { readyAt: now.getTime() });
    return this.holds.withHold(
      newOrder({ id, provider: provider.id, origin: 'crm', orderDate: now.toISOString(), plan }),
    );
  }

  private async insertOnce(order: Order, duplicateKeys: DuplicateKeys, actor: string): Promise<Created<OrderView>> {
    for (let tries = 0; tries < 3; tries++) {
      const resource = await this.insert(order, duplicateKeys, actor);
      if (resource) return { resource, replayed: false };
      const first = await this.firstAnswer(duplicateKeys);
      if (first) return { resource: first, replayed: true };
      // A new `Idempotency-Key` means a new order, even if another has the same body. So retry without the repeat key.
      if (duplicateKeys.idempotencyKey) duplicateKeys.repeatKey = undefined;
    }
    throw new Conflict('concurrentRequest', 'An identical order is changing at this moment. Try again.');
  }

  private insert(order: Order, duplicateKeys: DuplicateKeys, actor: string): Promise<OrderView | undefined> {
    if (!refersToOthers(order)) return this.store.insert(order, duplicateKeys, actor);
    return this.database.transaction(async (transaction) => {
      const view = await this.store.insert(order, duplicateKeys, actor, transaction);
      if (!view) return undefined;
      await this.store.awaitOthers(transaction, order);
      await this.store.claimProductsAndFollowUps(transaction, order);
      return view;
    });
  }

  /** The response to the first POST of this order, or undefined if this is not a repeat. */
  private async firstAnswer(duplicateKeys: DuplicateKeys): Promise<OrderView | undefined> {
    const first = await this.orders.findFirstAnswer(duplicateKeys);
    if (!first) return undefined;
    if (!first.resource)
      throw new Conflict('orderDeleted', `This request made order ${first.id}, which has been deleted.`, {
        params: { orderId: first.id },
      });
    if (first.fingerprint !== duplicateKeys.fingerprint) throw keyReused();
    return first.resource;
  }
}
