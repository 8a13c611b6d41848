import { ProductOrder, ProductOrderCreate } from '#dto';
import { fieldsOf, Reading, tidyChoice } from '#input';
import {
  isObject,
  ORDER_STATES,
  pointerTo,
  same,
  type Fault,
  type JsonObject,
  type Locale,
  type OrderContent,
  type Plan,
  type Warning,
} from '#model';
import { refuseIfFaulty } from '../findings.js';
import { forgetFilledInIds } from '../read-content.js';
import { editsOf, overlaps, rebase, valueAt } from './edits.js';

/** What a patch does to the order as the CRM wrote it. */
export interface Patch {
  content: OrderContent;
  /** Pointers to what differs from the order's present content. None if the patch only spells things differently. */
  edits: string[];
  warnings: Warning[];
}

const WRITABLE = fieldsOf(ProductOrderCreate);
const READ_ONLY = [...fieldsOf(ProductOrder).keys()].filter((name) => name === 'provider' || !WRITABLE.has(name));

export function writable(document: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(document).filter(([name]) => !READ_ONLY.includes(name)));
}

/** Validates and normalises, as for a new order, the top-level attributes of `document` that differ from `other`. */
export function readDiffering(document: JsonObject, other: JsonObject, locale: Locale): Reading<JsonObject> {
  const differing = Object.entries(document).filter(([name, value]) => !same(value, other[name]));
  const reading = new Reading(ProductOrder, Object.fromEntries(differing));
  reading.localise(locale);
  forgetFilledInIds(reading.value);
  reading.value.provider &&= reading.value.provider.toLowerCase();
  return reading as Reading<object> as Reading<JsonObject>;
}

/** Whether two orders differ in nothing but spelling. */
export function meanTheSame(shown: JsonObject, other: JsonObject, locale: Locale): boolean {
  const [was, is] = [readDiffering(shown, other, locale), readDiffering(other, shown, locale)];
  return (
    editsOf(was.value, is.value).length === 0 &&
    same(is.faults, was.faults) &&
    itemStateFaults(shown, other, true).length === 0
  );
}

/**
 * `shown` is the order as the CRM reads it, and `patched` is that with the patch applied. Throws all faults at once.
 */
export function readPatch(plan: Plan, shown: JsonObject, patched: JsonObject, locale: Locale): Patch {
  const [was, is] = [readDiffering(shown, patched, locale), readDiffering(patched, shown, locale)];
  // Ignore faults in unchanged values: the order may show a provider's value that we would not accept from the CRM.
  const faults = is.faults.filter(
    ({ path }) => !was.faults.some((old) => old.path === path) || !same(valueAt(shown, path), valueAt(patched, path)),
  );
  const [from, to] = [was.value, is.value];
  const isReadOnly = (path: string): boolean => READ_ONLY.some((name) => overlaps(path, `/${name}`));
  const readOnly = READ_ONLY.filter((name) => {
    const isSet = !same(from[name], to[name] ?? from[name]) || faults.some(({ path }) => overlaps(path, `/${name}`));
    return isSet && patched[name] !== undefined && !isIgnoredAgain(plan, name, patched[name]);
  });
  refuseIfFaulty([
    ...readOnly.map(readOnlyFault),
    ...itemStateFaults(shown, patched),
    ...faults.filter(({ path }) => !isReadOnly(path)),
  ]);

  const content = rebase(plan.content, writable(from), writable(to)) as OrderContent;
  const edits = editsOf(plan.content, content).map(({ path }) => path);
  const isOnEdit = ({ path }: Warning): boolean => edits.some((edit) => overlaps(edit, path));
  const warnings = [...is.unknown, ...is.remarks].filter(isOnEdit);
  return { content, edits, warnings };
}

/**
 * A CRM may PATCH an order with the body that it first posted, so a read-only attribute that was ignored then is
 * ignored again. Such an attribute has a warning at its path and is absent from the content. This test also works for
 * warnings that were stored without a code.
 */
function isIgnoredAgain({ warning, content }: Plan, name: string, value: unknown): boolean {
  const wasIgnored = warning.some(({ path }) => path === `/${name}`) && !Object.hasOwn(content, name);
  return wasIgnored && (name !== 'state' || !asksForState(value));
}

/**
 * Whether the value is an order state other than `acknowledged`. Any other word is taken as the CRM's own name for the
 * state of a new order.
 */
function asksForState(value: unknown): boolean {
  const state = tidyChoice(ORDER_STATES)(value);
  return state !== 'acknowledged' && ORDER_STATES.some((known) => known === state);
}

function itemStateFaults(shown: unknown, patched: unknown, isStrict = false, parent = ''): Fault[] {
  const itemsOf = (holder: unknown): JsonObject[] =>
    isObject(holder) && Array.isArray(holder.productOrderItem) ? holder.productOrderItem.filter(isObject) : [];
  return itemsOf(patched).flatMap((item, index) => {
    const path = `${parent}/productOrderItem/${index}`;
    const held = itemsOf(shown).find(({ id }) => id === item.id);
    const isSet = held && (isStrict || asksForState(item.state)) && tidyChoice(ORDER_STATES)(item.state) !== held.state;
    const message = 'An item’s state is the provider’s. To drop the item, amend or cancel the order.';
    const own = isSet ? [{ path: `${path}/state`, code: 'readOnly', message }] : [];
    return [...own, ...itemStateFaults(held, item, isStrict, path)];
  });
}

function readOnlyFault(name: string): Fault {
  const advice =
    name === 'state' || name.startsWith('cancellation') ? ' To cancel the order, post a cancelProductOrder.' : '';
  return { path: pointerTo('', name), code: 'readOnly', message: `This cannot be patched.${advice}` };
}
