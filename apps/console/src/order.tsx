import { Alert, Group, SimpleGrid, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, ORDERING, useLive, useRole } from './api.js';
import { OrderActions } from './order-actions.js';
import { ItemTree } from './order-items.js';
import { OrderProgress } from './order-progress.js';
import { Act, Json, Loaded, Panel, State, when, words } from './parts.js';

export function Order({ id }: { id: string }): ReactNode {
  const operator = useRole() === 'operator';
  const query = useLive(['order', id], () => api.GET(`${ORDERING}/productOrder/{id}`, byId(id)));
  const timeline = useLive(['timeline', id], () => api.GET('/gateway/v1/orders/{id}/timeline', byId(id)));
  return (
    <Loaded query={query}>
      {(order) => (
        <>
          <Group justify="space-between">
            <Group>
              <Title size="h2">{order.externalId ?? id}</Title>
              <State is={order.state} />
            </Group>
            <OrderActions order={order} />
          </Group>
          <Text size="sm">
            {[id, order.provider, order.providerOrder.id, when(order.orderDate), order.description]
              .filter(Boolean)
              .join(' · ')}
          </Text>
          <OrderProgress order={order} />
          {order.providerOrder.submission === 'unknown' && (
            <Alert color="red" title="Unknown outcome">
              The provider may or may not have this order.
            </Alert>
          )}
          {order.requiredAction.map(({ kind, reason, value }, index) => (
            <Alert key={index} color="indigo" title={words(kind)}>
              {reason?.text}
              {typeof value === 'string' ? (
                <Text fw={700} size="xl">
                  {value}
                </Text>
              ) : (
                value !== undefined && <Json value={value} />
              )}
            </Alert>
          ))}
          {order.stateReason?.map(({ code, text }, index) => (
            <Alert key={index} color="gray" title={code}>
              {text}
            </Alert>
          ))}
          {order.alert
            .filter(({ status }) => status === 'open')
            .map((alert) => (
              <Alert key={alert.id} color="red" title={words(alert.kind)}>
                {alert.message ?? alert.code}
              </Alert>
            ))}
          <SimpleGrid cols={{ base: 1, md: 2 }}>
            <Panel title="Items, milestones and notes">
              <ItemTree items={order.productOrderItem} />
              {order.milestone.map(({ name, date, message }, index) => (
                <Text key={index} size="sm">
                  {when(date)} · {message ?? words(name)}
                </Text>
              ))}
              {order.note?.map(({ text }, index) => (
                <Text key={index} size="sm">
                  {text}
                </Text>
              ))}
            </Panel>
            <Panel title="Timeline">
              <Loaded query={timeline}>
                {(steps) =>
                  steps.map((step, index) => (
                    <details key={index}>
                      <Text component="summary" size="sm">
                        {when(step.at)} · {step.summary}
                      </Text>
                      <Json value={step.detail ?? step} />
                      {operator && step.notificationId && (
                        <Act
                          label="Replay"
                          run={() => api.POST('/gateway/v1/notifications/{id}/replay', byId(step.notificationId ?? ''))}
                        />
                      )}
                    </details>
                  ))
                }
              </Loaded>
            </Panel>
            <Panel title="The canonical order">
              <Json value={order} />
            </Panel>
            <Panel title="What the provider got">
              <Json value={timeline.data?.find(({ kind }) => kind === 'request')?.detail ?? 'Nothing has been sent.'} />
            </Panel>
          </SimpleGrid>
        </>
      )}
    </Loaded>
  );
}
