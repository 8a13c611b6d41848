import { ACCOUNT } from './account.js';
import { CONTRACT, MODIFICATIONS, ONT, PRODUCT_ROLES } from './catalogue.js';
import { offeringOf, type CheckedOrder } from './model.js';
import { brokenPlaceRule } from './place-rules.js';
import { firstBroken, type Rule } from './rules.js';
import type { RequestItem } from './schema.js';

const APPOINTMENT_ID = /^\w+-\w+-\w+-\w+-ERDV$/;
const FULL_NAME = /^[^\n]{0,101}$/u;

interface Subject {
  order: CheckedOrder;
  item: RequestItem;
  product: RequestItem['product'];
  offering: string;
  acquisition: boolean;
}

function allowedActions({ order, offering }: Subject): readonly string[] {
  const specification = order.productOrderSpecification ?? '';
  if (specification === 'Acquisition') return ['add'];
  if (specification === 'Termination') return offering === CONTRACT ? ['delete'] : ['delete', 'noChange'];
  const modification = MODIFICATIONS.get(specification);
  return modification?.offering === offering ? modification.actions : ['noChange'];
}

function isOfType(party: CheckedOrder['relatedParty'][number], ...types: string[]): boolean {
  return types.includes(party['@referredType'].toLowerCase());
}

const EVERY_ITEM: Rule<Subject>[] = [
  [
    'PRO_0008_A',
    (subject) =>
      !allowedActions(subject).includes(subject.item.action) &&
      `Action ${subject.item.action} is not valid on [${subject.offering}] in this kind of order`,
  ],
  [
    'PAR_0001_A',
    ({ product }) =>
      product.relatedParty?.some(
        (party) => !PRODUCT_ROLES.includes(party.role) || !isOfType(party, 'individual', 'organization'),
      ) && `A product's party is an individual or an organization, with a role among ${PRODUCT_ROLES.join(', ')}`,
  ],
  [
    'PAR_0004_A',
    ({ product }) =>
      product.relatedParty?.some((party) => isOfType(party, 'individual') && !FULL_NAME.test(party.name ?? '')) &&
      "An individual's name has at most 101 characters, on one line",
  ],
  [
    'PLA_0004_A',
    ({ product, offering, acquisition }) =>
      Boolean(product.place?.length) &&
      !(acquisition && (offering === CONTRACT || offering === ONT)) &&
      `No place is expected on [${offering}] in this kind of order`,
  ],
  ['APO_0005_A', ({ item, acquisition }) => item.appointment && !acquisition && 'No appointment is expected'],
  [
    'APO_0002_A',
    ({ item: { appointment } }) =>
      appointment &&
      !APPOINTMENT_ID.test(appointment.id) &&
      `Appointment [${appointment.id}] is not of the form OperationCode-ProductCode-Reference-ERDV`,
  ],
];

const CONTRACT_ITEM: Rule<Subject>[] = [
  [
    'PRO_0008_A',
    ({ order }) => order.productOrderItem.every(({ action }) => action === 'noChange') && 'The order changes nothing',
  ],
  ['AGR_0001_A', ({ product }) => !product.agreement?.[0]?.id && "The contract's agreement id is mandatory"],
  [
    'AGR_0002_A',
    ({ product }) =>
      product.agreement?.some(({ id }) => id !== ACCOUNT.agreementId) &&
      `The only agreement known is [${ACCOUNT.agreementId}]`,
  ],
  [
    'PAR_0001_A',
    ({ order }) =>
      order.relatedParty.some((party) => party.role === 'buyer' && !isOfType(party, 'organization')) &&
      'The buyer must be an organization',
  ],
  [
    'PAR_0003_A',
    ({ product, acquisition }) =>
      !acquisition &&
      !product.relatedParty?.some(({ role }) => role === 'operatorInterlocutor') &&
      `An operatorInterlocutor is mandatory on [${CONTRACT}]`,
  ],
  [
    'PLA_0001_A',
    ({ product, acquisition }) => acquisition && !product.place?.length && `A place is mandatory on [${CONTRACT}]`,
  ],
  [
    'PLA_0002_A',
    ({ product, acquisition }) =>
      acquisition &&
      !product.place?.some(({ role }) => role === 'deliveryAddress') &&
      `A deliveryAddress is mandatory on [${CONTRACT}]`,
  ],
];

/** The rules that need nothing but the order and the catalogue. A broken one rejects the order after its 201. */
export function brokenBusinessRule(order: CheckedOrder): string | undefined {
  const acquisition = order.productOrderSpecification === 'Acquisition';
  const subjects = order.productOrderItem.map((item) => ({
    order,
    item,
    product: item.product,
    offering: offeringOf(item),
    acquisition,
  }));
  const contracts = subjects.filter(({ offering }) => offering === CONTRACT);
  return (
    firstBroken(EVERY_ITEM, subjects) ??
    firstBroken(CONTRACT_ITEM, contracts) ??
    brokenPlaceRule(subjects.flatMap(({ product }) => product.place ?? []))
  );
}
