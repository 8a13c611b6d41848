import { Group, Paper, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, byId, type Api } from '../../api/client.js';
import { countryName, useProviders, useProviderStatus, useRights, type Provider } from '../../api/reference-data.js';
import { DialogButton } from '../../components/dialogs.js';
import { Facts, PageHeader, Views } from '../../components/layout.js';
import { Empty, Loaded } from '../../components/states.js';
import { StatusTag, type Tone } from '../../components/tag.js';
import { useFilters } from '../../components/use-filters.js';
import { FormDialog } from '../../forms/form-dialog.js';
import { duration, moment } from '../../words/dates.js';
import { count } from '../../words/numbers.js';
import { capital } from '../../words/labels.js';
import { Assumptions, useAssumptions } from './assumptions.js';
import { UnmappedAttributes } from './unmapped-attributes.js';

type Known = Provider & Api['ProviderStatus'];

const HEALTH: Record<Api['Health']['status'], { label: string; tone: Tone }> = {
  ok: { label: 'Working', tone: 'good' },
  degraded: { label: 'Having trouble', tone: 'warning' },
  down: { label: 'Not reachable', tone: 'bad' },
  paused: { label: 'Paused', tone: 'warning' },
};

export function ProvidersPage(): ReactNode {
  const status = useProviderStatus(3000);
  const providers = useProviders().all;
  return (
    <>
      <PageHeader title="Providers">The wholesalers that deliver our lines.</PageHeader>
      <Loaded query={status}>
        {() =>
          providers.length === 0 ? (
            <Empty title="No provider is set up">Whoever runs the gateway can add one.</Empty>
          ) : (
            <>
              <SimpleGrid cols={{ base: 1, sm: 2, lg: 3 }}>
                {providers.map((provider) => (
                  <ProviderCard key={provider.id} provider={provider} />
                ))}
              </SimpleGrid>
              <Findings providers={providers} />
            </>
          )
        }
      </Loaded>
    </>
  );
}

/** How one provider at a time differs from its document. */
function Findings({ providers }: { providers: Provider[] }): ReactNode {
  const filters = useFilters();
  const ids = providers.map(({ id }) => id);
  const chosen = filters.oneOf('provider', ids) ?? ids[0] ?? '';
  return (
    <>
      <Views
        views={providers.map(({ id, name }) => ({ value: id, label: name }))}
        value={chosen}
        onChange={(provider) => filters.set({ provider })}
      />
      <UnmappedAttributes provider={chosen} />
      <Assumptions provider={chosen} />
    </>
  );
}

function ProviderCard({ provider }: { provider: Known }): ReactNode {
  const { id, name, country, health } = provider;
  const { queued, oldestQueuedSeconds = 0, problem, retryAt, pausedBy } = health;
  const contradicted = useAssumptions(id).data?.filter(({ status }) => status === 'contradicted').length ?? 0;
  const waiting = queued > 0 ? `${count(queued)}, the oldest for ${duration(oldestQueuedSeconds * 1000)}` : 'Nothing';
  return (
    <Paper component="section" aria-label={name} withBorder p="md">
      <Stack gap="sm" h="100%">
        <Group justify="space-between" gap="xs">
          <Title order={2}>{name}</Title>
          <StatusTag of={HEALTH[health.status]} />
        </Group>
        <Facts
          of={[
            ['Country', countryName(country)],
            ['Environment', provider.environment === 'test' && 'Test'],
            [
              'Assumptions',
              contradicted > 0 && <Link href={`/providers?provider=${id}`}>{count(contradicted)} contradicted</Link>,
            ],
            ['To be sent', waiting],
            ['Paused by', pausedBy],
            ['Last failure', health.failures > 0 && problem && capital(problem)],
            ['Next try', retryAt && moment(retryAt)],
          ]}
        />
        <Group gap="xs" mt="auto">
          {useRights().isOperator && (
            <>
              <DialogButton size="xs" dialog={<SteerDialog provider={provider} pauses={!health.paused} />}>
                {health.paused ? 'Resume' : 'Pause'}
              </DialogButton>
              {health.status === 'down' && (
                <DialogButton size="xs" dialog={<SteerDialog provider={provider} pauses={false} />}>
                  Try now
                </DialogButton>
              )}
            </>
          )}
          <Link href={`/orders?view=open&provider=${id}`}>Open orders</Link>
          <Link href={`/notifications?provider=${id}`}>Notifications</Link>
        </Group>
      </Stack>
    </Paper>
  );
}

function SteerDialog({ provider: { id, name }, pauses }: { provider: Known; pauses: boolean }): ReactNode {
  return (
    <FormDialog
      title={pauses ? `Pause ${name}` : `Resume ${name}`}
      button={pauses ? 'Pause sending' : 'Resume sending'}
      send={() => api.POST(pauses ? '/gateway/v1/providers/{id}/pause' : '/gateway/v1/providers/{id}/resume', byId(id))}
      done={() => (pauses ? `Nothing more goes to ${name}.` : `Sending to ${name} again.`)}
    >
      <Text>
        {pauses
          ? 'Orders, answers and cancellations are still taken, and wait until you resume. The provider’s notifications still arrive.'
          : 'Everything that has waited leaves now, oldest first.'}
      </Text>
    </FormDialog>
  );
}
