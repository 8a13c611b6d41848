import { flag, millis, object, objects, subjectOf, text, word } from '#adapter';
import type { JsonObject, Question, Reason, Report } from '#model';
import { FAILED_VISIT } from './codes.js';
import { askedFields } from './field-paths.js';
import { findAgreement } from './read-details.js';
import { readLineId } from './read-product.js';
import { readTime, wireObject, ZONE } from './time.js';

/** The token of the question that the state `completed` settles: the seller has connected the line after all. */
export const ACTIVATION = 'activation';

export const FOLLOW_UP: Question = {
  kind: 'followUpOrder',
  token: ACTIVATION,
  reason: { text: 'The line is built but not connected. Place a follow-up order to activate it.' },
  answers: [],
  instructionCode: 'placeFollowUpOrder',
  instruction:
    'Place an order on this line’s product.id, or a new one that names this order’s providerOrder.id in ' +
    'providerOptions.productOrderRelationship.',
};

/** The token of the question that an order's `providerChangeInfo.approval` settles. */
export const APPROVAL = 'approval';

const ABOUT_TIME = /requestedCompletionDate|requestedTimeSlot|appointment/i;
const ABOUT_PROVIDER_CHANGE = /providerChangeInfo|approval/i;
const ABOUT_ITEM = /productOrderItem/i;

/** What a seller usually asks for after a failed visit. */
const NEW_VISIT = [
  'requestedCompletionDate',
  'productOrderItem.requestedTimeSlot.validFor.startDateTime',
  'productOrderItem.requestedTimeSlot.validFor.endDateTime',
];

export function asksForApproval(paths: readonly string[]): boolean {
  return paths.some((path) => ABOUT_PROVIDER_CHANGE.test(path));
}

/** The questions in an InformationRequired event, except an approval. An event that names no field still yields one. */
export function questionsAbout(paths: readonly string[], reasons: Reason[] | undefined, order: JsonObject): Question[] {
  const failedVisit = reasons?.find(({ code }) => code === FAILED_VISIT);
  const times = paths.filter((path) => ABOUT_TIME.test(path));
  const others = paths.filter((path) => !ABOUT_TIME.test(path) && !ABOUT_PROVIDER_CHANGE.test(path));
  const about = (fieldPath: string[]): Pick<Question, 'value' | 'fields'> => ({
    value: { fieldPath },
    fields: askedFields(fieldPath, order),
  });
  const questions: Question[] = [];
  if (times.length > 0) {
    questions.push({
      kind: 'appointment',
      reason: failedVisit ?? reasons?.[0],
      ...about(times),
      answers: ['reschedule'],
    });
  }
  if (others.length > 0 || paths.length === 0) {
    const amendable = others.some((path) => ABOUT_ITEM.test(path));
    const answers: Question['answers'] = amendable ? ['amend', 'addInformation'] : ['addInformation'];
    const asked = about(others);
    questions.push({
      kind: 'information',
      subject: subjectOf(asked.fields),
      reason: reasons?.[0],
      ...asked,
      answers,
      // The seller grants a change even if it lacks what was asked for, so a granted change need not be the answer.
      needsContent: others.length > 0 || undefined,
    });
  }
  return questions;
}

/**
 * Infers the question for a new date from the failed-visit code, in case the event that asks for it is lost. No other
 * code shows what the seller wants.
 */
export function impliedQuestions({ state, reasons }: Report): Question[] {
  if (state?.state !== 'pending' || !reasons?.some(({ code }) => code === FAILED_VISIT)) return [];
  return questionsAbout(NEW_VISIT, reasons, {}).map((question) => ({ ...question, implied: true }));
}

/**
 * As `impliedQuestions`, for a polled order. Without `stateChangeDate` nothing is inferred, because a second failed
 * visit could not be told from one that has been answered.
 */
export function polledQuestions(report: Report, order: JsonObject): Question[] {
  const askedAt = millis(order.stateChangeDate, ZONE);
  return askedAt === undefined ? [] : impliedQuestions(report).map((question) => ({ ...question, askedAt }));
}

export function isProviderChange(order: JsonObject): boolean {
  const isNamed = word(order.category) === 'terminationproviderchange';
  return isNamed || Boolean(order.providerChangeInfo ?? findAgreement(order, 'providerChangeAgreement'));
}

/**
 * A seller also terminates lines for its own reasons. If the event has too little to tell, assume a provider change.
 */
export function mayBeProviderChange(order: JsonObject): boolean {
  if (isProviderChange(order)) return true;
  return word(order.category) !== 'terminationbyseller' && objects(order.agreement).length === 0;
}

export function showsAnswer(order: JsonObject): boolean {
  return flag(object(order.providerChangeInfo).approval) !== undefined;
}

/**
 * The request to approve a provider change, unless the order already shows an answer. It is built from the order alone,
 * so that every event yields an identical question.
 */
export function providerChangeQuestion(order: JsonObject): Question[] {
  if (showsAnswer(order)) return [];
  const agreementId = text(findAgreement(order, 'providerChangeAgreement')?.businessId);
  const requestedCompletionDate = readTime(order.requestedCompletionDate);
  const respondTime = readTime(object(order.providerChangeInfo).respondTime);
  const lines = objects(order.productOrderItem).map((item) => {
    const product = object(item.product);
    return {
      name: 'product.id',
      itemId: text(item.id),
      value: text(product.id) ?? readLineId(wireObject(product)),
    };
  });
  const fields = [
    { name: 'requestedCompletionDate', value: requestedCompletionDate },
    { name: 'agreement.id', value: agreementId },
    ...lines,
  ];
  return [
    {
      kind: 'providerChange',
      reason: { text: 'The customer is moving this line to another provider. Accept, or decline with a reason.' },
      value: { agreementId, requestedCompletionDate, respondTime },
      fields: fields.filter(({ value }) => value !== undefined),
      answers: ['accept', 'decline'],
      dueBy: respondTime,
      token: APPROVAL,
      // An event that lacks the date must not overwrite the question from a complete event, so mark it `implied`.
      implied: requestedCompletionDate === undefined || undefined,
    },
  ];
}
