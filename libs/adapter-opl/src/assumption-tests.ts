import { allOf, holds, isResource, object, objects, text, word, type AssumptionTest } from '#adapter';
import type { JsonObject } from '#model';
import { estimate } from './order-facts.js';

// The tests of the assumptions in `assumptions.ts` that are particular to OPL.

/** A test over the order in a notification, with the notification's own attributes. */
function inNotification(test: (order: JsonObject, envelope: JsonObject) => boolean | undefined): AssumptionTest {
  return { notification: ({ body }) => test(orderIn(body), object(body)) };
}

function orderIn(body: unknown): JsonObject {
  const { whProductOrder, productOrder } = object(object(body).event);
  return object(whProductOrder ?? productOrder);
}

export const PATCH_IS_SERVED: AssumptionTest = {
  exchange({ request, reply, isTaken }) {
    if (request.method !== 'PATCH') return undefined;
    if ([404, 405].includes(reply.status)) return false;
    return isTaken || reply.status === 412 || undefined;
  },
};

/** A search that finds nothing may have been misunderstood, so only a product confirms it. */
export const SEARCH_IS_UNDERSTOOD: AssumptionTest = {
  exchange({ request, reply, isTaken }) {
    if (!request.path.includes('characteristic.name.eq=remoteId')) return undefined;
    if (reply.status === 400) return false;
    return (isTaken && objects(reply.body).length > 0) || undefined;
  },
};

export const ETAG_COMES_WITH_412: AssumptionTest = {
  exchange({ request, reply, complaint = '' }) {
    if (request.method !== 'PATCH') return undefined;
    if (reply.status === 412) return text(reply.headers.etag) !== undefined;
    return /etag|if-match/i.test(complaint) ? false : undefined;
  },
};

export const ORDER_COMES_WITH_412: AssumptionTest = {
  exchange: ({ reply: { status, body } }) =>
    status === 412 ? isResource(body) && objects(object(body).orderItem).length > 0 : undefined,
};

export const ESTIMATE_HAS_ITS_AMOUNT = inNotification((order, { fieldPath }) =>
  /accept=.*estimat/i.test(text(fieldPath) ?? '') ? estimate(order) !== undefined : undefined,
);

export const PROPOSED_DATE_IS_KNOWN = inNotification((_order, { fieldPath }) => {
  const [, field] = /accept=(\w*date)\b/i.exec(text(fieldPath) ?? '') ?? [];
  return field === undefined ? undefined : /^(requested|expected)CompletionDate$/i.test(field);
});

/** Our items are numbered from 1. So 0 can only be a position, and the number of the last item can only be an id. */
export const PATH_NAMES_ITEM_BY_ID = inNotification((order, { resourcePath }) => {
  const [, number] = /orderItem\/(\d+)/i.exec(text(resourcePath) ?? '') ?? [];
  if (number === undefined) return undefined;
  if (Number(number) === 0) return false;
  const items = objects(order.orderItem);
  const isWhole = holds(order.relatedParty, ({ role }) => role);
  return (isWhole && Number(number) === items.length) || undefined;
});

export const WE_ARE_CALLED_DONOR: AssumptionTest = {
  notification({ body }, { BUYER_ID }) {
    const ours = objects(orderIn(body).relatedParty).filter(
      ({ id, role }) => text(id) === BUYER_ID && word(role) !== 'owner' && word(role) !== 'customer',
    );
    return allOf(ours, ({ role }) => word(role) === 'donor');
  },
};
