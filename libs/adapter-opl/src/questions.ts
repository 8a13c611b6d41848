import { instant, object, objects, text, word } from '#adapter';
import type { JsonObject, Question } from '#model';
import { isRtnCode, stateReason } from './codes.js';
import { additionalState, orderCharacteristic } from './read-order.js';
import { WIRE_ZONE } from './wire.js';

// An order does not say what it is waiting for: only the notification that asks does. So a question's token keeps
// the facts that it was about, and the order in a 412 is compared with those.

/** The question in a ProductOrderInformationRequiredNotification. */
export function readQuestion(order: JsonObject, fieldPath: string | undefined, resourcePath?: string): Question {
  const [before, ...after] = (fieldPath ?? '').split('=');
  const [operation, fields] = [word(before), after.join('=').trim()];
  const subject = `${fields} ${resourcePath ?? ''}`;

  if (operation === 'missing' || operation === 'invalid') return information(order, operation, fields, subject);
  if (/costEstimation/i.test(fields)) return costEstimate(order);
  // Several fields may be named, with any separator.
  if (/\b(code|additionalState)\b/i.test(subject.replaceAll('_', ' ')) || (!fields && hasRtn(order))) {
    return failedVisit(order);
  }
  if (operation === 'accept') return proposal(order, fields, subject);
  return {
    kind: 'information',
    reason: { text: `OPL waits for an answer without saying to what (${fieldPath ?? 'no fieldPath'}). Ask OPL.` },
    answers: ['addInformation', 'decline'],
    token: token(order),
  };
}

/** What a pending order shows that it asks instead of `earlier`. Anything less plain waits for its notification. */
export function newQuestion(order: JsonObject, earlier: Question): Question | undefined {
  const lingers = earlier.kind !== 'appointment' && readToken(earlier).code === additionalState(order).code;
  if (hasRtn(order) && !lingers) return failedVisit(order);
  const isNew = earlier.kind === 'costEstimate' || estimateChanged(order, earlier);
  return isNew && estimate(order) !== undefined ? costEstimate(order) : undefined;
}

/** A value that the notification left out cannot have changed. */
export function asksTheSame(order: JsonObject, question: Question): boolean {
  const asked = readToken(question);
  return (
    asked.code === additionalState(order).code &&
    !estimateChanged(order, question) &&
    (asked.date === undefined || asked.date === proposedDate(order))
  );
}

/** Whether the order has this appointment now, and did not have it when the question was asked. */
export function gainedAppointment(order: JsonObject, question: Question | undefined, id: string | undefined): boolean {
  const before = question && readToken(question).appointments;
  return id !== undefined && appointments(order).includes(id) && !(Array.isArray(before) && before.includes(id));
}

/** False only if the order shows appointments and this is none of them. */
export function mayHaveAppointment(order: JsonObject, id: string | undefined): boolean {
  const shown = appointments(order);
  return shown.length === 0 || shown.includes(id ?? '');
}

function costEstimate(order: JsonObject): Question {
  return {
    kind: 'costEstimate',
    reason: { text: 'OPL needs its cost estimate accepted before it goes on.' },
    value: estimate(order),
    answers: ['accept', 'decline'],
    token: token(order, { estimate: estimate(order) }),
  };
}

function failedVisit(order: JsonObject): Question {
  const { code, description } = additionalState(order);
  return {
    kind: 'appointment',
    reason: stateReason(code, description ?? 'The visit failed.'),
    answers: ['reschedule', 'decline'],
    token: token(order),
  };
}

function information(order: JsonObject, operation: 'missing' | 'invalid', fields: string, subject: string): Question {
  return {
    kind: 'information',
    reason: { code: operation, text: `OPL says that this is ${operation}: ${fields || 'a field it does not name'}.` },
    value: text(fields),
    answers: [/appointment/i.test(subject) ? 'reschedule' : 'addInformation', 'decline'],
    token: token(order),
  };
}

/** Any other `accept=`. The document mentions one without a sample: a new date that OPL proposes. */
function proposal(order: JsonObject, fields: string, subject: string): Question {
  const aboutVisit = /appointment|date/i.test(subject);
  const date = aboutVisit ? proposedDate(order) : undefined;
  return {
    kind: aboutVisit ? 'appointment' : 'information',
    reason: { text: `OPL needs its change accepted: ${fields || 'a field it does not name'}.` },
    value: date ?? text(fields),
    answers: aboutVisit ? ['accept', 'reschedule', 'decline'] : ['accept', 'decline'],
    token: token(order, { date }),
  };
}

/** Every token keeps the estimate, because whatever resumes an order accepts that too. `null`: it had none. */
function token(order: JsonObject, facts: { estimate?: string; date?: string } = {}): string {
  const shownWhole = order.orderItem !== undefined && order.productOrderSpecification !== undefined;
  return JSON.stringify({
    code: additionalState(order).code,
    appointments: appointments(order),
    estimate: estimate(order) ?? (shownWhole ? null : undefined),
    ...facts,
  });
}

function estimateChanged(order: JsonObject, question: Question): boolean {
  const [asked, shown] = [readToken(question).estimate, estimate(order)];
  return asked !== undefined && asked !== shown && (shown !== undefined || question.kind === 'costEstimate');
}

function readToken(question: Question): JsonObject {
  return object(JSON.parse(question.token ?? '{}'));
}

function hasRtn(order: JsonObject): boolean {
  const { type, code } = additionalState(order);
  return type === 'rtn' || isRtnCode(code);
}

function estimate(order: JsonObject): string | undefined {
  return orderCharacteristic(order, 'costEstimation');
}

function proposedDate(order: JsonObject): string | undefined {
  return instant(order.expectedCompletionDate ?? order.requestedCompletionDate, WIRE_ZONE);
}

function appointments(order: JsonObject): string[] {
  return [...new Set(objects(order.orderItem).flatMap((item) => text(object(item.appointment).id) ?? []))];
}
