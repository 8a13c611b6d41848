import '@mantine/charts/styles.css';
import { BarChart } from '@mantine/charts';
import { Box, Group, Progress, SimpleGrid, Stack, Text, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, type Api } from '../../api/client.js';
import { useRead } from '../../api/queries.js';
import { useProviders } from '../../api/reference-data.js';
import { ProviderFilter } from '../../components/filters.js';
import { Headlines, Lines, PageHeader, Section } from '../../components/layout.js';
import { Empty, Loaded } from '../../components/states.js';
import { useFilters } from '../../components/use-filters.js';
import { count } from '../../words/numbers.js';
import { reasonText } from '../../words/reasons.js';
import { OPEN_STATES } from '../../words/vocabulary.js';
import { daysToComplete, lateOrders, meanDays, ordersIn, seriesOf, type Bars } from './figures.js';

const COLOURS = ['brand.5', 'orange.6', 'teal.6', 'pink.6', 'cyan.6', 'lime.7'];
const EVERY_MINUTE = { every: 60_000 };
const MOST_REASONS = 10;

export function ReportsPage(): ReactNode {
  const filters = useFilters();
  const statistics = useRead(['statistics'], () => api.GET('/gateway/v1/statistics'), EVERY_MINUTE);
  const lateness = useRead(['lateness'], () => api.GET('/gateway/v1/statistics/lateness'), EVERY_MINUTE);
  const rejections = useRead(['rejections'], () => api.GET('/gateway/v1/statistics/rejections'), EVERY_MINUTE);
  const provider = filters.get('provider');
  const own = <Row extends { provider: string }>(rows: Row[] = []): Row[] =>
    rows.filter((row) => !provider || row.provider === provider);
  const figure = (value: number | undefined, unit = ''): ReactNode => (
    <Text size="xl" fw={650}>
      {value === undefined ? '—' : count(value) + unit}
    </Text>
  );
  const ordersLink = (query: string, text: string): ReactNode => (
    <Link href={`/orders?${query}${provider ? `&provider=${encodeURIComponent(provider)}` : ''}`}>{text}</Link>
  );

  return (
    <>
      <PageHeader title="Reports" actions={<ProviderFilter filters={filters} />}>
        Times and rejections are of the orders placed in the last 90 days.
      </PageHeader>
      <Headlines
        of={[
          [
            'Open orders',
            figure(
              statistics.data &&
                ordersIn(own(statistics.data.byState).filter(({ state }) => OPEN_STATES.includes(state))),
            ),
          ],
          ['Late now', figure(lateness.data && ordersIn(own(lateness.data)))],
          ['Placed in 90 days', figure(statistics.data && ordersIn(own(statistics.data.byDay)))],
          ['Mean time to complete', figure(meanDays(own(statistics.data?.byDay)), ' days')],
        ]}
      />
      <SimpleGrid cols={{ base: 1, lg: 2 }} spacing={48} verticalSpacing="xl">
        <Section title="Days to complete">
          <Loaded query={statistics}>
            {({ byDay }) => (
              <Chart
                bars={daysToComplete(own(byDay))}
                x="Week in which the orders were placed"
                y="Days"
                empty="No order has been completed"
              />
            )}
          </Loaded>
        </Section>
        <Section title="Late orders" aside={ordersLink('view=late', 'See the late orders')}>
          <Loaded query={lateness}>
            {(late) => (
              <Chart
                bars={lateOrders(own(late))}
                x="Days past the due date"
                y="Orders"
                empty="No order is late"
                isStacked
              />
            )}
          </Loaded>
        </Section>
      </SimpleGrid>
      <Section title="Rejections by reason" aside={ordersLink('state=rejected', 'See the rejected orders')}>
        <Loaded query={rejections}>{(reasons) => <Reasons of={own(reasons).slice(0, MOST_REASONS)} />}</Loaded>
      </Section>
    </>
  );
}

function useColours(): (provider: string) => string {
  const ids = useProviders().all.map(({ id }) => id);
  return (provider) => COLOURS[ids.indexOf(provider) % COLOURS.length] ?? 'gray.6';
}

function Chart({
  bars,
  x,
  y,
  empty,
  isStacked,
}: {
  bars: Bars[];
  x: string;
  y: string;
  empty: string;
  isStacked?: boolean;
}): ReactNode {
  const colourOf = useColours();
  const series = useProviders()
    .all.map(({ id, name }) => ({ name: seriesOf(id), label: name, color: colourOf(id) }))
    .filter(({ name }) => bars.some((group) => name in group));
  if (series.length === 0) return <Empty title={empty} />;
  return (
    <>
      <Box aria-hidden>
        <BarChart
          h={290}
          data={bars}
          dataKey="label"
          series={series}
          type={isStacked ? 'stacked' : 'default'}
          xAxisLabel={x}
          yAxisLabel={y}
          yAxisProps={{ allowDecimals: !isStacked }}
          barChartProps={{ accessibilityLayer: false }}
          maxBarWidth={36}
          withLegend
          legendProps={{ itemSorter: null }}
        />
      </Box>
      <VisuallyHidden component="ul">
        {bars.map((group) => (
          <li key={group.label}>
            {x}: {group.label}. {y}: {series.map(({ name, label }) => `${label} ${group[name] ?? 'none'}`).join(', ')}.
          </li>
        ))}
      </VisuallyHidden>
    </>
  );
}

function Reasons({ of: reasons }: { of: Api['Rejections'][] }): ReactNode {
  const { find } = useProviders();
  const colourOf = useColours();
  const most = reasons[0]?.orders;
  if (most === undefined) return <Empty title="No order was rejected" />;
  return (
    <Stack gap="sm">
      {reasons.map(({ provider, orders, ...reason }, index) => (
        <SimpleGrid key={index} cols={{ base: 1, sm: 2 }} spacing={48} verticalSpacing={4}>
          <div>
            <Lines under={[find(provider).name]}>{reasonText([reason]) ?? 'No reason was given.'}</Lines>
          </div>
          <Group wrap="nowrap" gap="sm">
            <Progress
              flex={1}
              size="lg"
              aria-hidden
              value={(100 * orders) / most}
              color={colourOf(provider)}
              bg="transparent"
            />
            <Text fw={600} miw={40} ta="right">
              {count(orders)}
            </Text>
          </Group>
        </SimpleGrid>
      ))}
    </Stack>
  );
}
