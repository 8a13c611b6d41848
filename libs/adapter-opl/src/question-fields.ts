import { instant, object, objects, text, word, wordTable } from '#adapter';
import { distinct, isObject, same, unlessBlank, type JsonObject, type Question } from '#model';
import { appointments, estimate, REPORTED_CHARACTERISTICS } from './order-facts.js';
import { WIRE_ZONE } from './wire.js';

// What a question is about: from OPL's `resourcePath` and `fieldPath` to places in the canonical order, with values.

export type Field = NonNullable<Question['fields']>[number];

export const ESTIMATE = 'providerDetails.costEstimation';
export const APPOINTMENT = 'productOrderItem.appointment.id';
const DATES = ['requestedCompletionDate', 'expectedCompletionDate'];

/** Any other name is the same on both sides. */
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

/** Only items have these, so a path that starts with one means every item's. */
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

/** A yes only resumes the order, and so accepts its estimate, dates and appointments along with what was named. */
export function withAccepted(order: JsonObject, named: readonly Field[]): Field[] {
  const accepted: Field[] = [
    { name: ESTIMATE, value: estimate(order) },
    ...DATES.map((name) => ({ name, value: instant(order[name], WIRE_ZONE) })),
    ...bookings(order),
  ];
  return distinct([...named, ...accepted.filter(({ value }) => value !== undefined)]);
}

/** What a pending order offers that the canonical order does not show. Several appointments are left to the PATCH to compare. */
export function proposedValues(order: JsonObject): JsonObject | undefined {
  const [booking, ...others] = bookings(order);
  return unlessBlank({
    requestedCompletionDate: instant(order.requestedCompletionDate, WIRE_ZONE),
    [APPOINTMENT]: others.length === 0 ? booking?.value : undefined,
  });
}

/** Whether a value that was asked about is another now. One that either side leaves out has not changed. */
export function hasChanged(asked: readonly Field[], now: readonly Field[]): boolean {
  return asked.some(({ name, itemId, value }) => {
    if (value === undefined) return false;
    const isCounterpart = (field: Field): boolean =>
      field.name === name && (!itemId || !field.itemId || field.itemId === itemId);
    const wasShown = (field: Field): boolean => asked.some((old) => old.name === name && same(old.value, field.value));
    // A name may stand for several values, as the parties' names do.
    const shown = now.filter((field) => isCounterpart(field) && field.value !== undefined);
    return shown.length > 0 && !(shown.some((field) => same(field.value, value)) && shown.every(wasShown));
  });
}

/** The items nearly always share one appointment, which is then named once. */
function bookings(order: JsonObject): Field[] {
  const ids = appointments(order);
  return ids.length > 1
    ? follow(order, ['orderItem', 'appointment', 'id'], [])
    : [{ name: APPOINTMENT, value: ids[0] }];
}

function steps(path: string): string[] {
  return path.split(/[/.[\]]/).flatMap((step) => text(step) ?? []);
}

/** Goes down `path` even where the order has nothing, as the field may be the one that is missing. */
function follow(node: unknown, path: readonly string[], names: readonly string[], itemId?: string): Field[] {
  const [step, ...rest] = path;
  if (step === undefined) return [{ name: names.join('.'), itemId, value: valueOf(node, names.at(-1)) }];
  const below = Object.entries(object(node)).find(([key]) => word(key) === word(step))?.[1];
  const here = [...names, canonicalName(step) ?? step];

  if (CHARACTERISTIC_LISTS.includes(word(step) ?? '')) return characteristics(objects(below), rest, here, itemId);
  if (word(step) === 'appointment' && rest.length === 0) return follow(below, ['id'], here, itemId);
  const isItems = word(step) === 'orderitem';
  if (!isItems && !(Array.isArray(below) && rest.length > 0)) return follow(below, rest, here, itemId);

  // An entry is picked by its id or role. With neither, the path is about every entry.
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

/** OPL picks one as `name/<its name>`. A path that picks none is about them all. */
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

/** Without what changes while the thing stays the same, so that a repeated question keeps its id. */
function valueOf(node: unknown, name = '', depth = 0): unknown {
  if (depth > MAX_DEPTH) return undefined;
  if (Array.isArray(node)) return node.map((entry) => valueOf(entry, '', depth + 1));
  if (!isObject(node)) return (/date$/i.test(name) ? instant(node, WIRE_ZONE) : undefined) ?? text(node);
  const meant = Object.entries(node).filter(([key]) => !key.startsWith('@') && key !== 'href' && key !== 'state');
  return Object.fromEntries(meant.map(([key, value]) => [key, valueOf(value, key, depth + 1)]));
}
