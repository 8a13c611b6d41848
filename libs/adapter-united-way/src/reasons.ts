import { millis } from '#adapter';
import { distinct, type Note, type OrderState, type Report } from '#model';
import { ZONE } from './buyer.js';
import { errorNotes, type ErrorNote } from './notes.js';
import { openErrors, type Part } from './progress.js';

// Orange never removes an error note, so an ended order still has the notes of problems that were solved earlier. This
// file works out which notes explain the current state.

type Reasons = NonNullable<Report['reasons']>;
type States = ReadonlySet<OrderState | undefined>;

const ENDED_BADLY: States = new Set(['rejected', 'failed', 'cancelled'] as const);
const STOPPED: States = new Set(['pending', 'held'] as const);
const GOING_WELL: States = new Set(['inProgress', 'completed'] as const);

/** Entries this close in time belong to one incident. Orange dates the entries of one incident seconds apart. */
const SAME_INCIDENT_MS = 60_000;
/** How long before an order's end its cause may lie. An order may end some hours after the incident. */
const ENDING_LAG_MS = 86_400_000;

/** Why the order is in its state, and the error notes that do not explain that. */
export function readReasons(order: Part, items: Part[]): { reasons: Reasons; pastNotes: Note[] } {
  const parts = [order, ...items];
  const notes = parts.flatMap((part) => errorNotes(part.wire, part.itemId).map((note) => ({ ...note, part })));
  const cancelledFor = order.state === 'cancelled' ? order.wire.text('cancellationReason') : undefined;
  const since = order.state === 'failed' || order.state === 'cancelled' ? latestIncident(order, parts, notes) : 0;
  const isCurrent = ({ note, part }: ErrorNote & { part: Part }): boolean =>
    cancelledFor === undefined &&
    mayExplain(part, order) &&
    (note.date === undefined || Date.parse(note.date) >= since);
  const explained: Reasons = cancelledFor
    ? [{ text: cancelledFor }]
    : notes.filter(isCurrent).map(({ reason, token }) => ({ ...reason, token }));
  const errors = ENDED_BADLY.has(order.state) ? openErrors(parts.flatMap(({ alerts }) => alerts)) : [];
  // A note may later prove to be about a solved problem, so the open errors are listed too. That cannot happen to the
  // notes of a rejection, so they are enough alone.
  const isComplete = cancelledFor !== undefined || (order.state === 'rejected' && explained.length > 0);
  return {
    // The same note may appear on the order and on each of its items.
    reasons: distinct(isComplete ? explained : [...explained, ...errors], ({ code, text }) => [code, text]),
    pastNotes: notes.filter((note) => !isCurrent(note)).map(({ note }) => note),
  };
}

/** The tokens of the error notes on an item that has recovered. They must not be given as a later ending's reason. */
export function overcomeNotes({ state, wire, itemId }: Part): string[] {
  return GOING_WELL.has(state) ? errorNotes(wire, itemId).map(({ token }) => token) : [];
}

export function isInTrouble(state: OrderState | undefined): boolean {
  return STOPPED.has(state) || ENDED_BADLY.has(state);
}

function mayExplain(part: Part, order: Part): boolean {
  if (order.state === 'completed') return ENDED_BADLY.has(part.state);
  return part === order || !GOING_WELL.has(part.state);
}

/** The start time of the incident that ended the order. An older note is about another problem. */
function latestIncident({ wire }: Part, parts: Part[], notes: ErrorNote[]): number {
  const happened = [
    ...parts.flatMap(({ milestones, alerts }) => [...milestones, ...alerts]),
    ...notes.map(({ note }) => note),
  ];
  const ended = millis(wire.raw.cancellationDate, ZONE) ?? millis(wire.raw.completionDate, ZONE) ?? 0;
  return happened.reduce(
    (since, { date }) => (date === undefined ? since : Math.max(since, Date.parse(date) - SAME_INCIDENT_MS)),
    ended - ENDING_LAG_MS,
  );
}
