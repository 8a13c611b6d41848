import { instant, object, objects, text, word, wordTable } from '#adapter';
import { distinct, isObject, same, unlessBlank, type JsonObject, type Question } from '#model';
import { appointments, estimate, REPORTED_CHARACTERISTICS } from './order-facts.js';
import { WIRE_ZONE } from './wire.js';

// Translates the `resourcePath` and `fieldPath` of OPL's question into canonical order fields, with their values.

export type Field = NonNullable<Question['fields']>[number];

export const ESTIMATE = 'providerDetails.costEstimation';
export const APPOINTMENT = 'productOrderItem.appointment.id';
const DATES = ['requestedCompletionDate', 'expectedCompletionDate'];

/** OPL's attribute names and their canonical names. A name that is not listed is the same in both. */
const canonicalName = wordTable({
  orderItem: 'productOrderItem',
  orderItemRelationship: 'productOrderItemRelationship',
  characteristic: 'productCharacteristic',
  productOrderCharacteristic: 'providerOptions.characteristics',
  productOrderSpecification: 'providerOptions.specification',
  documents: 'providerDocument',
  additionalState: 'providerDetails.additionalState',
  number: 'phone',
  phoneNumber: 'phone',
  emailAddress: 'email',
});

/** Attributes that only items have. A path that starts with one of them refers to that attribute on every item. */
const OF_ITEMS = ['appointment', 'product', 'productoffering'];
/** Far deeper than any order of OPL's. Paths and values are cut off here, so that neither can overflow the stack. */
const MAX_DEPTH = 20;
const CHARACTERISTIC_LISTS = ['characteristic', 'productordercharacteristic'];

/** The fields that a notification names. `names` is its `fieldPath` after the operation, with any separator. */
export function namedFields(order: JsonObject, names: string, resourcePath = ''): Field[] {
  const part = steps(/\/productOrder\/[^/]+(.*)$/i.exec(resourcePath)?.[1] ?? '');
  const paths = names.match(/[\p{L}\d_@./[\]-]+/gu)?.map((name) => [...part, ...steps(name)]) ?? [part];
  return paths.flatMap((path) => {
    if (path.length === 0) return [];
    const whole = OF_ITEMS.includes(word(path[0]) ?? '') ? ['orderItem', ...path] : path;
    return follow(order, whole.slice(0, MAX_DEPTH), []);
  });
}

/**
 * Adds the estimate, dates and appointments to the named fields. Accepting simply resumes the order, and so agrees to
 * all of these too.
 */
export function withAccepted(order: JsonObject, named: readonly Field[]): Field[] {
  const accepted: Field[] = [
    { name: ESTIMATE, value: estimate(order) },
    ...DATES.map((name) => ({ name, value: instant(order[name], WIRE_ZONE) })),
    ...bookings(order),
  ];
  return distinct([...named, ...accepted.filter(({ value }) => value !== undefined)]);
}

/**
 * The date and appointment that a pending order proposes, which the canonical order does not show. If the items have
 * different appointments, none is given here, and they are compared when the PATCH is sent.
 */
export function proposedValues(order: JsonObject): JsonObject | undefined {
  const [booking, ...others] = bookings(order);
  return unlessBlank({
    requestedCompletionDate: instant(order.requestedCompletionDate, WIRE_ZONE),
    [APPOINTMENT]: others.length === 0 ? booking?.value : undefined,
  });
}

/** Whether a field of the question now has a different value. A value missing on either side counts as unchanged. */
export function hasChanged(asked: readonly Field[], now: readonly Field[]): boolean {
  return asked.some(({ name, itemId, value }) => {
    if (value === undefined) return false;
    const isCounterpart = (field: Field): boolean =>
      field.name === name && (!itemId || !field.itemId || field.itemId === itemId);
    const wasShown = (field: Field): boolean => asked.some((old) => old.name === name && same(old.value, field.value));
    // Several fields can share a name, such as the name of each party, so compare with all of them.
    const shown = now.filter((field) => isCounterpart(field) && field.value !== undefined);
    return shown.length > 0 && !(shown.some((field) => same(field.value, value)) && shown.every(wasShown));
  });
}

/** The appointment fields: a single field if the items share one appointment, as they nearly always do. */
function bookings(order: JsonObject): Field[] {
  const ids = appointments(order);
  return ids.length > 1
    ? follow(order, ['orderItem', 'appointment', 'id'], [])
    : [{ name: APPOINTMENT, value: ids[0] }];
}

function steps(path: string): string[] {
  return path.split(/[/.[\]]/).flatMap((step) => text(step) ?? []);
}

/** The fields at `path`. It follows the path even where the order has no value, as OPL may ask for a missing field. */
function follow(node: unknown, path: readonly string[], names: readonly string[], itemId?: string): Field[] {
  const [step, ...rest] = path;
  if (step === undefined) return [{ name: names.join('.'), itemId, value: valueOf(node, names.at(-1)) }];
  const below = Object.entries(object(node)).find(([key]) => word(key) === word(step))?.[1];
  const here = [...names, canonicalName(step) ?? step];

  if (CHARACTERISTIC_LISTS.includes(word(step) ?? '')) return characteristics(objects(below), rest, here, itemId);
  if (word(step) === 'appointment' && rest.length === 0) return follow(below, ['id'], here, itemId);
  const isItems = word(step) === 'orderitem';
  if (!isItems && !(Array.isArray(below) && rest.length > 0)) return follow(below, rest, here, itemId);

  // The next segment may select a list entry by id or role. If it does not, the path applies to every entry.
  const [next = '', ...after] = rest;
  const entries = objects(below);
  const picked = entries.find(({ id, role }) => [word(id), word(role)].includes(word(next) ?? ''));
  if (picked ?? /^\d+$/.test(next)) {
    return isItems ? follow(picked, after, here, next) : follow(picked, after, [...here, next], itemId);
  }
  if (entries.length === 0) return follow(undefined, rest, here, itemId);
  const found = entries.flatMap((entry) => follow(entry, rest, here, isItems ? text(entry.id) : itemId));
  const given = found.filter(({ value }) => value !== undefined);
  return given.length > 0 ? given : follow(undefined, rest, here, itemId);
}

/** OPL's path selects a characteristic as `name/<its name>`. A path that selects none applies to all of them. */
function characteristics(
  list: readonly JsonObject[],
  path: readonly string[],
  names: readonly string[],
  itemId: string | undefined,
): Field[] {
  const picked = path.find((step) => !['name', 'value'].includes(word(step) ?? '') && !/^\d+$/.test(step));
  const wanted = picked ? [picked] : list.flatMap(({ name }) => text(name) ?? []);
  if (wanted.length === 0) return [{ name: names.join('.'), itemId }];
  return wanted.map((name) => {
    const reported = REPORTED_CHARACTERISTICS.find((each) => word(each) === word(name));
    const value = text(list.find((entry) => word(entry.name) === word(name))?.value);
    return { name: reported ? `providerDetails.${reported}` : [...names, name].join('.'), itemId, value };
  });
}

/**
 * A field's value without `@` attributes, `href` and `state`. Those can change while the question stays the same, and a
 * repeated question must keep its id.
 */
function valueOf(node: unknown, name = '', depth = 0): unknown {
  if (depth > MAX_DEPTH) return undefined;
  if (Array.isArray(node)) return node.map((entry) => valueOf(entry, '', depth + 1));
  if (!isObject(node)) return (/date$/i.test(name) ? instant(node, WIRE_ZONE) : undefined) ?? text(node);
  const meant = Object.entries(node).filter(([key]) => !key.startsWith('@') && key !== 'href' && key !== 'state');
  return Object.fromEntries(meant.map(([key, value]) => [key, valueOf(value, key, depth + 1)]));
}
