import { Injectable } from '@nestjs/common';
import { Conflict, mayHaveBeenSent, viewOrder, type JsonObject, type Order, type OrderView, type Plan } from '#model';
import { hasLeft, meanTheSame, PlanningService, readPatch } from '#planning';
import { Database, Settings } from '#platform';
import { Providers } from '#providers';
import { presented } from './presented.js';
import { noSuchOrder, OrderStore } from './order.store.js';
import { patchDocument } from './patch-document.js';
import type { StoredOrder } from './repositories/order.repository.js';
import { SimilarOrderService } from './similar-order.service.js';

/** `If-Match` names a version that is no longer the current one. */
export class StaleVersion extends Error {}

@Injectable()
export class PatchOrderService {
  constructor(
    private readonly store: OrderStore,
    private readonly planning: PlanningService,
    private readonly similar: SimilarOrderService,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly settings: Settings,
  ) {}

  /** Planning may ask the database, so it is done before the lock is taken, and again if the order has moved meanwhile. */
  async patch(
    id: string,
    patch: unknown,
    by: { actor: string; matches(revision: number): boolean },
  ): Promise<{ view: OrderView; revision: number }> {
    for (let tries = 0; tries < 5; tries++) {
      const order = await this.store.get(id);
      if (!by.matches(order.revision)) throw new StaleVersion('The order has changed since that ETag. Read it again.');
      const plan = await this.planFor(order, patch);
      if (!plan) return { view: viewOrder(order), revision: order.revision };
      const saved = await this.save(order, plan, by.actor);
      if (saved) return { view: viewOrder(saved), revision: saved.revision };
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
    const shown: JsonObject = { ...presented(this.settings.publicUrl, viewOrder(order)) };
    const isSame = (a: JsonObject, b: JsonObject): boolean => meanTheSame(a, b, provider.dialect);
    const { patched, removed } = patchDocument(shown, body, isSame);
    const patch = readPatch(order.plan, shown, patched, provider.dialect);
    if (patch.edits.length + patch.overrides.length === 0) {
      // A merge patch may well leave out what the provider has added. To remove it by name is to ask for something.
      if (removed !== undefined && !isSame(shown, patched)) throw hasLeft(removed, provider);
      return undefined;
    }
    const plan = await this.planning.planPatch(order, patch);
    const similar = await this.similar.warningsFor({ ...order, plan }, mayHaveBeenSent(order) ? order : undefined);
    return { ...plan, warning: [...plan.warning, ...similar] };
  }
}
