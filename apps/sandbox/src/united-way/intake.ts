import { readFields } from '../kit/index.js';
import { ACCOUNT } from './account.js';
import { SPECIFICATIONS } from './catalogue.js';
import { fieldReply, refuse } from './errors.js';
import { checkItems } from './item-tree.js';
import { firstBroken, type Rule } from './rules.js';
import { orderSchema, orderTakingNote, type OrderRequest } from './schema.js';

const REFERENCE = /^\S{1,30}$/;

function references(order: OrderRequest): string[] {
  return order.externalIdentifier
    .filter(({ externalIdentifierType }) => externalIdentifierType === 'customerIdentifier')
    .map(({ id }) => id);
}

/** Refused at once, with a 400: without these there is no order to reject. The other rules reject it later. */
const ENVELOPE_RULES: Rule<OrderRequest>[] = [
  ['PRO_0001_A', (order) => !order.productOrderSpecification && 'productOrderSpecification is mandatory'],
  [
    'PRO_0004_A',
    ({ productOrderSpecification: name = '' }) =>
      !SPECIFICATIONS.includes(name) && `productOrderSpecification [${name}] is none of ${SPECIFICATIONS.join(', ')}`,
  ],
  ['PRO_0002_A', (order) => references(order).length === 0 && 'A customerIdentifier is mandatory'],
  ['PRO_0003_A', (order) => references(order).length > 1 && 'Only one customerIdentifier is allowed'],
  [
    'PRO_0006_A',
    (order) =>
      !references(order).every((id) => REFERENCE.test(id)) &&
      'A customerIdentifier has at most 30 characters, no space',
  ],
  [
    'PRO_0007_A',
    ({ note }) =>
      !note.every((each) => orderTakingNote.safeParse(each).success) &&
      'A note needs an author, a date, a text and the type OrderTakingNote',
  ],
  ['PAR_0002_A', ({ relatedParty }) => !relatedParty.some(({ role }) => role === 'buyer') && 'A buyer is mandatory'],
];

export function readOrder(body: unknown): { request: OrderRequest; reference: string } {
  const request = readFields(orderSchema, body, fieldReply);
  const broken = firstBroken(ENVELOPE_RULES, [request]);
  if (broken) refuse('invalidField', broken);
  const stranger = request.relatedParty.find(({ id, role }) => role === 'buyer' && id !== ACCOUNT.buyerId);
  if (stranger) refuse('wrongBuyer', `This client cannot order for the buyer ${stranger.id}`);
  checkItems(request);
  return { request, reference: references(request)[0] ?? '' };
}
