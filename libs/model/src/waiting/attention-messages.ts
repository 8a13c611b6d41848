import type { Statement } from '../common/statement.js';
import type { AttentionItem } from '../order/attention-item.js';
import type { TaskKind } from '../order/content.js';

// The English of an order's own attention items. The code that raises an item names only its code and params. A message
// is written from its params alone, so the params say all that it says. docs/runbook.md lists them.

/** Without a `taskKind`, the item is about the order itself. */
interface OrderOrTask {
  taskKind?: TaskKind;
}

interface AboutTask {
  taskKind: TaskKind;
}

interface Trouble extends OrderOrTask {
  provider: string;
  /** What went wrong, as the transport, a look-up or an error describes it. */
  problem: string;
}

interface UnknownOutcome extends Trouble {
  orderId: string;
  /** The provider's words in its reply to the look-up. */
  lookUpQuote?: string;
  /** How the request itself failed, and the provider's words in its reply to that. */
  sendProblem?: string;
  sendQuote?: string;
  /** Set if a repeat was refused: the provider's codes for that. */
  refusalCodes?: string[];
  restored: boolean;
  keepsLooking: boolean;
}

interface Failing extends OrderOrTask {
  /** Whether the provider has served other orders meanwhile. */
  othersServed: boolean;
  problem: string;
  quote?: string;
}

interface Asking {
  questionKind: string;
  /** The kinds of task that answer the question. If there are none, `instruction` says what to do instead. */
  answers: string[];
  instruction?: string;
  instructionCode?: string;
}

interface TwoCopies {
  /** The provider's id for the copy that the gateway follows. */
  followedId: string;
  otherId: string;
}

interface Contradiction {
  state: string;
  /** The provider's own word for the state that it reports. */
  reported: string;
  /** Whether the report is dated after the order's end. */
  isLater: boolean;
  resolution: 'setState' | 'link';
}

/** Why the copy that the gateway follows may not be the real order. */
const DOUBTS = {
  neverReported: 'of which it has said nothing, so that id may be mistyped',
  cameToNothing: 'which came to nothing',
  notFound: 'which it cannot find',
};
export type DoubtAboutCopy = keyof typeof DOUBTS;

const ITEMS = {
  outcomeUnknown: { kind: 'unknownOutcome', message: unknownOutcome },
  replyNotApplied: {
    kind: 'unknownOutcome',
    message: ({ provider, taskKind, problem }: Trouble) =>
      `${provider} has the ${noun(taskKind)}, but its reply could not be applied: ${problem}. The reply is on the ` +
      'timeline, and nothing will be sent again by itself. Unless a look-up or a notification settles it soon, check the ' +
      'id with the provider and resolve it with link.',
  },
  sendingFails: {
    kind: 'requestFailing',
    message: (failing: Failing) =>
      `The ${noun(failing.taskKind)} does not get through, ${howItFails(failing)} The gateway keeps trying, at growing ` +
      'intervals. Ask the provider why. To give up, ' +
      (failing.taskKind ? 'resolve the task with "abandon".' : 'cancel it, or resolve it with "abandon".'),
  },
  pollFails: {
    kind: 'requestFailing',
    message: (failing: Failing) =>
      `The order cannot be read at the provider, ${howItFails(failing)} A lost notification would go unnoticed. Ask the ` +
      'provider why, and where the order stands.',
  },
  finalReadFails: {
    kind: 'requestFailing',
    message: ({ problem, quote }: Pick<Failing, 'problem' | 'quote'>) =>
      'The order has ended without its reason or the ids of its products, and could not be read at the provider: ' +
      `${problem}${quoting(quote)}. Ask the provider. Give any ids with "setState", or else dismiss this.`,
  },
  pollLags: {
    kind: 'requestFailing',
    message: ({ since }: { since: string }) =>
      `Since ${since}, reading the order at the provider has shown a state that it had before its last notification. ` +
      'The gateway keeps the notified state, so a lost notification would go unnoticed. Ask the provider where the order stands.',
  },
  adjustmentFailed: {
    kind: 'adjustmentFailed',
    message: ({ provider, taskKind, problem }: Trouble) =>
      `The ${noun(taskKind)} was not sent, because ${problem}. Mend the adjustments file of ${provider} and restart. It ` +
      'then leaves at its next try, or at once if you resolve it with "resend".',
  },
  orderMissing: {
    kind: 'orderMissing',
    message: ({ taskKind, quote }: OrderOrTask & { quote?: string }) =>
      `The provider answered 404 to ${taskKind ? `the ${taskKind} task` : 'a poll'}, as if it did not have the ` +
      `order${quoting(quote)}. The gateway keeps trying. Ask the provider, then resolve the order with "link" if it has ` +
      'another id, or "abandon" if it is lost.',
  },
  secondCopy: {
    kind: 'duplicateOrder',
    message: ({ followedId, otherId }: TwoCopies) =>
      `The provider may hold this order twice: as ${followedId}, which the gateway follows, and as ${otherId}. Ask the ` +
      `provider whether both are live. Only if they are, have it cancel ${otherId}; if ${followedId} is not, "link" ${otherId}.`,
  },
  wrongCopyFollowed: {
    kind: 'duplicateOrder',
    message: ({ followedId, otherId, doubt }: TwoCopies & { doubt: DoubtAboutCopy }) =>
      `The provider reports on this order as ${otherId}, but the gateway follows ${followedId}, ${DOUBTS[doubt]}. ` +
      `${otherId} may be the only real order. Ask the provider, then resolve the order with "link" to follow ${otherId}.`,
  },
  rejectedAsDuplicate: {
    kind: 'duplicateOrder',
    message: ({ followedId }: { followedId: string }) =>
      `The provider rejected ${followedId} because it already has an order with our reference, and that one may be going ` +
      'ahead. Do not order again. Ask the provider for its id, and resolve the order with "link".',
  },
  linkedToOtherOrder: {
    kind: 'wrongLink',
    message: ({ providerOrderId, otherOrderId }: { providerOrderId: string; otherOrderId: string }) =>
      `This order is linked to ${providerOrderId}, but the provider says that ${providerOrderId} is our order ` +
      `${otherOrderId}, so what it reports is not applied. Ask it for this order’s own id, and resolve the order with "link".`,
  },
  adoptedDiffers: {
    kind: 'wrongLink',
    message: ({ providerOrderId, differences }: { providerOrderId: string; differences: string[] }) =>
      `This order was adopted as ${providerOrderId}, but there the provider has another ${differences.join(' and another ')}. ` +
      'If the id is mistyped, resolve the order with "link". If it is right, dismiss this.',
  },
  taskMisdirected: {
    kind: 'wrongLink',
    message: ({ taskKind, taskId, providerOrderId }: AboutTask & { taskId: string; providerOrderId: string }) =>
      `The ${taskKind} task ${taskId} was sent for ${providerOrderId}, which is not this order. Tell the provider, in case ` +
      'it acted on it; then dismiss this.',
  },
  stateConflict: {
    kind: 'stateConflict',
    message: ({ state, reported, isLater, resolution }: Contradiction) =>
      `The order is ${state}, but the provider reports "${reported}"${isLater ? ' at a later time' : ''}. Ask the ` +
      'provider which is true. ' +
      (resolution === 'setState'
        ? 'Then resolve the order with "setState".'
        : 'If it is working on the order, resolve it with "link" to follow it again.'),
  },
  nothingDone: {
    kind: 'stateConflict',
    message: (_: { offerings: string[] }) =>
      'The provider reports the order as completed, but has cancelled or failed at every item that changes something. So ' +
      'the customer has got nothing. Ask the provider why, record the end with "setState", and order again if need be.',
  },
  partlyDone: {
    kind: 'stateConflict',
    message: ({ offerings }: { offerings: string[] }) =>
      `The provider reports the order as completed, but has cancelled or failed at ${offerings.join(', ')}. Ask it what the ` +
      'customer has got, record the end with "setState", and order the rest again if need be.',
  },
  providerRemark: { kind: 'providerRemark', message: ({ remark }: { remark: string }) => remark },
  orderSilent: {
    kind: 'orderSilent',
    message: ({ since }: { since: string }) =>
      `The provider has reported nothing new on this order since ${since}. Ask it where the order stands. If it has ` +
      'ended, resolve it with "setState".',
  },
  orderOverdue: {
    kind: 'orderOverdue',
    message: ({ dueDate }: { dueDate: string }) =>
      `The order was due on ${dueDate.slice(0, 10)} and is not complete. Ask the provider for a new date.`,
  },
  awaitedOrderEnded: {
    kind: 'orderHeld',
    message: ({ orderId, state }: { orderId: string; state: string }) =>
      `This order waits for order ${orderId}, which ended as ${state}, so it has not been sent. Cancel it, or patch its ` +
      'productOrderRelationship to wait for another order or for none.',
  },
  orderCannotLeave: {
    kind: 'orderHeld',
    message: ({ problem, keepsTrying }: { cause: string; problem: string; keepsTrying: boolean }) =>
      `The order’s wait is over, but it cannot be sent. ${problem} ` +
      (keepsTrying
        ? 'It leaves by itself when that has passed, unless you cancel it.'
        : 'Patch it or cancel it. If the cause has been mended, resolve it with "resend".'),
  },
  taskAwaitsOrder: {
    kind: 'taskHeld',
    message: ({ taskKind }: AboutTask) => held(taskKind, 'the provider has not confirmed the order'),
  },
  taskAwaitsTask: {
    kind: 'taskHeld',
    message: ({ taskKind, aheadKind, aheadId }: AboutTask & { aheadKind: TaskKind; aheadId: string }) =>
      held(taskKind, `it waits for the ${aheadKind} task ${aheadId}`),
  },
  taskAwaitsProvider: {
    kind: 'taskHeld',
    message: ({ taskKind }: AboutTask) =>
      held(taskKind, 'the provider takes none until it has accepted the order and answered earlier tasks'),
  },
  taskUnanswered: {
    kind: 'taskSilent',
    message: ({ taskKind }: AboutTask) =>
      `The provider took the ${taskKind} task and has not answered it. ${recordTheAnswer(taskKind)}`,
  },
  cancellationUnfinished: {
    kind: 'taskSilent',
    message: ({ taskKind }: AboutTask) =>
      `The provider agreed to the cancellation, and has not ended the order. ${recordTheAnswer(taskKind)}`,
  },
  cancellationDropped: {
    kind: 'taskSilent',
    message: ({ taskKind }: AboutTask) =>
      `The provider assessed the cancellation, and went back to work without answering it. ${recordTheAnswer(taskKind)}`,
  },
  questionWaiting: {
    kind: 'questionUnanswered',
    message: (asking: Asking & { since: string }) =>
      `The provider's question (${asking.questionKind}) has had no answer since ${asking.since}. ${howToAnswer(asking)}`,
  },
  questionDue: {
    kind: 'questionUnanswered',
    message: (asking: Asking & { dueBy: string }) =>
      `The provider's question (${asking.questionKind}) must be answered by ${asking.dueBy}. ${howToAnswer(asking)}`,
  },
  questionExpired: {
    kind: 'questionUnanswered',
    message: ({ questionKind, dueBy }: { questionKind: string; dueBy: string }) =>
      `The provider's question (${questionKind}) was not answered by ${dueBy}. Ask the provider what it does now.`,
  },
} satisfies Record<string, { kind: AttentionItem['kind']; message: (params: never) => string }>;

type Items = typeof ITEMS;

/** What one of an order's attention items says. */
export type OrderAttention = Statement & Pick<AttentionItem, 'kind'>;

export const ORDER_ATTENTION_CODES = Object.keys(ITEMS);

export function orderAttention<Code extends keyof Items>(
  code: Code,
  params: Parameters<Items[Code]['message']>[0],
): OrderAttention {
  const { kind, message } = ITEMS[code];
  return { kind, code, params: { ...params }, message: message(params as never) };
}

function unknownOutcome(params: UnknownOutcome): string {
  const { provider, orderId, taskKind, problem, lookUpQuote, sendProblem, sendQuote, refusalCodes } = params;
  const why = lookUpQuote ? `${problem} ("${lookUpQuote}")` : problem;
  const codes = refusalCodes?.length ? ` (${refusalCodes.join(', ')})` : '';
  const question = taskKind ? 'whether it got it' : `whether it has an order with our reference ${orderId}`;
  const sentences = [
    `The ${noun(taskKind)} may or may not have reached ${provider}: ${why}.`,
    params.restored && 'The database was restored, and it may have left since the backup.',
    sendProblem && `When it was sent, ${sendProblem}${quoting(sendQuote)}.`,
    refusalCodes && `A repeat was refused${codes}, perhaps only because the first arrived.`,
    params.keepsLooking
      ? 'The gateway goes on looking, and sends it again only if that proves it absent.'
      : 'It will not be sent again by itself.',
    `Ask the provider ${question}, then resolve it with link, resend or abandon.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

function noun(taskKind: TaskKind | undefined): string {
  return taskKind ? `${taskKind} task` : 'order';
}

function quoting(quote: string | undefined): string {
  return quote ? `: "${quote}"` : '';
}

function howItFails({ othersServed, problem, quote }: Failing): string {
  const others = othersServed
    ? 'while the provider serves others'
    : 'and no other request has shown whether the cause is the order, the provider or our settings';
  return `${others}. The last try failed because ${problem}${quoting(quote)}.`;
}

function held(taskKind: TaskKind, because: string): string {
  return `The ${taskKind} task has not been sent, because ${because}. Ask the provider to move on, or resolve the task with "abandon".`;
}

function recordTheAnswer(taskKind: TaskKind): string {
  const granted = taskKind === 'cancel' ? 'the order' : 'the task';
  return `Ask the provider. If it refused, resolve the task with "abandon"; if it agreed, resolve ${granted} with "setState".`;
}

function howToAnswer({ answers, instruction = 'Its API takes no answer: contact it.' }: Asking): string {
  return answers.length > 0 ? `Answer it with ${answers.join(' or ')}.` : instruction;
}
