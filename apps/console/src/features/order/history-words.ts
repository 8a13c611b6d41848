import type { Api } from '../../api/client.js';
import type { Provider } from '../../api/reference-data.js';
import type { Tone } from '../../components/tag.js';
import { day } from '../../words/dates.js';
import { decisionText } from '../../words/decisions.js';
import { countOf } from '../../words/numbers.js';
import { capital, label, valueText } from '../../words/labels.js';
import { reasonText } from '../../words/reasons.js';
import { questionTitle, STATES, TASKS, type OrderState } from '../../words/vocabulary.js';
import { questionFacts, questionReason } from '../actions/question.js';
import { shownDetails } from './provider-details.js';

export interface Told {
  text: string;
  details?: (string | undefined)[];
  tone?: Tone;
}

function stateText(state: OrderState, name: string): string {
  return {
    acknowledged: 'The order is back at its start',
    inProgress: `${name} is working on the order`,
    held: `${name} put the order on hold`,
    pending: `${name} is waiting before it goes on`,
    assessingCancellation: 'The cancellation is being considered',
    pendingCancellation: `${name} agreed to cancel`,
    completed: 'The order was completed',
    partial: 'The order was completed in part',
    cancelled: 'The order was cancelled',
    rejected: 'The order was rejected',
    failed: 'The order failed',
  }[state];
}

/** The gateway's own reasons for keeping an order back. */
const HOLD_REASONS: unknown[] = ['waitsForDate', 'waitsForOrder', 'waitIsOver', 'awaitedOrderEnded', 'cannotLeave'];

function receipt({ id, submission }: Partial<Api['AtProvider']>, name: string): Told[] {
  if (submission === 'unknown') return [{ text: `It is not known whether ${name} got the order`, tone: 'warning' }];
  if (submission === 'queued') return [{ text: 'The order waits to be sent' }];
  if (id !== undefined) return [{ text: `${name} has the order`, details: [`Its number is ${id}.`] }];
  return submission === 'confirmed' ? [{ text: `${name} has the order` }] : [];
}

/** The lines for one changed attribute. There are none if the change would tell a clerk nothing. */
function changeText({ name: attribute, value }: Api['Change'], { name, timeZone }: Provider): Told[] {
  const list = Array.isArray(value) ? value : [];
  const date = typeof value === 'string' ? day(value, timeZone) : undefined;
  switch (attribute) {
    case 'providerOrder':
      return receipt((value ?? {}) as Partial<Api['AtProvider']>, name);
    case 'expectedCompletionDate':
      return [{ text: date ? `${name} expects to finish on ${date}` : `${name} changed its expected date` }];
    case 'requestedCompletionDate':
      return [{ text: date ? `The wanted date is now ${date}` : 'The wanted date changed' }];
    case 'milestone':
      return (list as Api['Milestone'][]).map((step) => ({
        text: step.message ?? label(step.name),
        details: [step.description],
      }));
    case 'alert':
      return (list as Api['Alert'][]).map(({ kind, status, message }) =>
        status === 'closed'
          ? { text: 'A problem is over', details: [message] }
          : {
              text: kind === 'jeopardy' ? `${name} warns of a delay` : `${name} reports a fault`,
              details: [message],
              tone: 'warning',
            },
      );
    case 'note':
      return (list as Api['Note'][]).map(({ text, author }) => ({
        text: author ? `A note from ${author}` : 'A note was added',
        details: [text],
      }));
    case 'stateReason': {
      const reasons = list as Api['Reason'][];
      const text = reasons.some(({ code }) => HOLD_REASONS.includes(code)) ? 'The order waits' : `${name} explains`;
      return reasons.length > 0 ? [{ text, details: [reasonText(reasons)] }] : [];
    }
    case 'providerDetails': {
      const details = shownDetails(value, timeZone).map(([what, said]) => `${what}: ${said}`);
      return details.length > 0 ? [{ text: `${name} gave further details`, details }] : [];
    }
    case 'externalId':
      return [
        { text: value === undefined ? 'The CRM reference changed' : `The CRM reference is now ${valueText(value)}` },
      ];
    case 'relatedParty':
      return [{ text: 'The contacts were updated' }];

    case 'productOrderItem':
      return typeof value === 'number' && value > 0
        ? [{ text: `${countOf(value, 'item')} added`, details: ['See Items.'] }]
        : [];
    case 'providerDocument':
      return [{ text: 'A document was added' }];
    default:
      return [];
  }
}

export function tell(entry: Api['HistoryEntry'], provider: Provider, isProviders: boolean): Told[] {
  const { name, timeZone } = provider;
  const task = entry.taskKind ? TASKS[entry.taskKind].noun : 'request';
  const why = [reasonText(entry.reasons)];
  switch (entry.type) {
    case 'placed':
      return [{ text: isProviders ? `${name} opened the order` : 'The order was entered' }];
    case 'state':
      if (isProviders && (entry.state === 'rejected' || entry.state === 'cancelled'))
        return [{ text: 'The move was called off', details: why, tone: 'good' }];
      return entry.state ? [{ text: stateText(entry.state, name), details: why, tone: STATES[entry.state].tone }] : [];
    case 'changed':
      if (entry.text !== undefined) return [{ text: entry.text }];
      return entry.changes?.flatMap((change) => changeText(change, provider)) ?? [];
    case 'question': {
      const [question] = entry.questions ?? [];
      if (!question) return [{ text: `${name} asked us something`, tone: 'warning' }];
      const facts = questionFacts(question, timeZone).flatMap(([what, said]) =>
        typeof said === 'string' && said ? `${what}: ${said}` : [],
      );
      return [{ text: questionTitle(question), details: [questionReason(question), ...facts], tone: 'warning' }];
    }
    case 'taskRequested':
      return [{ text: `${capital(task)} entered` }];
    case 'taskState':
      if (entry.taskState === 'done') return [{ text: `The ${task} went through`, tone: 'good' }];
      if (entry.taskState === 'terminatedWithError')
        return [{ text: `The ${task} did not go through`, details: why, tone: 'bad' }];
      return [{ text: `${name} has our ${task}` }];
    case 'decision': {
      const { text, note } = decisionText(entry, timeZone);
      return [{ text, details: [note] }];
    }
  }
}

/**
 * Drops repeated lines. Each attempt to send an order that does not get through adds the same few lines, so each of
 * those is shown once, at its latest time, with a count.
 */
export function withoutRepeats<Line extends Told & { entry: Api['HistoryEntry'] }>(
  lines: Line[],
): (Line & { times: number })[] {
  const kept: (Line & { times: number })[] = [];
  for (const line of lines) {
    const { actor, type, changes } = line.entry;
    const isOfATry = !actor && (type === 'decision' || changes?.some(({ name }) => name === 'providerOrder'));
    const same = (isOfATry ? kept : kept.slice(-1)).find(
      ({ text, details }) => text === line.text && String(details) === String(line.details),
    );
    if (!same) kept.push({ ...line, times: 1 });
    else if (isOfATry) same.times++;
  }
  return kept;
}
