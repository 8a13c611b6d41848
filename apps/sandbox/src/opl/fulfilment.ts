import { BUYER, CATALOGUE, isService, RIVAL } from './catalogue.js';
import { activeProducts, install, type Line, newLine } from './lines.js';
import { deliveryTime, type Item, liveItems, type OplKit, type OplOrder } from './order.js';
import type { LineChange } from './products.js';
import { kindOf } from './rules.js';
import { withValue } from './schema.js';

function endLine(line: Line): LineChange {
  const removed = activeProducts(line);
  for (const product of removed) product.status = 'terminated';
  return { line, created: [], removed, modified: [] };
}

function applyItem(kit: OplKit, order: OplOrder, item: Item, change: LineChange): void {
  const kind = kindOf(item);
  // An additional task is a technician's visit, and leaves nothing on the line.
  if (kind === 'task') return;
  const { id, characteristic = [], productSpecification } = item.product;
  const specification = productSpecification?.id ?? CATALOGUE[kind].ids[0];
  const startDate = deliveryTime(order);
  const product =
    change.line.products.find((each) => each.id === id) ??
    install(kit, change.line, { kind, offering: item.productOffering.id, specification, characteristic, startDate });
  const orderItemAction = item.action === 'modify' ? 'change' : item.action;
  product.orderItems.push({ orderId: order.id, orderItemId: item.id, orderItemAction });
  if (item.action === 'add') {
    item.product = { ...item.product, id: product.id, characteristic: product.characteristic };
    change.created.push(product);
  } else if (item.action === 'modify') {
    for (const { name, value } of characteristic)
      product.characteristic = withValue(product.characteristic, name, value);
    product.offering = item.productOffering.id;
    change.modified.push(product);
  } else {
    product.status = 'terminated';
    change.removed.push(product);
  }
}

/** The services move to the other operator, under new product ids but with the same linkId and remoteId. */
function handOver(kit: OplKit, { line, removed }: LineChange): void {
  const theirs = newLine(kit, RIVAL, line.placeId);
  for (const { kind, offering, specification, characteristic } of removed) {
    if (isService(kind)) install(kit, theirs, { kind, offering, specification, characteristic });
  }
}

/** Does to the inventory what the order asks, and writes the new products' ids into its items. */
export function fulfil(kit: OplKit, order: OplOrder, installed: Line | undefined): LineChange {
  const { process, foreign } = order.data;
  const migratesToUs = process === 'migration' && !foreign;
  // What such a migration deletes is the donor's, and ends with the donor's line.
  const items = liveItems(order).filter(({ action }) => !migratesToUs || action !== 'delete');
  const takenOver = installed && migratesToUs;
  if (takenOver) endLine(installed);
  const placeId = items.find((item) => kindOf(item) === 'access')?.product.place?.id ?? '';
  const line = installed && !takenOver ? installed : newLine(kit, BUYER, placeId);
  if (line !== installed) line.firstOrderId = order.id;

  const change: LineChange = { line, created: [], removed: [], modified: [] };
  for (const item of items) applyItem(kit, order, item, change);
  // Devices go with the services they hang on, whether the order names them or not.
  if (process === 'termination' || foreign) change.removed.push(...endLine(line).removed);
  if (foreign) handOver(kit, change);
  return change;
}
