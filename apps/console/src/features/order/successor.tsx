import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Api } from '../../api/client.js';
import { Banner } from '../../components/banner.js';
import { orderHref } from '../../links.js';
import { day } from '../../words/dates.js';
import { stateOf } from '../../words/vocabulary.js';

export function Successor({
  of: order,
  tone = 'info',
}: {
  of: Api['OrderSummary'];
  tone?: 'info' | 'warning';
}): ReactNode {
  return (
    <Banner tone={tone} title={`${order.isFollowUp ? 'Followed up' : 'Ordered again'} on ${day(order.orderDate)}`}>
      <Text>
        <Link href={orderHref(order.id)}>That order</Link> is {stateOf(order).label.toLowerCase()}.
      </Text>
    </Banner>
  );
}
