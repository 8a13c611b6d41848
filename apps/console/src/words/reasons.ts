import type { Api } from '../api/client.js';
import { faultWording } from './fault-words.js';
import { STATES, type OrderState } from './vocabulary.js';
import { worded, type Wording } from './wording.js';

type Reason = Api['Reason'];

/** Those of the gateway's own reasons that mention a term of the API. Any other reason is shown as it was written. */
const REASON_WORDS: Record<string, Wording> = {
  waitsForDate: () => 'It does not leave before its date.',
  awaitedOrderEnded: ({ orderId, state }: { orderId: string; state: OrderState }) =>
    `It waits for order ${orderId}, which is now “${STATES[state].label}”.`,
  questionChanged: () => 'OPL now asks something else. Read its new question, and answer that.',
  questionGone: ({ state }: { state?: OrderState }) =>
    `OPL no longer waits for this${state ? `: the order is now “${STATES[state].label}”` : ''}.`,
};

const INSTRUCTION_WORDS: Record<string, Wording> = {
  bookVisitWithOrange: () =>
    'Agree a new visit with the customer, book it in Orange’s appointment service, and give Orange its reference with ' +
    'this order’s id. The answer cannot be given here.',
  contactOrange: () =>
    'Contact Orange with this order’s id and give it what it asks for. The answer cannot be given here, so if the ' +
    'order itself is wrong, cancel it and order again.',
};

/** A code such as `abandoned`, which is a word that says no more than the text does. A dictionary's code is a number or capitals. */
const WORD_CODE = /^[a-z][a-zA-Z]+$/;

/** Reasons as one run of sentences, each with the provider's code. */
export function reasonText(reasons: (Reason | undefined)[] = []): string | undefined {
  const given = reasons.filter((reason) => reason !== undefined);
  const sentences = given
    .filter((reason, index) => !given.slice(0, index).some((earlier) => repeats(reason, earlier)))
    .flatMap((reason) => ownWording(reason) ?? withCode(reason) ?? []);
  return sentences.length > 0 ? sentences.join(' ') : undefined;
}

/** What to do about a question that no button answers. */
export function instructionText(question: { instruction?: string; instructionCode?: string }): string | undefined {
  return worded(INSTRUCTION_WORDS, { code: question.instructionCode }) ?? question.instruction;
}

/** A queued task that the order no longer takes ends with the same `wrongMoment` that would refuse a new one. */
function ownWording(reason: Reason): string | undefined {
  return reason.code === 'wrongMoment' ? faultWording(reason) : worded(REASON_WORDS, reason);
}

/** A provider may give the same words twice: in its error, and again in one of the error's details. */
function repeats({ code, text, params }: Reason, earlier: Reason): boolean {
  const words = typeof params?.quote === 'string' ? params.quote : text;
  if (words === undefined || earlier.code !== code) return false;
  return earlier.text?.includes(withoutFullStop(words)) ?? false;
}

function withCode({ code, text }: Reason): string | undefined {
  if (text === undefined) return code === undefined ? undefined : `Code ${code}.`;
  return `${withoutFullStop(text)}${code === undefined || WORD_CODE.test(code) ? '' : ` (code ${code})`}.`;
}

function withoutFullStop(text: string): string {
  return text.endsWith('.') ? text.slice(0, -1) : text;
}
