import { isAlwaysPart } from '#inventory';
import type { OrderContent, OrderItem, OrderType } from '#model';
import { topItems } from './items.js';
import { productOf, type NamedLines } from './named-lines.js';

/** The type of an order that states none. It follows from its actions, and from what its products are on their lines. */
export function inferOrderType({ relatedParty, productOrderItem: items }: OrderContent, lines: NamedLines): OrderType {
  if (relatedParty?.some(({ role }) => role === 'donor')) return 'switch';
  // An action that was not understood is blank, and must not make a change of a new line.
  const actions = new Set<string>(items.map(({ action }) => action).filter(Boolean));
  const hasOnly = (...allowed: string[]): boolean => [...actions].every((action) => allowed.includes(action));
  if (hasOnly('add')) return actions.size > 0 && buildsOnLiveLine(items, lines) ? 'change' : 'new';
  if (!hasOnly('delete', 'noChange')) return 'change';

  const roles = items.filter(({ action }) => action === 'delete').map((item) => lines.roleOf(item));
  if (roles.includes('line')) return 'terminate';
  return hasOnly('delete') && roles.includes(undefined) ? 'terminate' : 'change';
}

/** Whether the items are devices or options for an installed product. Anything else with an address is a new line. */
function buildsOnLiveLine(items: readonly OrderItem[], lines: NamedLines): boolean {
  const tops = topItems(items);
  const hasAddress = items.some(({ product }) => product?.place?.some(({ role }) => role === 'installationAddress'));
  return (
    tops.length > 0 &&
    tops.every(({ product }) => product?.productRelationship?.some((link) => link.relationshipType === 'reliesOn')) &&
    (!hasAddress || tops.every((item) => isAlwaysPart(productOf(item), lines.knowledge)))
  );
}
