import { objects, text, wordTable, type WireObject } from '#adapter';
import { distinct, type JsonObject, type Question } from '#model';
import { lineAttribute } from './product.js';

/** A `FieldPath` is an object with a `path`. Plain text, and several paths in one text, are read too. */
export function readFieldPaths(holder: WireObject): string[] {
  return holder.entries('fieldPath').flatMap((entry) => {
    // The order in the event shows the result of the change.
    entry.skip('typeOfChange');
    const said = entry.text(entry.spelling('path', 'fieldPath', 'name', 'value')) ?? entry.whole(text);
    return said?.split(',').flatMap((part) => text(part) ?? []) ?? [];
  });
}

/** The steps of a path that the canonical order names otherwise, or does not have. */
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

/** The places in the canonical order that the seller's paths mean, each once. */
export function askedFields(paths: readonly string[], order: JsonObject): Field[] {
  return distinct(paths.map((path) => askedField(path, order)).filter(({ name }) => name !== ''));
}

/** Sellers write a path with slashes or with dots. What is on an item is named from that item. */
function askedField(path: string, order: JsonObject): Field {
  const steps = path.split(/[/.[\]]+/).filter(Boolean);
  const at = steps.indexOf('productOrderItem');
  const itemId = at < 0 ? undefined : itemNamed(steps[at + 1] ?? '', order);
  if (itemId === undefined) return { name: canonicalName(steps) };
  return { name: canonicalName(steps.slice(at + 2)) || 'productOrderItem', itemId };
}

/** List positions are the seller's own, and a slot is asked for as a whole. */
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

/** The working group's examples give an item's id, where a JSON pointer would give its position. Only 0 is surely a position. */
function itemNamed(step: string, order: JsonObject): string | undefined {
  const ids = objects(order.productOrderItem).map(({ id }) => text(id));
  if (ids.includes(step)) return step;
  return /^\d+$/.test(step) ? (ids[Number(step)] ?? (step === '0' ? undefined : step)) : undefined;
}
