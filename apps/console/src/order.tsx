import { Alert, Group, SimpleGrid, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, byId, ORDERING, useLive } from './api.js';
import { OrderActions } from './order-actions.js';
import { ItemTree } from './order-items.js';
import { OrderProgress } from './order-progress.js';
import { OrderResolutions } from './order-resolutions.js';
import { FirstRequest, OrderTimeline } from './order-timeline.js';
import { Json, Loaded, Panel, State, when, words } from './parts.js';

export function Order({ id }: { id: string }): ReactNode {
  const query = useLive(['order', id], () => api.GET(`${ORDERING}/productOrder/{id}`, byId(id)));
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
          <OrderResolutions order={order} />
          {order.requiredAction.map(({ id, kind, reason, value, fields, instruction }) => (
            <Alert key={id} color="indigo" title={words(kind)}>
              {reason?.text}
              {instruction && (
                <Text size="sm" fw={600}>
                  {instruction}
                </Text>
              )}
              {typeof value === 'string' ? (
                <Text fw={700} size="xl">
                  {value}
                </Text>
              ) : (
                (fields.length > 0 || value !== undefined) && <Json value={fields.length > 0 ? fields : value} />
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
            <OrderTimeline id={id} />
            <Panel title="The canonical order">
              <Json value={order} />
            </Panel>
            <FirstRequest id={id} />
          </SimpleGrid>
        </>
      )}
    </Loaded>
  );
}
