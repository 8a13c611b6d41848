import type { Api } from '../../api/client.js';
import type { Tone } from '../../components/tag.js';
import { day, DAY_MS, duration, lateBy, moment } from '../../words/dates.js';
import { capital } from '../../words/labels.js';
import { reasonText } from '../../words/reasons.js';
import { questionTitle, TASKS } from '../../words/vocabulary.js';
import { questionFacts, questionReason } from '../actions/question.js';
import { attentionKindOf } from './attention-kinds.js';
import type { Item } from './queries.js';

export const KINDS: Record<Item['kind'], { label: string; tone: Tone }> = {
  question: { label: 'Questions', tone: 'warning' },
  leaving: { label: 'Leaving', tone: 'warning' },
  refused: { label: 'Refused', tone: 'bad' },
  late: { label: 'Late', tone: 'warning' },
  attention: { label: 'Problems', tone: 'bad' },
};

export interface Reason {
  title: string;
  text?: string;
}

export function reasonOf(item: Item, timeZone: string | undefined): Reason {
  const { kind, order, task } = item;
  const attention = attentionKindOf(item);
  if (attention) {
    const { title, advice } = attention;
    const due = kind === 'late' && order?.dueDate ? `It was due on ${day(order.dueDate, timeZone)}. ` : '';
    return { title: task ? `${capital(TASKS[task.kind].noun)}: ${title.toLowerCase()}` : title, text: due + advice };
  }
  if (task) return { title: `${capital(TASKS[task.kind].noun)} refused`, text: refusalText(task, order) };
  const [question] = order?.requiredAction ?? [];
  if (!question)
    return {
      title: 'Customer is leaving',
      text: 'Another operator is taking the line over. It needs no answer from us.',
    };
  const isFigure = question.answers.includes('accept');
  const figures = questionFacts(question, timeZone).flatMap(([name, value]) =>
    typeof value === 'string' && value && name !== 'Line' ? `${name} ${value}` : [],
  );
  return {
    title: questionTitle(question),
    text: isFigure && figures.length > 0 ? figures.join(' · ') : questionReason(question),
  };
}

function refusalText({ kind, stateReason }: Api['TaskSummary'], order: Api['OrderSummary'] | undefined): string {
  const isLive = order?.state === 'completed' || order?.state === 'partial';
  const outcome = kind !== 'cancel' ? '' : isLive ? ' The order was carried out.' : ' The order goes on.';
  return (reasonText(stateReason) ?? 'The provider gave no reason.') + outcome;
}

export function timeLeft({ kind, order, dueBy, isDeadline, urgency }: Item): {
  text: string;
  tone: Tone;
  basis?: string;
} {
  if (kind === 'late' && order?.dueDate) return { text: lateBy(order.dueDate), tone: 'warning' };
  const left = Date.parse(dueBy) - Date.now();
  return {
    text: `${duration(left)} ${left > 0 ? 'left' : 'over'}`,
    tone:
      (urgency === 'high' && left < DAY_MS) || (left <= 0 && urgency === 'normal')
        ? 'bad'
        : isDeadline
          ? 'warning'
          : 'neutral',
    basis: isDeadline ? `By ${moment(dueBy).replace(/ \d{4}/, '')}` : 'Our own target',
  };
}
