import { Injectable } from '@nestjs/common';
import {
  Conflict,
  distinct,
  isRestored,
  mayHaveBeenSent,
  same,
  viewOrder,
  type Conditions,
  type JsonObject,
  type Order,
  type OrderView,
  type Plan,
  type Warning,
} from '#model';
import { hasLeft, lostEdit, meanTheSame, readPatch, ReplanningService } from '#planning';
import { Database, Settings } from '#platform';
import { Providers } from '#providers';
import { presented } from '../reading/presented.js';
import { originalIdTaken, type Caller } from '../placing/idempotency.js';
import { HoldService, mustWait } from '../storing/hold.service.js';
import { LineChanged } from '../storing/product-claim.service.js';
import { LineCustomerService } from './line-customer.service.js';
import { noSuchOrder, OrderStore } from '../storing/order.store.js';
import { patchDocument } from './patch-document.js';
import type { StoredOrder } from '../repositories/order.repository.js';
import { SimilarOrderService } from '../placing/similar-order.service.js';

const MAX_TRIES = 5;

/** The attributes that say what an order waits for. */
const TIMING = ['requestedStartDate', 'requestedCompletionDate', 'productOrderRelationship'] as const;

/** `conditions` is set if the order is to be held afterwards. */
interface Edit {
  plan: Plan;
  conditions?: Conditions;
}

/** `If-Match` names a version that is no longer the current one. */
export class StaleVersion extends Error {}

@Injectable()
export class PatchOrderService {
  constructor(
    private readonly store: OrderStore,
    private readonly planning: ReplanningService,
    private readonly holds: HoldService,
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
      const edit = await this.withHold(order, plan, isBeforeSending);
      const saved = await this.save(order, edit, by.actor).catch((error: unknown) => {
        if (!(error instanceof LineChanged)) throw error;
        return undefined;
      });
      if (!saved) continue;
      await this.lineCustomers.follow(order, saved);
      return { view: viewOrder(saved), revision: saved.revision };
    }
    throw new Conflict('concurrentRequest', 'The order keeps changing. Try again.');
  }

  /** An order that is not held is held only by a patch of its timing. So one that release 0.3.0 queued still leaves at once. */
  private async withHold(order: Order, planned: Plan, isBeforeSending: boolean): Promise<Edit> {
    const { conditions, warnings } = await this.holds.conditionsOf({ ...order, plan: planned });
    const plan = withWarnings(planned, warnings);
    if (order.progress.hold) return { plan, conditions };
    const edited = TIMING.find((name) => !same(order.plan.content[name], plan.content[name]));
    if (!edited || !mustWait(conditions)) return { plan };
    if (!isBeforeSending)
      throw hasLeft(`/${edited}`, 'would have made the order wait', order, this.providers.of(order));
    return { plan, conditions };
  }

  /** Returns nothing if the order has changed since it was read. */
  private save(order: StoredOrder, { plan, conditions }: Edit, actor: string): Promise<StoredOrder | undefined> {
    return this.database.transaction(async (transaction) => {
      if (conditions) await this.holds.refuseCircle(transaction, { ...order, plan });
      const locked = (await this.store.lock(transaction, order.id)) ?? noSuchOrder();
      if (locked.revision !== order.revision) return undefined;
      const after = await this.store.save(transaction, locked, {
        updates: [{ type: 'edited', plan, conditions }],
        actor,
      });
      await this.store.awaitOthers(transaction, after);
      // A plan that keeps its items has the same `links`, and keeps its claims too.
      if (plan.links !== order.plan.links) await this.store.claimProductsAndFollowUps(transaction, after);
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
  return { ...plan, warning: distinct([...plan.warning, ...more]) };
}
