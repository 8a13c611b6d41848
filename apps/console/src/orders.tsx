import { Button, Group, NativeSelect, TextInput, Title } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import { api, ORDERING, useLive, type Api } from './api.js';
import { toCsv } from './csv.js';
import { Problem, Rows, State, when, words } from './parts.js';

const PAGE = 50;
const STATES =
  'acknowledged inProgress held pending assessingCancellation pendingCancellation completed partial cancelled rejected failed'.split(
    ' ',
  );
const EXPORTED = ['id', 'externalId', 'provider', 'state', 'orderDate', 'description'] as const;

const MAX_EXPORTED = 50_000;
const EXPORT_PAGE = 1000;

/** Every order that the filters match, newest first, whichever page is shown. */
async function download(filters: URLSearchParams): Promise<void> {
  const orders: Api['ProductOrder'][] = [];
  do {
    const query = {
      ...Object.fromEntries(filters),
      sort: '-id',
      fields: EXPORTED.join(),
      limit: EXPORT_PAGE,
      'id.lt': orders.at(-1)?.id,
    };
    const { data = [] } = await api.GET(`${ORDERING}/productOrder`, { params: { query } });
    orders.push(...data);
    if (data.length < EXPORT_PAGE) break;
  } while (orders.length < MAX_EXPORTED);
  const href = URL.createObjectURL(
    new Blob(['\uFEFF', toCsv([[...EXPORTED], ...orders.map((order) => EXPORTED.map((name) => order[name]))])]),
  );
  Object.assign(document.createElement('a'), { href, download: 'orders.csv' }).click();
  URL.revokeObjectURL(href);
}

export function Orders(): ReactNode {
  const [filters, setFilters] = useSearchParams();
  const [search] = useDebouncedValue(filters.toString(), 250);
  const orders = useLive(
    ['orders', search],
    () =>
      api.GET(`${ORDERING}/productOrder`, {
        params: { query: { sort: '-id', limit: PAGE, ...Object.fromEntries(new URLSearchParams(search)) } },
      }),
    10_000,
  );
  const exporting = useMutation({ mutationFn: () => download(filters) });
  const providers = useLive(['providers'], () => api.GET('/gateway/v1/providers'), false).data ?? [];
  const set = (name: string, value = ''): void =>
    setFilters(
      Object.entries({ ...Object.fromEntries(filters), 'id.lt': '', [name]: value }).filter(([, given]) => given),
      { replace: name === 'q' },
    );
  const bind = (name: string): object => ({
    value: filters.get(name) ?? '',
    onChange: ({ target }: { target: { value: string } }) => set(name, target.value),
  });
  return (
    <>
      <Title size="h2">Orders</Title>
      <Group align="end">
        <TextInput label="Search" placeholder="Any id, name or address" flex="1 1 240px" {...bind('q')} />
        <NativeSelect
          label="State"
          data={[{ value: '', label: 'Any' }, ...STATES.map((value) => ({ value, label: words(value) }))]}
          {...bind('state')}
        />
        <NativeSelect
          label="Provider"
          data={[{ value: '', label: 'Any' }, ...providers.map(({ id }) => id)]}
          {...bind('provider')}
        />
        <Button
          variant="default"
          loading={exporting.isPending}
          title={`Up to ${MAX_EXPORTED} orders`}
          onClick={() => exporting.mutate()}
        >
          Export CSV
        </Button>
      </Group>
      <Problem error={exporting.error} />
      <Rows
        query={orders}
        empty="No order matches."
        columns={{
          Order: ({ id, externalId }) => <Link href={`/orders/${id}`}>{externalId ?? id}</Link>,
          State: ({ state }) => <State is={state} />,
          Provider: ({ provider }) => provider,
          'Provider’s id': ({ providerOrder }) => providerOrder.id,
          Type: ({ orderType = '' }) => words(orderType),
          Placed: ({ orderDate }) => when(orderDate),
        }}
      />
      <Group justify="end">
        <Button variant="default" disabled={!filters.has('id.lt')} onClick={() => set('id.lt')}>
          Newest
        </Button>
        <Button
          variant="default"
          disabled={orders.data?.length !== PAGE}
          onClick={() => set('id.lt', orders.data?.at(-1)?.id)}
        >
          Older
        </Button>
      </Group>
    </>
  );
}
