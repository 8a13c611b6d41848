import { Text } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { api, byId, useLive, useRole, type Api } from './api.js';
import { usePaging } from './paging.js';
import { Act, Json, Loaded, Panel, when } from './parts.js';

const TIMELINE = '/gateway/v1/orders/{id}/timeline';

export function OrderTimeline({ id }: { id: string }): ReactNode {
  const { page, turner } = usePaging();
  const timeline = useLive(['timeline', id, page], () => api.GET(TIMELINE, { params: { path: { id }, query: page } }));
  return (
    <Panel title="Timeline">
      <Loaded query={timeline}>
        {(steps) => steps.map((step) => <Step key={step.id} orderId={id} step={step} />)}
      </Loaded>
      {turner(timeline.data)}
    </Panel>
  );
}

export function FirstRequest({ id }: { id: string }): ReactNode {
  const start = useLive(['timeline', id], () => api.GET(TIMELINE, { params: { path: { id }, query: { limit: 20 } } }));
  const request = start.data?.find(({ kind }) => kind === 'request');
  return (
    <Panel title="What the provider got">
      {request ? <Detail orderId={id} step={request} /> : <Json value="Nothing has been sent." />}
    </Panel>
  );
}

interface StepProps {
  orderId: string;
  step: Api['TimelineEntry'];
}

function Step({ orderId, step }: StepProps): ReactNode {
  const operator = useRole() === 'operator';
  const [opened, setOpened] = useState(false);
  const { at, summary, notificationId } = step;
  return (
    <details onToggle={({ currentTarget }) => setOpened(currentTarget.open)}>
      <Text component="summary" size="sm">
        {when(at)} · {summary}
      </Text>
      {opened && <Detail orderId={orderId} step={step} />}
      {operator && notificationId && (
        <Act label="Replay" run={() => api.POST('/gateway/v1/notifications/{id}/replay', byId(notificationId))} />
      )}
    </details>
  );
}

function Detail(props: StepProps): ReactNode {
  const { step } = props;
  return step.omittedBytes === undefined ? <Json value={step.detail ?? step} /> : <LargeDetail {...props} />;
}

function LargeDetail({ orderId: id, step }: StepProps): ReactNode {
  const path = { id, entryId: step.id };
  const whole = useLive(['entry', path], () => api.GET(`${TIMELINE}/{entryId}`, { params: { path } }), false);
  return <Loaded query={whole}>{({ detail }) => <Json value={detail} />}</Loaded>;
}
