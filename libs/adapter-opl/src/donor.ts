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

// Another operator's migration of one of our lines. For us it ends the line.

/** These stay with the line, whoever has it. */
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

/** An item's action tells whether it is ours or the recipient's, so one without an action is passed over. */
export function readMigratedItem(item: WireObject): ItemReport | undefined {
  const report = readItem(item);
  return report?.item && report;
}

/** `report` reads the order as if it were ours. What belongs to the recipient moves to the details. */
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

/** A donor cannot patch the order, so it has no answer to give. */
export function askedOfDonor(question: Question): Pick<Report, 'questions' | 'remark'> {
  const instruction =
    "This is another operator's migration, and OPL's API takes no answer from its donor. " +
    'Contact OPL, or ask to cancel the order if the customer has withdrawn.';
  return {
    questions: [{ ...question, answers: [], instruction, instructionCode: 'donorCannotAnswer' }],
    remark: 'OPL asks a question about a migration in which we are the donor. Contact OPL.',
  };
}

/** Its state is given only where that is not the order's, so that each step of the order does not change every item. */
function recipientItem({ id, state, item }: ItemReport, order: Report): JsonObject {
  return { id, ...item, ...(state !== order.state?.state && { state }) };
}

/** All but the donor, which is us. The order's owner is the operator that receives the line. */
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
 * A donor may be shown only the recipient's items, and those are then all that names the line and its address. Their
 * product ids and offerings are the recipient's, and must not reach our inventory.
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
