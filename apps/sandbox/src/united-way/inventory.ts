import { randomBytes } from 'node:crypto';
import { CONTRACT } from './catalogue.js';
import { offeringOf, type Item, type ProductOrder, type UnitedWay } from './model.js';
import { firstBroken, type Rule } from './rules.js';

/** An access, kept under the id of its contract product. */
interface Line {
  terminated: boolean;
  /** Product ids by offering. */
  products: Record<string, string | undefined>;
}

interface Subject {
  item: Item;
  line: Line;
  installedId: string | undefined;
}

/** No business rule covers an unknown product, so it gets the API's code for a missing resource. */
const NOT_FOUND = '060';

const RULES: Rule<Subject>[] = [
  ['PRO_0008_A', ({ item, line }) => line.terminated && `Action ${item.action} is not valid: the access is terminated`],
  [
    'PRO_0008_A',
    ({ item, installedId }) =>
      item.action === 'add' && installedId && `Action add is not valid: the access already has [${offeringOf(item)}]`,
  ],
  [
    NOT_FOUND,
    ({ item, installedId }) =>
      item.action !== 'add' &&
      (!installedId || (item.product.id ?? installedId) !== installedId) &&
      `The access has no product [${item.product.id ?? ''}] of [${offeringOf(item)}]`,
  ],
];

function lines(kit: UnitedWay): Map<string, Line> {
  return kit.table('lines');
}

function lineId(order: ProductOrder): string {
  return order.productOrderItem.find((item) => offeringOf(item) === CONTRACT)?.product.id ?? '';
}

function deliverable(order: ProductOrder): Item[] {
  return order.productOrderItem.filter(({ state }) => state !== 'cancelled');
}

export function brokenInventoryRule(kit: UnitedWay, order: ProductOrder): string | undefined {
  if (order.productOrderSpecification === 'Acquisition') return undefined;
  const line = lines(kit).get(lineId(order));
  if (!line) return `${NOT_FOUND} No access has the product id [${lineId(order)}]`;
  return firstBroken(
    RULES,
    deliverable(order).map((item) => ({ item, line, installedId: line.products[offeringOf(item)] })),
  );
}

export function assignProductIds(kit: UnitedWay, order: ProductOrder): void {
  const line = lines(kit).get(lineId(order));
  for (const item of deliverable(order)) {
    if (item.action === 'add') item.product.id = randomBytes(16).toString('hex');
    else item.product.id ??= line?.products[offeringOf(item)];
  }
}

export function install(kit: UnitedWay, order: ProductOrder): void {
  const line = lines(kit).get(lineId(order)) ?? { terminated: false, products: {} };
  for (const item of deliverable(order)) {
    line.products[offeringOf(item)] = item.action === 'delete' ? undefined : item.product.id;
  }
  line.terminated = order.productOrderSpecification === 'Termination';
  lines(kit).set(lineId(order), line);
}

export function installed(kit: UnitedWay, contractId: string): { id: string; offering: string }[] {
  const line = lines(kit).get(contractId);
  if (!line || line.terminated) return [];
  return Object.entries(line.products).flatMap(([offering, id]) => (id === undefined ? [] : { id, offering }));
}
