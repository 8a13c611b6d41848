import { unsentAttributeWarnings } from '#adapter';
import { ProductOrderCreate } from '#dto';
import { Reading } from '#input';
import { Conflict, InvalidInput, pointerTo, type JsonObject, type Plan } from '#model';
import type { Provider } from '#providers';
import { oneWarningEach } from './findings.js';

/** The task that changes an attribute once the order has left. */
const TASKS = new Map([
  ['requestedCompletionDate', 'reschedule'],
  ['productOrderItem', 'amend'],
  ['note', 'addInformation'],
  ['relatedParty', 'addInformation'],
  ['providerOptions', 'addInformation'],
]);

/** After an order has left, only what the provider never got can change. */
export function planPatchAfterSending(plan: Plan, changes: JsonObject, { id, dialect }: Provider): Plan {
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
  const warning = oneWarningEach([
    ...untouched,
    ...reading.unknown,
    ...unsentAttributeWarnings(dialect, 'order', tidy),
  ]);
  return { ...plan, content: { ...plan.content, ...tidy }, warning };
}
