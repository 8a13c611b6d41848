import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { usePage } from '../../api/queries.js';
import { orderHref } from '../../links.js';
import { listOrders } from './order-query.js';

/** For rows that name their orders by id: a link to each, under its customer's name. */
export function useOrderLinks(rows: { orderId?: string }[] = []): (row: { orderId?: string }) => ReactNode {
  const id = [...new Set(rows.flatMap(({ orderId }) => orderId ?? []))].join();
  const orders = usePage(['orders', 'named', id], () => listOrders({ id }), { every: false, enabled: id !== '' }).data
    ?.rows;
  return ({ orderId }) =>
    orderId && (
      <Link href={orderHref(orderId)}>
        {orders?.find((order) => order.id === orderId)?.customer?.name ?? 'Open the order'}
      </Link>
    );
}
