import { duplicateSigns, millis, objects, readEach, readNote, text, type WireObject } from '#adapter';
import {
  isFinal,
  unlessBlank,
  unlessEmpty,
  type Note,
  type Party,
  type ProviderDates,
  type Report,
  type ReportedState,
} from '#model';
import { readReference, type Buyer } from './buyer.js';
import { MEANING, readMessages } from './codes.js';
import { contextOf, originOf, type Context } from './origin.js';
import { buyerRole } from './parties.js';
import { ACTIVATION, APPROVAL, FOLLOW_UP, showsAnswer } from './questions.js';
import { readAttributes, readDocuments, readRelatedOrders } from './read-attributes.js';
import { readDetails, readInformation } from './read-details.js';
import { readItems } from './read-items.js';
import { readParty } from './read-parties.js';
import { readAlertDetails, readAlerts, readMilestones, skipStateHistory } from './read-progress.js';
import { orderState, unknownState } from './states.js';
import { readTime, wireObject, ZONE } from './time.js';

/** `changedPaths` are the attributes that an event says the seller has changed. */
export function readOrder(body: unknown, buyer: Buyer, changedPaths: readonly string[] = []): Report | undefined {
  const order = wireObject(body);
  const providerOrderId = order.text('id');
  if (providerOrderId === undefined) return undefined;
  const state = order.state('state', orderState);
  const reference = readReference(order, buyer);
  const context = contextOf(originOf(order.raw, reference), changedPaths);
  const meaning = state && (state.state === 'completed' ? MEANING.onClosing : MEANING.beforeDelivery);
  const reasons = readMessages(order, order.spelling('stateChangeMessage', 'stateChangeReason'), meaning);
  const parties = readEach(order.list('relatedParty'), readParty, (party) => uniqueRole(party, context));
  const information = readInformation(order);
  const isSellersInformation = context.isSellersWord('additionalOrderInformation');
  skipStateHistory(order, orderState);
  order.skip('$schema');
  return {
    providerOrderId,
    reference,
    state,
    stateSince: millis(order.raw.stateChangeDate, ZONE),
    reasons,
    ...duplicateSigns(state?.state === 'rejected' ? reasons : []),
    dates: readDates(order, state, context),
    attributes: readAttributes(order, context, buyer, state?.state === 'cancelled' ? reasons?.[0]?.text : undefined),
    documents: unlessEmpty(readDocuments(order)),
    relatedOrders: unlessEmpty(readRelatedOrders(order)),
    details: unlessBlank(
      Object.assign(readDetails(order, context, buyer), readAlertDetails(order), isSellersInformation && information),
    ),
    options: information,
    items: unlessEmpty(readItems(order, context)),
    milestones: unlessEmpty(readMilestones(order)),
    alerts: unlessEmpty(readAlerts(order, state !== undefined && isFinal(state.state))),
    questions: state?.word === 'readyForActivation' ? [FOLLOW_UP] : undefined,
    settled: unlessEmpty([
      ...(showsAnswer(order.raw) ? [APPROVAL] : []),
      ...(state?.word === 'completed' ? [ACTIVATION] : []),
    ]),
    notes: unlessEmpty(readNotes(order)),
    parties: unlessEmpty(parties.filter((party) => isWorthShowing(party, context))),
    echoedParties: unlessEmpty(parties.filter(({ role }) => buyerRole(role))),
    remark: !state && text(order.raw.state) ? unknownState('order', order.raw.state) : undefined,
    ...order.unread(),
  };
}

export function readNotes(resource: WireObject): Note[] {
  return readEach(resource.list('note'), (note) => {
    // The gateway tells notes apart by their date and text.
    note.skip('id');
    return readNote(note);
  });
}

/** An order shows one of the seller's parties for each role. We ourselves may have sent several people in one role. */
function uniqueRole({ role }: Party, { origin }: Context): string | undefined {
  return origin === 'seller' || !buyerRole(role) ? role : undefined;
}

/** The people on our own order come back with less than we know of them, and the buyer's contact is always our own. */
function isWorthShowing({ role }: Party, { origin }: Context): boolean {
  if (origin === 'seller' || !buyerRole(role)) return true;
  return origin === 'unknown' && role !== 'orderContact';
}

function readDates(order: WireObject, state: ReportedState | undefined, context: Context): ProviderDates | undefined {
  const changes = [order.raw, ...objects(order.raw.stateChangeHistory)];
  const reached = (word: string): string | undefined =>
    readTime(changes.find((change) => orderState(change.state)?.state.word === word)?.stateChangeDate);
  // An order that ends in any other way does not show its completion date, so there it stays in `unmapped` too.
  const endedOtherwise = state !== undefined && isFinal(state.state) && state.state !== 'completed';
  const completionDate = endedOtherwise ? readTime(order.raw.completionDate) : order.instant('completionDate');
  const dates = {
    requestedCompletionDate: order.instant('requestedCompletionDate'),
    expectedCompletionDate: order.instant('expectedCompletionDate'),
    completionDate: completionDate ?? reached('completed') ?? reached('readyForActivation'),
    cancellationDate: reached('cancelled'),
    // It shows as the deadline of our answer. On our own order, it is another carrier that must answer.
    respondTime: context.origin === 'buyer' ? undefined : order.object('providerChangeInfo').instant('respondTime'),
  };
  return unlessBlank(dates);
}
