import { instant, text, word, type OpenedOrder } from '#adapter';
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
import { orderCharacteristic, ORDERED_CHARACTERISTICS } from './order-facts.js';
import { present, readParties, readIdAndName } from './read-product.js';
import { WIRE_ZONE } from './wire.js';

// Another operator's migration of one of our lines. For us it ends the line.

/** These stay with the line, whoever has it. */
const OF_THE_LINE = ['linkid', 'remoteid', 'technology'];

export function leavingOrder(order: JsonObject): OpenedOrder {
  const content = {
    description: 'The customer is moving to another operator.',
    requestedCompletionDate: instant(order.requestedCompletionDate, WIRE_ZONE),
    relatedParty: otherParties(order)?.filter(({ role }) => role === 'customer' || role === 'recipient'),
  };
  return { orderType: 'terminate', content };
}

/** `report` reads the order as if it were ours. What belongs to the recipient moves to the details. */
export function asDonor(order: JsonObject, report: Report): Report {
  const { description, ...attributes } = report.attributes ?? {};
  const items = report.items ?? [];
  const theirs = items.filter(({ item }) => item && item.action !== 'delete');
  const lost = items.filter(({ item }) => item?.action === 'delete');
  return {
    ...report,
    reference: undefined,
    dates: { ...report.dates, requestedCompletionDate: instant(order.requestedCompletionDate, WIRE_ZONE) },
    attributes,
    parties: otherParties(order),
    items: withLine(lost, theirs),
    details: present<unknown>({
      ...report.details,
      recipientReference: text(order.externalId),
      recipientDescription: description,
      recipientSpecification: readIdAndName(order.productOrderSpecification),
      recipientCharacteristics: present(
        Object.fromEntries(ORDERED_CHARACTERISTICS.map((name) => [name, orderCharacteristic(order, name)])),
      ),
      recipientItems: unlessEmpty(theirs.map(({ id, item }) => ({ id, ...item }))),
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

function otherParties(order: JsonObject): Party[] | undefined {
  return readParties(order.relatedParty)
    ?.filter(({ role }) => role !== 'donor')
    .map((party) => (party.role === 'owner' ? { ...party, role: 'recipient' } : party));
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
