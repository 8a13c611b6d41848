import { instant, list, numeric, object, text, unmappedPaths, word } from '#adapter';
import { generalPath, isObject, unlessBlank, type JsonObject } from '#model';
import { ZONE } from './buyer.js';
import * as KNOWN from './known-paths.js';
import { readMilestone } from './progress.js';
import { isChoice, itemAction, readCharacteristic, readRelatedItem, readRelatedProduct } from './read-item.js';
import { isKnownPart } from './read-place.js';
import { durationOf } from './read-values.js';
import { findCancellationState, findOrderState, productStatus } from './states.js';

// Knowing an attribute's name is not enough where the readers take only some of its values: a date that is none, an
// unlisted word or an entry that they skip would vanish. The tables here say what is left of each such attribute.

/** What the readers leave of a value, by path. `owner` is the object that holds it. */
type Rest = (value: unknown, path: string, owner: JsonObject) => JsonObject | undefined;

/** An object with `paths` that are always read, and others whose values decide. */
function shape(paths: readonly string[], judged: Record<string, Rest> = {}): Rest {
  const known = { paths };
  const rests = new Map(Object.entries(judged));
  return (value, path) => {
    const prefix = path && `${path}.`;
    const found: JsonObject = {};
    for (const [at, each] of unmappedPaths(value, known, path)) {
      const own = at.slice(prefix.length);
      const rest = rests.get(own) ?? rests.get(generalPath(own));
      Object.assign(found, rest ? rest(each, at, object(value)) : { [at]: each });
    }
    return unlessBlank(found);
  };
}

function unless(isRead: (value: unknown, owner: JsonObject) => boolean): Rest {
  return (value, path, owner) => (value === '' || isRead(value, owner) ? undefined : { [path]: value });
}

/** A list. An entry that is not read is kept whole. */
function entries(entry: Rest, isRead: (entry: JsonObject, earlier: unknown[]) => boolean = () => true): Rest {
  return (value, path, owner) => {
    const found: JsonObject = {};
    const labels = new Set<string>();
    list(value).forEach((each, index, all) => {
      const name = text(object(each).id ?? object(each).role)
        ?.replace(/[[\]]/g, '')
        .slice(0, 60);
      const label = name === undefined || labels.has(name) ? `#${index}` : name;
      labels.add(label);
      const at = `${path}[${label}]`;
      const isKept = !isObject(each) || !isRead(each, all.slice(0, index));
      Object.assign(found, isKept ? { [at]: each ?? undefined } : entry(each, at, owner));
    });
    return found;
  };
}

const has = (name: string) => (entry: JsonObject) => text(entry[name]) !== undefined;
/** Of two attributes that say the same kind of thing, the readers take the first that is given. */
const unlessBeside = (first: string): Rest => unless((_, owner) => !has(first)(owner));
const read: Rest = () => undefined;
const date = unless((value) => instant(value, ZONE) !== undefined);
const number = unless((value) => numeric(value) !== undefined);
const state = unless((value) => findOrderState(value)?.isUnlisted === false);

const quantity = shape(KNOWN.QUANTITY);
const duration: Rest = (value, path, owner) => {
  if (!durationOf(value)) return { [path]: value };
  return isObject(value) ? quantity(value, path, owner) : undefined;
};
const termsIn = (name: string): Record<string, Rest> => ({
  [`${name}.duration`]: duration,
  [`${name}.@duration`]: duration,
});
const pricesIn = (name: string): Record<string, Rest> => ({
  [`${name}.price.taxRate`]: number,
  [`${name}.price.dutyFreeAmount.value`]: number,
  [`${name}.price.taxIncludedAmount.value`]: number,
});

const choice = shape(KNOWN.REF);
const characteristics = entries(
  shape(KNOWN.CHARACTERISTIC, { value: (value, ...at) => (isChoice(value) ? choice(value, ...at) : undefined) }),
  // One with no value says nothing.
  (entry) => (entry.value ?? '') === '' || readCharacteristic(entry) !== undefined,
);

const geographicSubAddress = entries(shape(KNOWN.SUB_ADDRESS), isKnownPart);
const places = entries(
  shape(KNOWN.PLACE, {
    buildingCode: read,
    id: unlessBeside('buildingCode'),
    geographicAddress: entries(shape(KNOWN.ADDRESS, { geographicSubAddress }), (_, earlier) => earlier.length === 0),
    geographicSubAddress,
  }),
  has('role'),
);

const note = entries(shape([...KNOWN.NOTE, ...KNOWN.ENTRY], { date }), has('text'));
const status = unless((value) => ['opened', 'open', 'closed'].includes(word(value) ?? ''));
const error = shape(KNOWN.ERROR, { status, code: read, reason: unlessBeside('code'), timestamp: date });

const PROGRESS: Record<string, Rest> = {
  state,
  note,
  milestone: entries(
    shape([...KNOWN.MILESTONE, ...KNOWN.ENTRY], { milestoneDate: date }),
    (entry) => readMilestone(entry) !== undefined,
  ),
  errorMessage: entries(error),
  jeopardyAlert: entries(
    shape(KNOWN.JEOPARDY, {
      status,
      jeopardyType: read,
      name: unlessBeside('jeopardyType'),
      message: read,
      exception: unlessBeside('message'),
      alertDate: date,
    }),
  ),
};

const item = shape(KNOWN.ITEM, {
  ...PROGRESS,
  ...termsIn('itemTerm'),
  ...termsIn('product.productTerm'),
  ...pricesIn('itemPrice'),
  ...pricesIn('itemTotalPrice'),
  ...pricesIn('product.productPrice'),
  quantity: number,
  action: unless((value) => itemAction(value) !== undefined),
  productOrderItemRelationship: entries(shape(KNOWN.RELATED_ITEM), (entry) => readRelatedItem(entry) !== undefined),
  'product.status': unless((value) => productStatus(value) !== undefined),
  'product.startDate': date,
  'product.terminationDate': date,
  'product.productCharacteristic': characteristics,
  'product.productCharacteristics': characteristics,
  'product.productRelationship': entries(
    shape(KNOWN.RELATED_PRODUCT),
    (entry) => readRelatedProduct(entry) !== undefined,
  ),
  'product.place': places,
  'product.relatedParty': entries(shape(KNOWN.PARTY), has('role')),
});

const order = shape(KNOWN.ORDER, {
  ...PROGRESS,
  ...pricesIn('orderTotalPrice'),
  orderDate: date,
  requestedStartDate: date,
  requestedCompletionDate: date,
  expectedFulfillmentStartDate: date,
  expectedCompletionDate: date,
  completionDate: date,
  cancellationDate: date,
  // The order has one of Orange's parties for each role, which is the last.
  relatedParty: (value, path, owner) => {
    const all = list(value).map(object);
    const isLast = (party: JsonObject): boolean =>
      party === all.findLast(({ role }) => word(role) === word(party.role));
    return entries(shape(KNOWN.PARTY), (party) => has('role')(party) && isLast(party))(value, path, owner);
  },
  productOrderItem: entries(item, has('id')),
});

const cancellation = shape(KNOWN.CANCELLATION, {
  effectiveCancellationDate: date,
  state: unless((value) => findCancellationState(value)?.isUnlisted === false),
  note,
  errorMessage: entries(error),
});

const envelope = shape(KNOWN.ENVELOPE);

export function unmappedInOrder(resource: JsonObject): JsonObject | undefined {
  return order(resource, '', {});
}

export function unmappedInCancellation(resource: JsonObject): JsonObject | undefined {
  return cancellation(resource, 'cancelProductOrder', {});
}

export function unmappedInEnvelope(resource: JsonObject): JsonObject | undefined {
  return envelope(resource, 'notification', {});
}
