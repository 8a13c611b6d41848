import {
  CUSTOMERS_ROLES,
  providerItems,
  sentContent,
  unlessEmpty,
  viewOrder,
  type Order,
  type Product,
  type ProductReport,
  type ProviderItem,
} from '#model';
import type { InstalledProduct } from './installed-product.js';

// What orders and providers' inventories say of products, in one form.

function described(product: Product | undefined): Omit<InstalledProduct, 'id'> {
  const reliedOn = product?.productRelationship?.find(({ relationshipType }) => relationshipType === 'reliesOn')
    ?.product.id;
  const { productSerialNumber, billingAccount, productPrice, productTerm, realizingResource, realizingService } =
    product ?? {};
  return {
    name: product?.name,
    attributes: { productSerialNumber, billingAccount, productPrice, productTerm, realizingResource, realizingService },
    productOffering: product?.productOffering,
    productSpecification: product?.productSpecification,
    characteristics: product?.productCharacteristic,
    place: product?.place,
    parent: reliedOn === undefined ? undefined : { id: reliedOn, link: 'reliesOn' },
  };
}

export function fromReport(report: Omit<ProductReport, 'ours'>, at: number | undefined): InstalledProduct {
  const { id, status, description, startDate, relatedParty = [] } = report;
  // A customer is erased through an order, and this product may never have one.
  const reportedParties = unlessEmpty(relatedParty.filter(({ role = 'customer' }) => !CUSTOMERS_ROLES.includes(role)));
  const terminationDate =
    report.terminationDate ?? (status === 'terminated' && at !== undefined ? new Date(at).toISOString() : undefined);
  return { ...described(report), id, status, description, startDate, terminationDate, reportedParties, at };
}

/** The products of a completed order, as far as the provider has given their ids. */
export function fromOrder(order: Order): InstalledProduct[] {
  const items = providerItems(order, 'completed');
  const byId = new Map(items.flatMap((item) => (item.added ? [] : [[item.ordered.id, item] as const])));
  const byWireId = new Map(items.map((item) => [item.wireId, item]));
  const parents = new Map<ProviderItem, InstalledProduct['parent']>();
  for (const item of items) {
    for (const { id, relationshipType: link } of item.ordered.productOrderItemRelationship ?? []) {
      const other = (item.added ? byWireId : byId).get(id);
      const [parent, child] = link === 'bundles' ? [item, other] : [other, item];
      const parentId = parent?.current.product?.id;
      if (child && parentId && link !== 'replaces' && (link === 'bundles' || !parents.has(child)))
        parents.set(child, { id: parentId, link });
    }
  }

  const { completionDate } = viewOrder(order);
  const { relatedParty = [] } = sentContent(order.plan);
  const updates: InstalledProduct[] = [];
  for (const item of items) {
    const { action, product, productOffering } = item.current;
    // What another operator's order adds is that operator's.
    if (item.state !== 'completed' || product?.id === undefined || (order.origin === 'provider' && action !== 'delete'))
      continue;
    const said = described(product);
    const parent = parents.get(item) ?? said.parent;
    const isNewLine = action === 'add' && !parent;
    const list = [...relatedParty, ...(product.relatedParty ?? [])].filter(({ role }) => role !== 'donor');
    const line = order.plan.lines?.find(({ itemId }) => itemId === item.itemId);
    updates.push({
      ...said,
      id: product.id,
      parent,
      productOffering,
      status: action === 'delete' ? 'terminated' : product.status === 'pendingActive' ? 'pendingActive' : 'active',
      startDate: action === 'add' ? completionDate : undefined,
      terminationDate: action === 'delete' ? completionDate : undefined,
      parties: isNewLine ? { list, orderId: order.id } : undefined,
      offer: isNewLine ? line?.offer : undefined,
      orders: [{ productOrderId: order.id, orderItemId: item.itemId, orderItemAction: action }],
      at: order.progress.status.final?.at,
    });
  }
  // A change may leave the root out, and still moves the line to another offer.
  for (const { rootId, itemId, offer } of order.plan.lines ?? []) {
    if (rootId)
      updates.push({
        id: rootId,
        offer,
        orders: [
          {
            productOrderId: order.id,
            orderItemId: itemId,
            orderItemAction: order.plan.orderType === 'terminate' ? 'delete' : 'modify',
          },
        ],
      });
  }
  return updates;
}
