import { instant, readEach, readNote, text, word, type WireObject } from '#adapter';
import {
  unlessEmpty,
  type JsonObject,
  type OrderAttributes,
  type OrderState,
  type ProviderDates,
  type Report,
  type ReportedReason,
} from '#model';
import { CUSTOMER_WITHDREW, signsOfDuplicate, stateReason } from './codes.js';
import { asDonor, readMigratedItem } from './donor.js';
import {
  additionalState,
  hasRtn,
  ORDERED_CHARACTERISTICS,
  readCharacteristics,
  REPORTED_CHARACTERISTICS,
  weAreDonor,
} from './order-facts.js';
import { proposedValues } from './question-fields.js';
import { readItem } from './read-item.js';
import { operatorId, present, readIdAndName, readList, readParty } from './read-product.js';
import { orderState } from './states.js';
import { WIRE_ZONE, wireObject } from './wire.js';

/** In these states, a code on the order is left over from an earlier failed visit, and is not the state's reason. */
const UNTROUBLED: readonly (OrderState | undefined)[] = ['acknowledged', 'inProgress', 'completed'];

/** In these states, the requested date may be OPL's proposal, which we have not accepted. */
const UNAGREED: readonly (OrderState | undefined)[] = ['pending', 'cancelled'];

export function readOrder(body: unknown, buyerId: string): Report | undefined {
  const order = wireObject(body);
  const providerOrderId = order.text('id');
  if (providerOrderId === undefined) return undefined;

  const isDonor = weAreDonor(order.raw, buyerId);
  const isOurs = (operatorId(order.raw, 'owner') ?? buyerId) === buyerId;
  const said = text(order.raw.state);
  const state = order.state('state', orderState);
  const reasons = readReasons(order.raw, state);
  const { code, description } = additionalState(order.raw);
  const report: Report = {
    providerOrderId,
    reference: isOurs ? order.text('externalId') : undefined,
    state: state && said ? { state, word: said } : undefined,
    reasons,
    // OPL leaves a failed visit's code on a resumed order, and perhaps until the order ends. Mark that visit as
    // settled, so that it is not given as the reason for the ending.
    settled: state === 'inProgress' && hasRtn(order.raw) ? [visitToken(code)] : undefined,
    ...signsOfDuplicate(state === 'rejected' ? [{ code, text: description }] : []),
    dates: readDates(order, state),
    proposed: state === 'pending' ? proposedValues(order.raw) : undefined,
    attributes: readAttributes(order),
    details: readDetails(order),
    items: readList(order, 'orderItem', isDonor ? readMigratedItem : readItem),
    documents: readList(order, 'documents', readIdAndName),
    notes: readList(order, 'note', readNote),
    remark: said && !state ? `OPL reports the order in a state that we do not know: ${said}.` : undefined,
  };
  const whole = isDonor ? asDonor(order, report) : Object.assign(report, readParties(order, buyerId));
  return Object.assign(whole, order.unread());
}

function readDates(order: WireObject, state: OrderState | undefined): ProviderDates | undefined {
  const isAgreed = !UNAGREED.includes(state);
  // In these states the date is either the one that we sent or OPL's proposal, which the question already shows.
  if (!isAgreed) order.skip('requestedCompletionDate', (value) => instant(value, WIRE_ZONE));
  // A rejected or failed order does not show `completionDate`, so in those states the date also goes to `unmapped`.
  const ended = instant(order.raw.completionDate, WIRE_ZONE);
  if (ended && state !== 'rejected' && state !== 'failed') order.use('completionDate');
  return present({
    requestedCompletionDate: isAgreed ? order.instant('requestedCompletionDate') : undefined,
    expectedCompletionDate: order.instant('expectedCompletionDate'),
    completionDate: ended,
    cancellationDate: state === 'cancelled' ? ended : undefined,
  });
}

function readDetails(order: WireObject): JsonObject | undefined {
  const [additional] = order.list('additionalState');
  return present<unknown>({
    ...readCharacteristics(order, [...REPORTED_CHARACTERISTICS, ...ORDERED_CHARACTERISTICS]),
    additionalState: present({ code: additional?.text('code'), description: additional?.text('description') }),
    orderDate: order.instant('orderDate'),
  });
}

/**
 * Reads the parties of an order that is not another operator's migration. The owner is us. The customer is the one that
 * we sent, but with the name and number in another format, so it goes in `echoedParties` for the model to compare.
 */
function readParties(order: WireObject, buyerId: string): Pick<Report, 'parties' | 'echoedParties'> {
  const entries = order.list('relatedParty');
  const isOwner = ({ raw }: WireObject): boolean => word(raw.role) === 'owner';
  for (const owner of entries.filter(isOwner)) {
    owner.use('role');
    owner.expect('id', buyerId);
    owner.echo('name');
  }
  const parties = readEach(
    entries.filter((entry) => !isOwner(entry)),
    readParty,
    ({ role }) => role ?? '',
  );
  return {
    parties: unlessEmpty(parties.filter(({ role }) => role !== 'customer')),
    echoedParties: unlessEmpty(parties.filter(({ role }) => role === 'customer')),
  };
}

function readReasons(order: JsonObject, state: OrderState | undefined): ReportedReason[] | undefined {
  const { code, description } = additionalState(order);
  // A failed visit only makes an order pending. A refusal, a request or a timeout cancels it, so the visit's code is
  // not the reason for the cancellation.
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

function readAttributes(order: WireObject): OrderAttributes {
  // OPL has no other category.
  order.expect('category', 'WHOLESALE');
  order.object('productOrderSpecification').echo('id');
  order.object('productOrderSpecification').echo('name');
  const channel = readList(order, 'channel', (entry) => {
    const named = readIdAndName(entry);
    return named && { ...named, role: entry.text('role') };
  });
  return {
    description: order.text('description'),
    priority: order.text('priority'),
    requestedStartDate: order.instant('requestedStartDate'),
    channel: unlessEmpty(channel),
  };
}
