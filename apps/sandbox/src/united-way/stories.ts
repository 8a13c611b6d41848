import { QUESTION_MS, slowMs, type Step, type Story } from '../kit/index.js';

/** The rules that only Orange's own data can decide. Each is played by a story named after its code. */
const ORANGE_RULES = {
  ELI_0001_A: 'The address has several buildings and needs an IMB code',
  ELI_0002_A: 'The address is not eligible for this offer',
  AGR_0003_A: 'The agreement does not cover this offering',
  AGR_0004_A: 'The agreement is no longer in force',
  PAR_0004_A: "A contact's name or phone number is not valid",
  PAR_0005_A: 'A contact lacks an email address or a phone number',
  PLA_0011_A: 'The sub-address does not belong to this building',
  PLA_0012_A: 'Part of the address is missing',
  RES_0001_A: 'The PTO is at another sub-address',
  RES_0002_A: 'The building has no PTO with this reference',
  RES_0003_A: 'The sub-address has no PTO',
  RES_0005_A: 'The building name is unknown',
  RES_0007_A: 'The floor is unknown',
  RES_0009_A: 'The staircase is unknown',
  APO_0001_A: 'The appointment does not fit the order',
  APO_0002_A: 'The appointment is not confirmed',
  APO_0003_A: 'The appointment was booked for another deliveryWorkOrder',
  APO_0004_A: 'The order needs an appointment',
  APO_0006_A: 'The appointment is a test one',
  APO_0007_A: 'The appointment is unknown',
  APO_0008_A: 'The appointment was cancelled',
};

const REJECTIONS = Object.entries(ORANGE_RULES).map(([code, message]) => ({
  tag: `reject-${code.slice(0, -2).replace('_', '-').toLowerCase()}`,
  description: `Rejected with ${code}. ${message}.`,
  note: `${code} ${message}`,
}));

const DESCRIPTIONS = {
  reject: 'Taken, then rejected with an errorNote: the address is not eligible (ELI_0002_A).',
  'late-error-note': 'Rejected with no reason at first; the errorNote follows in a later event.',
  refuse: 'Refused at once with a 400.',
  fail: 'Delivery starts, then fails with an errorNote.',
  slow: 'Stays in progress for 10 minutes, long enough to be cancelled.',
  'cancel-refused': 'Slow. A cancellation is assessed and refused, and the order goes on.',
  'cancel-dropped': 'Slow. A cancellation is assessed and the order goes on, with no word on the cancellation.',
  'cancel-race': 'Slow. Completes just as a cancellation arrives, which then ends in error.',
  'cancel-question': 'Slow. Orange asks for information about a cancellation, then grants it.',
  jeopardy: 'An item gets a jeopardy alert and the expected date slips by a week. The order completes.',
  held: 'An item is held with an open error message until Orange repairs the fault. With `slow`, for 10 minutes.',
  'failed-visit': 'The visit fails: an item is pending, with an open error message, for 30 days or until cancelled.',
  'failed-visit-timeout': 'The visit fails, no new one is booked, and the order fails.',
  'visit-to-rebook': 'An ORT error asks for a new visit while its item stays in progress, for 30 days.',
  'old-error-note': 'An item is held with an errorNote and recovers. Then Orange cancels the order for another reason.',
  'missing-information': 'Orange asks for a way into the building: an item is pending for 30 days or until cancelled.',
  'extra-item': 'Orange cancels the last item and adds one of its own in its place.',
  'sparse-events': 'Each event has only what it is about. Reasons and product ids show only when the order is read.',
  'late-ids': 'The completed event has no product ids; they follow in a later event.',
  'replaced-device': 'The ONT, or else the last item, gets a serial number, and then that of a replacement.',
  'extra-attributes': 'The order gets a price, attributes that the document lacks, and the state inProgress.scheduled.',
  deleted: 'Orange deletes the order once it is in progress: a delete event, then 404.',
  'upper-case-states': 'States are spelt as in the prose of the document: AKNOWLEGDED.INIT, INPROGRESS, COMPLETED.',
};

type Tag = keyof typeof DESCRIPTIONS;

export const STORIES: Story[] = [
  ...Object.entries(DESCRIPTIONS).map(([tag, description]) => ({ tag, description })),
  ...REJECTIONS.map(({ tag, description }) => ({ tag, description })),
];

export function plays({ tags }: { tags: string[] }, ...any: Tag[]): boolean {
  return any.some((tag) => tags.includes(tag));
}

export function storyRejection(order: { tags: string[] }): string | undefined {
  if (plays(order, 'reject', 'late-error-note')) return `ELI_0002_A ${ORANGE_RULES.ELI_0002_A}`;
  return REJECTIONS.find(({ tag }) => order.tags.includes(tag))?.note;
}

/** The order's life. A step that ends the order drops those after it. */
export function script(order: { tags: string[] }, stepMs: number): Step[] {
  const slow = plays(order, 'slow', 'cancel-refused', 'cancel-dropped', 'cancel-race', 'cancel-question');
  const shortly = stepMs * 4;
  const episodes: [Tag, ...Step[]][] = [
    ['deleted', { name: 'delete' }],
    ['extra-item', { name: 'replaceItem' }],
    ['extra-attributes', { name: 'addAttributes' }],
    ['replaced-device', { name: 'shipDevice' }, { name: 'replaceDevice', waitMs: shortly }],
    ['jeopardy', { name: 'jeopardy' }],
    ['held', { name: 'hold' }, { name: 'resume', waitMs: slow ? slowMs(order.tags) : shortly }],
    ['missing-information', { name: 'askForAccess' }, { name: 'resume', waitMs: QUESTION_MS }],
    ['failed-visit', { name: 'failVisit' }, { name: 'resume', waitMs: QUESTION_MS }],
    ['visit-to-rebook', { name: 'askToRebook' }, { name: 'resume', waitMs: QUESTION_MS }],
    ['old-error-note', { name: 'holdWithNote' }, { name: 'resume' }, { name: 'abandon', waitMs: shortly }],
    ['failed-visit-timeout', { name: 'failVisit' }, { name: 'fail', arg: 'No new visit was booked', waitMs: shortly }],
  ];
  const waitMs = slow && !plays(order, 'held') ? slowMs(order.tags) : stepMs;
  return [
    { name: 'validate' },
    { name: 'start' },
    ...episodes.flatMap(([tag, ...steps]) => (plays(order, tag) ? steps : [])),
    plays(order, 'fail') ? { name: 'fail', arg: 'The line cannot be built', waitMs } : { name: 'activate', waitMs },
    { name: 'complete' },
  ];
}
