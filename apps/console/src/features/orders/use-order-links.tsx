import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { usePage } from '../../api/queries.js';
import { lineHref, orderHref } from '../../links.js';
import { listOrders } from './order-query.js';

/**
 * For rows that name their orders by id: a link to each, under its customer's name. The delivery of a line's event has
 * `<provider>/<product id>` in that place.
 */
export function useOrderLinks(rows: { orderId?: string }[] = []): (row: { orderId?: string }) => ReactNode {
  const id = [...new Set(rows.flatMap(({ orderId = '/' }) => (orderId.includes('/') ? [] : orderId)))].join();
  const orders = usePage(['orders', 'named', id], () => listOrders({ id }), { every: false, enabled: id !== '' }).data
    ?.rows;
  return ({ orderId }) => {
    const [, provider, productId] = /^([^/]+)\/(.+)$/.exec(orderId ?? '') ?? [];
    if (provider && productId) return <Link href={lineHref(provider, productId)}>Line {productId}</Link>;
    return (
      orderId && (
        <Link href={orderHref(orderId)}>
          {orders?.find((order) => order.id === orderId)?.customer?.name ?? 'Open the order'}
        </Link>
      )
    );
  };
}
