import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { plain } from '../../words/plain.js';
import { ATTENTION_KINDS } from './attention-kinds.js';
import type { Item } from './queries.js';

/** The gateway's own account of an attention item, where that adds something. */
export function Particulars({ item: { attention } }: { item: Item }): ReactNode {
  if (!attention || !ATTENTION_KINDS[attention.kind].quotes) return null;
  return (
    <details>
      <Text component="summary" size="xs" mt={2}>
        Details
      </Text>
      <Text size="xs">{plain(attention.message)}</Text>
    </details>
  );
}
