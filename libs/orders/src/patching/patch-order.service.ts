import { Injectable } from '@nestjs/common';
import {
  Conflict,
  isRestored,
  mayHaveBeenSent,
  viewOrder,
  type JsonObject,
  type Order,
  type OrderView,
  type Plan,
  type Warning,
} from '#model';
import { hasLeft, lostEdit, meanTheSame, PlanningService, readPatch } from '#planning';
import { Database, Settings } from '#platform';
import { Providers } from '#providers';
import { presented } from '../reading/presented.js';
import { originalIdTaken, type Caller } from '../placing/idempotency.js';
import { LineChanged } from '../storing/product-claim.service.js';
import { LineCustomerService } from './line-customer.service.js';
import { noSuchOrder, OrderStore } from '../storing/order.store.js';
import { patchDocument } from './patch-document.js';
import type { StoredOrder } from '../repositories/order.repository.js';
import { SimilarOrderService } from '../placing/similar-order.service.js';

const MAX_TRIES = 5;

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

  /**
   * Planning may query the database, so it is done before the order is locked, and repeated if the order or its
   * line changed meanwhile.
   */
  async patch(
    id: string,
    patch: unknown,
    by: Caller & { matches(revision: number): boolean },
  ): Promise<{ view: OrderView; revision: number }> {
    if (by.originalId !== undefined && by.originalId !== id) throw originalIdTaken();
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const order = await this.store.get(id);
      if (!by.matches(order.revision)) throw new StaleVersion('The order has changed since that ETag. Read it again.');
      const isBeforeSending = !mayHaveBeenSent(order) || repeatsLostEdit(order, by);
      const plan = await (isBeforeSending ? this.planBeforeSending(order, patch) : this.planAfterSending(order, patch));
      if (!plan) return { view: viewOrder(order), revision: order.revision };
      const saved = await this.save(order, plan, by.actor, isBeforeSending).catch((error: unknown) => {
        if (!(error instanceof LineChanged)) throw error;
        return undefined;
      });
      if (!saved) continue;
      await this.lineCustomers.follow(order, saved);
      return { view: viewOrder(saved), revision: saved.revision };
    }
    throw new Conflict('concurrentRequest', 'The order keeps changing. Try again.');
  }

  /** Returns nothing if the order has changed since it was read. */
  private save(
    order: StoredOrder,
    plan: Plan,
    actor: string,
    isBeforeSending: boolean,
  ): Promise<StoredOrder | undefined> {
    return this.database.transaction(async (transaction) => {
      const locked = (await this.store.lock(transaction, order.id)) ?? noSuchOrder();
      if (locked.revision !== order.revision) return undefined;
      const after = await this.store.save(transaction, locked, { updates: [{ type: 'edited', plan }], actor });
      if (isBeforeSending) await this.store.claimProductsAndFollowUps(transaction, after);
      return this.store.find(order.id, transaction);
    });
  }

  /** Anything may be edited. Returns nothing if the patch changes nothing. */
  private async planBeforeSending(order: Order, body: unknown): Promise<Plan | undefined> {
    const { dialect } = this.providers.of(order);
    const view = viewOrder(order);
    // A patch that is repeated after a restore was written while `submission` was `queued`, and may quote or test that
    // value.
    const shown = this.show({ ...view, providerOrder: { ...view.providerOrder, submission: 'queued' } });
    const { patched } = patchDocument(shown, body, (a, b) => meanTheSame(a, b, dialect));
    const patch = readPatch(order.plan, shown, patched, dialect);
    if (patch.edits.length === 0) return undefined;
    const plan = await this.planning.planPatchBeforeSending(order, patch);
    return withWarnings(plan, await this.similar.warningsFor({ ...order, plan }));
  }

  /** Only what the provider was not sent may be edited. Returns nothing if the patch changes nothing. */
  private async planAfterSending(order: Order, body: unknown): Promise<Plan | undefined> {
    const provider = this.providers.of(order);
    const { dialect } = provider;
    const shown = this.show(viewOrder(order));
    const { patched, isExact } = patchDocument(shown, body, (a, b) => meanTheSame(a, b, dialect));
    const patch = readPatch(order.plan, shown, patched, dialect);
    const plan = patch.edits.length > 0 ? this.planning.planPatchAfterSending(order, patch) : undefined;
    const result = plan ? this.show(viewOrder({ ...order, plan })) : shown;
    const lost = lostEdit(order, { shown, patched, result }, isExact, dialect);
    if (lost !== undefined) throw hasLeft(lost, 'is as the provider or a task has made it', order, provider);
    return plan && withWarnings(plan, await this.similar.warningsFor({ ...order, plan }, order));
  }

  private show(view: OrderView): JsonObject {
    return { ...presented(this.settings.publicUrl, view) };
  }
}

/**
 * Whether the CRM is repeating, with `Original-Id`, an edit that a restore has lost. The gateway accepted that edit
 * before it sent the order. So any copy that the provider has includes the edit, and accepting it again is safe.
 */
function repeatsLostEdit({ id, progress }: Order, { originalId }: Caller): boolean {
  return originalId === id && isRestored(progress.sending);
}

function withWarnings(plan: Plan, more: readonly Warning[]): Plan {
  return { ...plan, warning: [...plan.warning, ...more] };
}
