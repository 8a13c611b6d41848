import { instant, millis, object, objects, text, word, wordTable, type ParsedNotification } from '#adapter';
import { isFinal, type JsonObject, type ProductStatus, type Report } from '#model';
import { readCancellation } from './cancel.js';
import { readInstalledProduct } from './inventory.js';
import { readQuestion } from './questions.js';
import { readOrder, weAreDonor } from './read-order.js';
import { operatorId, readParties } from './read-product.js';
import { WIRE_ZONE } from './wire.js';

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
  ProductCreation: productEvent((status) => status ?? 'active'),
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
    : unknown(problem, text(orderIn(body).id));
  return { eventId: text(body.eventId), eventType, ...notification };
}

function orderEvent(tells: 'state' | 'attributes' | 'question'): Reader {
  return ({ body, at, buyerId }) => {
    const order = orderIn(body);
    const report = readOrder(order, buyerId);
    if (!report) return unknown('It names no order.');
    if (report.remark) return unknown(report.remark, report.providerOrderId);
    if (tells === 'state' && !report.state) return unknown('This state change has no state.', report.providerOrderId);

    const asks = tells === 'question' && !(report.state && isFinal(report.state.state));
    if (weAreDonor(order, buyerId)) return migrationAway(order, report, at, asks);
    if (!asks) return { about: 'order', at, report };

    const question = readQuestion(order, text(body.fieldPath), text(body.resourcePath));
    // Any other open state would say that OPL has moved on, and close the question that comes with it.
    const state = report.state?.state === 'pending' ? report.state : undefined;
    return { about: 'order', at, report: { ...report, state, questions: [question] } };
  };
}

/** For us, a migration to another operator ends the line. */
function migrationAway(order: JsonObject, report: Report, at: number | undefined, asks: boolean): ParsedNotification {
  const remark = asks ? 'OPL asks a question about a migration in which we are the donor. Contact OPL.' : undefined;
  const relatedParty = readParties(order.relatedParty)
    ?.filter(({ role }) => role === 'customer' || role === 'owner')
    .map((party) => (party.role === 'owner' ? { ...party, role: 'recipient' } : party));
  const content = {
    description: 'The customer is moving to another operator.',
    requestedCompletionDate: instant(order.requestedCompletionDate, WIRE_ZONE),
    relatedParty,
  };
  return { about: 'order', at, report: { ...report, remark }, opened: { orderType: 'terminate', content } };
}

function cancellationEvent({ body, at }: Envelope): ParsedNotification {
  const report = readCancellation(resource(body, 'cancelProductOrderTask'));
  if (!report?.task) return unknown('It names no cancellation.');
  if (report.task.state) return { about: 'order', at, report };
  const problem = `OPL reports a cancellation in a state that we do not know: ${report.task.word ?? 'none'}.`;
  return unknown(problem, report.providerOrderId);
}

function productEvent(statusAfter: (said: ProductStatus | undefined) => ProductStatus | undefined): Reader {
  return ({ body, at, buyerId }) => {
    const raw = resource(body, 'product');
    // These go only to the product's owner, so it is ours unless it names another.
    const product = readInstalledProduct(raw, (operatorId(raw, 'owner') ?? buyerId) === buyerId);
    if (!product) return unknown('It names no product.');
    const said = text(raw.status);
    if (said && !product.status) return unknown(`OPL reports a product in a status that we do not know: ${said}.`);
    return { about: 'product', at, product: { ...product, status: statusAfter(product.status) } };
  };
}

function orderIn(body: JsonObject): JsonObject {
  const order = resource(body, 'whProductOrder', 'productOrder');
  return { ...order, id: text(order.id) ?? /\/productOrder\/([^/]+)/i.exec(text(body.resourcePath) ?? '')?.[1] };
}

function resource(body: JsonObject, ...names: string[]): JsonObject {
  const found = Object.entries(object(body.event)).find(([key]) => names.some((name) => word(name) === word(key)));
  return objects(found?.[1])[0] ?? {};
}

function unknown(problem: string, providerOrderId?: string): ParsedNotification {
  return { about: 'unknown', problem, providerOrderId };
}
