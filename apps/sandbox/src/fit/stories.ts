import { MANUAL, QUESTION_MS, slowMs, type Step, type Story } from '../kit/index.js';
import type { Question } from './model.js';

const DESCRIPTIONS = {
  refuse: 'The seller answers 400 and stores nothing.',
  reject: 'The seller rejects the order, offering another speed and a date from which to try again.',
  fail: 'The seller starts work, then aborts the order with code 1199.',
  slow: 'The order stays in progress for ten minutes, so that it can be changed or cancelled.',
  'slow-acceptance': 'The order stays acknowledged for ten minutes, during which the seller takes no task.',
  'slow-change': 'A slow order on which each change takes ten minutes, during which the seller takes no other task.',
  'change-rejected': 'A slow order on which the seller rejects every change.',
  'cancel-refused': 'A slow order whose cancellation the seller assesses and refuses.',
  'cancel-race': 'A slow order that completes just as its cancellation arrives.',
  'point-of-no-return': 'The order waits ten minutes after the point of no return, too late to change or cancel.',
  'seller-cancels': 'The seller starts work, then cancels the order itself.',
  jeopardy: 'The seller warns of a delay and delivers a week later.',
  held: 'The seller holds the order for a while for lack of a port, then goes on.',
  'failed-visit': "The technician's visit fails, and the order waits to be rescheduled.",
  'failed-visit-timeout': 'The visit fails, a reminder goes unanswered, and the seller cancels the order.',
  'missing-information': 'The order waits until an installation contact is added.',
  'invalid-information': "The order waits until the ONT's serial number is corrected.",
  'extra-item': 'The seller adds an item of its own, and cancels the last option if one was ordered.',
  'ready-for-activation': 'The line is built but not connected; a follow-up order on it activates it.',
  'sparse-events': 'Events hold only the order’s id and what has changed. A state comes without its reason.',
  'late-ids': 'No event names a product or the line. Their ids come only when the order is read.',
  'line-id-first': 'Events give the line id but no product id, until the order is closed.',
  'replaced-device': 'The technician installs another ONT than the one that was ordered.',
  'extra-attributes': 'The order, its line and its events have attributes and a sub-state that FIT does not define.',
  'lost-create-event':
    'When this line’s customer leaves, the events that announce it are lost. The order is only listed.',
  'await-close': 'The order stays completed until the buyer closes it.',
};

type Tag = keyof typeof DESCRIPTIONS;

export const STORIES: Story[] = Object.entries(DESCRIPTIONS).map(([tag, description]) => ({ tag, description }));

export function plays(order: { tags: string[] }, ...tags: Tag[]): boolean {
  return tags.some((tag) => order.tags.includes(tag));
}

/** The stories of a line's first order that also shape the termination with which its customer leaves. */
export const LINE_STORIES: readonly string[] = [
  MANUAL.tag,
  ...(['sparse-events', 'lost-create-event'] satisfies Tag[]),
];

function question(arg: Question): Step[] {
  return [
    { name: 'ask', arg },
    { name: 'lapse', waitMs: QUESTION_MS },
  ];
}

/** The life of an order that the buyer placed. A step that ends the order drops those after it. */
export function script(order: { tags: string[] }, stepMs: number): Step[] {
  const when = (tags: Tag[], ...steps: Step[]): Step[] => (plays(order, ...tags) ? steps : []);
  const waits = (tag: Tag, waitMs: number): Partial<Step> => (plays(order, tag) ? { waitMs } : {});
  // This step shows nothing, so a manual story does without it.
  const longWait = order.tags.includes(MANUAL.tag) ? [] : [{ name: 'wait', waitMs: slowMs(order.tags) }];
  return [
    { name: 'review', ...waits('slow-acceptance', slowMs(order.tags)) },
    { name: 'confirm' },
    { name: 'start' },
    ...when(['extra-item'], { name: 'swapItem' }),
    ...when(['extra-attributes'], { name: 'addExtras' }),
    ...when(['replaced-device'], { name: 'replaceDevice' }),
    ...when(['jeopardy'], { name: 'delay' }),
    ...when(['held'], { name: 'hold' }, { name: 'start', waitMs: 5 * stepMs }),
    ...when(['missing-information'], ...question('contact')),
    ...when(['invalid-information'], ...question('hardware')),
    ...when(['failed-visit'], ...question('date')),
    ...when(
      ['failed-visit-timeout'],
      { name: 'ask', arg: 'date' },
      { name: 'remind', waitMs: 3 * stepMs },
      { name: 'lapse', waitMs: 3 * stepMs },
    ),
    ...when(['slow', 'slow-change', 'change-rejected', 'cancel-refused', 'cancel-race'], ...longWait),
    ...when(['seller-cancels'], { name: 'withdraw' }),
    ...when(['fail'], { name: 'abort' }),
    { name: 'passPointOfNoReturn' },
    { name: 'complete', ...waits('point-of-no-return', slowMs(order.tags)) },
    { name: 'close', ...waits('await-close', QUESTION_MS) },
  ];
}

/** The life of a termination that the seller opens because another operator is taking the line. */
export const LEAVING: Step[] = [
  { name: 'accept' },
  ...question('approval'),
  { name: 'confirm' },
  { name: 'complete' },
  { name: 'close' },
];
