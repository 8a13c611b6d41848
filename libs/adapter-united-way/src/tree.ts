import type { OrderContent, OrderItem, Params } from '#model';

/** An item and the pointer to it in the canonical content. */
export interface Node {
  item: OrderItem;
  path: string;
}

/** Orange wants one tree of `bundles`. Its root is the contract, which holds what concerns the whole order. */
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
  // A stray item beside a real tree is the one to blame, wherever it stands in the list.
  return { nodes, tops, root: tops.find(({ item }) => childIds(item).length > 0) ?? tops[0] };
}

export function childIds(item: OrderItem): string[] {
  return (item.productOrderItemRelationship ?? [])
    .filter(({ relationshipType }) => relationshipType === 'bundles')
    .map(({ id }) => id);
}

/** A contract is a bundle also in a termination, which lists nothing below it. */
export function isBundle(item: OrderItem, { root }: Tree): boolean {
  return item === root?.item || childIds(item).length > 0;
}

/** The root comes first, so that what it says wins. */
export function rootFirst({ nodes, root }: Tree): Node[] {
  return root ? [root, ...nodes.filter((node) => node !== root)] : nodes;
}

/** Something the CRM wrote, and the item whose product carries it to Orange or the reason why none does. */
export type Routed<T> = { value: T; path: string } & (
  { to: string } | { to?: undefined; dropped: string; params?: Params }
);
