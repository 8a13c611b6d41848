import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Api } from '../../api/client.js';
import { useProviders } from '../../api/reference-data.js';
import type { Column } from '../../components/data-table.js';
import { Lines } from '../../components/layout.js';
import { StatusTag, Tag } from '../../components/tag.js';
import { orderHref } from '../../links.js';
import { day, lateBy } from '../../words/dates.js';
import { addressText, customerName, kindOfOrder, stateOf, waitText } from '../../words/vocabulary.js';

type Order = Api['OrderSummary'];

export function useOrderColumns(): Record<
  'customer' | 'address' | 'offer' | 'state' | 'due' | 'waits' | 'placed',
  Column<Order>
> {
  const { find } = useProviders();
  const due = ({ dueDate, isLate, provider }: Order): ReactNode =>
    dueDate && (
      <Lines under={[isLate && <Tag tone="bad">{lateBy(dueDate)}</Tag>]}>{day(dueDate, find(provider).timeZone)}</Lines>
    );
  return {
    customer: {
      title: 'Customer',
      cell: (order) => (
        <Lines under={[order.externalId]}>
          <Link href={orderHref(order.id)}>{customerName(order)}</Link>
        </Lines>
      ),
    },
    address: {
      title: 'Address',
      cell: (order) => <Lines under={[find(order.provider).name]}>{addressText(order.address)}</Lines>,
    },
    offer: {
      title: 'Offer',
      isTight: true,
      cell: (order) => <Lines under={[kindOfOrder(order)]}>{order.offer?.name}</Lines>,
    },
    state: { title: 'State', isTight: true, cell: (order) => <StatusTag of={stateOf(order)} /> },
    due: { title: 'Due', isTight: true, needsTitle: true, sort: 'dueDate', cell: due },
    waits: { title: 'Waits for', needsTitle: true, cell: waitText },
    placed: {
      title: 'Placed',
      isMinor: true,
      isTight: true,
      needsTitle: true,
      sort: '-orderDate',
      cell: ({ orderDate }) => day(orderDate),
    },
  };
}
