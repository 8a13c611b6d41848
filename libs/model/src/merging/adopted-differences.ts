import { fullName, type OrderItem, type Party } from '../order/content.js';
import { productsOf, sentContent, type Order } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import { isElsewhere } from '../searching/sites.js';
import { wordsOf } from '../searching/words.js';
import { isCustomer } from '../viewing/parties.js';
import { providerItems, type ProviderItem } from '../viewing/provider-items.js';
import { drop, raise } from '../waiting/attention-items.js';
import { orderAttention } from '../waiting/attention-messages.js';
import { counterpartIn, sameValue } from './characteristics.js';
import { objectOf, valuesOf } from './stamped-values.js';

/**
 * Tells a person if the provider holds another customer, address, offer or line than an adopted order was written with.
 * A mistyped id would otherwise give this order another customer's line.
 */
export function noteAdoptedDifferences(order: Order): Progress {
  const { plan, progress } = order;
  if (!plan.adopted) return progress;
  const written = providerItems(order, 'inProgress').filter(({ added }) => !added);
  const differences = [
    ...(hasOtherCustomer(order) ? ['customer'] : []),
    ...(written.some(hasOtherAddress) ? ['address'] : []),
    ...(written.some((item) => hasOtherOffer(item) || isLeftOut(item, progress)) ? ['offer'] : []),
    ...(written.some((item) => isOnOtherLine(item, order)) ? ['line'] : []),
  ];
  if (differences.length === 0) return drop(progress, ({ code }) => code === 'adoptedDiffers');
  const item = orderAttention('adoptedDiffers', { providerOrderId: progress.providerOrderId ?? '', differences });
  return raise(progress, { ...item, subject: 'adopted' });
}

/** Two spellings of one name have all the words of the shorter one in common. */
function hasOtherCustomer({ plan, progress }: Order): boolean {
  const changed = (objectOf(progress.details)?.changedParties ?? []) as Party[];
  const [ours = [], theirs = []] = [
    sentContent(plan).relatedParty ?? [],
    [...changed, ...valuesOf(progress.parties)],
  ].map((parties) => wordsOf(fullName(parties.find(isCustomer) ?? {}) ?? ''));
  return !ours.every((word) => theirs.includes(word)) && !theirs.every((word) => ours.includes(word));
}

function hasOtherAddress({ ordered, current }: ProviderItem): boolean {
  const [ours, theirs] = [ordered, current].map(({ product }: OrderItem) =>
    product?.place?.find(({ role }) => role === 'installationAddress'),
  );
  return ours !== undefined && theirs !== undefined && isElsewhere(ours, theirs);
}

function hasOtherOffer({ wireId, ordered, current }: ProviderItem): boolean {
  const held = counterpartIn(current.product?.productCharacteristic);
  return (
    wireId.startsWith('unmatched-') ||
    ordered.productOffering?.id !== current.productOffering?.id ||
    (ordered.product?.productCharacteristic ?? []).some((each) => !sameValue(each.value, held(each)?.value))
  );
}

/** The provider has listed the order's items with their offerings, and this is not among them. */
function isLeftOut({ wireId }: ProviderItem, { items = [] }: Progress): boolean {
  const isListed = items.some(({ attributes }) => objectOf(attributes)?.productOffering !== undefined);
  return isListed && !items.some((item) => item.wireId === wireId);
}

function isOnOtherLine({ ordered, current }: ProviderItem, order: Order): boolean {
  const id = current.product?.id;
  return ordered.product?.id !== undefined && id !== undefined && !productsOf(order).includes(id);
}
