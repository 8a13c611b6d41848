import { providerItems, stateOf, withProvidersIds, type Order, type ProductReport, type Report } from '#model';

/**
 * What a product's notification tells the order that made it: the id of an item that has none yet. A device that is
 * swapped later may name the same item, whose product it is not.
 */
export function namingReport(order: Order, wireId: string, product: ProductReport): Report | undefined {
  const { id: productId, productOffering, productSpecification } = product;
  const report = {
    items: [{ id: wireId, productId, attributes: { productOffering }, product: { productSpecification } }],
  };
  const plan = withProvidersIds(order, report);
  const item = providerItems({ ...order, plan }, stateOf(order.progress)).find((each) => each.wireId === wireId);
  const isUnnamed = item
    ? item.current.action === 'add' && item.current.product?.id === undefined
    : plan !== order.plan;
  return order.origin === 'crm' && isUnnamed ? report : undefined;
}
