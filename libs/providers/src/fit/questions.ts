import type { JsonObject, Question, Reason } from '#model';
import { flag, list, object, objects, text, word } from '../contract/index.js';
import { readTime } from './time.js';

export const FOLLOW_UP: Question = {
  kind: 'followUpOrder',
  reason: { text: 'The line is built but not connected. Place a follow-up order to activate it.' },
  answers: [],
};

const ABOUT_TIME = /requestedCompletionDate|requestedTimeSlot|appointment/i;
const ABOUT_PROVIDER_CHANGE = /providerChangeInfo/i;
const ABOUT_ITEM = /productOrderItem/i;

/** The guide does not spell out `FieldPath`: it may be text, several in one text, or an object. */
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

/** Nothing once the order shows an answer. It holds nothing of the event, so every event asks the very same. */
export function providerChangeQuestion(order: JsonObject): Question[] {
  if (flag(object(order.providerChangeInfo).approval) !== undefined) return [];
  const agreement = objects(order.agreement).find(
    (entry) => word(entry.agreementType ?? entry.name) === 'providerchangeagreement',
  );
  return [
    {
      kind: 'providerChange',
      reason: { text: 'The customer is moving this line to another provider. Accept, or decline with a reason.' },
      value: {
        agreementId: text(agreement?.businessId),
        requestedCompletionDate: readTime(order.requestedCompletionDate),
      },
      answers: ['accept', 'decline'],
    },
  ];
}
