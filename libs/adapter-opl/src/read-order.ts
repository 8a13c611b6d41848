import { instant, object, readNote, text, unmappedIn } from '#adapter';
import {
  unlessEmpty,
  type JsonObject,
  type OrderAttributes,
  type OrderState,
  type Report,
  type ReportedReason,
} from '#model';
import { CUSTOMER_WITHDREW, hintsAtDuplicate, stateReason } from './codes.js';
import { asDonor } from './donor.js';
import { ORDER } from './known-attributes.js';
import {
  additionalState,
  hasRtn,
  orderCharacteristic,
  ORDERED_CHARACTERISTICS,
  REPORTED_CHARACTERISTICS,
  weAreDonor,
} from './order-facts.js';
import { proposedValues } from './question-fields.js';
import { readItem } from './read-item.js';
import { operatorId, present, readEach, readIdAndName, readParties } from './read-product.js';
import { orderState } from './states.js';
import { WIRE_ZONE } from './wire.js';

/** A code that lingers from an earlier failed visit does not explain these. */
const UNTROUBLED: readonly (OrderState | undefined)[] = ['acknowledged', 'inProgress', 'completed'];

/** In these, the requested date may be one that OPL has proposed and we have not accepted. */
const UNAGREED: readonly (OrderState | undefined)[] = ['pending', 'cancelled'];

/** On our own order these only echo us, and the customer's name and number have lost their form on the way. */
const OUR_ROLES: readonly (string | undefined)[] = ['customer', 'owner'];

export function readOrder(body: unknown, buyerId: string): Report | undefined {
  const order = object(body);
  const providerOrderId = text(order.id);
  if (providerOrderId === undefined) return undefined;

  const said = text(order.state);
  const state = orderState(said);
  const { code, description } = additionalState(order);
  const reasons = readReasons(order, state);
  const report: Report = {
    providerOrderId,
    reference: (operatorId(order, 'owner') ?? buyerId) === buyerId ? text(order.externalId) : undefined,
    state: state && said ? { state, word: said } : undefined,
    reasons,
    // OPL leaves a failed visit's code on an order that is under way again, and so perhaps on its ending too.
    settled: state === 'inProgress' && hasRtn(order) ? [visitToken(code)] : undefined,
    maybeDuplicate: state === 'rejected' ? hintsAtDuplicate(reasons ?? []) : undefined,
    dates: present({
      requestedCompletionDate: UNAGREED.includes(state) ? undefined : instant(order.requestedCompletionDate, WIRE_ZONE),
      expectedCompletionDate: instant(order.expectedCompletionDate, WIRE_ZONE),
      completionDate: instant(order.completionDate, WIRE_ZONE),
      cancellationDate: state === 'cancelled' ? instant(order.completionDate, WIRE_ZONE) : undefined,
    }),
    proposed: state === 'pending' ? proposedValues(order) : undefined,
    attributes: readAttributes(order),
    details: present<unknown>({
      ...Object.fromEntries(
        [...REPORTED_CHARACTERISTICS, ...ORDERED_CHARACTERISTICS].map((name) => [
          name,
          orderCharacteristic(order, name),
        ]),
      ),
      additionalState: present({ code, description }),
      orderDate: instant(order.orderDate, WIRE_ZONE),
    }),
    items: readEach(order.orderItem, readItem),
    documents: readEach(order.documents, readIdAndName),
    parties: unlessEmpty(readParties(order.relatedParty)?.filter(({ role }) => !OUR_ROLES.includes(role))),
    echoedParties: readParties(order.relatedParty)?.filter(({ role }) => role === 'customer'),
    notes: readEach(order.note, (note) => readNote(note, WIRE_ZONE)),
    unmapped: unmappedIn(order, ORDER),
    remark: said && !state ? `OPL reports the order in a state that we do not know: ${said}.` : undefined,
  };
  return weAreDonor(order, buyerId) ? asDonor(order, report) : report;
}

function readReasons(order: JsonObject, state: OrderState | undefined): ReportedReason[] | undefined {
  const { code, description } = additionalState(order);
  // A failed visit makes an order wait. What then cancels it is a refusal, a request or the lapse of time.
  const isOldVisit = state === 'cancelled' && hasRtn(order) && code !== CUSTOMER_WITHDREW;
  const explains = (code ?? description) !== undefined && !UNTROUBLED.includes(state) && !isOldVisit;
  if (!explains) return undefined;
  return [
    { ...stateReason(code, description), ...(state === 'failed' && hasRtn(order) && { token: visitToken(code) }) },
  ];
}

function visitToken(code = ''): string {
  return `visit ${code}`;
}

function readAttributes(order: JsonObject): OrderAttributes {
  const channel = readEach(order.channel, (entry) => {
    const named = readIdAndName(entry);
    return named && { ...named, role: text(entry.role) };
  });
  return {
    description: text(order.description),
    priority: text(order.priority),
    requestedStartDate: instant(order.requestedStartDate, WIRE_ZONE),
    channel: unlessEmpty(channel),
  };
}
