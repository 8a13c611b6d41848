import type { Step } from '../kit/index.js';
import { moveOrder, notify } from './events.js';
import { MESSAGES } from './messages.js';
import type { FitOrder, Question, Seller } from './model.js';
import type { ChangeKind, Message } from './schemas.js';

const SLOT = 'productOrderItem.requestedTimeSlot.validFor';

const QUESTIONS: Record<Question, { message: Message; fieldPath: string[]; answer: ChangeKind }> = {
  date: {
    message: MESSAGES.visitFailed,
    fieldPath: ['requestedCompletionDate', `${SLOT}.startDateTime`, `${SLOT}.endDateTime`],
    answer: 'reschedule',
  },
  contact: { message: MESSAGES.contactMissing, fieldPath: ['relatedParty'], answer: 'add' },
  hardware: {
    message: MESSAGES.hardwareInvalid,
    fieldPath: ['additionalOrderInformation.hardwareIdValue'],
    answer: 'add',
  },
  approval: {
    message: MESSAGES.approvalNeeded,
    fieldPath: ['providerChangeInfo.approval'],
    answer: 'respondProviderChange',
  },
};

export function ask(seller: Seller, order: FitOrder, step: Step): void {
  const question = step.arg as Question;
  const { message, fieldPath } = QUESTIONS[question];
  order.data.question = question;
  moveOrder(seller, order, 'pending', message);
  notify(seller, order, 'InformationRequired', { fieldPath: fieldPath.map((path) => ({ path })) });
}

export function isAnsweredBy({ data }: FitOrder, kinds: ChangeKind[]): boolean {
  return data.question !== undefined && kinds.includes(QUESTIONS[data.question].answer);
}

/** Ends the question with its reminder and its deadline, and goes on with the order. */
export function carryOn(seller: Seller, order: FitOrder): void {
  const steps = seller.steps.remaining(order);
  seller.steps.plan(order, steps.slice(steps.findIndex(({ name }) => name === 'lapse') + 1));
  order.data.question = undefined;
  if (order.state === 'acknowledged') moveOrder(seller, order, 'accepted', MESSAGES.asOrdered);
  moveOrder(seller, order, 'inProgress');
}
