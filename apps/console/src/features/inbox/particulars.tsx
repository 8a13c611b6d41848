import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { plain } from '../../words/plain.js';
import { attentionKindOf } from './attention-kinds.js';
import type { Item } from './queries.js';

/** The gateway's own account of an attention item, where that adds something. */
export function Particulars({ item }: { item: Item }): ReactNode {
  if (!item.attention || !attentionKindOf(item)?.quotes) return null;
  return (
    <details>
      <Text component="summary" size="xs" mt={2}>
        Details
      </Text>
      <Text size="xs">{plain(item.attention.message)}</Text>
    </details>
  );
}
