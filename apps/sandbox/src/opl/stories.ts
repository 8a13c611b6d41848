import { QUESTION_MS, slowMs, type Step, type Story } from '../kit/index.js';
import { NWF, RTN } from './codes.js';
import { refusal } from './errors.js';
import type { Question } from './order.js';
import type { Process } from './rules.js';

const TIMEOUT_STEPS = 5;

interface OplStory extends Story {
  /** The processes whose step table has this row; all five by default. */
  only?: Process[];
  asks?: Question;
  /** How often it asks; once by default. */
  times?: number;
  /** The NWF code with which formal verification ends. */
  rejects?: string;
}

const WITH_VISIT: Process[] = ['new line', 'migration', 'option change', 'assistance'];
const estimate = { only: ['new line'], asks: 'cost-estimate' } satisfies Partial<OplStory>;
const visit = { only: WITH_VISIT, asks: 'failed-visit' } satisfies Partial<OplStory>;

const STORIES: OplStory[] = [
  { tag: 'refuse', description: 'OPL refuses the order at once, with a 422.' },
  { tag: 'reject', rejects: '1011', description: 'Rejected later with NWF 1011; add [code:1005] for another code.' },
  { tag: 'appointment-taken', rejects: '1001', description: 'Rejected later with NWF 1001: the appointment is used.' },
  { tag: 'conflicting-order', rejects: '1009', description: 'Rejected later with NWF 1009: another order collides.' },
  {
    tag: 'change-rejected',
    only: ['option change', 'termination', 'assistance'],
    rejects: '1016',
    description: 'An order on an installed line is rejected later with NWF 1016.',
  },
  {
    tag: 'reject-after-visit',
    only: WITH_VISIT,
    description: 'Work starts, then the order is rejected with RTN 2005.',
  },
  { tag: 'fail', description: 'Work starts, then the order fails with RTN 2006; add [code:2012] for another code.' },
  { tag: 'slow', description: 'Stays in progress for 10 minutes, or until it is cancelled or advanced.' },
  { tag: 'held', description: 'OPL holds the order for a few steps, then completes it.' },
  { tag: 'cancel-refused', description: 'Slow, and OPL refuses to cancel it.' },
  { tag: 'cancel-race', description: 'Slow, and completes just as a cancellation arrives.' },
  { tag: 'cancel-terse', description: "Slow; a cancellation's result carries only the task's id and state." },
  { tag: 'cost-estimate', ...estimate, description: 'A new line waits for you to accept or decline a cost estimate.' },
  { tag: 'cost-estimate-timeout', ...estimate, description: 'A cost estimate lapses, which cancels the order.' },
  {
    tag: 'cost-estimate-revised',
    ...estimate,
    description: 'OPL raises its estimate just as you answer, and asks again.',
  },
  {
    tag: 'failed-visit',
    ...visit,
    description: 'The visit fails with RTN 2003 (add [code:2002] for another); book a new one or give up.',
  },
  { tag: 'failed-visit-timeout', ...visit, description: 'The visit fails and the time to rebook runs out.' },
  {
    tag: 'second-failed-visit',
    ...visit,
    times: 2,
    description: 'The new visit fails too, with RTN 2012, and only the change to pending says so.',
  },
  {
    tag: 'proposed-date',
    only: WITH_VISIT,
    asks: 'proposed-date',
    description: 'OPL proposes a date a week later; accept it, book another visit or give up.',
  },
  {
    tag: 'missing-information',
    only: WITH_VISIT,
    asks: 'missing-information',
    description: 'OPL misses a document, and waits for a new document or note.',
  },
  {
    tag: 'invalid-information',
    only: WITH_VISIT,
    asks: 'invalid-information',
    description: 'OPL finds a note wrong, and waits for a new note or document.',
  },
  { tag: 'pending-first', description: 'With a question: the change to pending is announced before it, not after.' },
  { tag: 'question-only', description: 'With a question: the change to pending is not announced apart from it.' },
  { tag: 'extra-item', only: WITH_VISIT, description: 'OPL cancels the ONT item and adds a PoE injector instead.' },
  { tag: 'extra-ont', only: WITH_VISIT, description: "OPL adds an external ONT, and turns off the CPE's own." },
  {
    tag: 'replaced-device',
    only: WITH_VISIT,
    description: 'The technician fits a PoE injector instead of the ONT, and only the completion shows it.',
  },
  { tag: 'sparse-events', description: "Notifications carry only the order's ids, its state and what has changed." },
  { tag: 'late-ids', description: "The completion lacks the new products' ids, which follow in a notification." },
  { tag: 'inventory-ids', description: "The new products' ids come only in the inventory's notifications." },
  { tag: 'extra-attributes', description: "Notifications have attributes and a sub-state that OPL's document lacks." },
  { tag: 'inventory-first', description: "The inventory's notifications come before the order's completion." },
  {
    tag: 'slow-leaving',
    description: "When this line's customer leaves, that order waits 30 days or until cancelled.",
  },
  { tag: 'misspelt', description: "Event types and states are spelt in the odd ways of OPL's document." },
];

export const stories: Story[] = STORIES.map(({ tag, description }) => ({ tag, description }));

const chosen = (tags: string[]): OplStory[] => STORIES.filter(({ tag }) => tags.includes(tag));

export function checkStories(tags: string[], process: Process): void {
  const misfit = chosen(tags).find(({ only }) => only && !only.includes(process));
  if (misfit) {
    const only = misfit.only?.join(', ') ?? '';
    throw refusal(24, `The story "${misfit.tag}" is not part of OPL's ${process} process, only of: ${only}`);
  }
  if (tags.includes('refuse')) throw refusal(-1, 'The order is refused, as its sandbox story asks');
}

export function readCode(description: string | undefined): string | undefined {
  const code = /\[code:(\d+)\]/.exec(description ?? '')?.[1];
  if (code === undefined || code in NWF || code in RTN) return code;
  throw refusal(24, `description: [code:${code}] is in neither the NWF nor the RTN dictionary`);
}

export function storyRejection(tags: string[], code = ''): string | undefined {
  const rejects = chosen(tags).find((story) => story.rejects)?.rejects;
  return rejects && code in NWF ? code : rejects;
}

export function planOf(tags: string[], stepMs: number): Step[] {
  const when = (tag: string, ...steps: Step[]): Step[] => (tags.includes(tag) ? steps : []);
  const slow = tags.some((tag) => tag === 'slow' || tag.startsWith('cancel-'));
  const askings = chosen(tags).flatMap((story) => Array.from({ length: story.times ?? 1 }, () => story));
  const questions = askings.flatMap(({ tag, asks }): Step[] =>
    asks
      ? [
          { name: 'ask', arg: asks },
          { name: 'lapse', waitMs: tag.endsWith('-timeout') ? TIMEOUT_STEPS * stepMs : QUESTION_MS },
        ]
      : [],
  );
  return [
    { name: 'verify' },
    ...when('held', { name: 'hold' }, { name: 'release', waitMs: TIMEOUT_STEPS * stepMs }),
    ...questions,
    ...when('extra-ont', { name: 'add-ont' }),
    ...when('extra-item', { name: 'add-ont' }, { name: 'replace-ont' }),
    ...when('replaced-device', { name: 'replace-ont-silently' }),
    { name: 'finish', waitMs: slow ? slowMs(tags) : 3 * stepMs },
  ];
}
