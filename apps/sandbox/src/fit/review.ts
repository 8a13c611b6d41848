import { BUYER, hasUnknownOffering } from './catalogue.js';
import { agreementOf, namesProduct } from './conformance.js';
import { installedId, Inventory, isLine, type Line } from './inventory.js';
import { MESSAGES } from './messages.js';
import type { FitOrder, OrderResource, Seller } from './model.js';
import type { Item, Message } from './schemas.js';

function hasOurContract(resource: OrderResource): boolean {
  const contract = agreementOf(resource, 'buyerServiceContract');
  return contract?.businessId === BUYER.contractId && contract.engagedParty?.[0]?.businessId === BUYER.id;
}

/** A new order brings one line, a change leaves one, and a termination ends at most one. */
function isAboutOneLine({ category, productOrderItem }: OrderResource, line: Line | undefined): boolean {
  const items = productOrderItem.filter((item) => isLine(item, line));
  const count = (action: Item['action']): number => items.filter((item) => item.action === action).length;
  if (category === 'new') return items.length === 1;
  const isReplaced = items.length === 2 && count('add') === 1 && count('delete') === 1;
  if (category === 'termination') return items.length <= 1;
  return isReplaced || (items.length <= 1 && count('add') + count('delete') === 0);
}

/** The business validation between `acknowledged` and `accepted`. Reserves the line, or says why not. */
export function review(seller: Seller, order: FitOrder): Message | undefined {
  const inventory = new Inventory(seller);
  const { resource } = order.data;
  const isNew = resource.category === 'new';
  const naming = resource.productOrderItem.filter(namesProduct);
  const related = (resource.productOrderRelationship ?? [])
    .flatMap(({ productOrder }) => productOrder)
    .map(({ id }) => seller.orders.get(id));
  const followed = related.find((earlier) => earlier?.state === 'readyForActivation');
  const named = naming.map((item) => inventory.lineOf(item.product));
  const line =
    named.find(Boolean) ??
    inventory.underContract(agreementOf(resource, 'singleContract')?.businessId) ??
    inventory.line(followed?.data.accessLineId);

  const isUnknown = (item: Item): boolean => {
    if (item.product?.id !== undefined) return !inventory.lineOf(item.product);
    // A switch may give the line id of another operator's line.
    return item.action !== 'add' && !installedId(item, inventory.lineOf(item.product));
  };

  const checks: [broken: boolean, Message][] = [
    [!hasOurContract(resource), MESSAGES.unknownContract],
    [resource.productOrderItem.some(hasUnknownOffering), MESSAGES.unknownOffering],
    [related.includes(undefined), MESSAGES.unknownOrder],
    [naming.some(isUnknown) || (!isNew && !line), MESSAGES.unknownProduct],
    [new Set(named).size > 1 || !isAboutOneLine(resource, line), MESSAGES.noLine],
    [isNew && line?.active === true, MESSAGES.lineInService],
    [line !== undefined && inventory.openOrderOn(line) !== undefined, MESSAGES.openOrder],
  ];
  const objection = checks.find(([broken]) => broken)?.[1];
  if (!objection) inventory.reserve(order, line?.accessLineId ?? naming[0]?.product?.accessLineId);
  return objection;
}
