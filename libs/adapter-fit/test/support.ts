import type { OutgoingOrder } from '#adapter';
import type { OrderContent } from '#model';
import { fit } from '../src/fit.dialect.js';
import { now, settings } from './fixtures.js';

export const adapter = fit.adapter(settings);

export const onWire = (value: unknown) => JSON.parse(JSON.stringify(value));

export const sent = (order: OutgoingOrder) => onWire(adapter.submit(order, now).request.body);

export const withContent = (order: OutgoingOrder, content: Partial<OrderContent>): OutgoingOrder => ({
  ...order,
  content: { ...order.content, ...content },
});

export const paths = (findings: { path: string }[]) => findings.map(({ path }) => path);

export const ours = (id: string) => [
  { '@type': 'ExternalIdentifier', id, externalIdentifierType: 'externalOrderId', owner: 'DEU.EXISP' },
];

export const TIME = '2027-03-02T09:00:00+01:00';
export const event = (type: string, order: object, envelope = {}) => ({
  eventId: 'E-1',
  eventTime: TIME,
  eventType: `ProductOrder${type}Event`,
  event: { productOrder: { id: 'S-1', externalId: ours('R-1'), ...order } },
  ...envelope,
});

export function readOrderEvent(body: unknown, listener?: string) {
  const notification = adapter.readNotification(body, listener);
  if (notification.about !== 'order') throw new Error(JSON.stringify(notification));
  return notification;
}
