import type { OrderContent, OrderItem, Params } from '#model';

/** An item and the pointer to it in the canonical content. */
export interface Node {
  item: OrderItem;
  path: string;
}

/** Orange wants the items as one tree, linked by `bundles`. The root is the contract, which holds order-wide data. */
export interface Tree {
  nodes: Node[];
  /** Items that nothing bundles. In a valid order there is exactly one. */
  tops: Node[];
  root: Node | undefined;
}

export function treeOf(content: OrderContent): Tree {
  const nodes = content.productOrderItem.map((item, index) => ({ item, path: `/productOrderItem/${index}` }));
  const bundled = new Set(content.productOrderItem.flatMap(childIds));
  const tops = nodes.filter(({ item }) => !bundled.has(item.id));
  // Prefer a top item with children as the root, so that a stray item gets the fault even if it is listed first.
  return { nodes, tops, root: tops.find(({ item }) => childIds(item).length > 0) ?? tops[0] };
}

export function childIds(item: OrderItem): string[] {
  return (item.productOrderItemRelationship ?? [])
    .filter(({ relationshipType }) => relationshipType === 'bundles')
    .map(({ id }) => id);
}

/** The contract item always counts as a bundle, even in a termination, where it has no children. */
export function isBundle(item: OrderItem, { root }: Tree): boolean {
  return item === root?.item || childIds(item).length > 0;
}

/** The nodes with the root first, so that the root's values take precedence. */
export function rootFirst({ nodes, root }: Tree): Node[] {
  return root ? [root, ...nodes.filter((node) => node !== root)] : nodes;
}

/** A value from the CRM, with either the id of the item that carries it to Orange (`to`) or why it is dropped. */
export type Routed<T> = { value: T; path: string } & (
  { to: string } | { to?: undefined; dropped: string; params?: Params }
);
