import type { Api } from '../api/client.js';
import { day } from './dates.js';
import { label } from './labels.js';
import { STATES, TASKS, type OrderState, type TaskKind } from './vocabulary.js';
import { worded } from './wording.js';

// The gateway's messages are written for programmers. These tables give a clerk's wording for those that name attributes of
// the API or give ISO dates. Any other message is shown as it is. A value that the user wrote or must type, such as a
// `suggestion`, is never reworded.

/** A fault, a warning or an error from the gateway. A warning that an earlier release stored has no code. */
export type Finding = Pick<Api['Warning'], 'code' | 'params' | 'message'>;

/** A finding in a clerk's words. */
export interface Sentence {
  text: string;
  /** The id of the order that the text names, if it names one. */
  orderId?: string;
}

/** The params that the wordings read. Each wording reads only those that its own code or variant has. */
interface Values {
  providerName: string;
  orderId: string;
  offerId: string;
  attribute: string;
  role: string;
  value: string;
  suggestion: string;
  date: string;
  dueDate: string;
  state: OrderState;
  kind: TaskKind;
  allowed: string[];
}

type Wordings = Partial<Record<string, (values: Values) => string>>;

const named = (attribute: string): string => label(attribute).toLowerCase();
const stateName = (state: OrderState): string => `“${STATES[state].label}”`;
const button = (kind: TaskKind): string => `“${TASKS[kind].button}”`;
/** The gateway gives these as days in the provider's country, with no time, so no time zone may shift them. */
const onDay = (date: string): string => day(date, 'UTC');

const CANCEL_ONE = 'If one is a mistake, cancel it.';
const HAS_LEFT = 'The order has left, so this cannot be corrected here.';

const BY_CODE: Wordings = {
  invalidPhone: () => 'This is not a phone number of this country. Start any other with + and its country’s code.',
  questionChanged: () => 'The provider’s question has changed or ended. Open the order again to see what it asks.',
  noRepeatKey: () => 'It came with no CRM reference, so sending it again would have ordered it twice.',
  pastDate: ({ date }) => `${onDay(date)} is in the past.`,
  startsAfterDue: ({ dueDate }) => `This is after ${onDay(dueDate)}, when the order is due.`,
  pastTimeSlot: ({ date }) => `This time slot, on ${onDay(date)}, has begun or is over.`,
  timeSlotOnOtherDay: ({ date, dueDate }) =>
    `This time slot is on ${onDay(date)}, but the order is due on ${onDay(dueDate)}.`,
  otherAddress: () =>
    'The line is at another address, and a change cannot move it. To move house, order a new line and terminate this one.',
  timeSlotDropped: () => 'The order’s time slot is on another day, and no longer holds. Give one for the new day.',
};

/** For codes that cover several sentences. A variant means the same under every code and for every provider. */
const BY_VARIANT: Wordings = {
  // Something is missing.
  absent: ({ attribute }) => `${label(attribute)} must be filled in.`,
  blank: ({ attribute }) => `${label(attribute)} must be filled in.`,
  emptyList: ({ attribute }) => `${label(attribute)}: give at least one.`,
  offerNeeds: ({ offerId, attribute }) => `With this provider, ${offerId} needs its ${named(attribute)}.`,
  needsAddress: ({ providerName }) => `${providerName} needs the installation address.`,
  needsContact: ({ providerName, role }) => `${providerName} needs to know who the ${named(role)} is.`,
  needsContactId: ({ providerName, role }) => `${providerName} needs its own id of the ${named(role)}.`,
  needsName: ({ providerName, role }) => `${providerName} needs the name of the ${named(role)}.`,
  needsPhone: ({ providerName }) => `${providerName} needs a phone number for the customer, or for a contact on site.`,
  needsAppointmentLink: ({ providerName }) => `${providerName} needs the appointment’s link.`,
  needsChangeAgreement: ({ providerName }) =>
    `${providerName} needs the number of the agreement with the losing provider.`,
  needsLineOrContract: ({ providerName }) =>
    `${providerName} needs the installed product’s id, its line id or its contract number.`,
  needsNewTime: ({ providerName }) => `${providerName} needs a new date, time slot or appointment.`,
  needsNoteOrDocument: ({ providerName }) => `${providerName} needs a note or a document.`,
  needsNoteOrContact: ({ providerName }) => `${providerName} needs a note, a contact with a name, or further details.`,
  amendsNothing: () => 'Say what changes: the offering, the product, the time slot or the appointment.',
  mistypedOffer: ({ value, suggestion }) => `There is no offer "${value}". Did you mean "${suggestion}"?`,

  // Something is not sent to the provider.
  onePlace: ({ providerName }) => `${providerName} takes one place, the installation address.`,
  otherRelationship: ({ providerName }) => `${providerName} has no such relationship, so it is not sent.`,
  otherContact: ({ providerName, allowed }) =>
    `${providerName} takes only these contacts: ${allowed.map(named).join(', ')}.`,
  donorInAgreement: ({ providerName }) => `${providerName} knows the losing provider from the agreement with it.`,
  unnamedParty: ({ providerName }) => `${providerName} takes people by name, and this contact has no family name.`,
  nameInParts: ({ providerName }) => `${providerName} takes the given name and family name instead.`,

  // The provider would do something else than was asked for.
  unbookedVisit: ({ providerName }) =>
    `${providerName} books no visit from a time slot. Book one with it, and give the appointment’s number.`,

  // The order does not fit its line.
  optionAlone: () => 'This provider removes an option only as a change of its line.',
  essentialPart: () => 'A line cannot be without this part. To end it, terminate the line.',

  // Another order is concerned.
  sameExternalId: ({ orderId }) => `Order ${orderId} has the same CRM reference, and is still open. ${CANCEL_ONE}`,
  sameAddress: ({ orderId }) =>
    `Order ${orderId} is for a new line at the same address, and is still open. ${CANCEL_ONE}`,
  unlinkFirst: ({ orderId }) =>
    `That number belongs to order ${orderId}. If that is wrong, remove that order’s link first.`,
  linkInstead: ({ orderId }) =>
    `The gateway has this very order already, as order ${orderId}. Give that one the provider’s number instead.`,

  // The order is in the wrong state.
  orderOpen: ({ state }) => `Only a finished order can be deleted, and this one is ${stateName(state)}.`,
  notCompleted: ({ state }) => `Only a completed order can be closed, and this one is ${stateName(state)}.`,
  notPending: ({ state }) =>
    `The provider takes information only while the order is ${stateName('pending')}, and it is ${stateName(state)}.`,
  orderWaits: () => 'The order waits, and has not been sent. Correct the order itself.',
  beingCancelled: () => 'A cancellation of this order is still under way.',
  noQuestion: ({ kind }) => `The provider has no open question that ${button(kind)} would answer.`,
  otherAnswer: ({ kind, allowed }) =>
    `The provider’s question is not answered with ${button(kind)}. Choose ${(allowed as TaskKind[]).map(button).join(' or ')}.`,
  editByTask: ({ kind }) => `${HAS_LEFT} Choose ${button(kind)} on the order.`,
  editByNewOrder: () => `${HAS_LEFT} Cancel it, and order again.`,
  editAfterEnd: () => 'The order has ended, so any change to this takes a new one.',
  editAfterRestore: () => 'The order may have left before the gateway was restored, so this cannot be corrected here.',
  editOfProvidersOrder: () => 'The provider opened this order, and decides what it holds.',
};

export const WORDED_VARIANTS = Object.keys(BY_VARIANT);

/** Once an order is stored, the other order may have ended since, so these must not say that it is still open. */
const ON_STORED_ORDER: Wordings = {
  sameExternalId: ({ orderId }) =>
    `Order ${orderId} has the same CRM reference, and was still open when this came. ${CANCEL_ONE}`,
  sameAddress: ({ orderId }) =>
    `Order ${orderId} is for a new line at the same address, and was still open when this came. ${CANCEL_ONE}`,
};

/** The console's own wording of a finding. Undefined if it has none. */
export function faultWording({ code, params = {} }: Omit<Finding, 'message'>, isStored = false): string | undefined {
  const { variant, rule } = params;
  if (code === 'ruleWaived') {
    const broken = faultWording({ code: String(rule), params }, isStored);
    return broken && `${broken} It is sent regardless.`;
  }
  if (typeof variant !== 'string') return worded(BY_CODE, { code, params });
  return worded(isStored ? { ...BY_VARIANT, ...ON_STORED_ORDER } : BY_VARIANT, { code: variant, params });
}

/** `isStored` is for a warning on an order that was placed earlier, as opposed to one that is being entered. */
export function faultSentence(finding: Finding, { isStored = false } = {}): Sentence {
  const orderId = finding.params?.orderId;
  return {
    text: faultWording(finding, isStored) ?? finding.message,
    orderId: typeof orderId === 'string' ? orderId : undefined,
  };
}
