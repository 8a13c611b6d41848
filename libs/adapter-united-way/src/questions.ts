import { subjectOf, word, type WireObject } from '#adapter';
import { isFinal, unlessEmpty, type Alert, type ItemReport, type Question, type Reason } from '#model';
import { TITLE } from './buyer.js';
import { latestErrorNote } from './notes.js';
import { openErrors, readErrors, type Part } from './progress.js';

// The API has no PATCH, so no task can answer a question. Each question carries an instruction on what to do instead,
// and ends when Orange settles it.

type Kind = 'appointment' | 'information';

/** The `reason` of an error that we, the ordering operator, have to deal with. */
const OPERATORS_OWN = 'ort';
const ABOUT_APPOINTMENT = /rendez[- ]vous|\brdv\b|appointment/i;

const ASKS: Record<Kind, { field: string; instructionCode: string; instruction: string }> = {
  appointment: {
    field: 'appointment',
    instructionCode: 'bookVisitWithOrange',
    instruction:
      'Agree a new visit with the customer, book it in Orange’s appointment service, and give Orange its reference ' +
      'with this order’s id. The ordering API takes no answer.',
  },
  information: {
    field: 'note',
    instructionCode: 'contactOrange',
    instruction:
      'Contact Orange with this order’s id and give it what it asks for. The ordering API takes no answer, so if ' +
      'the order itself is wrong, cancel it and order again.',
  },
};

/** The canonical field for each attribute that a `fieldPath` may name. */
const FIELD_NAMES = new Map([
  ['appointment', 'appointment'],
  ['place', 'product.place'],
  ['productCharacteristic', 'product.productCharacteristic'],
  ['relatedParty', 'relatedParty'],
  ['agreement', 'agreement'],
]);

export function readQuestions(order: Part, items: Part[]): Question[] {
  if (hasEnded(order)) return [];
  const ofItems = items.flatMap((item) => (hasEnded(item) ? [] : itemQuestions(item, order)));
  const own = requestedAction(order);
  // A pending item without an error of its own already carries the order's question, so do not list that twice.
  return own && !ofItems.some(({ token }) => token === own.token) ? [...ofItems, own] : ofItems;
}

/**
 * The token of this part's question, if Orange has closed all its errors for us or sent an empty error list. A list
 * with only other errors settles nothing, because an event may carry just the error that changed.
 */
export function settledQuestions(part: Part): string[] {
  const { errorMessage } = part.wire.raw;
  const ours = errorsForUs(part);
  const isEmptied = Array.isArray(errorMessage) && errorMessage.length === 0;
  return isEmptied || (ours.length > 0 && ours.every(({ status }) => status === 'closed')) ? [tokenOf(part)] : [];
}

function tokenOf({ itemId }: Part): string {
  return itemId === undefined ? 'action' : `action:${itemId}`;
}

function itemQuestions(item: Part, order: Part): Question[] {
  const requested = requestedAction(item);
  if (requested) return [requested];
  if (item.state !== 'pending') return [];
  const { itemId } = item;
  const [own] = openErrors(item.alerts);
  if (own) return [{ ...questionFor(own), itemId }];
  const ofOrder = requestedAction(order);
  const noted = latestErrorNote(item.wire, itemId);
  if (ofOrder && !noted) return [{ ...ofOrder, itemId, untilSettled: undefined }];
  const [reason] = openErrors(order.alerts);
  if (!noted) return [{ ...questionFor(reason), itemId, implied: reason ? undefined : true }];
  // The note may date from an earlier time that the item was pending, so add a question without it as a fallback.
  return [
    { ...questionFor(noted.reason), itemId, token: noted.token, lingers: true },
    { ...questionFor(reason), itemId, implied: true },
  ];
}

/**
 * The question for open ORT errors, which are those that we must act on. It applies in any state, because United Way's
 * own sample has such an error on an item in progress.
 */
function requestedAction(part: Part): Question | undefined {
  const open = errorsForUs(part)
    .filter(({ status }) => status === 'open')
    .sort((a, b) => (b.date ?? '').localeCompare(a.date ?? ''));
  const [latest] = open;
  if (!latest) return undefined;
  return {
    ...questionFor({ code: latest.code, text: latest.message }),
    fields: [...new Set(open.map(({ message }) => ASKS[kindOf(message)].field))].map((name) => ({ name })),
    // All these errors share one code, so their texts and dates are what give a second failed visit a new question id.
    value: open.map(({ message, date }) => ({ text: message, date })),
    itemId: part.itemId,
    token: tokenOf(part),
    untilSettled: true,
  };
}

function errorsForUs({ wire, itemId }: Part): Alert[] {
  const isForUs = ({ raw }: WireObject): boolean => [raw.reason, raw.code].some((said) => word(said) === OPERATORS_OWN);
  return readErrors(wire.list('errorMessage').filter(isForUs), itemId);
}

/** What an event asks of the whole order. `fieldPath` is a list such as `missing=appointment,invalid=place/floor`. */
export function informationRequest(
  fieldPath: string | undefined,
  alerts: readonly Alert[],
  items: readonly ItemReport[],
): Question {
  const [error] = fieldPath === undefined ? openErrors(alerts) : [];
  const question = questionFor(error ?? { text: asksFor(fieldPath) });
  const fields = [...new Set(fieldPath?.split(/[,;&]/))].flatMap((entry) => {
    const name = fieldName(entry);
    const named = /productOrderItem[[/.](?:id=)?([^\]/.]+)/.exec(entry)?.[1];
    const isItem = entry.includes('productOrderItem[') || items.some(({ id }) => id === named);
    return name ? { name, itemId: isItem ? named : undefined } : [];
  });
  return { ...question, subject: subjectOf(fields), fields: unlessEmpty(fields) ?? question.fields };
}

function fieldName(entry: string): string {
  const path = entry.replace(/^\s*\w+=/, '').trim();
  const names = path.split(/\W+/).flatMap((step) => FIELD_NAMES.get(step) ?? []);
  return names[0] ?? path;
}

export function asksFor(fieldPath: string | undefined): string {
  return `${TITLE} asks for more information${fieldPath ? ` (${fieldPath})` : ''}.`;
}

function questionFor(reason: Reason | undefined): Question {
  const kind = kindOf(reason?.text);
  const { field, ...whatToDo } = ASKS[kind];
  return { kind, reason, fields: [{ name: field }], answers: [], ...whatToDo };
}

function kindOf(said = ''): Kind {
  return ABOUT_APPOINTMENT.test(said) ? 'appointment' : 'information';
}

function hasEnded({ state }: Part): boolean {
  return state !== undefined && isFinal(state);
}
