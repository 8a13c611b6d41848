import type { AttentionItem } from '../order/attention-item.js';
import type { Ending, Status } from '../order/progress.js';
import type { ReportedState } from '../order/report.js';
import { isCancelling, isFinal, rank } from '../order/states.js';
import { orderAttention } from '../waiting/attention-messages.js';
import { later } from './stamped-values.js';
import { latest, statedTime, type UpdateTime } from './update-time.js';

/** Merges a reported state into the status. The result is the same in whatever sequence the notifications arrive. */
export function mergeStatus(
  status: Status,
  { isRepeated, ...reported }: ReportedState,
  when: UpdateTime,
  now: number,
): Status {
  if (isFinal(reported.state)) return { ...status, final: mergeEnding(status.final, reported, when, now) };
  if (when.kind === 'overtaken') return status;

  const next = { ...status };
  const stamped = { value: reported, at: when.at };
  if (statedTime(when) !== undefined) next.lastOpenAt = latest(status.lastOpenAt, when.at);
  if (isCancelling(reported.state)) {
    next.cancellation = later(status.cancellation, stamped, furtherAlong);
    return next;
  }
  // Moving on ends the open questions, so two things must not count as that: a poll that shows an unchanged state, and
  // a reply that a notification overtook, since that notification may have asked a question after the reply was made.
  const isAnnounced = when.kind === 'event' && !isRepeated;
  const hasMoved = isAnnounced || (when.kind !== 'decisive' && reported.state !== status.open?.value.state);
  if (reported.state === 'inProgress' || reported.state === 'held') {
    if (hasMoved) next.movedOnAt = latest(status.movedOnAt, when.at);
    if (when.kind === 'event') next.workingAt = latest(status.workingAt, when.at);
  }
  const asked = when.kind !== 'event';
  // If we had to choose the time of the present state or of this one, a delayed `acknowledged` could look like the
  // newer of the two. It must not take the order backwards.
  const guessed = when.kind === 'undated' || (!asked && statedTime(when) === undefined) || undefined;
  const isUndated = status.open?.asked === true || (status.open?.guessed ?? guessed);
  const isLate =
    !asked &&
    isUndated &&
    status.open &&
    reported.state === 'acknowledged' &&
    furtherAlong(status.open.value, reported) > 0;
  if (!isLate) next.open = later(status.open, { asked, guessed, ...stamped }, furtherAlong);
  if (!isLate && hasMoved && reported.state === 'acknowledged' && (when.kind === 'event' || status.open))
    next.acknowledgedAt = latest(status.acknowledgedAt, when.at);
  return next;
}

function furtherAlong(a: ReportedState, b: ReportedState): number {
  return rank(a.state) - rank(b.state) || (a.step ?? 0) - (b.step ?? 0);
}

function mergeEnding(held: Ending | undefined, reported: ReportedState, when: UpdateTime, now: number): Ending {
  const at = statedTime(when);
  if (!held) return { ...reported, by: 'provider', at, noticedAt: now };
  if (held.state !== reported.state || isAnswered(held, when)) return held;
  const { word, step } = held.word !== undefined && (held.step ?? 0) >= (reported.step ?? 0) ? held : reported;
  return { ...held, word, step, at: at === undefined ? held.at : Math.min(at, held.at ?? at) };
}

/** Whether this notification arrived before an operator's ruling, and is only being applied again. */
function isAnswered({ ruling }: Ending, { time }: UpdateTime): boolean {
  return ruling !== undefined && time !== undefined && time.receivedAt <= ruling.at;
}

/**
 * The attention item to raise if a report contradicts the order's final state. `status` already has the report merged
 * in.
 */
export function contradiction(status: Status, reported: ReportedState, when: UpdateTime): AttentionItem | undefined {
  const { final, open, lastOpenAt = 0 } = status;
  if (!final) return undefined;
  const conflict = (said: ReportedState, isLater = false): AttentionItem => {
    const resolution = final.by === 'provider' || isFinal(said.state) ? 'setState' : 'link';
    const item = orderAttention('stateConflict', { state: final.state, reported: said.word, isLater, resolution });
    return { ...item, subject: said.state, fault: said.state };
  };
  const differs = reported.state !== final.state;
  if (final.ruling) {
    // The ruling settles what had been reported before it. Only another final state or a later report conflicts with
    // it.
    const isNew = isFinal(reported.state) && !final.ruling.overruled.includes(reported.state);
    return differs && (isNew || (when.at > final.ruling.at && !isAnswered(final, when)))
      ? conflict(reported)
      : undefined;
  }
  if (differs && (final.by !== 'provider' || isFinal(reported.state))) return conflict(reported);
  if (final.at === undefined || lastOpenAt <= final.at) return undefined;
  const reopened = differs && when.at > final.at ? reported : open?.value;
  return conflict(reopened ?? reported, true);
}
