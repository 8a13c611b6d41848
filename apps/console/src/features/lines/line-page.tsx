import { Button, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Api } from '../../api/client.js';
import { paging, usePage } from '../../api/queries.js';
import { useProviders, useRights } from '../../api/reference-data.js';
import { Banner } from '../../components/banner.js';
import { Contact, Copyable, Place } from '../../components/customer.js';
import { DataTable, type Column } from '../../components/data-table.js';
import { DialogButton } from '../../components/dialogs.js';
import { Facts, Headlines, Lines, PageHeader, Section } from '../../components/layout.js';
import { PagedTable } from '../../components/paged-table.js';
import { Loaded } from '../../components/states.js';
import { StatusTag } from '../../components/tag.js';
import { useFilters } from '../../components/use-filters.js';
import { lineHref, orderHref } from '../../links.js';
import { day } from '../../words/dates.js';
import { capital, label } from '../../words/labels.js';
import { customerName, FINAL_STATES, kindOfOrder } from '../../words/vocabulary.js';
import { useOrderColumns } from '../orders/order-columns.js';
import { listOrders } from '../orders/order-query.js';
import { EndedDialog, ForgetDialog } from './line-dialogs.js';
import { LineHistory } from './line-history.js';
import { LINE_STATUSES } from './line-statuses.js';
import { useLine } from './queries.js';

type Line = Api['LineDetails'];

const PARTS: Column<Api['LinePart']>[] = [
  {
    title: 'Part',
    width: '34%',
    cell: ({ id, name, offering }) => (
      <Lines under={[name && offering, <Copyable text={id} what={`the id of ${name ?? offering ?? 'the part'}`} />]}>
        {name ? capital(name) : offering}
      </Lines>
    ),
  },
  {
    title: 'Technical data',
    cell: ({ values }) => values.length > 0 && <Facts of={values.map(({ name, value }) => [label(name), value])} />,
  },
  { title: 'Status', isTight: true, cell: ({ status }) => <StatusTag of={LINE_STATUSES[status]} /> },
];

export function LinePage({ provider }: { provider: string }): ReactNode {
  const line = useLine(provider, useFilters().get('id') ?? '');
  return <Loaded query={line}>{(held) => <LineView line={held} />}</Loaded>;
}

function LineView({ line }: { line: Line }): ReactNode {
  const { name, country, timeZone, capabilities } = useProviders().find(line.provider);
  const { canOrder, isOperator } = useRights();
  const filters = useFilters();
  const query = { q: line.id, provider: line.provider, sort: '-orderDate', ...paging(filters.paging.page) };
  const orders = usePage(['orders', query], () => listOrders(query));
  const { state, due, waits, placed } = useOrderColumns();
  const open = orders.data?.rows.find((order) => !FINAL_STATES.includes(order.state) && !order.isHeld);
  const held = orders.data?.rows.find(({ isHeld }) => isHeld);
  const can = (orderType: 'change' | 'terminate'): boolean =>
    canOrder && !open && line.status !== 'terminated' && (capabilities?.orderTypes.includes(orderType) ?? false);
  const what: Column<Api['OrderSummary']> = {
    title: 'Order',
    cell: (order) => (
      <Lines under={[order.offer?.name]}>
        <Link href={orderHref(order.id)}>{kindOfOrder(order)}</Link>
      </Lines>
    ),
  };

  return (
    <>
      <PageHeader
        back={{ href: '/lines', label: 'Lines' }}
        title={customerName(line)}
        tags={<StatusTag of={LINE_STATUSES[line.status]} />}
        actions={
          <>
            {can('change') && (
              <Button component={Link} href={lineHref(line.provider, line.id, 'change')}>
                Upgrade or change
              </Button>
            )}
            {can('terminate') && (
              <Button variant="default" component={Link} href={lineHref(line.provider, line.id, 'terminate')}>
                Terminate
              </Button>
            )}
            {isOperator && line.status !== 'terminated' && (
              <DialogButton dialog={<EndedDialog line={line} />}>It ended elsewhere</DialogButton>
            )}
            {isOperator && line.isImported && !open && !held && (
              <DialogButton dialog={<ForgetDialog line={line} />}>Forget</DialogButton>
            )}
          </>
        }
      />
      <Headlines
        of={[
          ['Who', <Contact of={line.customer} />],
          ['Where', <Place of={line.address} country={country} />],
          ['What', <Lines under={[line.offer?.description, `From ${name}`]}>{line.offer?.name}</Lines>],
          [
            'When',
            <Lines under={[line.terminationDate && `Until ${day(line.terminationDate, timeZone)}`]}>
              {line.startDate && `Since ${day(line.startDate, timeZone)}`}
            </Lines>,
          ],
        ]}
      />
      {open && (
        <Banner tone="info" title={`An order is open on this line: ${kindOfOrder(open).toLowerCase()}`}>
          <Text>
            The line takes no other order until <Link href={orderHref(open.id)}>that one</Link> has ended.
          </Text>
        </Banner>
      )}
      {held && (
        <Banner tone="info" title={`An order waits to leave: ${kindOfOrder(held).toLowerCase()}`}>
          <Text>
            The line takes other orders meanwhile. <Link href={orderHref(held.id)}>That one</Link> says what it waits
            for.
          </Text>
        </Banner>
      )}
      <Section title="Orders">
        <PagedTable
          label="Orders on this line"
          query={orders}
          columns={[what, state, due, waits, placed]}
          idOf={({ id }) => id}
          hrefOf={({ id }) => orderHref(id)}
          empty={<Text c="dimmed">The gateway has no order on this line.</Text>}
          {...filters.paging}
        />
      </Section>
      <Section title="Parts">
        <DataTable label="Parts" columns={PARTS} rows={line.parts} idOf={({ id }) => id} />
      </Section>
      <Section title="History">
        <LineHistory line={line} />
      </Section>
    </>
  );
}
