import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { api, byId, ORDERING } from '../../api/client.js';
import { FormDialog } from '../../forms/form-dialog.js';
import { OrderLine } from '../actions/order-line.js';
import type { Order } from './queries.js';

export function EraseDialog({ order }: { order: Order }): ReactNode {
  const [, go] = useLocation();
  return (
    <FormDialog
      title="Erase the order"
      button="Erase for good"
      isDangerous
      fields={[{ path: ['confirmed'], label: 'I know that this cannot be undone', type: 'flag', required: true }]}
      send={() => api.DELETE(`${ORDERING}/productOrder/{id}`, byId(order.id))}
      done={() => {
        go('/orders', { replace: true });
        return 'The order is erased.';
      }}
    >
      <OrderLine order={order} />
      <Text>
        The order goes with its timeline and the customer’s details. The provider is not told, and a live line stays
        live.
      </Text>
    </FormDialog>
  );
}
