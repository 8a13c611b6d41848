import { randomUUID } from 'node:crypto';
import { eventTime } from '../kit/index.js';
import { germanTime, type FitOrder, type OrderState, type Resource, type Seller } from './model.js';
import type { Task, TaskState } from './model.js';
import type { Message } from './schemas.js';
import { shownIn, type OrderEvent } from './sparse.js';
import { plays } from './stories.js';

interface Envelope {
  fieldPath?: { path: string }[];
  eventTime?: string;
}

const FINAL: OrderState[] = ['rejected', 'cancelled', 'failed', 'closed', 'readyForActivation'];

export function lowerFirst(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

function send(seller: Seller, order: FitOrder, type: string, event: object, envelope: Envelope): void {
  const time = envelope.eventTime ?? germanTime(eventTime(order));
  const extra = plays(order, 'extra-attributes') && { mandant: 'NORD' };
  const body = { '@type': type, eventId: randomUUID(), eventType: type, ...envelope, ...extra, eventTime: time, event };
  seller.webhooks.toGateway(order.id, body, `/listener/${lowerFirst(type)}`);
}

export function notify(seller: Seller, order: FitOrder, event: OrderEvent, envelope: Envelope = {}): void {
  // The buyer can learn of such an order only from the list, and hears of it from its first task on.
  if (order.data.openedBySeller && plays(order, 'lost-create-event') && order.tasks.length === 0) return;
  send(
    seller,
    order,
    `ProductOrder${event}Event`,
    { productOrder: shownIn(order, event, envelope.fieldPath) },
    envelope,
  );
}

export function notifyChanged(seller: Seller, order: FitOrder, ...attributes: string[]): void {
  notify(seller, order, 'AttributeValueChange', { fieldPath: attributes.map((name) => ({ path: `/${name}` })) });
}

function move<State>(order: FitOrder, resource: Resource<State>, state: State, message?: Message): Envelope {
  const left = { '@type': 'StateChange', state: resource.state, stateChangeDate: resource.stateChangeDate };
  (resource.stateChangeHistory ??= []).push(left);
  resource.state = state;
  resource.stateChangeDate = germanTime(eventTime(order));
  resource.stateChangeMessage = message && [message];
  return { eventTime: resource.stateChangeDate };
}

export function moveOrder(seller: Seller, order: FitOrder, state: OrderState, message?: Message): void {
  const { resource } = order.data;
  order.state = state;
  order.final = FINAL.includes(state);
  notify(seller, order, 'StateChange', move(order, resource, state, message));
}

export function moveTask(seller: Seller, order: FitOrder, task: Task, state: TaskState, message?: Message): void {
  const type = task.request['@type'];
  const entry = order.tasks.find(({ id }) => id === task.resource.id);
  if (entry) entry.state = state;
  const envelope = move(order, task.resource, state, message);
  send(seller, order, `${type}StateChangeEvent`, { [lowerFirst(type)]: task.resource }, envelope);
}
