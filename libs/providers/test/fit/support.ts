import type { OrderContent } from '#model';
import type { OutgoingOrder } from '../../src/contract/index.js';
import { fit } from '../../src/fit/index.js';
import { now, settings } from './fixtures.js';

export const adapter = fit.adapter(settings);

export const onWire = (value: unknown) => JSON.parse(JSON.stringify(value));

export const sent = (order: OutgoingOrder) => onWire(adapter.submit(order, now).body);

export const withContent = (order: OutgoingOrder, content: Partial<OrderContent>): OutgoingOrder => ({
  ...order,
  content: { ...order.content, ...content },
});

export const paths = (findings: { path: string }[]) => findings.map(({ path }) => path);

export const ours = (id: string) => [
  { '@type': 'ExternalIdentifier', id, externalIdentifierType: 'externalOrderId', owner: 'DEU.EXISP' },
];
