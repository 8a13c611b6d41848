import { same } from '../common/json.js';
import { sentContent, type Order, type Plan } from '../order/order.js';
import type { Report } from '../order/report.js';
import { objectOf } from './stamped-values.js';

/** The `watch.askedAt` of an adopted order that we have not read yet. It makes a poll due at once. */
export const NEVER_ASKED = 0;

/**
 * An adopted order was placed outside the gateway, so the provider knows it by a reference and item ids that we did not
 * choose. This learns them from a report. Our item is matched to the reported one that has the same action and the same
 * offering, or failing that the same specification.
 */
export function withProvidersIds({ plan, progress }: Order, { reference, items = [] }: Report): Plan {
  if (!plan.adopted) return plan;
  const ours = sentContent(plan).productOrderItem;
  const offerings = new Map([
    ...(progress.items ?? []).map(({ wireId, attributes }) => [wireId, objectOf(attributes)?.productOffering] as const),
    ...items.flatMap(({ id, attributes }) =>
      attributes?.productOffering ? [[id, attributes.productOffering] as const] : [],
    ),
  ]) as Map<string, { id: string } | undefined>;
  const wireIds = plan.links.map(({ wireId }) => wireId);
  const isMatched = (index: number): boolean =>
    offerings.get(wireIds[index] ?? '')?.id === ours[index]?.productOffering?.id;

  for (const { id, item, attributes, product } of items) {
    const holder = wireIds.indexOf(id);
    const isOtherAction = holder >= 0 && item !== undefined && item.action !== ours[holder]?.action;
    if (holder >= 0 && isMatched(holder) && !isOtherAction) continue;
    const specification = product?.productSpecification?.id;
    const specificationOf = (index: number): string | undefined => ours[index]?.product?.productSpecification?.id;
    const free = ours.flatMap(({ action }, each) =>
      action === (item?.action ?? action) && !isMatched(each) ? each : [],
    );
    const offering = attributes?.productOffering?.id;
    const alike = free.filter((each) => specification !== undefined && specificationOf(each) === specification);
    const index =
      free.find((each) => offering !== undefined && ours[each]?.productOffering?.id === offering) ??
      (alike.includes(holder) ? holder : alike[0]);
    if (index === undefined) {
      // The provider uses this id for a different item, so our item must give the id up until its own turns up.
      if (isOtherAction || (specification !== undefined && specificationOf(holder) !== undefined))
        wireIds[holder] = `unmatched-${holder + 1}`;
      continue;
    }
    if (holder >= 0) wireIds[holder] = wireIds[index] ?? '';
    wireIds[index] = id;
  }
  const links = plan.links.map((link, index) => ({ ...link, wireId: wireIds[index] ?? link.wireId }));
  const adopted = { reference: reference ?? plan.adopted.reference };
  return same([links, adopted], [plan.links, plan.adopted]) ? plan : { ...plan, links, adopted };
}
