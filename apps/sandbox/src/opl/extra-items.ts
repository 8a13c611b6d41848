import { CATALOGUE, type Kind } from './catalogue.js';
import { notifyItems } from './notifications.js';
import { type Item, liveItems, type OplKit, type OplOrder } from './order.js';
import { adds } from './rules.js';
import { withValue } from './schema.js';

function addItem(order: OplOrder, kind: Kind): Item {
  const items = order.data.resource.orderItem;
  const access = items.find((each) => adds(each, 'access'));
  const item: Item = {
    '@type': 'OrderItem',
    id: String(Math.max(...items.map(({ id }) => Number(id))) + 1),
    action: 'add',
    state: 'inprogress',
    quantity: '1',
    productOffering: { id: CATALOGUE[kind].offerings[0], '@referredType': 'ProductOffering' },
    product: {
      '@type': 'Product',
      productSpecification: { id: CATALOGUE[kind].ids[0], version: '1', '@referredType': 'ProductSpecification' },
    },
    orderItemRelationship: access && [{ '@type': 'OrderItemRelationship', id: access.id, type: 'RELIES_ON' }],
    appointment: items.find(({ appointment }) => appointment)?.appointment,
  };
  items.push(item);
  return item;
}

/** The technician fits an external ONT, unless one was ordered. A CPE then no longer acts as one. */
export function addOnt(kit: OplKit, order: OplOrder): void {
  if (liveItems(order).some((item) => adds(item, 'terminal'))) return;
  const cpes = liveItems(order).filter((item) => adds(item, 'cpe'));
  for (const { product } of cpes) product.characteristic = withValue(product.characteristic, 'accessTerminal', 'false');
  notifyItems(kit, order, [...cpes, addItem(order, 'terminal')]);
}

function swapOnt(order: OplOrder): Item[] {
  const onts = liveItems(order).filter((item) => adds(item, 'terminal'));
  for (const item of onts) item.state = 'cancelled';
  return [...onts, addItem(order, 'injector')];
}

export function replaceOnt(kit: OplKit, order: OplOrder): void {
  notifyItems(kit, order, swapOnt(order));
}

/** Only the order's completion shows it. An order with no ONT is given one to replace. */
export function replaceOntSilently(order: OplOrder): void {
  if (!liveItems(order).some((item) => adds(item, 'terminal'))) addItem(order, 'terminal');
  swapOnt(order);
}
