import { object, type OutgoingTask, type PlacedOrder, type ProviderReply, type TaskReply } from '#adapter';
import type { JsonObject, OrderState, Question, Reason, Report } from '#model';
import type { Buyer } from './buyer.js';
import { hasEnclosures, patch, replacesLists, stillAsks } from './patch.js';
import { gainedAppointment, mayHaveAppointment, newQuestion } from './questions.js';
import { readOrder } from './read-order.js';
import { remember, versionIn } from './version.js';

/** A pending order gets to these only by being resumed. */
const RESUMED: readonly (OrderState | undefined)[] = ['inProgress', 'held', 'completed', 'failed'];

/** A 200 and a 412 both show the order as it is now. They are all that OPL ever lets us read, hence `decisive`. */
export function readPatchReply(
  task: OutgoingTask,
  order: PlacedOrder,
  reply: ProviderReply,
  buyer: Buyer,
  now: Date,
): TaskReply | undefined {
  const current = object(reply.body);
  const report = readOrder(current, buyer.buyerId);
  if (!report || report.providerOrderId !== order.providerOrderId) return undefined;
  const version = versionIn(current, reply.headers);
  const end = (failure?: Reason, more?: Report): TaskReply => ({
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
    if (version && (version.order || !replacesLists(task))) return { next: patch(task, order, version, buyer, now) };
    const text = `OPL's 412 lacks the ${version ? "order's items" : 'ETag'}, so the answer cannot be sent safely.`;
    return end({ code: 'cannotPatch', text }, { remark: `${text} Answer OPL by other means.` });
  }

  const asked = state === 'pending' && task.question ? newQuestion(current, task.question) : undefined;
  // OPL waits for one thing at a time, so a new question ends the old one, even if that is of another kind.
  const over = asked && task.question?.token;
  return end(arrived ? undefined : whyGone(report), {
    questions: asked && [asked],
    settled: over ? [over] : undefined,
  });
}

/** Whether an attempt whose reply was lost has taken effect. */
function showsOurAnswer(current: JsonObject, state: OrderState | undefined, task: OutgoingTask): boolean {
  const { kind, question, content } = task;
  switch (kind) {
    case 'decline':
      return state === 'cancelled';
    case 'reschedule':
      // The new visit may have failed for the same reason since: only the appointment tells the two apart.
      return RESUMED.includes(state)
        ? mayHaveAppointment(current, content.appointment?.id)
        : gainedAppointment(current, question, content.appointment?.id);
    case 'addInformation':
      return hasEnclosures(current, task) && !(question && stillAsks(current, task));
    default:
      return RESUMED.includes(state) || (state === 'pending' && visitFollowedEstimate(current, question));
  }
}

/** OPL sends no technician before its estimate is accepted. */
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
