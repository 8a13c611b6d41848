import { objects, text, wordTable, type WireObject } from '#adapter';
import { distinct, type JsonObject, type Question } from '#model';
import { lineAttribute } from './product.js';

/** A `FieldPath` is an object with a `path`. Plain text, and several paths in one text, are read too. */
export function readFieldPaths(holder: WireObject): string[] {
  return holder.entries('fieldPath').flatMap((entry) => {
    // `typeOfChange` is not needed, because the order in the event shows the result of the change.
    entry.skip('typeOfChange');
    const said = entry.text(entry.spelling('path', 'fieldPath', 'name', 'value')) ?? entry.whole(text);
    return said?.split(',').flatMap((part) => text(part) ?? []) ?? [];
  });
}

/** Maps a FIT path segment to its canonical segments. An empty list drops a segment that the canonical order lacks. */
const canonicalSteps = wordTable<string[]>({
  $: [],
  productOrder: [],
  validFor: [],
  partyOrPartyRole: [],
  contactMedium: [],
  geographicSubAddress: [],
  place: [],
  relatedPlace: ['place'],
  buildingName: ['building'],
  phoneNumber: ['phone'],
  emailAddress: ['email'],
  additionalOrderInformation: ['providerOptions', 'additionalOrderInformation'],
  attachment: ['providerOptions', 'attachment'],
  productOrderRelationship: ['providerOptions', 'productOrderRelationship'],
});

type Field = NonNullable<Question['fields']>[number];

/** Translates the seller's paths into fields of the canonical order, without duplicates. */
export function askedFields(paths: readonly string[], order: JsonObject): Field[] {
  return distinct(paths.map((path) => askedField(path, order)).filter(({ name }) => name !== ''));
}

/** Sellers separate segments with slashes or dots. A path into an item becomes an `itemId` and a relative name. */
function askedField(path: string, order: JsonObject): Field {
  const steps = path.split(/[/.[\]]+/).filter(Boolean);
  const at = steps.indexOf('productOrderItem');
  const itemId = at < 0 ? undefined : itemNamed(steps[at + 1] ?? '', order);
  if (itemId === undefined) return { name: canonicalName(steps) };
  return { name: canonicalName(steps.slice(at + 2)) || 'productOrderItem', itemId };
}

/** Drops list indexes, which refer to the seller's copy of the order, and any segment below `requestedTimeSlot`. */
function canonicalName(steps: readonly string[]): string {
  const named = steps.flatMap((step, index) => {
    const before = steps[index - 1];
    if (/^\d+$/.test(step) || steps.slice(0, index).includes('requestedTimeSlot')) return [];
    if (before === 'productOffering' && step === 'name') return 'id';
    if (before === 'product' && step === 'place') return step;
    const attribute = lineAttribute(step);
    return attribute ? ['productCharacteristic', attribute] : (canonicalSteps(step) ?? step);
  });
  return named.join('.');
}

/**
 * The id of the item that a path segment names. FIT's examples put the item's id where a JSON pointer has its index, so
 * try the id first and then the index. A number that matches neither is taken as an id, unless it is 0.
 */
function itemNamed(step: string, order: JsonObject): string | undefined {
  const ids = objects(order.productOrderItem).map(({ id }) => text(id));
  if (ids.includes(step)) return step;
  return /^\d+$/.test(step) ? (ids[Number(step)] ?? (step === '0' ? undefined : step)) : undefined;
}
