import type { Catalog } from '#catalog';
import { Conflict, isRestored, same, type Order, type Params, type Plan, type TaskKind } from '#model';
import { outgoingOrder, type Provider } from '#providers';
import { refuseIfFaulty } from '../findings.js';
import { itemFaults } from '../items.js';
import { valueAt } from './edits.js';
import { checkKeptPlan, unsentIn } from './kept-plan.js';
import type { Patch } from './read-patch.js';
import { replanned } from './sent-content.js';

/** For each attribute, the kind of task that changes it once the order has been sent. */
const TASKS: [RegExp, TaskKind][] = [
  [/^\/requestedCompletionDate|\/(requestedTimeSlot|appointment)/, 'reschedule'],
  [/^\/productOrderItem/, 'amend'],
  [/^\/(note|relatedParty|providerOptions)/, 'addInformation'],
];

/** Once an order has been sent, a patch is accepted only if it would not have changed the request to the provider. */
export function planPatchAfterSending(
  order: Order,
  patch: Patch,
  provider: Provider,
  catalog: Catalog,
  now: number,
): Plan {
  const { plan } = order;
  const requestFor = (each: Plan): unknown =>
    provider.adapter.submit(outgoingOrder({ ...order, plan: each }), new Date(now)).request;
  const request = requestFor(plan);
  const ifUnsent = (content: Plan['content']): Plan | undefined => {
    const next = replanned(plan, content, provider, catalog);
    return next && same(requestFor(next), request) ? next : undefined;
  };

  refuseIfFaulty(itemFaults(patch.content.productOrderItem));
  const next = ifUnsent(patch.content);
  if (!next) {
    const unsent = [plan.content, patch.content].flatMap((content) => unsentIn({ ...plan, content }, provider));
    const reachesProvider = (edit: string): boolean => {
      const [, name = ''] = edit.split('/');
      const alone = { ...plan.content, [name]: valueAt(patch.content, `/${name}`) };
      return !unsent.some(({ path }) => `${edit}/`.startsWith(`${path}/`)) && !ifUnsent(alone);
    };
    throw hasLeft(patch.edits.find(reachesProvider) ?? patch.edits[0] ?? '', 'goes to the provider', order, provider);
  }

  return checkKeptPlan(order, next, patch, provider, now);
}

/** The refusal of an edit to an order that has been sent. `why` completes "it ...". */
export function hasLeft(path: string, why: string, order: Order, provider: Provider): Conflict {
  const { advice, ...params } = adviceOn(path, order, provider);
  const message = `The order has left, and "${path.slice(1)}" cannot be patched: it ${why}. ${advice}`;
  return new Conflict('orderHasLeft', message, {
    path: `/${path.split('/')[1] ?? ''}`,
    params: { ...params, pointer: path },
  });
}

function adviceOn(
  path: string,
  { origin, progress }: Order,
  { id, dialect }: Provider,
): { advice: string; variant: string } & Params {
  if (progress.status.final)
    return { variant: 'editAfterEnd', advice: 'The order has ended, so any change takes a new one.' };
  if (isRestored(progress.sending))
    return {
      variant: 'editAfterRestore',
      advice: 'A restore has put that in doubt. To repeat an edit from before it, send the order’s id as Original-Id.',
    };
  if (origin === 'provider')
    return { variant: 'editOfProvidersOrder', advice: 'The provider opened this order, and decides what it holds.' };
  const kind = TASKS.find(([paths, task]) => paths.test(path) && dialect.taskKinds.includes(task))?.[1];
  return kind
    ? { variant: 'editByTask', kind, advice: `Post a changeProductOrder of kind "${kind}".` }
    : {
        variant: 'editByNewOrder',
        provider: id,
        advice: `${id} has no task that changes it: post a cancelProductOrder, and order again.`,
      };
}
