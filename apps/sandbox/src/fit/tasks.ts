import { randomUUID } from 'node:crypto';
import { slowMs, type Step } from '../kit/index.js';
import { applyChange } from './changes.js';
import { lowerFirst, moveOrder, moveTask } from './events.js';
import { cancel, type Action } from './lifecycle.js';
import { MESSAGES } from './messages.js';
import { API_PATH, germanTime, type FitOrder, type Seller, type Task } from './model.js';
import type { Message, TaskRequest } from './schemas.js';
import { plays } from './stories.js';
import { objectionTo } from './task-rules.js';

export function tasksOf(seller: Seller): Map<string, Task> {
  return seller.table('tasks');
}

/** Task ids by the buyer's reference. */
export function taskIndex(seller: Seller): Map<string, string[]> {
  return seller.table('taskReferences');
}

/** A task is judged as it arrives. While the seller works on one, the order stands still. */
export function takeTask(seller: Seller, order: FitOrder, request: TaskRequest, receivedAt: number): Task {
  const isCancel = request['@type'] === 'CancelProductOrder';
  if (isCancel && plays(order, 'cancel-race') && !objectionTo(request, order)) {
    while (order.state !== 'completed' && seller.steps.runNext(order.id));
  }
  const id = randomUUID();
  const now = germanTime(new Date(receivedAt));
  const task: Task = {
    orderId: order.id,
    receivedAt,
    request,
    refusal: objectionTo(request, order),
    resource: {
      ...structuredClone(request),
      id,
      href: `${seller.url}${API_PATH}/${lowerFirst(request['@type'])}/${id}`,
      entity: { ...request.entity, href: order.data.resource.href },
      requestDate: now,
      state: 'acknowledged',
      stateChangeDate: now,
    },
  };
  tasksOf(seller).set(id, task);
  const index = taskIndex(seller);
  for (const reference of new Set(request.externalId?.map((external) => external.id))) {
    index.set(reference, [...(index.get(reference) ?? []), id]);
  }
  order.tasks.push({ id, kind: isCancel ? 'cancel' : request.category.join(','), state: 'acknowledged' });

  if (!task.refusal) pause(seller, order, id);
  const settle: Step = { name: 'settleTask', arg: id };
  if (!task.refusal && !isCancel && plays(order, 'slow-change')) settle.waitMs = slowMs(order.tags);
  seller.steps.plan(order, [{ name: 'beginTask', arg: id }, settle], id);
  return task;
}

function pause(seller: Seller, order: FitOrder, taskId: string): void {
  const { paused } = order.data;
  const change = paused && tasksOf(seller).get(paused.taskId);
  if (change) {
    // A cancellation takes over from the change that the seller was working on.
    change.refusal = MESSAGES.overtaken;
    seller.steps.plan(order, [{ name: 'settleTask', arg: paused.taskId }], paused.taskId);
    paused.taskId = taskId;
    return;
  }
  const { state, stateChangeMessage } = order.data.resource;
  order.data.paused = { taskId, state, message: stateChangeMessage?.[0], steps: seller.steps.remaining(order) };
  seller.steps.plan(order, []);
}

function begin(seller: Seller, order: FitOrder, task: Task): void {
  moveTask(seller, order, task, 'inProgress');
  if (task.request['@type'] === 'CancelProductOrder' && !task.refusal) {
    moveOrder(seller, order, 'assessingCancellation');
  }
}

function settle(seller: Seller, order: FitOrder, task: Task): void {
  const refusal = task.refusal ?? carryOut(seller, order, task.request);
  moveTask(seller, order, task, refusal ? 'rejected' : 'done', refusal);
}

function carryOut(seller: Seller, order: FitOrder, request: TaskRequest): Message | undefined {
  const { paused } = order.data;
  if (!paused) throw new Error(`Order ${order.id} was not paused for its task`);
  order.data.paused = undefined;
  seller.steps.plan(order, paused.steps);

  if (request['@type'] === 'InflightChangeProductOrder') {
    if (plays(order, 'change-rejected')) return MESSAGES.changeRefused;
    applyChange(seller, order, request);
  } else if (plays(order, 'cancel-refused')) {
    moveOrder(seller, order, paused.state, paused.message);
    return MESSAGES.cancelRefused;
  } else {
    cancel(seller, order, MESSAGES.cancelledByBuyer, paused.state !== 'accepted');
  }
  return undefined;
}

function onTask(act: (seller: Seller, order: FitOrder, task: Task) => void): Action {
  return (seller, order, { arg = '' }) => {
    const task = tasksOf(seller).get(arg);
    if (task) act(seller, order, task);
  };
}

export const TASK_STEPS: Record<string, Action> = { beginTask: onTask(begin), settleTask: onTask(settle) };
