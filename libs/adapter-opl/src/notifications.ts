import {
  millis,
  object,
  objects,
  text,
  unmappedIn,
  word,
  wordTable,
  type ParsedNotification,
  type Unreadable,
} from '#adapter';
import { isFinal, type JsonObject, type ProductStatus, type Report } from '#model';
import { readCancellation } from './cancel.js';
import { askedOfDonor, leavingOrder } from './donor.js';
import { readInstalledProduct } from './inventory.js';
import { ENVELOPE } from './known-attributes.js';
import { hasRtn, weAreDonor } from './order-facts.js';
import { impliedQuestion, isFailedVisit, readQuestion } from './questions.js';
import { readOrder } from './read-order.js';
import { operatorId, present } from './read-product.js';
import { WIRE_ZONE } from './wire.js';

/** The names under which `event` holds its resource. */
const RESOURCES = {
  order: ['whproductorder', 'productorder'],
  cancellation: ['cancelproductordertask'],
  product: ['product'],
};

interface Envelope {
  body: JsonObject;
  at: number | undefined;
  buyerId: string;
}

type Reader = (envelope: Envelope) => ParsedNotification;

/** By event type without its "Notification", which the document misspells in places and leaves out in others. */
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
  const body = object(raw);
  const eventType = text(body.eventType) ?? text(body['@type']) ?? listener;
  const read = readerOf(word(eventType)?.replace(/notifi?cation$/, ''));
  const problem = eventType ? `OPL sent an event type that we do not know: ${eventType}.` : 'It has no event type.';
  const notification = read
    ? read({ body, at: millis(body.eventTime, WIRE_ZONE), buyerId })
    : unknown(eventType ? 'unknownEventType' : 'noEventType', problem, text(orderIn(body).id));
  return { eventId: text(body.eventId), eventType, ...notification };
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
    let report = withEnvelope(read, body, 'order');
    if (tells === 'question' && !(state && isFinal(state))) {
      report = withQuestion(report, order, body, isDonor);
    } else if (tells === 'state' && state === 'pending' && !isDonor) {
      const implied = impliedQuestion(order);
      report = { ...report, questions: implied && [implied] };
    }
    return { about: 'order', at, report, opened: isDonor ? leavingOrder(order) : undefined };
  };
}

function withQuestion(report: Report, order: JsonObject, body: JsonObject, isDonor: boolean): Report {
  const question = readQuestion(order, { fieldPath: text(body.fieldPath), resourcePath: text(body.resourcePath) });
  // Any other open state would say that OPL has moved on, and close the question that comes with it.
  const state = report.state?.state === 'pending' ? report.state : undefined;
  const reasons = hasRtn(order) && !isFailedVisit(question) ? undefined : report.reasons;
  if (isDonor) return { ...report, state, reasons, ...askedOfDonor(question) };
  // Whatever the state, the date in a question is only proposed.
  const dates = { ...report.dates, requestedCompletionDate: undefined };
  return { ...report, state, reasons, dates, questions: [question] };
}

function cancellationEvent({ body, at }: Envelope): ParsedNotification {
  const report = readCancellation(resource(body, 'cancellation'));
  if (!report?.task) return unknown('noResource', 'It names no cancellation.');
  if (report.task.state) return { about: 'order', at, report: withEnvelope(report, body, 'cancellation') };
  const problem = `OPL reports a cancellation in a state that we do not know: ${report.task.word ?? 'none'}.`;
  return unknown('unknownState', problem, report.providerOrderId);
}

function productEvent(
  statusAfter: (said: ProductStatus | undefined) => ProductStatus | undefined,
  isCreated?: boolean,
): Reader {
  return ({ body, at, buyerId }) => {
    const raw = resource(body, 'product');
    // These go only to the product's owner, so it is ours unless it names another.
    const product = readInstalledProduct(raw, (operatorId(raw, 'owner') ?? buyerId) === buyerId);
    if (!product) return unknown('noResource', 'It names no product.');
    const said = text(raw.status);
    if (said && !product.status)
      return unknown('unknownState', `OPL reports a product in a status that we do not know: ${said}.`);
    const status = statusAfter(product.status);
    return { about: 'product', at, product: { ...withEnvelope(product, body, 'product'), status, isCreated } };
  };
}

function orderIn(body: JsonObject): JsonObject {
  const order = resource(body, 'order');
  return { ...order, id: text(order.id) ?? /\/productOrder\/([^/]+)/i.exec(text(body.resourcePath) ?? '')?.[1] };
}

function resourceKey(body: JsonObject, kind: keyof typeof RESOURCES): string | undefined {
  return Object.keys(object(body.event)).find((key) => RESOURCES[kind].includes(word(key) ?? ''));
}

function resource(body: JsonObject, kind: keyof typeof RESOURCES): JsonObject {
  const key = resourceKey(body, kind);
  return key === undefined ? {} : (objects(object(body.event)[key])[0] ?? {});
}

/** Adds what the notification has beside its resource to the attributes that are not known. */
function withEnvelope<T extends { unmapped?: JsonObject }>(read: T, body: JsonObject, kind: keyof typeof RESOURCES): T {
  const { event, ...envelope } = body;
  const key = resourceKey(body, kind);
  const beside = Object.entries(object(event)).flatMap<[string, unknown]>(([name, value]) =>
    name === key || name.startsWith('@') ? [] : [[`event.${name}`, value]],
  );
  const unmapped = unmappedIn({ ...envelope, ...Object.fromEntries(beside) }, ENVELOPE, 'notification');
  return { ...read, unmapped: present({ ...read.unmapped, ...unmapped }) };
}

function unknown(code: Unreadable['code'], message: string, providerOrderId?: string): ParsedNotification {
  return { about: 'unknown', problem: { code, message }, providerOrderId };
}
