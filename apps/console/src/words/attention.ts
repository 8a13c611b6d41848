import type { Api } from '../api/client.js';
import { day, moment } from './dates.js';
import { lostOrderText } from './notification-problems.js';
import { instructionText } from './reasons.js';
import { QUESTIONS, STATES, taskNoun, TASKS, type OrderState, type TaskKind } from './vocabulary.js';
import { AS_WRITTEN, worded, type Wording } from './wording.js';

// What each attention item says to a clerk. The gateway's own messages are for whoever uses the API, and name its
// resolutions and attributes; these name the console's buttons. A `quote` is the provider's, and is never changed.

interface OrderOrTask {
  taskKind?: TaskKind;
}

interface Trouble extends OrderOrTask {
  provider: string;
  problem: string;
}

interface UnknownOutcome extends Trouble {
  orderId: string;
  lookUpQuote?: string;
  sendProblem?: string;
  sendQuote?: string;
  refusalCodes?: string[];
  restored: boolean;
  keepsLooking: boolean;
}

interface Failing extends OrderOrTask {
  othersServed: boolean;
  problem: string;
  quote?: string;
}

interface Asking {
  questionKind: Api['RequiredAction']['kind'];
  answers: TaskKind[];
  instruction?: string;
  instructionCode?: string;
}

interface TwoCopies {
  followedId: string;
  otherId: string;
}

const DOUBTS = {
  neverReported: 'of which it has said nothing, so that number may be mistyped',
  cameToNothing: 'which came to nothing',
  notFound: 'which it cannot find',
};

/** The type lists every code that the API has, so the console does not compile until a new one is worded here. */
export const ATTENTION_WORDS: Record<NonNullable<Api['Attention']['code']>, Wording> = {
  outcomeUnknown: unknownOutcome,
  replyNotApplied: ({ provider, taskKind, problem }: Trouble) =>
    `${provider} has the ${taskNoun(taskKind)}, but its reply could not be saved: ${problem}. Nothing is sent again by ` +
    'itself. Unless this settles itself soon, check the number with the provider, and record that it has it.',
  sendingFails: (failing: Failing) =>
    `The ${taskNoun(failing.taskKind)} does not get through, ${howItFails(failing)} The gateway keeps trying, at ` +
    'growing intervals. Ask the provider why. To give up, ' +
    (failing.taskKind ? 'choose “Give the request up”.' : 'cancel it, or choose “Give the order up”.'),
  pollFails: AS_WRITTEN,
  pollLags: ({ since }: { since: string }) =>
    `Since ${moment(since)}, the provider’s system has shown an older state of this order than its last message did. ` +
    'Ask the provider where the order stands.',
  finalReadFails: ({ problem, quote }: { problem: string; quote?: string }) =>
    'The order has ended without its reason or the ids of its products, and could not be read at the provider: ' +
    `${problem}${quoting(quote)}. Ask the provider. Give any ids with “Record a final state”, or else choose “Handled”.`,
  adjustmentFailed: ({ provider, taskKind, problem }: Trouble) =>
    `The ${taskNoun(taskKind)} was not sent, because ${problem}. Whoever runs the gateway must mend the adjustments ` +
    `file of ${provider} and restart. It then leaves at its next try, or at once if you choose ` +
    (taskKind ? '“Send the request again”.' : '“Send it again”.'),
  orderMissing: ({ taskKind, quote }: OrderOrTask & { quote?: string }) =>
    `The provider answered ${taskKind ? `our ${taskNoun(taskKind)}` : 'our request for news'} as if it did not have the ` +
    `order${quoting(quote)}. The gateway keeps trying. Ask the provider, then choose “Correct the link” if the order ` +
    'has another number, or “Give the order up” if it is lost.',
  secondCopy: ({ followedId, otherId }: TwoCopies) =>
    `The provider may hold this order twice: as ${followedId}, which the gateway follows, and as ${otherId}. Ask the ` +
    `provider whether both are live. Only if they are, have it cancel ${otherId}. If ${followedId} is not, choose ` +
    `“Correct the link” and give ${otherId}.`,
  wrongCopyFollowed: ({ followedId, otherId, doubt }: TwoCopies & { doubt: keyof typeof DOUBTS }) =>
    `The provider reports on this order as ${otherId}, but the gateway follows ${followedId}, ${DOUBTS[doubt]}. ` +
    `${otherId} may be the only real order. Ask the provider, then choose “Correct the link” and give ${otherId}.`,
  rejectedAsDuplicate: ({ followedId }: { followedId: string }) =>
    `The provider rejected ${followedId} because it already has this order, and that first one may be going ahead. ` +
    'Do not order again. Ask the provider for its number, and choose “Correct the link”.',
  linkedToOtherOrder: ({ providerOrderId, otherOrderId }: { providerOrderId: string; otherOrderId: string }) =>
    `This order is linked to ${providerOrderId}, but the provider says that ${providerOrderId} is our order ` +
    `${otherOrderId}, so what it reports is not applied. Ask it for this order’s own number, and choose “Correct the link”.`,
  taskMisdirected: ({ taskKind, taskId, providerOrderId }: OrderOrTask & { taskId: string; providerOrderId: string }) =>
    `Our ${taskNoun(taskKind)} ${taskId} was sent for ${providerOrderId}, which is not this order. Tell the provider, ` +
    'in case it acted on it; then choose “Handled”.',
  stateConflict: (conflict: { state: OrderState; reported: string; isLater: boolean; resolution: string }) =>
    `The order is ${STATES[conflict.state].label.toLowerCase()}, but the provider reports "${conflict.reported}"` +
    `${conflict.isLater ? ' at a later time' : ''}. Ask the provider which is true. ` +
    (conflict.resolution === 'setState'
      ? 'Then choose “Record a final state”.'
      : 'If it is working on the order, link the order to the provider’s number, so that the gateway follows it again.'),
  providerRemark: AS_WRITTEN,
  orderSilent: ({ since }: { since: string }) =>
    `The provider has reported nothing new on this order since ${moment(since)}. Ask it where the order stands. If it ` +
    'has ended, choose “Record a final state”.',
  orderOverdue: ({ dueDate }: { dueDate: string }, timeZone) =>
    `The order was due on ${day(dueDate, timeZone)} and is not complete. Ask the provider for a new date.`,
  nothingDone: () =>
    'The provider calls the order completed, but has cancelled or failed at all that it was for. Ask it why, record how the order ended, and order again if need be.',
  partlyDone: ({ offerings }: { offerings: string[] }) =>
    `The provider calls the order completed, but has cancelled or failed at ${offerings.join(', ')}. Ask it what the customer has got, record how the order ended, and order the rest again if need be.`,
  adoptedDiffers: ({ providerOrderId, differences }: { providerOrderId: string; differences: string[] }) =>
    `Under the number ${providerOrderId}, the provider has another ${differences.join(' and another ')}. If the number is mistyped, correct it.`,
  awaitedOrderEnded: ({ orderId, state }: { orderId: string; state: OrderState }) =>
    `This order waits for order ${orderId}, which is now “${STATES[state].label}”, so it has not been sent. Cancel it, and order again if it is still wanted.`,
  orderCannotLeave: ({ problem, keepsTrying }: { problem: string; keepsTrying: boolean }) =>
    `The order’s wait is over, but it cannot be sent. ${problem}${keepsTrying ? ' It leaves by itself when that has passed.' : ''}`,
  taskAwaitsOrder: (task: OrderOrTask) => held(task, 'the provider has not confirmed the order'),
  taskAwaitsTask: (task: OrderOrTask & { aheadKind: TaskKind }) =>
    held(task, `it waits for our ${taskNoun(task.aheadKind)}`),
  taskAwaitsProvider: (task: OrderOrTask) =>
    held(task, 'the provider takes none until it has accepted the order and answered earlier requests'),
  taskUnanswered: (task: OrderOrTask) =>
    `The provider took our ${taskNoun(task.taskKind)} and has not answered it. ${recordTheAnswer(task)}`,
  cancellationUnfinished: (task: OrderOrTask) =>
    `The provider agreed to the cancellation, and has not ended the order. ${recordTheAnswer(task)}`,
  cancellationDropped: (task: OrderOrTask) =>
    `The provider assessed the cancellation, and went back to work without answering it. ${recordTheAnswer(task)}`,
  questionWaiting: (asking: Asking & { since: string }) =>
    `${question(asking)} has had no answer since ${moment(asking.since)}. ${howToAnswer(asking)}`,
  questionDue: (asking: Asking & { dueBy: string }) =>
    `${question(asking)} must be answered by ${moment(asking.dueBy)}. ${howToAnswer(asking)}`,
  questionExpired: (asking: Pick<Asking, 'questionKind'> & { dueBy: string }) =>
    `${question(asking)} was not answered by ${moment(asking.dueBy)}. Ask the provider what it does now.`,

  processingFailed: AS_WRITTEN,
  providerUnavailable: AS_WRITTEN,
  requestsTurnedAway: AS_WRITTEN,
  ordersNotListed: AS_WRITTEN,
  providerRemoved: ({ provider }: { provider: string }) =>
    `${provider} has unfinished orders, but is no longer in the setting PROVIDERS. Nothing is sent for them, and its ` +
    'notifications are turned away. Have it put back under this id, or choose “Record a final state” or “Give the ' +
    'order up” on each order.',
  assumptionContradicted: ({ provider, assumption, text }: { provider: string; assumption: string; text: string }) =>
    `${provider} has contradicted the assumption “${assumption}”, so an order could be lost or placed twice. The ` +
    `gateway assumes: ${text.replaceAll('`', '')}`,
  providerClock: ({ provider, statedAt, receivedAt }: { provider: string; statedAt: string; receivedAt: string }) =>
    `${provider} dates notifications ahead of our clock: one that arrived on ${moment(receivedAt)} says ` +
    `${moment(statedAt)}. They are applied by their time of arrival, so one that is delayed may count as newer than it ` +
    'is. Ask it to check its clock and time zone.',
  hubNotRegistered: AS_WRITTEN,
  hubEntryNotDeleted: AS_WRITTEN,
  hubEntryUnknown: AS_WRITTEN,
  hubEntryForbidden: AS_WRITTEN,
  ordersStuck: AS_WRITTEN,
  notificationsStuck: AS_WRITTEN,
  databaseRestored: ({ since }: { since?: string }) =>
    `The database was restored or failed over, and may lack anything since ${since ? moment(since) : 'the beginning'}. ` +
    'Have the CRM post its orders and tasks since then again, each with an Original-Id header. Ask each provider that ' +
    'has no look-up to repeat its notifications since then. Then choose “Handled”.',
  notificationUnreadable: AS_WRITTEN,
  notificationUnmatched: AS_WRITTEN,
  notifiedOrderLost: (lost: { provider: string } & Parameters<typeof lostOrderText>[0]) =>
    `A notification from ${lost.provider} matches nothing. ${lostOrderText(lost)} Do not order it anew: the provider has it.`,
  subscriberFailing: AS_WRITTEN,
  eventsGivenUp: AS_WRITTEN,
  offerDiffers: AS_WRITTEN,
  lineMayHaveEnded: ({ provider, productId, reason }: { provider: string; productId: string; reason: string }) =>
    `${provider} refused this order with ${reason}, which it gives for a line that has already ended. Ask when line ` +
    `${productId} ended. Then open it, and choose “It ended elsewhere”.`,
  endedLineUnknown: ({ provider, reference }: { provider: string; reference: string }) =>
    `${provider} has ended the line with the reference ${reference}, but no live line of ours has that, or several do. ` +
    'Find the line, and choose “It ended elsewhere” on it.',
  linesJoined: AS_WRITTEN,
};

export function attentionText(item: Api['Attention']): string {
  return worded(ATTENTION_WORDS, item) ?? item.message;
}

function unknownOutcome(params: UnknownOutcome): string {
  const { provider, orderId, taskKind, problem, lookUpQuote, sendProblem, sendQuote, refusalCodes } = params;
  const codes = refusalCodes?.length ? ` (code ${refusalCodes.join(', ')})` : '';
  const sentences = [
    `The ${taskNoun(taskKind)} may or may not have reached ${provider}: ${problem}${quoting(lookUpQuote)}.`,
    params.restored && 'The database was restored, and it may have left since the backup.',
    sendProblem && `When it was sent, ${sendProblem}${quoting(sendQuote)}.`,
    refusalCodes && `A repeat was refused${codes}, perhaps only because the first arrived.`,
    params.keepsLooking ? 'The gateway goes on looking for it.' : 'It will not be sent again by itself.',
    `Ask the provider whether it ${taskKind ? 'got it' : `has an order with our reference ${orderId}`}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

function quoting(quote: string | undefined): string {
  return quote ? `: "${quote}"` : '';
}

function howItFails({ othersServed, problem, quote }: Failing): string {
  const others = othersServed ? 'while the provider serves others' : 'and it is not yet known whether others would';
  return `${others}. The last try failed because ${problem}${quoting(quote)}.`;
}

function held({ taskKind }: OrderOrTask, because: string): string {
  return `Our ${taskNoun(taskKind)} has not been sent, because ${because}. Ask the provider to move on, or choose “Give the request up”.`;
}

function recordTheAnswer({ taskKind }: OrderOrTask): string {
  const button = taskKind === 'cancel' ? 'Record a final state' : 'Record the provider’s answer';
  return `Ask the provider. If it refused, choose “Give the request up”; if it agreed, choose “${button}”.`;
}

function question({ questionKind }: Pick<Asking, 'questionKind'>): string {
  return `The provider’s question (${QUESTIONS[questionKind].toLowerCase()})`;
}

function howToAnswer(asking: Asking): string {
  if (asking.answers.length > 0)
    return `Choose ${asking.answers.map((kind) => `“${TASKS[kind].button}”`).join(' or ')}.`;
  return instructionText(asking) ?? 'The answer cannot be given here: contact the provider.';
}
