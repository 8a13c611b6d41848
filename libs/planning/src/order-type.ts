import type { OrderContent, OrderItem, OrderType } from '#model';

export function inferOrderType({ relatedParty, productOrderItem }: OrderContent): OrderType {
  if (relatedParty?.some(({ role }) => role === 'donor')) return 'switch';
  // An action that was not understood is blank, and must not make a change of a new line.
  const actions = new Set<string>(productOrderItem.map(({ action }) => action).filter(Boolean));
  if (actions.size > 1) return 'change';
  if (actions.has('add')) return buildsOnLiveLine(productOrderItem) ? 'change' : 'new';
  return actions.has('delete') ? 'terminate' : actions.size === 0 ? 'new' : 'change';
}

/** Whether the items are devices or options for an installed product. A new line has an address. */
export function buildsOnLiveLine(items: readonly OrderItem[]): boolean {
  const ties = items.flatMap(({ id, productOrderItemRelationship: others = [] }) =>
    others.map((other) => (other.relationshipType === 'bundles' ? other.id : id)),
  );
  const tops = items.filter(({ id }) => !ties.includes(id));
  return (
    tops.length > 0 &&
    tops.every(({ product }) => product?.productRelationship?.some((link) => link.relationshipType === 'reliesOn')) &&
    !items.some(({ product }) => product?.place?.some(({ role }) => role === 'installationAddress'))
  );
}
