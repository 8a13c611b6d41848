import {
  millis,
  object,
  text,
  withUnreadEnvelope,
  word,
  wordTable,
  type ParsedNotification,
  type Unreadable,
  type WireObject,
} from '#adapter';
import { isFinal, type JsonObject, type ProductStatus, type Report } from '#model';
import { readCancellation } from './cancel.js';
import { askedOfDonor, leavingOrder } from './donor.js';
import { readInstalledProduct } from './inventory.js';
import { hasRtn, weAreDonor } from './order-facts.js';
import { impliedQuestion, isFailedVisit, readQuestion } from './questions.js';
import { readOrder } from './read-order.js';
import { operatorId } from './read-product.js';
import { WIRE_ZONE, wireObject } from './wire.js';

/** The names under which `event` holds its resource. */
const RESOURCES = {
  order: ['whproductorder', 'productorder'],
  cancellation: ['cancelproductordertask'],
  product: ['product'],
};

interface Envelope {
  body: WireObject;
  at: number | undefined;
  buyerId: string;
}

type Reader = (envelope: Envelope) => ParsedNotification;

/** Keyed by event type without the suffix "Notification", which OPL's documentation sometimes misspells or omits. */
const readerOf = wordTable<Reader>({
  ProductOrderStateChange: orderEvent('state'),
  OrderStateChange: orderEvent('state'),
  ProductOrderAttributeValueChange: orderEvent('attributes'),
  ProductOrderInformationRequired: orderEvent('question'),
  CancelProductOrderTaskStateChange: cancellationEvent,
  ProductCreation: productEvent((status) => status ?? 'active', true),
  ProductAttributeValueChange: productEvent((status) => status),
  ProductRemove: productEvent(() => 'terminated'),
});

export function readNotification(raw: unknown, listener: string | undefined, buyerId: string): ParsedNotification {
  const body = wireObject(raw);
  const eventId = body.text('eventId');
  const eventType = body.text('eventType') ?? body.text('@type') ?? listener;
  // These two paths matter only in a question. In other notifications they point at a change that the resource shows.
  body.skip('resourcePath');
  body.skip('fieldPath');
  const read = readerOf(word(eventType)?.replace(/notifi?cation$/, ''));
  const problem = eventType ? `OPL sent an event type that we do not know: ${eventType}.` : 'It has no event type.';
  const notification = read
    ? read({ body, at: body.read('eventTime', (time) => millis(time, WIRE_ZONE)), buyerId })
    : unknown(eventType ? 'unknownEventType' : 'noEventType', problem, text(orderIn(body).id));
  return { eventId, eventType, ...notification };
}

function orderEvent(tells: 'state' | 'attributes' | 'question'): Reader {
  return ({ body, at, buyerId }) => {
    const order = orderIn(body);
    const read = readOrder(order, buyerId);
    if (!read) return unknown('noResource', 'It names no order.');
    if (read.remark) return unknown('unknownState', read.remark, read.providerOrderId);
    if (tells === 'state' && !read.state)
      return unknown('noState', 'This state change has no state.', read.providerOrderId);

    const state = read.state?.state;
    const isDonor = weAreDonor(order, buyerId);
    let report = withUnreadEnvelope(read, body);
    if (tells === 'question' && !(state && isFinal(state))) {
      report = withQuestion(report, order, body.raw, isDonor);
    } else if (tells === 'state' && state === 'pending' && !isDonor) {
      const implied = impliedQuestion(order);
      report = { ...report, questions: implied && [implied] };
    }
    return { about: 'order', at, report, opened: isDonor ? leavingOrder(order) : undefined };
  };
}

function withQuestion(report: Report, order: JsonObject, body: JsonObject, isDonor: boolean): Report {
  const question = readQuestion(order, { fieldPath: text(body.fieldPath), resourcePath: text(body.resourcePath) });
  // Report the state only if it is `pending`. Any other open state would mean that OPL has moved on, and would close
  // the question in this same notification.
  const state = report.state?.state === 'pending' ? report.state : undefined;
  const reasons = hasRtn(order) && !isFailedVisit(question) ? undefined : report.reasons;
  if (isDonor) return { ...report, state, reasons, ...askedOfDonor(question) };
  // The requested date in a question is only OPL's proposal, whatever the state, so it is not applied to the order.
  const dates = { ...report.dates, requestedCompletionDate: undefined };
  return { ...report, state, reasons, dates, questions: [question] };
}

function cancellationEvent({ body, at }: Envelope): ParsedNotification {
  const report = readCancellation(takeResource(body, 'cancellation'));
  if (!report?.task) return unknown('noResource', 'It names no cancellation.');
  if (report.task.state) return { about: 'order', at, report: withUnreadEnvelope(report, body) };
  const problem = `OPL reports a cancellation in a state that we do not know: ${report.task.word ?? 'none'}.`;
  return unknown('unknownState', problem, report.providerOrderId);
}

function productEvent(
  statusAfter: (said: ProductStatus | undefined) => ProductStatus | undefined,
  isCreated?: boolean,
): Reader {
  return ({ body, at, buyerId }) => {
    const raw = takeResource(body, 'product');
    // OPL sends product events only to the owner, so the product is ours unless it names another owner.
    const product = readInstalledProduct(raw, (operatorId(raw, 'owner') ?? buyerId) === buyerId);
    if (!product) return unknown('noResource', 'It names no product.');
    const said = text(raw.status);
    if (said && !product.status)
      return unknown('unknownState', `OPL reports a product in a status that we do not know: ${said}.`);
    const status = statusAfter(product.status);
    return { about: 'product', at, product: { ...withUnreadEnvelope(product, body), status, isCreated } };
  };
}

/** Takes the order out of the notification. If the order has no id, the id in `resourcePath` is used. */
function orderIn(body: WireObject): JsonObject {
  const order = takeResource(body, 'order');
  return { ...order, id: text(order.id) ?? /\/productOrder\/([^/]+)/i.exec(text(body.raw.resourcePath) ?? '')?.[1] };
}

/** Takes the resource out of `event`, for its own reader. Of a list, only the first is taken. */
function takeResource(body: WireObject, kind: keyof typeof RESOURCES): JsonObject {
  const event = body.object('event');
  const name = Object.keys(event.raw).find((key) => RESOURCES[kind].includes(word(key) ?? ''));
  const [resource] = name === undefined ? [] : event.list(name);
  return resource?.whole(object) ?? {};
}

function unknown(code: Unreadable['code'], message: string, providerOrderId?: string): ParsedNotification {
  return { about: 'unknown', problem: { code, message }, providerOrderId };
}
