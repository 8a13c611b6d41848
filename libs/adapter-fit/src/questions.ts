import { flag, list, object, objects, text, word } from '#adapter';
import type { JsonObject, Question, Reason } from '#model';
import { findAgreement } from './read-details.js';
import { readTime } from './time.js';

export const FOLLOW_UP: Question = {
  kind: 'followUpOrder',
  reason: { text: 'The line is built but not connected. Place a follow-up order to activate it.' },
  answers: [],
};

const ABOUT_TIME = /requestedCompletionDate|requestedTimeSlot|appointment/i;
const ABOUT_PROVIDER_CHANGE = /providerChangeInfo|approval/i;
const ABOUT_ITEM = /productOrderItem/i;

/** A `FieldPath` is an object with a `path`. Plain text, and several paths in one text, are read too. */
export function readFieldPaths(value: unknown): string[] {
  return list(value).flatMap((entry) => {
    const { path, fieldPath, name, value: inner } = object(entry);
    const said = text(path ?? fieldPath ?? name ?? inner ?? entry);
    return said?.split(',').flatMap((part) => text(part) ?? []) ?? [];
  });
}

export function asksForApproval(paths: readonly string[]): boolean {
  return paths.some((path) => ABOUT_PROVIDER_CHANGE.test(path));
}

/** What an InformationRequired event asks, apart from an approval. One that names no field still asks. */
export function questionsAbout(paths: readonly string[], reason: Reason | undefined): Question[] {
  const times = paths.filter((path) => ABOUT_TIME.test(path));
  const others = paths.filter((path) => !ABOUT_TIME.test(path) && !ABOUT_PROVIDER_CHANGE.test(path));
  const questions: Question[] = [];
  if (times.length > 0) {
    questions.push({ kind: 'appointment', reason, value: { fieldPath: times }, answers: ['reschedule'] });
  }
  if (others.length > 0 || paths.length === 0) {
    const amendable = others.some((path) => ABOUT_ITEM.test(path));
    const answers: Question['answers'] = amendable ? ['amend', 'addInformation'] : ['addInformation'];
    questions.push({ kind: 'information', reason, value: { fieldPath: others }, answers });
  }
  return questions;
}

/** A seller also ends lines for reasons of its own. An event too sparse to tell is taken for a change of provider. */
export function mayBeProviderChange(order: JsonObject): boolean {
  if (order.providerChangeInfo ?? findAgreement(order, 'providerChangeAgreement')) return true;
  const category = word(order.category);
  if (category === 'terminationproviderchange') return true;
  return category !== 'terminationbyseller' && objects(order.agreement).length === 0;
}

/** Nothing once the order shows an answer. It holds nothing of the event, so every event asks the very same. */
export function providerChangeQuestion(order: JsonObject): Question[] {
  const info = object(order.providerChangeInfo);
  if (flag(info.approval) !== undefined) return [];
  return [
    {
      kind: 'providerChange',
      reason: { text: 'The customer is moving this line to another provider. Accept, or decline with a reason.' },
      value: {
        agreementId: text(findAgreement(order, 'providerChangeAgreement')?.businessId),
        requestedCompletionDate: readTime(order.requestedCompletionDate),
        respondTime: readTime(info.respondTime),
      },
      answers: ['accept', 'decline'],
      dueBy: readTime(info.respondTime),
    },
  ];
}
