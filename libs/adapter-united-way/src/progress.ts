import { instant, objects, text, word } from '#adapter';
import { unlessBlank, type Alert, type JsonObject, type Milestone, type OrderState, type Reason } from '#model';
import { ZONE } from './buyer.js';
import { orderState } from './states.js';

// Milestones, error messages and jeopardy alerts, which the order and each item carry in the same form.

/** The `reason` of an error that Orange Wholesale France deals with itself. */
const ORANGES_OWN = 'OWF';
/** One milestone has the line's two technical references in its text, and no attribute does. */
const ICC = /\bICC\s*:\s*([^\s,]+)/;
const SLID = /\bSLID\s*:\s*([^\s,]+)/;

/** The order or one of its items. */
export interface Part {
  itemId?: string;
  wire: JsonObject;
  state: OrderState | undefined;
  milestones: Milestone[];
  alerts: Alert[];
}

export function readPart(wire: JsonObject, itemId?: string): Part {
  return {
    itemId,
    wire,
    state: orderState(wire.state)?.state,
    milestones: objects(wire.milestone).flatMap((milestone) => readMilestone(milestone, itemId) ?? []),
    alerts: readAlerts(wire, itemId),
  };
}

export function readMilestone(milestone: JsonObject, itemId?: string): Milestone | undefined {
  const description = text(milestone.description);
  const message = text(milestone.message) ?? description;
  const name = text(milestone.name) ?? message;
  if (name === undefined || (word(milestone.status) ?? 'completed') !== 'completed') return undefined;
  return {
    name,
    date: instant(milestone.milestoneDate, ZONE),
    code: text(milestone.messageCode),
    message,
    description: description === message ? undefined : description,
    itemId,
  };
}

export function lineReferences(milestones: readonly Milestone[]): JsonObject | undefined {
  const byDate = milestones.toSorted((a, b) => (a.date ?? '').localeCompare(b.date ?? ''));
  const latest = (pattern: RegExp): string | undefined =>
    byDate.flatMap(({ message = '' }) => pattern.exec(message)?.[1] ?? []).at(-1);
  return unlessBlank({ icc: latest(ICC), slid: latest(SLID) });
}

export function readAlerts(owner: JsonObject, itemId?: string): Alert[] {
  const errors = objects(owner.errorMessage).map((error) =>
    alertOf(error, {
      kind: 'error',
      code: text(error.code) ?? text(error.reason),
      message: text(error.message),
      date: instant(error.timestamp, ZONE),
      itemId,
    }),
  );
  const jeopardies = objects(owner.jeopardyAlert).map((alert) =>
    alertOf(alert, {
      kind: 'jeopardy',
      code: text(alert.jeopardyType) ?? text(alert.name),
      message: text(alert.message) ?? text(alert.exception),
      date: instant(alert.alertDate, ZONE),
      itemId,
    }),
  );
  const byId = new Map<string, Alert>();
  for (const alert of [...errors, ...jeopardies]) {
    const held = byId.get(alert.id);
    if (!held || supersedes(alert, held)) byId.set(alert.id, alert);
  }
  return [...byId.values()];
}

/** Error messages have no id, and their timestamp may move when they close, so what they say identifies them. */
function alertOf(source: JsonObject, facts: Omit<Alert, 'id' | 'status'>): Alert {
  const identity = text(source.id) ?? [facts.code, facts.message].join(':');
  return {
    id: [facts.kind, facts.itemId, identity].join(':'),
    status: word(source.status) === 'closed' ? 'closed' : 'open',
    ...facts,
  };
}

/** A problem that came back is listed twice. It is open unless a closing follows it both in the list and in time. */
function supersedes(next: Alert, held: Alert): boolean {
  if (held.status === 'closed' && next.status === 'open') return true;
  return next.date === undefined || next.date >= (held.date ?? '');
}

/** The most telling first: those that are ours to act on, and then the latest. */
export function openErrors(alerts: readonly Alert[]): Reason[] {
  const isOranges = ({ code }: Alert): number => Number(code?.toUpperCase() === ORANGES_OWN);
  return alerts
    .filter(({ kind, status }) => kind === 'error' && status === 'open')
    .sort((a, b) => isOranges(a) - isOranges(b) || (b.date ?? '').localeCompare(a.date ?? ''))
    .map(({ code, message }) => ({ code, text: message }));
}
