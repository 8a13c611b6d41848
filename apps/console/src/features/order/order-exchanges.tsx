import { Accordion, Group, Stack, Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { api, byId, ORDERING, type Api } from '../../api/client.js';
import { paging, usePage, useRead } from '../../api/queries.js';
import { useRights } from '../../api/reference-data.js';
import { DialogButton } from '../../components/dialogs.js';
import { Json, Lines } from '../../components/layout.js';
import { Pager } from '../../components/paged-table.js';
import { Loaded } from '../../components/states.js';
import { moment } from '../../words/dates.js';
import { capital } from '../../words/labels.js';
import { ReplayDialog } from '../notifications/replay-dialog.js';

/** Every request, reply and notification exactly as it went, for whoever must show a provider what it said. */
export function OrderExchanges({ id }: { id: string }): ReactNode {
  const [page, setPage] = useState(1);
  const [opened, setOpened] = useState<string | null>(null);
  const params = { path: { id }, query: paging(page) };
  const timeline = usePage(['timeline', params], () => api.GET('/gateway/v1/orders/{id}/timeline', { params }), {
    every: 15_000,
  });
  return (
    <Loaded query={timeline}>
      {({ rows, total }) => (
        <>
          <Accordion value={opened} onChange={setOpened} transitionDuration={0}>
            <Accordion.Item value="order">
              <Accordion.Control>The order as the CRM reads it now</Accordion.Control>
              <Accordion.Panel>{opened === 'order' && <WholeOrder id={id} />}</Accordion.Panel>
            </Accordion.Item>
            {rows.map((entry) => (
              <Accordion.Item key={entry.id} value={entry.id}>
                <Accordion.Control>
                  <Text component="div" style={{ overflowWrap: 'anywhere' }}>
                    <Lines under={[[capital(entry.kind), moment(entry.at), entry.actor].filter(Boolean).join(' · ')]}>
                      {entry.summary}
                    </Lines>
                  </Text>
                </Accordion.Control>
                <Accordion.Panel>{opened === entry.id && <Exchange orderId={id} entry={entry} />}</Accordion.Panel>
              </Accordion.Item>
            ))}
          </Accordion>
          <Pager page={page} onPage={setPage} total={total} />
        </>
      )}
    </Loaded>
  );
}

function WholeOrder({ id }: { id: string }): ReactNode {
  const order = useRead(['order', id, 'whole'], () => api.GET(`${ORDERING}/productOrder/{id}`, byId(id)), {
    every: false,
  });
  return <Loaded query={order}>{(value) => <Json label="The order" value={value} />}</Loaded>;
}

function Exchange({ orderId, entry }: { orderId: string; entry: Api['TimelineEntry'] }): ReactNode {
  const { isOperator } = useRights();
  const path = { id: orderId, entryId: entry.id };
  const whole = useRead(
    ['timeline-entry', path],
    () => api.GET('/gateway/v1/orders/{id}/timeline/{entryId}', { params: { path } }),
    { every: false },
  );
  return (
    <Stack gap="xs">
      <Loaded query={whole}>
        {({ detail }) =>
          detail === undefined ? (
            <Text c="dimmed">Nothing more is kept of this.</Text>
          ) : (
            <Json label="Its content" value={detail} />
          )
        }
      </Loaded>
      {isOperator && entry.notificationId && (
        <Group>
          <DialogButton size="xs" dialog={<ReplayDialog which={{ ids: [entry.notificationId] }} count={1} />}>
            Replay
          </DialogButton>
        </Group>
      )}
    </Stack>
  );
}
