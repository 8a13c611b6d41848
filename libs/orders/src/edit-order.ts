import { Injectable } from '@nestjs/common';
import { uncarried } from '#adapter';
import { fieldsOf, Reading } from '#input';
import {
  Conflict,
  InvalidInput,
  pointerTo,
  same,
  viewOrder,
  type Fault,
  type JsonObject,
  type Order,
  type OrderView,
  type Plan,
} from '#model';
import { Database, Settings } from '#platform';
import { Providers, type Provider } from '#providers';
import { ProductOrder, ProductOrderCreate } from './dto/order.js';
import { withLinks } from './links.js';
import { patchDocument } from './patch-document.js';
import { oneWarningEach, refuseIfFaulty } from './plan/findings.js';
import { draftOrder, OrderPlanner } from './plan/order-planner.js';
import { FollowUps } from './store/follow-ups.js';
import { noSuchOrder, OrderStore, type StoredOrder } from './store/order-store.js';
import { ProductClaims } from './store/product-claims.js';

/** `If-Match` names a version that is no longer the current one. */
export class StaleVersion extends Error {}

const WRITABLE = fieldsOf(ProductOrderCreate);
const READ_ONLY = [...fieldsOf(ProductOrder).keys()].filter((name) => name === 'provider' || !WRITABLE.has(name));

/** The task that changes an attribute once the order has left. */
const TASKS = new Map([
  ['requestedCompletionDate', 'reschedule'],
  ['productOrderItem', 'amend'],
  ['note', 'addInformation'],
  ['relatedParty', 'addInformation'],
  ['providerOptions', 'addInformation'],
]);

@Injectable()
export class EditOrder {
  constructor(
    private readonly store: OrderStore,
    private readonly planner: OrderPlanner,
    private readonly claims: ProductClaims,
    private readonly followUps: FollowUps,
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
      if (!hasLeft(order)) {
        await this.claims.claim(transaction, after);
        await this.followUps.answerWith(transaction, after);
      }
      return this.store.find(order.id, transaction);
    });
  }

  private async planFor(order: Order, patch: unknown): Promise<Plan | undefined> {
    const shown: JsonObject = { ...withLinks(this.settings.publicUrl, viewOrder(order)) };
    const patched = patchDocument(shown, patch);
    const changed = Object.keys({ ...shown, ...patched }).filter((name) => !same(shown[name], patched[name]));
    refuseIfFaulty(changed.filter((name) => READ_ONLY.includes(name)).map(readOnly));
    if (changed.length === 0) return undefined;
    const provider = this.providers.find(order.provider);
    if (!provider)
      throw new Conflict('providerGone', `The order's provider, ${order.provider}, is no longer configured.`);

    const changes = Object.fromEntries(changed.map((name) => [name, patched[name]]));
    if (hasLeft(order)) return withOwnChanges(order.plan, changes, provider);
    const draft = draftOrder({ ...order.plan.content, ...changes, provider: provider.id });
    // The items were patched as we show them, with their states.
    const warnings = draft.warnings.filter(({ path }) => !path.endsWith('/state'));
    return (await this.planner.plan(order.id, { ...draft, warnings })).plan;
  }
}

function hasLeft({ progress: { sending } }: Order): boolean {
  return sending.status !== 'queued' || sending.uncertain === true;
}

function readOnly(name: string): Fault {
  const advice =
    name === 'state' || name.startsWith('cancellation') ? ' To cancel the order, post a cancelProductOrder.' : '';
  return { path: `/${name}`, code: 'readOnly', message: `This cannot be patched.${advice}` };
}

/** After an order has left, only what the provider never got can change. */
function withOwnChanges(plan: Plan, changes: JsonObject, { id, dialect }: Provider): Plan {
  const names = Object.keys(changes);
  const isCarried = (name: string): boolean => dialect.carries.order.some((path) => path.split('.')[0] === name);
  const sent = names.find((name) => name === 'orderType' || TASKS.has(name) || isCarried(name));
  if (sent) {
    const kind = dialect.taskKinds.find((known) => known === TASKS.get(sent));
    const advice = kind
      ? `Post a changeProductOrder of kind "${kind}".`
      : `${id} has no task that changes it: post a cancelProductOrder, and order again.`;
    throw new Conflict('orderHasLeft', `The order has left, so "${sent}" cannot be patched. ${advice}`, `/${sent}`);
  }
  const reading = new Reading(ProductOrderCreate, changes);
  reading.localise(dialect);
  const faults = reading.faults.filter(({ path }) => path !== '/productOrderItem');
  if (faults.length > 0) throw new InvalidInput(faults);
  const tidy = Object.fromEntries(names.map((name) => [name, (reading.value as object as JsonObject)[name]]));
  const untouched = plan.warning.filter(
    ({ path }) => !names.some((name) => `${path}/`.startsWith(`${pointerTo('', name)}/`)),
  );
  const warning = oneWarningEach([...untouched, ...reading.unknown, ...uncarried(dialect, 'order', tidy)]);
  return { ...plan, content: { ...plan.content, ...tidy }, warning };
}
