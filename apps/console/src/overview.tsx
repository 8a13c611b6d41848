import { BarChart } from '@mantine/charts';
import { SimpleGrid, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, byId, ORDERING, useLive, useRole, type Api } from './api.js';
import { usePaging } from './paging.js';
import { Act, Loaded, Panel, Rows, State, when, words } from './parts.js';

const COLOURS = ['indigo.6', 'teal.6', 'orange.6', 'grape.6'];
const WAITING = {
  awaitsAnswer: true,
  limit: 20,
};
const CHARTS = [
  ['Orders a day', 'orders'],
  ['Mean seconds to complete', 'meanSecondsToComplete'],
] as const;

export function Overview(): ReactNode {
  const operator = useRole() === 'operator';
  const { page, turner } = usePaging();
  const attention = useLive(['attention', page], () => api.GET('/gateway/v1/attention', { params: { query: page } }));
  const waiting = useLive(['waiting'], () => api.GET(`${ORDERING}/productOrder`, { params: { query: WAITING } }));
  const providers = useLive(['providers'], () => api.GET('/gateway/v1/providers'));
  const statistics = useLive(['statistics'], () => api.GET('/gateway/v1/statistics'), 30_000);
  const series = (providers.data ?? []).map(({ id }, index) => ({ name: id, color: COLOURS[index % COLOURS.length] }));
  return (
    <>
      <Title size="h2">Overview</Title>
      <Panel title="Needs a person">
        <Rows<Api['Attention']>
          query={attention}
          empty="Nothing is stuck."
          columns={{
            What: ({ kind, orderId }) =>
              orderId ? <Link href={`/orders/${orderId}`}>{words(kind)}</Link> : words(kind),
            Why: ({ message, notifications = 1 }) =>
              notifications > 1 ? `${message} (${notifications} like it)` : message,
            Since: ({ openedAt }) => when(openedAt),
            ...(operator && {
              Actions: ({ id, notificationId }) => (
                <>
                  {notificationId && (
                    <Act
                      label="Replay"
                      run={() => api.POST('/gateway/v1/notifications/replay', { body: { attentionId: id } })}
                    />
                  )}
                  <Act
                    label="Dismiss"
                    fields={{ note: 'Why' }}
                    run={({ note = '' }) =>
                      api.POST('/gateway/v1/attention/{id}/dismiss', { ...byId(id), body: { note } })
                    }
                  />
                </>
              ),
            }),
          }}
        />
        {turner(attention.data)}
      </Panel>
      <Panel title="Waiting for an answer">
        <Rows
          query={waiting}
          empty="No provider is waiting for us."
          columns={{
            Order: ({ id, externalId }) => <Link href={`/orders/${id}`}>{externalId ?? id}</Link>,
            Provider: ({ provider }) => provider,
            Question: ({ requiredAction }) => requiredAction.map(({ kind }) => words(kind)).join(', '),
            Placed: ({ orderDate }) => when(orderDate),
          }}
        />
      </Panel>
      <Panel title="Providers">
        <Rows<Api['ProviderStatus']>
          query={providers}
          empty="No provider is configured."
          columns={{
            Provider: ({ title }) => title,
            Health: ({ health }) => (
              <>
                <State is={health.status} /> {health.problem}
              </>
            ),
            Breaker: ({ health }) => words(health.breaker),
            Queued: ({ health }) => health.queued,
            Orders: ({ id }) =>
              statistics.data?.byState
                .filter(({ provider }) => provider === id)
                .map(({ state, orders }) => (
                  <div key={state}>
                    <Link href={`/orders?provider=${id}&state=${state}`}>
                      {orders} {words(state).toLowerCase()}
                    </Link>
                  </div>
                )),
            ...(operator && {
              Actions: ({ id, health }) => (
                <Act
                  label={health.paused ? 'Resume' : 'Pause'}
                  warning={health.paused ? undefined : `Orders for ${id} will wait until it is resumed.`}
                  run={() => api.POST(`/gateway/v1/providers/{id}/${health.paused ? 'resume' : 'pause'}`, byId(id))}
                />
              ),
            }),
          }}
        />
      </Panel>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        {CHARTS.map(([title, figure]) => (
          <Panel key={title} title={title}>
            <Loaded query={statistics}>
              {({ byDay }) => (
                <BarChart
                  h={200}
                  withLegend
                  maxBarWidth={32}
                  dataKey="day"
                  series={series}
                  data={[...new Set(byDay.map(({ day }) => day))].sort().map((day) => ({
                    day,
                    ...Object.fromEntries(
                      byDay.filter((row) => row.day === day).map((row) => [row.provider, row[figure]]),
                    ),
                  }))}
                />
              )}
            </Loaded>
          </Panel>
        ))}
      </SimpleGrid>
    </>
  );
}
