import { Injectable } from '@nestjs/common';
import { Conflict, mayHaveBeenSent, viewOrder, type JsonObject, type Order, type OrderView, type Plan } from '#model';
import { hasLeft, lostEdit, meanTheSame, PlanningService, readPatch } from '#planning';
import { Database, Settings } from '#platform';
import { Providers } from '#providers';
import { presented } from '../reading/presented.js';
import { originalIdTaken, type Caller } from '../placing/idempotency.js';
import { LineCustomerService } from './line-customer.service.js';
import { noSuchOrder, OrderStore } from '../storing/order.store.js';
import { patchDocument } from './patch-document.js';
import type { StoredOrder } from '../repositories/order.repository.js';
import { SimilarOrderService } from '../placing/similar-order.service.js';

/** `If-Match` names a version that is no longer the current one. */
export class StaleVersion extends Error {}

@Injectable()
export class PatchOrderService {
  constructor(
    private readonly store: OrderStore,
    private readonly planning: PlanningService,
    private readonly lineCustomers: LineCustomerService,
    private readonly similar: SimilarOrderService,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** Planning may ask the database, so it is done before the lock is taken, and again if the order has moved meanwhile. */
  async patch(
    id: string,
    patch: unknown,
    by: Caller & { matches(revision: number): boolean },
  ): Promise<{ view: OrderView; revision: number }> {
    if (by.originalId !== undefined && by.originalId !== id) throw originalIdTaken();
    for (let tries = 0; tries < 5; tries++) {
      const stored = await this.store.get(id);
      const order = by.originalId === id ? asWhenFirstEdited(stored) : stored;
      if (!by.matches(order.revision)) throw new StaleVersion('The order has changed since that ETag. Read it again.');
      const plan = await this.planFor(order, patch);
      if (!plan) return { view: viewOrder(stored), revision: order.revision };
      const saved = await this.save(order, plan, by.actor);
      if (!saved) continue;
      await this.lineCustomers.follow(order, saved);
      return { view: viewOrder(saved), revision: saved.revision };
    }
    throw new Conflict('concurrentRequest', 'The order keeps changing. Try again.');
  }

  private save(order: StoredOrder, plan: Plan, actor: string): Promise<StoredOrder | undefined> {
    return this.database.transaction(async (transaction) => {
      const locked = (await this.store.lock(transaction, order.id)) ?? noSuchOrder();
      if (locked.revision !== order.revision) return undefined;
      const after = await this.store.save(transaction, locked, { updates: [{ type: 'edited', plan }], actor });
      if (!mayHaveBeenSent(order)) await this.store.claimProductsAndFollowUps(transaction, after);
      return this.store.find(order.id, transaction);
    });
  }

  /** Nothing if the patch changes nothing. */
  private async planFor(order: Order, body: unknown): Promise<Plan | undefined> {
    const provider = this.providers.of(order);
    const { dialect } = provider;
    const show = (plan: Plan): JsonObject => ({ ...presented(this.settings.publicUrl, viewOrder({ ...order, plan })) });
    const shown = show(order.plan);
    const { patched, isExact } = patchDocument(shown, body, (a, b) => meanTheSame(a, b, dialect));
    const patch = readPatch(order.plan, shown, patched, dialect);
    const plan = patch.edits.length > 0 ? await this.planning.planPatch(order, patch) : undefined;
    const lost = lostEdit(order, { shown, patched, result: plan ? show(plan) : shown }, isExact, dialect);
    if (lost !== undefined) throw hasLeft(lost, 'is as the provider or a task has made it', order, provider);
    if (!plan) return undefined;
    const similar = await this.similar.warningsFor({ ...order, plan }, mayHaveBeenSent(order) ? order : undefined);
    return { ...plan, warning: [...plan.warning, ...similar] };
  }
}

/** An edit that was taken before a restore was made before the order left, if it has. So it holds either way. */
function asWhenFirstEdited(order: StoredOrder): StoredOrder {
  const { restored, attempts } = order.progress.sending;
  return restored ? { ...order, progress: { ...order.progress, sending: { status: 'queued', attempts } } } : order;
}
