import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { attentionText } from '../../words/attention.js';
import { attentionKindOf } from './attention-kinds.js';
import type { Item } from './queries.js';

/** An attention item's full text, folded away. It is left out for a kind whose title and advice already say it all. */
export function Particulars({ item }: { item: Item }): ReactNode {
  if (!item.attention || !attentionKindOf(item)?.quotes) return null;
  return (
    <details>
      <Text component="summary" size="xs" mt={2}>
        Details
      </Text>
      <Text size="xs">{attentionText(item.attention)}</Text>
    </details>
  );
}
