import { instant, readEach, word, type OpenedOrder, type WireObject } from '#adapter';
import {
  mergeCharacteristics,
  unlessEmpty,
  type Characteristic,
  type ItemReport,
  type JsonObject,
  type Party,
  type Question,
  type Report,
} from '#model';
import { ORDERED_CHARACTERISTICS, readCharacteristics } from './order-facts.js';
import { readItem } from './read-item.js';
import { present, readIdAndName, readParty } from './read-product.js';
import { WIRE_ZONE, wireObject } from './wire.js';

// Reads a migration in which another operator (the recipient) takes over a line from us (the donor). For us it is a
// termination.

/** The characteristics that belong to the physical line, and so stay the same when its operator changes. */
const OF_THE_LINE = ['linkid', 'remoteid', 'technology'];

export function leavingOrder(order: JsonObject): OpenedOrder {
  const content = {
    description: 'The customer is moving to another operator.',
    requestedCompletionDate: instant(order.requestedCompletionDate, WIRE_ZONE),
    relatedParty: unlessEmpty(
      readOtherParties(wireObject(order)).filter(({ role }) => role === 'customer' || role === 'recipient'),
    ),
  };
  return { orderType: 'terminate', content };
}

/** An item is ours if its action is `delete`, and otherwise the recipient's. An item without an action is skipped. */
export function readMigratedItem(item: WireObject): ItemReport | undefined {
  const report = readItem(item);
  return report?.item && report;
}

/** Turns `report`, read as if the order were ours, into the donor's view. The recipient's data moves to `details`. */
export function asDonor(order: WireObject, report: Report): Report {
  const { description, ...attributes } = report.attributes ?? {};
  const items = report.items ?? [];
  const theirs = items.filter(({ item }) => item && item.action !== 'delete');
  const lost = items.filter(({ item }) => item?.action === 'delete');
  return {
    ...report,
    reference: undefined,
    dates: { ...report.dates, requestedCompletionDate: order.instant('requestedCompletionDate') },
    attributes,
    parties: unlessEmpty(readOtherParties(order)),
    items: withLine(lost, theirs),
    details: present<unknown>({
      ...report.details,
      recipientReference: order.text('externalId'),
      recipientDescription: description,
      recipientSpecification: readIdAndName(order.object('productOrderSpecification')),
      recipientCharacteristics: present(readCharacteristics(order, ORDERED_CHARACTERISTICS)),
      recipientItems: unlessEmpty(theirs.map((item) => recipientItem(item, report))),
    }),
  };
}

/** A donor cannot PATCH the order, so the question allows no answers and says to contact OPL. */
export function askedOfDonor(question: Question): Pick<Report, 'questions' | 'remark'> {
  const instruction =
    "This is another operator's migration, and OPL's API takes no answer from its donor. " +
    'Contact OPL, or ask to cancel the order if the customer has withdrawn.';
  return {
    questions: [{ ...question, answers: [], instruction, instructionCode: 'donorCannotAnswer' }],
    remark: 'OPL asks a question about a migration in which we are the donor. Contact OPL.',
  };
}

/**
 * Includes the item's state only if it differs from the order's, so that a new order state does not change every item.
 */
function recipientItem({ id, state, item }: ItemReport, order: Report): JsonObject {
  return { id, ...item, ...(state !== order.state?.state && { state }) };
}

/**
 * Reads every party except the donor, which is us. OPL's `owner` receives the line, so its role becomes `recipient`.
 */
function readOtherParties(order: WireObject): Party[] {
  const entries = order.list('relatedParty');
  const us = entries.find(({ raw }) => word(raw.role) === 'donor');
  us?.use('role', 'id');
  return readEach(
    entries.filter((entry) => entry !== us),
    readParty,
    ({ role }) => role ?? '',
  ).map((party) => (party.role === 'owner' ? { ...party, role: 'recipient' } : party));
}

/**
 * Copies the line's identifiers and address from the recipient's items (`theirs`) to ours (`lost`), because OPL may
 * show a donor only the recipient's items. Their product ids and offerings are not copied: those are the recipient's,
 * and must not reach our inventory.
 */
function withLine(lost: ItemReport[], theirs: readonly ItemReport[]): ItemReport[] {
  const naming = theirs.filter((each) => lineFacts(each).length > 0 || each.product?.place);
  const [first] = naming;
  if (!first) return lost;

  const line: ItemReport = lost.find(isAccess) ??
    lost[0] ?? { id: first.id, state: first.state, item: { action: 'delete' } };
  const facts = naming.map(lineFacts).reduce((all, more) => mergeCharacteristics(more, all));
  const place = line.item?.product?.place ?? naming.find(({ product }) => product?.place)?.item?.product?.place;
  const named: ItemReport = {
    ...line,
    characteristics: unlessEmpty(mergeCharacteristics(facts, line.characteristics)),
    appointment: line.appointment ?? first.appointment,
    product: { ...line.product, place },
  };
  return lost.length > 0 ? lost.map((each) => (each === line ? named : each)) : [named];
}

function lineFacts({ characteristics = [] }: ItemReport): Characteristic[] {
  return characteristics.filter(({ name }) => OF_THE_LINE.includes(word(name) ?? ''));
}

function isAccess({ item }: ItemReport): boolean {
  return (item?.product?.productSpecification ?? item?.productOffering)?.id === 'ACCESS';
}
