import { List, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Api } from './api.js';
import { State, words } from './parts.js';

type Item = Api['ProductOrderItem'];

function relates(from: Item, type: string, to: Item): boolean {
  return (
    from.productOrderItemRelationship?.some(({ id, relationshipType }) => id === to.id && relationshipType === type) ??
    false
  );
}

/** An item hangs under the one that bundles it, or else the first that it relies on. */
export function ItemTree({ items }: { items: Item[] }): ReactNode {
  const parents = new Map<Item, Item>();
  const isAbove = (item: Item, other: Item | undefined): boolean =>
    other !== undefined && (other === item || isAbove(item, parents.get(other)));
  for (const item of items) {
    const parent =
      items.find((other) => relates(other, 'bundles', item)) ?? items.find((other) => relates(item, 'reliesOn', other));
    if (parent && !isAbove(item, parent)) parents.set(item, parent);
  }
  const branch = (parent?: Item): ReactNode => (
    <List size="sm" spacing={4} mt={4}>
      {items
        .filter((item) => parents.get(item) === parent)
        .map((item) => (
          <List.Item key={item.id}>
            {words(item.action)} {item.productOffering?.name ?? item.productOffering?.id ?? item.id}{' '}
            <State is={item.state} />{' '}
            <Text span size="xs">
              {item.product?.id}
            </Text>
            {item.productOrderItem && <ItemTree items={item.productOrderItem} />}
            {[...parents.values()].includes(item) && branch(item)}
          </List.Item>
        ))}
    </List>
  );
  return branch();
}
