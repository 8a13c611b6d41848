import { same, type JsonObject } from '../common/json.js';
import type { Order } from '../order/order.js';
import type { Task } from '../order/task.js';
import type { ItemView } from './view-items.js';
import { viewTask, type OrderView, type TaskView } from './view.js';

export const EVENT_TYPES = [
  'ProductOrderCreateEvent',
  'ProductOrderStateChangeEvent',
  'ProductOrderAttributeValueChangeEvent',
  'ProductOrderInformationRequiredEvent',
  'ProductOrderDeleteEvent',
  'CancelProductOrderCreateEvent',
  'CancelProductOrderStateChangeEvent',
  'ChangeProductOrderCreateEvent',
  'ChangeProductOrderStateChangeEvent',
] as const;

/** A change that the CRM can see, with the order or task as it was just afterwards. */
export interface OrderEvent {
  type: (typeof EVENT_TYPES)[number];
  resource: OrderView | TaskView;
  /** Holds no personal data. */
  summary: string;
  fieldPath?: string;
}

export const CREATED_SUMMARY: Record<Order['origin'], string> = {
  crm: 'The order was accepted from the CRM.',
  provider: 'The provider opened the order.',
};

/** These change with the state, and the state's event tells of them. */
const FOLLOW_THE_STATE = new Set([
  'state',
  'stateReason',
  'providerOrder',
  'requiredAction',
  'completionDate',
  'cancellationDate',
  'cancellationReason',
]);

/** Events are the difference between two views, so a repeated or outdated update causes none. */
export function eventsBetween(before: Order, after: Order, was: OrderView, is: OrderView): OrderEvent[] {
  const known = new Map(before.progress.tasks.map((task) => [task.id, task]));
  const created = after.progress.tasks.filter(({ id }) => !known.has(id));
  // A provider may give its reason for turning a task down only after the order has shown that it did.
  const moved = after.progress.tasks.filter(
    ({ id, state, reasons }) =>
      state !== (known.get(id)?.state ?? 'acknowledged') ||
      (state === 'terminatedWithError' && !same(reasons, known.get(id)?.reasons)),
  );
  return [
    ...created.map((task) => taskEvent(after, task, 'Create', 'was requested')),
    ...orderEvents(was, is),
    ...moved.map((task) => taskEvent(after, task, 'StateChange', `is ${task.state}`)),
  ];
}

function taskEvent(order: Order, task: Task, change: 'Create' | 'StateChange', happened: string): OrderEvent {
  return {
    type: `${task.kind === 'cancel' ? 'Cancel' : 'Change'}ProductOrder${change}Event`,
    resource: viewTask(order, task),
    summary: `The ${task.kind} task ${happened}.`,
  };
}

function orderEvents(was: OrderView, resource: OrderView): OrderEvent[] {
  const events: OrderEvent[] = [];
  const moved = was.state !== resource.state;
  if (moved) {
    const summary = `The state changed from ${was.state} to ${resource.state}.`;
    events.push({ type: 'ProductOrderStateChangeEvent', resource, summary });
  }
  const asked = comparableQuestions(resource).filter(
    (action) => !comparableQuestions(was).some((old) => same(old, action)),
  );
  const [a, b] = [comparable(was, moved), comparable(resource, moved)];
  const changed = Object.keys({ ...a, ...b }).filter(
    (key) =>
      !(moved && FOLLOW_THE_STATE.has(key)) && !(key === 'requiredAction' && asked.length > 0) && !same(a[key], b[key]),
  );
  if (changed.length > 0) {
    const summary = `Changed: ${changed.join(', ')}.`;
    events.push({ type: 'ProductOrderAttributeValueChangeEvent', resource, summary, fieldPath: changed.join(',') });
  }
  if (asked.length > 0) {
    const summary = `The provider waits for an answer: ${asked.map(({ kind }) => kind).join(', ')}.`;
    events.push({ type: 'ProductOrderInformationRequiredEvent', resource, summary, fieldPath: 'requiredAction' });
  }
  return events;
}

/** Leaves out what is not worth an event: each retry's trip from `queued` to `sending`, and items that follow a new state. */
function comparable(view: OrderView, moved: boolean): JsonObject {
  const { submission } = view.providerOrder;
  const stateless = (item: ItemView): JsonObject => ({
    ...item,
    state: undefined,
    productOrderItem: item.productOrderItem?.map(stateless),
  });
  return {
    ...view,
    // An attribute that nobody knows may change with every poll, and must not pass for progress.
    providerDetails: { ...view.providerDetails, unmapped: undefined },
    providerOrder: { ...view.providerOrder, submission: submission === 'sending' ? 'queued' : submission },
    requiredAction: comparableQuestions(view),
    productOrderItem: moved ? view.productOrderItem.map(stateless) : view.productOrderItem,
  };
}

/**
 * A question that release 0.3.0 stored has no `instructionCode`, and gains one when the provider repeats it. That must
 * not reach the CRM as a new question.
 */
function comparableQuestions({ requiredAction }: OrderView): OrderView['requiredAction'] {
  return requiredAction.map(({ instructionCode, ...question }) => question);
}
