import { allOf, inItsOrder, isGiven, object, objects, text, word, type AssumptionTest } from '#adapter';
import type { JsonObject } from '#model';
import { isTokenExpired, reasonIn } from './codes.js';
import { orderState } from './states.js';

// The tests of the assumptions in `assumptions.ts` that are particular to United Way.

const itemsOf = (order: JsonObject): JsonObject[] => objects(order.productOrderItem);

/** The entries of a list that the order and each of its items may have. */
function everywhere(order: JsonObject, attribute: string): JsonObject[] {
  return [order, ...itemsOf(order)].flatMap((owner) => objects(owner[attribute]));
}

export const ERROR_NOTES_HAVE_CODES = inItsOrder((order) =>
  allOf(
    everywhere(order, 'note').filter((note) => word(note['@type']) === 'errornote'),
    (note) => reasonIn(text(note.text) ?? '').code,
  ),
);

export const ERROR_REASONS_ARE_KNOWN = inItsOrder((order) =>
  allOf(everywhere(order, 'errorMessage'), ({ reason }) => ['ort', 'owf'].includes(word(reason) ?? '')),
);

export const TERM_IS_ON_THE_ITEM = inItsOrder((order) =>
  allOf(
    itemsOf(order).filter(({ itemTerm, product }) => isGiven(itemTerm ?? object(product).itemTerm)),
    ({ itemTerm }) => isGiven(itemTerm),
  ),
);

function hasNewProductIds(order: JsonObject): boolean | undefined {
  if (orderState(order.state)?.state !== 'completed') return undefined;
  const added = itemsOf(order).filter(({ action }) => word(action) === 'add');
  return added.length === 0 ? undefined : added.some(({ product }) => text(object(product).id));
}

/** An event may leave the ids out. The gateway then reads the order, so only a reply can contradict. */
export const COMPLETION_GIVES_PRODUCT_IDS: AssumptionTest = {
  ...inItsOrder((order) => hasNewProductIds(order) || undefined),
  exchange: ({ reply }) => hasNewProductIds(objects(reply.body)[0] ?? {}),
};

export const EXPIRY_HAS_CODE_42: AssumptionTest = {
  exchange({ reply }) {
    if (reply.status !== 401) return undefined;
    if (isTokenExpired(reply)) return true;
    return /expir/i.test(JSON.stringify(reply.body ?? '')) ? false : undefined;
  },
};

export const ORDERS_ARE_SERVED: AssumptionTest = {
  exchange({ request, reply, isTaken }) {
    if (request.method !== 'POST' || request.path !== '/productOrder') return undefined;
    return reply.status === 404 ? false : isTaken || undefined;
  },
};
