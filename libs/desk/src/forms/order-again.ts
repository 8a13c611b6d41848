import { DAY_MS, overlay, sentContent, type OrderContent, type OrderItem, type Plan } from '#model';
import type { Suggested } from '../orders/proposal.js';

/**
 * An earlier order's content for a new one, with what the provider suggested. Visits are left out, because they were
 * booked for the earlier order, and so is a date that has passed or is about to.
 */
export function orderAgain(plan: Plan, suggested: Suggested, offerId: string | undefined, now: number): OrderContent {
  const { offering, place, retryDate } = suggested;
  // An alternative on which no offer is built can be ordered only in the provider's own terms.
  const inOwnTerms = offerId === undefined && offering !== undefined;
  const content = inOwnTerms ? sentContent(plan) : plan.content;
  const items = content.productOrderItem.map(withoutVisit);
  const main = items.find(({ action }) => action === 'add' || action === 'modify') ?? items[0];
  const addressed = items.find(({ product }) => product?.place) ?? main;
  if (place && addressed) {
    const others = addressed.product?.place?.filter(({ role }) => role !== place.role) ?? [];
    addressed.product = { ...addressed.product, place: [place, ...others] };
  }
  if (main && inOwnTerms) main.productOffering = { id: offering };
  const date = [content.requestedCompletionDate, retryDate]
    .filter((each) => each !== undefined && Date.parse(each) > now + DAY_MS)
    .sort()
    .at(-1);
  return {
    ...content,
    requestedStartDate: undefined,
    requestedCompletionDate: date,
    productOrderItem: main && offerId !== undefined ? onOffer(items, main, offerId, plan) : items,
  };
}

export function withOptions(content: OrderContent, providerOptions: OrderContent['providerOptions']): OrderContent {
  return providerOptions ? overlay(content, { providerOptions }) : content;
}

function withoutVisit({ appointment, requestedTimeSlot, ...item }: OrderItem): OrderItem {
  return { ...item, productOrderItem: item.productOrderItem?.map(withoutVisit) };
}

/** An offer is a whole line, so of items in the provider's terms only the product and the address are left. */
function onOffer(items: OrderItem[], main: OrderItem, id: string, plan: Plan): OrderItem[] {
  if (plan.lines?.some(({ itemId }) => itemId === main.id))
    return items.map((item) => (item === main ? { ...item, productOffering: { id } } : item));
  const place = items.find(({ product }) => product?.place)?.product?.place;
  const product = { id: main.product?.id, place };
  return [{ id: '1', action: main.action, productOffering: { id }, product }];
}
