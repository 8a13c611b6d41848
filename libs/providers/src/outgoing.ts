import type { Adapter, OutgoingOrder, OutgoingTask, PlacedOrder, SendResult } from '#adapter';
import {
  isOpenTask,
  isUncertain,
  objectOf,
  openQuestions,
  providerItems,
  sentContent,
  topicOf,
  unansweredQuestions,
  valuesOf,
  workingState,
  type Order,
  type OrderItem,
  type Task,
} from '#model';
import type { Call } from './executor/call.js';

// Converts stored orders and tasks into the form that an adapter receives.

export function outgoingOrder({ id, plan }: Pick<Order, 'id' | 'plan'>): OutgoingOrder {
  return {
    id: plan.adopted?.reference ?? id,
    orderType: plan.orderType,
    content: sentContent(plan),
    keptOfferings: plan.keptOfferings,
  };
}

/**
 * The order as an adapter sees it. With `task`, that task's question counts as unanswered, and the task itself is left
 * out of `tasksAtProvider`, so that it does not wait for itself.
 */
export function placedOrder(order: Order, task?: Task): PlacedOrder {
  const { progress } = order;
  const state = workingState(progress);
  const own = openQuestions(progress).filter((asked) => task?.question && topicOf(asked) === topicOf(task.question));
  const { final, open } = progress.status;
  return {
    ...outgoingOrder(order),
    origin: order.origin,
    providerOrderId: progress.providerOrderId,
    state,
    word: final ? final.word : open?.value.word,
    items: providerItems(order, state).map((item) => ({ ...item.current, id: item.wireId, state: item.state })),
    questions: [...new Set([...own, ...unansweredQuestions(progress)])].map(({ value }) => value),
    isBeingAnswered: progress.tasks.some((other) => other.id !== task?.id && isOpenTask(other) && other.question),
    milestones: valuesOf(progress.milestones),
    memo: objectOf(progress.memo) ?? {},
    tasksAtProvider: progress.tasks.filter(
      (other) => other.id !== task?.id && isOpenTask(other) && other.sending.status === 'confirmed',
    ),
  };
}

/** The call that sends an order, or one of its tasks. */
export function sendingCall(adapter: Adapter, order: Order, task: Task | undefined, now: Date): Call<SendResult> {
  const operation = task
    ? adapter.tasks.send(outgoingTask(order, task), placedOrder(order, task), now)
    : adapter.submit(outgoingOrder(order), now);
  return { operation, purpose: task ? 'task' : 'order', orderId: order.id, task };
}

export function outgoingTask(
  order: Order,
  task: Pick<Task, 'id' | 'kind' | 'content' | 'expanded' | 'question' | 'providerTaskId'> &
    Partial<Pick<Task, 'sending'>>,
): OutgoingTask {
  const items = providerItems(order, workingState(order.progress));
  const wireIds = new Map(items.toReversed().map(({ itemId, wireId }) => [itemId, wireId]));
  const onWire = (item: OrderItem): OrderItem => ({
    ...item,
    id: wireIds.get(item.id) ?? item.id,
    productOffering: item.productOffering ?? item.product?.productOffering,
    productOrderItemRelationship: item.productOrderItemRelationship?.map((to) => ({
      ...to,
      id: wireIds.get(to.id) ?? to.id,
    })),
  });
  return {
    id: task.id,
    kind: task.kind,
    providerTaskId: task.providerTaskId,
    content: { ...task.content, productOrderItem: (task.expanded ?? task.content.productOrderItem)?.map(onWire) },
    question: task.question?.value,
    uncertain: task.sending !== undefined && isUncertain(task.sending),
  };
}
