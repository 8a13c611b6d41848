import {
  object,
  type Operation,
  type OutgoingTask,
  type PlacedOrder,
  type ProviderReply,
  type ProviderRequest,
  type SendResult,
} from '#adapter';
import type { JsonObject, OrderState, Question, Reason, Report } from '#model';
import type { Buyer } from './buyer.js';
import { hasEnclosures, patch, replacesLists, stillAsks } from './patch.js';
import { gainedAppointment, mayHaveAppointment, newQuestion } from './questions.js';
import { readOrder } from './read-order.js';
import { remember, versionIn } from './version.js';

/** The states that a pending order can reach only by being resumed. */
const RESUMED: readonly (OrderState | undefined)[] = ['inProgress', 'held', 'completed', 'failed'];

interface Patched {
  task: OutgoingTask;
  order: PlacedOrder;
  buyer: Buyer;
  now: Date;
}

/** `If-Match` keeps a PATCH from being applied twice. */
export function patching(patched: Patched, request: ProviderRequest): Operation<SendResult> {
  return { effect: 'repeatableWrite', request, expects: [412], read: (reply) => readPatchReply(patched, reply) };
}

/**
 * Reads the reply to a PATCH. A 200 and a 412 both contain the current order. OPL has no GET for orders, so these
 * replies are the only way to read the current state, and are marked `decisive`.
 */
function readPatchReply(patched: Patched, reply: ProviderReply): SendResult | undefined {
  const { task, order, buyer, now } = patched;
  // No notification is about a PATCH itself, so a success with no body is all that we will hear of it.
  if (reply.status < 300 && reply.body === '') return { report: { task: { type: 'change', state: 'done' } } };
  const current = object(reply.body);
  const report = readOrder(current, buyer.buyerId);
  if (!report || report.providerOrderId !== order.providerOrderId) return undefined;
  const version = versionIn(current, reply.headers);
  const end = (failure?: Reason, more?: Report): SendResult => ({
    decisive: true,
    report: {
      ...report,
      ...more,
      memo: remember(version),
      task: failure
        ? { type: 'change', state: 'terminatedWithError', reasons: [failure] }
        : { type: 'change', state: 'done' },
    },
  });
  if (reply.status !== 412) return end();

  const state = report.state?.state;
  const arrived = task.uncertain && showsOurAnswer(current, state, task);
  if (!arrived && stillAsks(current, task)) {
    if (version && (version.order || !replacesLists(task)))
      return { next: patching(patched, patch(task, order, version, buyer, now)) };
    const text = `OPL's 412 lacks the ${version ? "order's items" : 'ETag'}, so the answer cannot be sent safely.`;
    return end({ code: 'cannotPatch', text }, { remark: `${text} Answer OPL by other means.` });
  }

  const asked = state === 'pending' && task.question ? newQuestion(current, task.question) : undefined;
  // OPL has one open question at a time, so a new question settles the old one, even if their kinds differ.
  const over = asked && task.question?.token;
  return end(arrived ? undefined : whyGone(report), {
    questions: asked && [asked],
    settled: over ? [over] : undefined,
  });
}

/** Whether OPL's order shows that an earlier PATCH, whose reply was lost, has taken effect. */
function showsOurAnswer(current: JsonObject, state: OrderState | undefined, task: OutgoingTask): boolean {
  const { kind, question, content } = task;
  switch (kind) {
    case 'decline':
      return state === 'cancelled';
    case 'reschedule':
      // The new visit may already have failed with the same code. Then only the appointment id shows that our PATCH
      // arrived.
      return RESUMED.includes(state)
        ? mayHaveAppointment(current, content.appointment?.id)
        : gainedAppointment(current, question, content.appointment?.id);
    case 'addInformation':
      return hasEnclosures(current, task) && !(question && stillAsks(current, task));
    default:
      return RESUMED.includes(state) || (state === 'pending' && visitFollowedEstimate(current, question));
  }
}

/** OPL sends no technician until its estimate is accepted, so a later visit proves that our acceptance arrived. */
function visitFollowedEstimate(current: JsonObject, question: Question | undefined): boolean {
  return question?.kind === 'costEstimate' && newQuestion(current, question)?.kind === 'appointment';
}

function whyGone({ state }: Report): Reason {
  if (state?.state === 'pending') {
    return { code: 'questionChanged', text: 'OPL now asks something else. Read requiredAction and answer that.' };
  }
  const where = state ? state.state : 'in a state that we do not know';
  return {
    code: 'questionGone',
    text: `OPL no longer waits for this: the order is ${where}.`,
    params: { state: state?.state },
  };
}
