import { MAX_ITEMS } from '#dto';
import { allItems, type Fault, type OrderContent, type OrderItem } from '#model';
import type { Expansion } from './expansion/expansion.js';

interface Located {
  item: OrderItem;
  path: string;
}

export function locateItems(items: readonly OrderItem[] = [], parent = '', found: Located[] = []): Located[] {
  items.forEach((item, index) => {
    const path = `${parent}/productOrderItem/${index}`;
    found.push({ item, path });
    locateItems(item.productOrderItem, path, found);
  });
  return found;
}

/** `existing` are the ids of items outside the list to which a relationship may point. */
export function itemFaults(
  items: readonly OrderItem[] | undefined,
  existing: ReadonlySet<string> = new Set(),
): Fault[] {
  const located = locateItems(items);
  if (located.length > MAX_ITEMS) {
    return [
      {
        path: '/productOrderItem',
        code: 'tooMany',
        params: { count: located.length, limit: MAX_ITEMS },
        message: `There are ${located.length} items; the limit is ${MAX_ITEMS}.`,
      },
    ];
  }
  const faults: Fault[] = [];
  const byId = new Map<string, Located>();
  for (const entry of located) {
    const { id, requestedTimeSlot: slot } = entry.item;
    if (id && byId.has(id))
      faults.push({
        path: `${entry.path}/id`,
        code: 'duplicateId',
        params: { itemId: id },
        message: `An earlier item has the id "${id}" too.`,
      });
    else byId.set(id, entry);
    faults.push(...slotFaults(slot, entry.path));
  }
  for (const { item, path } of located) {
    item.productOrderItemRelationship?.forEach(({ id }, index) => {
      if (!id || byId.has(id) || existing.has(id)) return;
      const message = `No item has the id "${id}".`;
      faults.push({
        path: `${path}/productOrderItemRelationship/${index}/id`,
        code: 'danglingRelationship',
        params: { itemId: id },
        message,
      });
    });
  }
  return [...faults, ...loops(byId)];
}

export function slotFaults(slot: OrderItem['requestedTimeSlot'], parent: string): Fault[] {
  if (!slot?.endDateTime || slot.startDateTime < slot.endDateTime) return [];
  return [
    {
      path: `${parent}/requestedTimeSlot/endDateTime`,
      code: 'emptyTimeSlot',
      message: 'The slot must end after it starts.',
    },
  ];
}

/** Finds cycles of relationships. Each type is searched separately, as a part may rely on the bundle that holds it. */
function loops(byId: ReadonlyMap<string, Located>): Fault[] {
  const faults: Fault[] = [];
  const types = new Set(
    [...byId.values()].flatMap(({ item }) => item.productOrderItemRelationship?.map((to) => to.relationshipType) ?? []),
  );
  for (const type of types) {
    const visited = new Map<string, 'entered' | 'left'>();
    const visit = ({ item, path }: Located): void => {
      if (visited.has(item.id)) return;
      visited.set(item.id, 'entered');
      item.productOrderItemRelationship?.forEach(({ id, relationshipType }, index) => {
        const target = id && relationshipType === type ? byId.get(id) : undefined;
        if (target && visited.get(id) === 'entered') {
          const message = `The ${type} relationships go round in a circle: "${item.id}" leads back to "${id}".`;
          faults.push({
            path: `${path}/productOrderItemRelationship/${index}/id`,
            code: 'circularRelationship',
            params: { relationshipType: type, itemId: item.id, otherItemId: id },
            message,
          });
        } else if (target) visit(target);
      });
      if (type === 'bundles') locateItems(item.productOrderItem, path).forEach(visit);
      visited.set(item.id, 'left');
    };
    byId.forEach(visit);
  }
  return faults;
}

/**
 * TMF622 allows nested items, and an offering on the product. This gives adapters a flat list with each offering on its
 * item. Undefined if the order already has that form.
 */
export function flatten(content: OrderContent): Expansion | undefined {
  const isPlain = (item: OrderItem): boolean =>
    !item.productOrderItem && (!!item.productOffering || !item.product?.productOffering);
  if (content.productOrderItem.every(isPlain)) return undefined;
  const located = locateItems(content.productOrderItem);
  const productOrderItem = located.map(({ item: { productOrderItem: parts = [], ...item } }) => {
    const stated = item.productOrderItemRelationship ?? [];
    const implied = parts
      .filter(({ id }) => !stated.some((to) => to.id === id && to.relationshipType === 'bundles'))
      .map(({ id }) => ({ id, relationshipType: 'bundles' as const }));
    return {
      ...item,
      productOffering: item.productOffering ?? item.product?.productOffering,
      productOrderItemRelationship: stated.length + implied.length > 0 ? [...stated, ...implied] : undefined,
    };
  });
  const pointer = (path: string): string => {
    const [, index, rest = ''] = /^\/productOrderItem\/(\d+)(.*)$/.exec(path) ?? [];
    const source = located[Number(index)];
    if (!source) return path;
    const { item } = source;
    const relationship = /^\/productOrderItemRelationship\/(\d+)/.exec(rest)?.[1];
    if (relationship && !item.productOrderItemRelationship?.[Number(relationship)])
      return `${source.path}/productOrderItem`;
    const moved = rest.startsWith('/productOffering') && !item.productOffering && item.product?.productOffering;
    return `${source.path}${moved ? '/product' : ''}${rest}`;
  };
  const itemIds = allItems(content.productOrderItem).map(({ id }) => id);
  return { content: { ...content, productOrderItem }, itemIds, pointer, faults: [], warnings: [] };
}

/** The items that no other item bundles, and that rely on no other item. */
export function topItems(items: readonly OrderItem[]): OrderItem[] {
  const below = new Set(
    items.flatMap(({ id, productOrderItemRelationship: others = [] }) =>
      others.flatMap((other) => ({ bundles: other.id, reliesOn: id, replaces: [] })[other.relationshipType]),
    ),
  );
  return items.filter(({ id }) => !below.has(id));
}
