import { same, withoutGaps, type JsonObject } from '../common/json.js';
import { sentContent, type Order, type Plan } from '../order/order.js';
import type { Report } from '../order/report.js';

/**
 * An adapter cannot tell who placed an order, so it sets aside as `echoes` whatever a request of ours would have said.
 * If the provider opened the order, or it was adopted, the gateway sent no request. Those values are then news, and are
 * kept in `unmapped`.
 */
export function withUnsentEchoes({ id, origin, plan }: Order, report: Report): Report {
  if (origin === 'crm' && !plan.adopted) return report;
  const adopted = plan.adopted && {
    reference: report.reference === id ? undefined : report.reference,
    ...itemDifferences(plan, report),
  };
  return { ...report, unmapped: { ...report.echoes, ...adopted, ...report.unmapped } };
}

/**
 * An order shows its items' ids, actions, relationships and qualifications as they were written when it was adopted. This
 * gives those that the provider holds otherwise, by their canonical paths.
 */
function itemDifferences(plan: Plan, { items = [] }: Report): JsonObject {
  const written = sentContent(plan).productOrderItem;
  const byWireId = new Map(plan.links.map(({ wireId }, index) => [wireId, written[index]]));
  const differences = items.flatMap(({ id, item, relationships }) => {
    const ours = byWireId.get(id);
    if (!ours) return [];
    const theirs = withoutGaps({
      id,
      action: item?.action,
      productOrderItemRelationship: relationships?.map((each) => ({
        ...each,
        id: byWireId.get(each.id)?.id ?? each.id,
      })),
      productOfferingQualificationItem: item?.productOfferingQualificationItem,
    });
    return Object.entries(theirs)
      .filter(([name, value]) => !same(value, ours[name as keyof typeof theirs] ?? []))
      .map(([name, value]) => [`productOrderItem[${ours.id}].${name}`, value] as const);
  });
  return Object.fromEntries(differences);
}
