import { instant, object, subjectOf, text, word } from '#adapter';
import { distinct, type JsonObject, type Question } from '#model';
import { stateReason } from './codes.js';
import { additionalState, appointments, estimate, hasRtn } from './order-facts.js';
import { APPOINTMENT, ESTIMATE, hasChanged, namedFields, withAccepted, type Field } from './question-fields.js';
import { WIRE_ZONE } from './wire.js';

// OPL's order does not say what it is waiting for; only the notification that asks does. So a question's token stores
// the facts at the time of asking. The order in a 412 reply is compared with them, to see if the question still stands.

/** The paths with which a notification says what it asks about. */
interface Paths {
  fieldPath?: string;
  resourcePath?: string;
}

/** The fields that a PATCH can change. */
const PATCHABLE = /^(description|note|providerDocument|productOrderItem\.appointment)\b/;

const CANNOT_BE_CHANGED = {
  instructionCode: 'cannotBeChanged',
  instruction:
    "OPL's API cannot change this part of an order. Give the right value in a note, or decline and order again.",
};

/** The question in a ProductOrderInformationRequiredNotification. */
export function readQuestion(order: JsonObject, paths: Paths): Question {
  const { fieldPath, resourcePath } = paths;
  const [before, ...after] = (fieldPath ?? '').split('=');
  const [operation, names] = [word(before), after.join('=').trim()];
  const subject = `${names} ${resourcePath ?? ''}`;
  const named = namedFields(order, names, resourcePath);

  if (operation === 'missing' || operation === 'invalid') return information(order, operation, names, subject, named);
  if (/costEstimation/i.test(names)) return costEstimate(order, named, paths);
  // Several fields may be named, with any separator.
  if (/\b(code|additionalState)\b/i.test(subject.replaceAll('_', ' ')) || (!names && hasRtn(order))) {
    return failedVisit(order, namedFields(order, names));
  }
  if (operation === 'accept') return proposal(order, names, subject, named, paths);
  return {
    kind: 'information',
    reason: { text: `OPL waits for an answer without saying to what (${fieldPath ?? 'no fieldPath'}). Ask OPL.` },
    fields: named,
    answers: ['addInformation', 'decline'],
    token: token(order),
  };
}

/** The question implied by a state change to `pending`. A failed visit is the only one that the order itself shows. */
export function impliedQuestion(order: JsonObject): Question | undefined {
  return hasRtn(order) ? { ...failedVisit(order), implied: true } : undefined;
}

export function isFailedVisit({ kind, answers }: Question): boolean {
  return kind === 'appointment' && !answers.includes('accept');
}

/**
 * The question that has replaced `earlier`, if the pending order shows it clearly. Any other new question is learnt
 * from its notification.
 */
export function newQuestion(order: JsonObject, earlier: Question): Question | undefined {
  const lingers = !isFailedVisit(earlier) && readToken(earlier).code === additionalState(order).code;
  if (hasRtn(order) && !lingers) return failedVisit(order);
  const revised = revision(order, earlier);
  if (revised && earlier.kind === 'costEstimate') return revised;
  const isNew = earlier.kind === 'costEstimate' || estimateChanged(order, earlier);
  return isNew && estimate(order) !== undefined ? costEstimate(order) : revised;
}

/** Whether the order still asks this question. A value that the question's notification omitted counts as unchanged. */
export function asksTheSame(order: JsonObject, question: Question): boolean {
  const asked = readToken(question);
  return (
    asked.code === additionalState(order).code &&
    !estimateChanged(order, question) &&
    // Questions stored by release 0.2.0 have no `fields`, and keep the proposed date in the token.
    (asked.date === undefined || asked.date === proposedDate(order)) &&
    !revision(order, question)
  );
}

/** The requested completion date that accepting this question agrees to. */
export function acceptedDate(question: Question | undefined): string | undefined {
  return instant(question?.fields?.find(({ name }) => name === 'requestedCompletionDate')?.value, WIRE_ZONE);
}

/** Whether the order has this appointment now, and did not have it when the question was asked. */
export function gainedAppointment(order: JsonObject, question: Question | undefined, id: string | undefined): boolean {
  const before = question && readToken(question).appointments;
  return id !== undefined && appointments(order).includes(id) && !(Array.isArray(before) && before.includes(id));
}

/** False only if the order lists appointments and `id` is not among them. */
export function mayHaveAppointment(order: JsonObject, id: string | undefined): boolean {
  const shown = appointments(order);
  return shown.length === 0 || shown.includes(id ?? '');
}

function costEstimate(
  order: JsonObject,
  named: readonly Field[] = [],
  paths: Paths = { fieldPath: 'accept=name/costEstimation' },
): Question {
  // `resourcePath` points at the characteristics, so other fields named with the estimate resolve to the wrong place
  // and have no value. Drop those.
  const others = named.filter(({ name, value }) => value !== undefined && !/costEstimation/i.test(name));
  return {
    kind: 'costEstimate',
    reason: { text: 'OPL needs its cost estimate accepted before it goes on.' },
    value: estimate(order),
    fields: withAccepted(order, [{ name: ESTIMATE, value: estimate(order) }, ...others]),
    answers: ['accept', 'decline'],
    token: token(order, { estimate: estimate(order), paths }),
  };
}

/**
 * The question after a failed visit. Unless OPL also names dates, it is built from `additionalState` alone, so that a
 * plain state change yields an identical question.
 */
function failedVisit(order: JsonObject, named: readonly Field[] = []): Question {
  const dates = named.filter(({ name, value }) => name.endsWith('Date') && value !== undefined);
  const { code, description } = additionalState(order);
  return {
    kind: 'appointment',
    reason: stateReason(code, description ?? 'The visit failed.'),
    fields: [{ name: APPOINTMENT }, ...dates],
    answers: ['reschedule', 'decline'],
    token: token(order),
  };
}

function information(
  order: JsonObject,
  operation: 'missing' | 'invalid',
  names: string,
  subject: string,
  named: readonly Field[],
): Question {
  // Keep only text values. A list grows as we add notes and documents, which must not make this a different question.
  const fields = named.map(({ value, ...field }) => (typeof value === 'string' ? { ...field, value } : field));
  return {
    kind: 'information',
    subject: subjectOf(fields),
    reason: { code: operation, text: `OPL says that this is ${operation}: ${names || 'a field it does not name'}.` },
    value: text(names),
    fields: distinct(fields),
    answers: [/appointment/i.test(subject) ? 'reschedule' : 'addInformation', 'decline'],
    ...(!named.every(({ name }) => PATCHABLE.test(name)) && CANNOT_BE_CHANGED),
    token: token(order),
  };
}

/** The question for any other `accept=` path. OPL's documentation mentions one, without a sample: a proposed date. */
function proposal(order: JsonObject, names: string, subject: string, named: readonly Field[], paths: Paths): Question {
  const aboutVisit = /appointment|date/i.test(subject);
  const namedDate = named.find(({ name }) => /^\w+Date$/.test(name))?.value;
  const date = aboutVisit ? (instant(namedDate, WIRE_ZONE) ?? proposedDate(order)) : undefined;
  const booked = namedDate === undefined ? named.find(({ name }) => name === APPOINTMENT)?.value : undefined;
  return {
    kind: aboutVisit ? 'appointment' : 'information',
    reason: { text: `OPL needs its change accepted: ${names || 'a field it does not name'}.` },
    value: booked ?? date ?? text(names),
    fields: withAccepted(order, named),
    answers: aboutVisit ? ['accept', 'reschedule', 'decline'] : ['accept', 'decline'],
    token: token(order, { paths }),
  };
}

/** The question rebuilt from the current order, if a value that accepting would agree to has changed. */
function revision(order: JsonObject, question: Question): Question | undefined {
  const { fieldPath, resourcePath } = object(readToken(question).paths);
  if (typeof fieldPath !== 'string') return undefined;
  const now = readQuestion(order, { fieldPath, resourcePath: text(resourcePath) });
  return hasChanged(question.fields ?? [], now.fields ?? []) ? now : undefined;
}

/**
 * Every token stores the cost estimate, because any answer that resumes the order also accepts the estimate. `null`
 * means that the order was shown in full and had no estimate.
 */
function token(order: JsonObject, facts: { estimate?: string; paths?: Paths } = {}): string {
  const shownWhole = order.orderItem !== undefined && order.productOrderSpecification !== undefined;
  return JSON.stringify({
    code: additionalState(order).code,
    appointments: appointments(order),
    estimate: estimate(order) ?? (shownWhole ? null : undefined),
    ...facts,
  });
}

function estimateChanged(order: JsonObject, question: Question): boolean {
  const [asked, shown] = [askedEstimate(question) ?? readToken(question).estimate, estimate(order)];
  return asked !== undefined && asked !== shown && (shown !== undefined || question.kind === 'costEstimate');
}

/** Whether the order has an estimate whose amount the question never gave. */
export function hidesEstimate(order: JsonObject, question: Question): boolean {
  return question.kind === 'costEstimate' && askedEstimate(question) === undefined && estimate(order) !== undefined;
}

/** The amount that the question shows. It is read from `fields`, which follow OPL's later changes, unlike the token. */
function askedEstimate({ fields, kind, value }: Question): unknown {
  return fields?.find(({ name }) => name === ESTIMATE)?.value ?? (kind === 'costEstimate' ? value : undefined);
}

function readToken(question: Question): JsonObject {
  return object(JSON.parse(question.token ?? '{}'));
}

function proposedDate(order: JsonObject): string | undefined {
  return instant(order.expectedCompletionDate ?? order.requestedCompletionDate, WIRE_ZONE);
}
