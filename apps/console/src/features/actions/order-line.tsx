import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Api } from '../../api/client.js';
import { addressText, customerName } from '../../words/vocabulary.js';

/** Whose order a dialog is about. */
export function OrderLine({ order }: { order: Api['OrderSummary'] }): ReactNode {
  return (
    <Text c="dimmed">
      {[customerName(order), addressText(order.address), order.offer?.name].filter(Boolean).join(' · ')}
    </Text>
  );
}
