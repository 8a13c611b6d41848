import { readEach, word, wordTable, type WireObject } from '#adapter';
import { unlessBlank, type Alert, type JsonObject, type Milestone, type OrderState, type Reason } from '#model';
import { orderState } from './states.js';

// Milestones, error messages and jeopardy alerts, which the order and each item carry in the same form.

/** The `reason` of an error that Orange Wholesale France deals with itself. */
const ORANGES_OWN = 'OWF';
/**
 * The line's two technical references, ICC and SLID, appear only in the text of one milestone, not in any attribute.
 */
const ICC = /\bICC\s*:\s*([^\s,]+)/;
const SLID = /\bSLID\s*:\s*([^\s,]+)/;

const alertStatus = wordTable<Alert['status']>({ opened: 'open', open: 'open', closed: 'closed' });

/** The order or one of its items. */
export interface Part {
  itemId?: string;
  wire: WireObject;
  state: OrderState | undefined;
  milestones: Milestone[];
  alerts: Alert[];
}

export function readPart(wire: WireObject, itemId?: string): Part {
  return {
    itemId,
    wire,
    state: orderState(wire.raw.state)?.state,
    milestones: readEach(wire.list('milestone'), (milestone) => readMilestone(milestone, itemId)),
    alerts: readAlerts(wire, itemId),
  };
}

/** Gives nothing for a milestone that has not been reached. */
function readMilestone(milestone: WireObject, itemId?: string): Milestone | undefined {
  const description = milestone.text('description');
  const message = milestone.text('message') ?? description;
  const name = milestone.text('name') ?? message;
  if (name === undefined || (milestone.read('status', word) ?? 'completed') !== 'completed') return undefined;
  // The id is not needed, because the gateway identifies a milestone by its content.
  milestone.skip('id');
  return {
    name,
    date: milestone.instant('milestoneDate'),
    code: milestone.text('messageCode'),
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

function readAlerts(owner: WireObject, itemId?: string): Alert[] {
  const jeopardies = owner.list('jeopardyAlert').map((alert) =>
    alertOf(alert, {
      kind: 'jeopardy',
      code: alert.text('jeopardyType') ?? alert.text('name'),
      message: alert.text('message') ?? alert.text('exception'),
      date: alert.instant('alertDate'),
      itemId,
    }),
  );
  return [...readErrors(owner.list('errorMessage'), itemId), ...latestOfEach(jeopardies)];
}

export function readErrors(errors: readonly WireObject[], itemId?: string): Alert[] {
  const alerts = errors.map((error) =>
    alertOf(error, {
      kind: 'error',
      code: error.text('code') ?? error.text('reason'),
      message: error.text('message'),
      date: error.instant('timestamp'),
      itemId,
    }),
  );
  return latestOfEach(alerts);
}

/** Orange lists a problem again each time that it opens or closes. Keep only the entry with its current status. */
function latestOfEach(alerts: readonly Alert[]): Alert[] {
  const byId = new Map<string, Alert>();
  for (const alert of alerts) {
    const held = byId.get(alert.id);
    if (!held || supersedes(alert, held)) byId.set(alert.id, alert);
  }
  return [...byId.values()];
}

/** Error messages have no id, and their timestamp may change when they close, so their code and text identify them. */
function alertOf(source: WireObject, facts: Omit<Alert, 'id' | 'status'>): Alert {
  const identity = source.text('id') ?? [facts.code, facts.message].join(':');
  return {
    id: [facts.kind, facts.itemId, identity].join(':'),
    status: source.read('status', alertStatus) ?? 'open',
    ...facts,
  };
}

/**
 * Whether `next`, which is later in the list, replaces `held`. A problem that came back is listed twice, and counts as
 * open unless a closed entry follows it both in the list and by date.
 */
function supersedes(next: Alert, held: Alert): boolean {
  if (held.status === 'closed' && next.status === 'open') return true;
  return next.date === undefined || next.date >= (held.date ?? '');
}

/** The open errors, most relevant first: those that we must act on before Orange's own, and then newest first. */
export function openErrors(alerts: readonly Alert[]): Reason[] {
  const isOranges = ({ code }: Alert): number => Number(code?.toUpperCase() === ORANGES_OWN);
  return alerts
    .filter(({ kind, status }) => kind === 'error' && status === 'open')
    .sort((a, b) => isOranges(a) - isOranges(b) || (b.date ?? '').localeCompare(a.date ?? ''))
    .map(({ code, message }) => ({ code, text: message }));
}
