import { namesUsedBy, type Offering } from '#catalog';
import { DAY_MS, overlay, sentContent, type OrderContent, type OrderItem, type Plan } from '#model';
import { PROVIDERS_OWN } from '#planning';
import type { Suggested } from '../orders/proposal.js';

/**
 * An earlier order's content for a new one, with what the provider suggested. Visits are left out, because they were
 * booked for the earlier order, and so is a date that has passed or is about to.
 */
export function orderAgain(plan: Plan, suggested: Suggested, other: Offering | undefined, now: number): OrderContent {
  const { offering, place, retryDate } = suggested;
  // An alternative on which no offer is built can be ordered only in the provider's own terms.
  const inOwnTerms = !other && offering !== undefined;
  const content = inOwnTerms ? sentContent(plan) : plan.content;
  const items = content.productOrderItem.map(withoutVisit);
  const main = items.find(({ action }) => action === 'add' || action === 'modify') ?? items[0];
  const addressed = items.find(({ product }) => product?.place) ?? main;
  if (place && addressed) {
    const others = addressed.product?.place?.filter(({ role }) => role !== place.role) ?? [];
    addressed.product = { ...addressed.product, place: [place, ...others] };
  }
  if (main && inOwnTerms) main.productOffering = { id: offering, '@referredType': PROVIDERS_OWN };
  const date = [content.requestedCompletionDate, retryDate]
    .filter((each) => each !== undefined && Date.parse(each) > now + DAY_MS)
    .sort()
    .at(-1);
  return {
    ...content,
    requestedStartDate: Date.parse(content.requestedStartDate ?? '') > now ? content.requestedStartDate : undefined,
    requestedCompletionDate: date,
    productOrderItem: main && other ? onOffer(items, main, other, plan) : items,
  };
}

export function withOptions(content: OrderContent, providerOptions: OrderContent['providerOptions']): OrderContent {
  return providerOptions ? overlay(content, { providerOptions }) : content;
}

function withoutVisit({ appointment, requestedTimeSlot, ...item }: OrderItem): OrderItem {
  return { ...item, productOrderItem: item.productOrderItem?.map(withoutVisit) };
}

/** An offer is a whole line, so of items in the provider's terms only the product and the address are left. */
function onOffer(items: OrderItem[], main: OrderItem, { offer: { id }, build }: Offering, plan: Plan): OrderItem[] {
  if (plan.lines?.some(({ itemId }) => itemId === main.id)) {
    // What the new offer lacks has no field in which to clear it.
    const names = Object.values(namesUsedBy(build))
      .flat()
      .map((name) => name.toLowerCase());
    const productCharacteristic = main.product?.productCharacteristic?.filter(({ name }) =>
      names.includes(name.toLowerCase()),
    );
    const moved = { ...main, productOffering: { id }, product: { ...main.product, productCharacteristic } };
    return items.map((item) => (item === main ? moved : item));
  }
  const place = items.find(({ product }) => product?.place)?.product?.place;
  const product = { id: main.product?.id, place };
  return [{ id: '1', action: main.action, productOffering: { id }, product }];
}
