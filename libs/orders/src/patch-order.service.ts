import { Injectable } from '@nestjs/common';
import { ProductOrder, ProductOrderCreate } from '#dto';
import { fieldsOf } from '#input';
import { Conflict, same, viewOrder, type Fault, type JsonObject, type Order, type OrderView, type Plan } from '#model';
import { draftOrder, PlanningService, planPatchAfterSending, refuseIfFaulty } from '#planning';
import { Database, Settings } from '#platform';
import { Providers } from '#providers';
import { withLinks } from './links.js';
import { noSuchOrder, OrderStore } from './order.store.js';
import { patchDocument } from './patch-document.js';
import type { StoredOrder } from './repositories/order.repository.js';

/** `If-Match` names a version that is no longer the current one. */
export class StaleVersion extends Error {}

const WRITABLE = fieldsOf(ProductOrderCreate);
const READ_ONLY = [...fieldsOf(ProductOrder).keys()].filter((name) => name === 'provider' || !WRITABLE.has(name));

@Injectable()
export class PatchOrderService {
  constructor(
    private readonly store: OrderStore,
    private readonly planning: PlanningService,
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

  private async planFor(order: Order, patch: unknown): Promise<Plan | undefined> {
    const shown: JsonObject = { ...withLinks(this.settings.publicUrl, viewOrder(order)) };
    const patched = patchDocument(shown, patch);
    const changed = Object.keys({ ...shown, ...patched }).filter((name) => !same(shown[name], patched[name]));
    refuseIfFaulty(changed.filter((name) => READ_ONLY.includes(name)).map(readOnly));
    if (changed.length === 0) return undefined;
    const provider = this.providers.of(order);

    const changes = Object.fromEntries(changed.map((name) => [name, patched[name]]));
    if (mayHaveBeenSent(order)) return planPatchAfterSending(order.plan, changes, provider);
    const draft = draftOrder({ ...order.plan.content, ...changes, provider: provider.id });
    // The items were patched as we show them, with their states.
    const warnings = draft.warnings.filter(({ path }) => !path.endsWith('/state'));
    return (await this.planning.plan(order.id, { ...draft, warnings })).plan;
  }
}

function mayHaveBeenSent({ progress: { sending } }: Order): boolean {
  return sending.status !== 'queued' || sending.uncertain === true;
}

function readOnly(name: string): Fault {
  const advice =
    name === 'state' || name.startsWith('cancellation') ? ' To cancel the order, post a cancelProductOrder.' : '';
  return { path: `/${name}`, code: 'readOnly', message: `This cannot be patched.${advice}` };
}
