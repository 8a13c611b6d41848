import { Grid, Stack, Tabs, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Api } from '../../api/client.js';
import { useProviders } from '../../api/reference-data.js';
import { Contact, Place } from '../../components/customer.js';
import { Headlines, Lines, PageHeader, Section } from '../../components/layout.js';
import { Loaded } from '../../components/states.js';
import { StatusTag, Tag } from '../../components/tag.js';
import { useFilters } from '../../components/use-filters.js';
import { day, lateBy, slot } from '../../words/dates.js';
import { count } from '../../words/numbers.js';
import { customerName, kindOfOrder, stateOf, STATES } from '../../words/vocabulary.js';
import { nextStep } from './next-step.js';
import { OrderAside } from './order-aside.js';
import { OrderBanners } from './order-banners.js';
import { OrderExchanges } from './order-exchanges.js';
import { OrderHistory } from './order-history.js';
import { OrderItems } from './order-items.js';
import { OrderMenu } from './order-menu.js';
import { OrderTasks } from './order-tasks.js';
import { slotIfCurrent } from './provider-details.js';
import { useOrderDetails, useOrderResource, type Order } from './queries.js';

export function OrderPage({ id }: { id: string }): ReactNode {
  const resource = useOrderResource(id).data ?? {};
  return <Loaded query={useOrderDetails(id)}>{(order) => <OrderView order={order} resource={resource} />}</Loaded>;
}

interface Props {
  order: Order;
  resource: Partial<Api['ProductOrder']>;
}

function OrderView({ order, resource }: Props): ReactNode {
  const provider = useProviders().find(order.provider);
  const filters = useFilters();
  return (
    <>
      <PageHeader
        back={{ href: '/orders', label: 'Orders' }}
        title={customerName(order)}
        tags={
          <>
            <StatusTag of={stateOf(order)} />
            {order.isLate && order.dueDate && <Tag tone="bad">{lateBy(order.dueDate)}</Tag>}
          </>
        }
        actions={<OrderMenu order={order} />}
      />
      <Headlines
        of={[
          ['Who', <Contact of={order.customer} />],
          ['Where', <Place of={order.address} country={provider.country} />],
          [
            'What',
            <Lines under={[order.offer?.description, `From ${provider.name}`]}>
              {[kindOfOrder(order), order.offer?.name].filter(Boolean).join(': ')}
            </Lines>,
          ],
          ['When', <When order={order} resource={resource} timeZone={provider.timeZone} />],
        ]}
      />
      <Section title="What happens next">
        <Text size="lg">{nextStep(order, provider)}</Text>
        <OrderBanners order={order} provider={provider} alerts={resource.alert ?? []} />
      </Section>
      <Grid gap={{ base: 'xl', lg: 48 }}>
        <Grid.Col span={{ base: 12, lg: 8 }}>
          <Stack gap="xl">
            <OrderTasks order={order} timeZone={provider.timeZone} />
            <Tabs
              value={filters.oneOf('tab', ['items', 'exchanges']) ?? 'timeline'}
              onChange={(tab) => filters.set({ tab })}
              keepMounted={false}
            >
              <Tabs.List mb="md">
                <Tabs.Tab value="timeline">Timeline</Tabs.Tab>
                <Tabs.Tab value="items">Items ({count(order.parts.length)})</Tabs.Tab>
                <Tabs.Tab value="exchanges">Raw exchanges</Tabs.Tab>
              </Tabs.List>
              <Tabs.Panel value="timeline">
                <OrderHistory order={order} provider={provider} />
              </Tabs.Panel>
              <Tabs.Panel value="items">
                <OrderItems parts={order.parts} />
              </Tabs.Panel>
              <Tabs.Panel value="exchanges">
                <OrderExchanges id={order.id} />
              </Tabs.Panel>
            </Tabs>
          </Stack>
        </Grid.Col>
        <Grid.Col span={{ base: 12, lg: 4 }}>
          <OrderAside order={order} provider={provider} resource={resource} />
        </Grid.Col>
      </Grid>
    </>
  );
}

function When({ order, resource, timeZone }: Props & { timeZone?: string }): ReactNode {
  const { dueDate, endDate, state, orderDate } = order;
  const items = dueDate === undefined && order.waitsFor === undefined ? [] : (resource.productOrderItem ?? []);
  const wanted = slotIfCurrent(
    items.find(({ requestedTimeSlot }) => requestedTimeSlot)?.requestedTimeSlot,
    { expectedCompletionDate: dueDate },
    timeZone,
  );
  const appointment = items.find((item) => item.appointment)?.appointment;
  const headline = endDate
    ? `${STATES[state].label} ${day(endDate, timeZone)}`
    : dueDate
      ? `${resource.expectedCompletionDate ? 'Expected' : 'Wanted'} ${day(dueDate, timeZone)}`
      : order.waitsFor
        ? 'No date yet'
        : stateOf(order).label;
  return (
    <Lines
      under={[
        wanted ? `Visit ${slot(wanted, timeZone)}` : appointment && `Appointment ${appointment.id}`,
        `Placed ${day(orderDate)}`,
      ]}
    >
      {headline}
    </Lines>
  );
}
