import { latest, type Moment } from './moment.js';
import type { Ending, Status } from './order.js';
import { later } from './register.js';
import type { ReportedState } from './report.js';
import { isCancelling, isFinal, rank } from './states.js';

/** Merges a reported state. Any order of the same notifications gives the same status. */
export function mergeStatus(status: Status, reported: ReportedState, moment: Moment, now: number): Status {
  if (isFinal(reported.state)) return { ...status, final: mergeEnding(status.final, reported, moment, now) };
  if (moment.kind === 'overtaken') return status;

  const next = { ...status };
  const stamped = { value: reported, at: moment.at };
  if (moment.kind === 'event') next.lastOpenAt = latest(status.lastOpenAt, moment.at);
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
  // A poll has no time, so an acknowledgement that was delayed past it would otherwise look newer.
  const predatesPoll =
    !asked && status.open?.asked && reported.state === 'acknowledged' && furtherAlong(status.open.value, reported) > 0;
  if (!predatesPoll) next.open = later(status.open, { ...stamped, asked }, furtherAlong);
  return next;
}

function furtherAlong(a: ReportedState, b: ReportedState): number {
  return rank(a.state) - rank(b.state) || (a.step ?? 0) - (b.step ?? 0);
}

function mergeEnding(held: Ending | undefined, reported: ReportedState, moment: Moment, now: number): Ending {
  const at = moment.kind === 'event' ? moment.at : undefined;
  if (!held) return { ...reported, by: 'provider', at, noticedAt: now };
  if (held.state !== reported.state) return held;
  const { word, step } = held.word !== undefined && (held.step ?? 0) >= (reported.step ?? 0) ? held : reported;
  return { ...held, word, step, at: at === undefined ? held.at : Math.min(at, held.at ?? at) };
}

/** Says how a report contradicts the order's final state, if it does. `status` has the report merged in. */
export function contradiction(status: Status, reported: ReportedState): string | undefined {
  const { final, lastOpenAt = 0 } = status;
  if (!final) return undefined;
  const settledHere = final.by !== 'provider';
  if (reported.state !== final.state && (settledHere || isFinal(reported.state))) {
    return `The order is ${final.state}, but the provider reports "${reported.word}".`;
  }
  if (final.at !== undefined && lastOpenAt > final.at) {
    return `The order is ${final.state}, but the provider reported it open again afterwards.`;
  }
  return undefined;
}
