import { createHash } from 'node:crypto';
import type { Kit, Order } from '../kit/index.js';
import type { AdditionalState } from './codes.js';
import type { Process } from './rules.js';
import type { CancelRequest, ItemRequest, OrderRequest } from './schema.js';

export type State =
  'acknowledged' | 'inprogress' | 'pending' | 'held' | 'completed' | 'cancelled' | 'rejected' | 'failed';

export type Question =
  'cost-estimate' | 'proposed-date' | 'failed-visit' | 'missing-information' | 'invalid-information';

export type Item = ItemRequest & { state: State };

export interface Resource extends Omit<OrderRequest, 'orderItem'> {
  orderItem: Item[];
  orderDate: string;
  expectedCompletionDate?: string;
  completionDate?: string;
  additionalState?: AdditionalState;
}

export interface Data {
  resource: Resource;
  process: Process;
  /** The installed line that the order is about; a new line has none yet. */
  lineId?: string;
  /** Another operator placed it, and the buyer is only its donor. */
  foreign?: true;
  question?: Question;
  failedVisits?: number;
  /** The NWF or RTN code that the description asked for. */
  code?: string;
  cancellations: Record<string, CancelRequest>;
}

export type OplKit = Kit<Data>;
export type OplOrder = Order<Data>;

const FINAL: State[] = ['completed', 'cancelled', 'rejected', 'failed'];

export function open(
  kit: OplKit,
  request: OrderRequest,
  arrival: Pick<OplOrder, 'id' | 'body' | 'receivedAt' | 'tags'>,
  data: Omit<Data, 'resource' | 'cancellations'>,
): OplOrder {
  const resource: Resource = {
    ...request,
    '@baseType': 'ProductOrder',
    orderDate: new Date(arrival.receivedAt).toISOString(),
    orderItem: request.orderItem.map((item) => ({ quantity: '1', ...item, state: 'acknowledged' })),
  };
  return kit.orders.add({
    ...arrival,
    reference: data.foreign ? '' : request.externalId,
    state: 'acknowledged',
    data: { ...data, resource, cancellations: {} },
  });
}

export function liveItems(order: OplOrder): Item[] {
  return order.data.resource.orderItem.filter((item) => item.state !== 'cancelled');
}

/** An order takes seconds here, so it is delivered as of the date that was asked for, unless that has passed. */
export function deliveryTime({ data: { resource } }: OplOrder): string {
  return new Date(
    Math.max(Date.now(), Date.parse(resource.requestedCompletionDate ?? resource.orderDate)),
  ).toISOString();
}

/** Items follow their order, except those that OPL has cancelled. A final order has no further steps. */
export function moveTo(kit: OplKit, order: OplOrder, state: State, why?: AdditionalState): void {
  const { resource } = order.data;
  for (const item of liveItems(order)) item.state = state;
  order.state = state;
  order.final = FINAL.includes(state);
  resource.additionalState = why;
  if (state !== 'pending') order.data.question = undefined;
  if (state === 'inprogress') resource.expectedCompletionDate = resource.requestedCompletionDate;
  if (!order.final) return;
  resource.completionDate = state === 'completed' ? deliveryTime(order) : new Date().toISOString();
  kit.steps.plan(order, []);
}

/** The order as OPL shows it. */
export function represent(order: OplOrder): Record<string, unknown> {
  return { id: order.id, ...order.data.resource, state: order.state, channel: { id: 'WEB', '@type': 'Channel' } };
}

export function etagOf(order: OplOrder): string {
  return createHash('sha256')
    .update(JSON.stringify(represent(order)))
    .digest('hex')
    .slice(0, 32);
}
