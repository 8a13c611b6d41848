import { inItsOrder, isGiven, millis, object, objects, text, word, type AssumptionTest } from '#adapter';
import { isObject, type JsonObject } from '#model';
import { readReference, SERVICE_CONTRACT } from './buyer.js';
import { originOf } from './origin.js';
import { isLineId } from './product.js';
import { isProviderChange } from './questions.js';
import { wireObject, ZONE } from './time.js';

// The tests of the assumptions in `assumptions.ts` that are particular to FIT.

/** How close an event's time must be to its arrival for its zone to show. */
const PROMPT_MS = 2 * 60_000;
const ORDINARY_AGREEMENTS = [SERVICE_CONTRACT, 'ordererServiceContract', 'singleContract'].map(word);

/** A test over a termination that the seller has opened, in the event that announces it. */
function inSellersOrder(test: (order: JsonObject) => boolean | undefined): AssumptionTest {
  return {
    notification: ({ body, parsed }) =>
      parsed.about === 'order' && parsed.opened ? test(object(object(object(body).event).productOrder)) : undefined,
  };
}

function referenceIn(order: unknown, carrierCode = ''): string | undefined {
  return readReference(wireObject(order), { carrierCode });
}

/** A refused page may only be too large, so it counts once the gateway has come down to a page of one. */
export const LIST_HAS_SELLERS_ORDERS: AssumptionTest = {
  exchange({ request, reply, isTaken, complaint }, { BUYER_NAME }) {
    if (!request.path.startsWith('/productOrder?offset=')) return undefined;
    if (complaint !== undefined) return request.path.endsWith('offset=0&limit=1') ? false : undefined;
    const isSellers = (row: JsonObject): boolean => originOf(row, referenceIn(row, BUYER_NAME)) === 'seller';
    return (isTaken && objects(reply.body).some(isSellers)) || undefined;
  },
};

export const ZONELESS_TIMES_ARE_GERMAN: AssumptionTest = {
  notification({ body, receivedAt }) {
    const time = text(object(body).eventTime) ?? '';
    if (!/T[\d:.]+$/.test(time)) return undefined;
    const fitsIn = (zone: string): boolean => Math.abs((millis(time, zone) ?? 0) - receivedAt) < PROMPT_MS;
    if (fitsIn('utc')) return false;
    return fitsIn(ZONE) || undefined;
  },
};

/** Only a new line's id counts, since any other may be an echo of ours. */
export const LINE_ID_IS_NAMED = inItsOrder(({ productOrderItem }) => {
  const products = objects(productOrderItem).flatMap(({ action, product }) =>
    action === 'add' ? objects(product) : [],
  );
  if (products.some(({ accessLineId }) => isGiven(accessLineId))) return true;
  const hasOtherName = ({ id, ...others }: JsonObject): boolean =>
    Object.values(others).some((value) => typeof value === 'string' && isLineId(value));
  return products.some(hasOtherName) ? false : undefined;
});

/** Other statuses may come from a front door that has its own form. */
export const ERRORS_HAVE_TMF_FORM: AssumptionTest = {
  exchange: ({ reply: { status, body } }) =>
    [400, 409, 422].includes(status) && isObject(body) ? isGiven(body.code) && isGiven(body.reason) : undefined,
};

export const REFERENCE_IS_ECHOED: AssumptionTest = {
  exchange({ request, reply }, { BUYER_NAME }) {
    const isWholeOrder = request.path === '/productOrder' && isGiven(object(reply.body).productOrderItem);
    return isWholeOrder ? referenceIn(reply.body, BUYER_NAME) === referenceIn(request.body, BUYER_NAME) : undefined;
  },
};

export const ANSWER_HAS_A_DEADLINE = inSellersOrder(({ providerChangeInfo: info }) =>
  isObject(info) && !isGiven(info.approval) ? isGiven(info.respondTime) : undefined,
);

export const LEAVING_IS_RECOGNISED = inSellersOrder((order) => {
  if (isProviderChange(order)) return true;
  const isOrdinary = ({ agreementType }: JsonObject): boolean => ORDINARY_AGREEMENTS.includes(word(agreementType));
  return objects(order.agreement).every(isOrdinary) ? undefined : false;
});

export const SAYS_ACCEPTED = inItsOrder(({ state, stateChangeHistory }) => {
  if (word(state) === 'accepted') return true;
  const earlier = objects(stateChangeHistory).map((change) => word(change.state));
  return word(state) === 'inprogress' && earlier.length > 0 ? earlier.includes('accepted') : undefined;
});
