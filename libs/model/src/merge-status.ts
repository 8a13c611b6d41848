import { latest, statedTime, type Moment } from './moment.js';
import type { Concern, Ending, Status } from './order.js';
import { later } from './register.js';
import type { ReportedState } from './report.js';
import { isCancelling, isFinal, rank } from './states.js';

/** Merges a reported state. Any order of the same notifications gives the same status. */
export function mergeStatus(status: Status, reported: ReportedState, moment: Moment, now: number): Status {
  if (isFinal(reported.state)) return { ...status, final: mergeEnding(status.final, reported, moment, now) };
  if (moment.kind === 'overtaken') return status;

  const next = { ...status };
  const stamped = { value: reported, at: moment.at };
  if (statedTime(moment) !== undefined) next.lastOpenAt = latest(status.lastOpenAt, moment.at);
  if (isCancelling(reported.state)) {
    next.cancellation = later(status.cancellation, stamped, furtherAlong);
    return next;
  }
  if (reported.state === 'inProgress' || reported.state === 'held') {
    // A question that overtook a reply was asked after it, and must stay open.
    if (moment.kind !== 'decisive') next.movedOnAt = latest(status.movedOnAt, moment.at);
    if (moment.kind === 'event') next.workingAt = latest(status.workingAt, moment.at);
  }
  const asked = moment.kind !== 'event';
  // A poll has no time, and an impossible time is only guessed, so a delayed acknowledgement could look newer.
  const guessed = (!asked && statedTime(moment) === undefined) || undefined;
  const isUndated = status.open?.asked === true || (status.open?.guessed ?? guessed);
  const isLate =
    !asked &&
    isUndated &&
    status.open &&
    reported.state === 'acknowledged' &&
    furtherAlong(status.open.value, reported) > 0;
  if (!isLate) next.open = later(status.open, { ...stamped, asked, guessed }, furtherAlong);
  return next;
}

function furtherAlong(a: ReportedState, b: ReportedState): number {
  return rank(a.state) - rank(b.state) || (a.step ?? 0) - (b.step ?? 0);
}

function mergeEnding(held: Ending | undefined, reported: ReportedState, moment: Moment, now: number): Ending {
  const at = statedTime(moment);
  if (!held) return { ...reported, by: 'provider', at, noticedAt: now };
  if (held.state !== reported.state || isAnswered(held, moment)) return held;
  const { word, step } = held.word !== undefined && (held.step ?? 0) >= (reported.step ?? 0) ? held : reported;
  return { ...held, word, step, at: at === undefined ? held.at : Math.min(at, held.at ?? at) };
}

/** Whether an operator's ruling came after this notification, which is then only being replayed. */
function isAnswered({ ruling }: Ending, { time }: Moment): boolean {
  return ruling !== undefined && time !== undefined && time.receivedAt <= ruling.at;
}

/** How a report contradicts the order's final state, if it does. `status` has the report merged in. */
export function contradiction(status: Status, reported: ReportedState, moment: Moment): Concern | undefined {
  const { final, open, lastOpenAt = 0 } = status;
  if (!final) return undefined;
  const conflict = (said: ReportedState, how: string): Concern => ({
    kind: 'stateConflict',
    subject: said.state,
    fault: said.state,
    message:
      `The order is ${final.state}, but the provider reports "${said.word}"${how}. Ask the provider which is true. ` +
      (final.by === 'provider' || isFinal(said.state)
        ? 'Then resolve the order with "setState".'
        : 'If it is working on the order, resolve it with "link" to follow it again.'),
  });
  const differs = reported.state !== final.state;
  if (final.ruling) {
    // The operator has answered all that was said until then.
    const isNew = isFinal(reported.state) && !final.ruling.overruled.includes(reported.state);
    return differs && (isNew || (moment.at > final.ruling.at && !isAnswered(final, moment)))
      ? conflict(reported, '')
      : undefined;
  }
  if (differs && (final.by !== 'provider' || isFinal(reported.state))) return conflict(reported, '');
  if (final.at === undefined || lastOpenAt <= final.at) return undefined;
  const reopened = differs && moment.at > final.at ? reported : open?.value;
  return conflict(reopened ?? reported, ' at a later time');
}
