import {
  Conflict,
  InvalidInput,
  isOpenTask,
  ORDER_STATES,
  providerItems,
  type Fault,
  type Order,
  type OrderUpdate,
  type Task,
  type TaskReport,
} from '#model';
import { RESOLUTIONS, type Resolution } from './resolution.dto.js';

// When each resolution is possible, and what it does to the order.

export function checkFields({ resolution, taskId, providerOrderId, state, products, note }: Resolution): void {
  const faults: Fault[] = [];
  const fault = (path: string, code: string, message: string): number => faults.push({ path, code, message });
  if (resolution === 'link' && !taskId && !providerOrderId)
    fault('/providerOrderId', 'required', 'To link the order, give the provider’s id for it.');
  if (resolution === 'setState') {
    if (!note) fault('/note', 'required', 'Say who at the provider gave this state, and how.');
    if (!state) fault('/state', 'required', 'Give the state that the provider named.');
    else if (ORDER_STATES.some((known) => known === state) === Boolean(taskId))
      fault(
        '/state',
        'isIn',
        taskId ? 'A task ends as done or terminatedWithError.' : 'This is a task’s state: give taskId too.',
      );
  } else if (state) {
    fault('/state', 'unused', 'A state goes only with "setState".');
  }
  if (products && state !== 'completed') fault('/products', 'unused', 'Products go only with the state "completed".');
  products?.forEach(({ productId }, index) => {
    if (products.findIndex((other) => other.productId === productId) < index)
      fault(`/products/${index}/productId`, 'duplicate', 'Another item has this product already.');
  });
  if (resolution === 'unlink' && taskId) fault('/taskId', 'unused', 'Only an order can be unlinked.');
  if (faults.length > 0) throw new InvalidInput(faults);
}

/**
 * The update that carries out a resolution. Throws a `Conflict` if the state of the order or task does not allow it.
 */
export function updateFor(given: Resolution, order: Order, task: Task | undefined, paused: boolean): OrderUpdate {
  const { progress } = order;
  const { sending } = task ?? progress;
  const { status } = sending;
  const about = { taskId: task?.id, attempt: sending.attempts };
  const isOpen = task ? isOpenTask(task) : !progress.status.final;
  // After a restore, a request that shows as queued may already have been sent. To link such a request, the operator
  // first pauses the provider, so a queued request of a paused provider counts as possibly sent.
  const mayHaveLeft = status === 'unknown' || (status === 'queued' && (paused || sending.uncertain));

  switch (given.resolution) {
    case 'abandon':
      return isOpen ? { type: 'abandoned', ...about } : refuse(order, task);
    case 'resend':
      if (!task && status === 'queued' && progress.hold?.obstacle)
        return { type: 'edited', plan: order.plan, conditions: progress.hold };
      if (isOpen && status === 'queued' && sending.failure) return { type: 'retryNow', ...about };
      return isOpen && status === 'unknown' ? { type: 'resend', ...about } : refuse(order, task);
    case 'link':
      if (!task) return linkOrder(order, given.providerOrderId ?? '', mayHaveLeft);
      if (!isOpen || !mayHaveLeft || progress.sending.status !== 'confirmed') return refuse(order, task);
      return taskUpdate(order, task, { providerTaskId: given.providerTaskId });
    case 'unlink':
      if (order.plan.adopted) {
        const message =
          'An adopted order is never sent, so it must follow some order. Correct its id with "link", or abandon it.';
        throw new Conflict('wrongMoment', message, { path: '/resolution' });
      }
      if (progress.providerOrderId === undefined) throw new Conflict('nothingToResolve', 'The order is not linked.');
      return linkOrder(order, undefined, false);
    case 'setState':
      return task ? setTaskState(given, order, task) : setOrderState(given, order);
  }
}

/** The resolutions that would be accepted now, provided that the operator supplies the id or state that each needs. */
export function possibleResolutions(order: Order, task: Task | undefined, paused: boolean): Resolution['resolution'][] {
  return RESOLUTIONS.filter((resolution) => {
    if (resolution === 'unlink' && task) return false;
    try {
      updateFor({ resolution }, order, task, paused);
      return true;
    } catch (error) {
      if (error instanceof Conflict) return false;
      throw error;
    }
  });
}

function linkOrder(order: Order, providerOrderId: string | undefined, mayHaveLeft: boolean): OrderUpdate {
  const { sending, tasks, status, concerns } = order.progress;
  const { final } = status;
  if (order.progress.providerOrderId === providerOrderId) {
    const isInDoubt = final
      ? final.by !== 'provider' || final.ruling
      : concerns.some(({ kind }) => kind === 'wrongLink');
    if (!isInDoubt) throw new Conflict('nothingToResolve', 'The order is already linked to this id.');
  } else if (order.origin === 'provider') {
    throw new Conflict('nothingToResolve', 'The provider opened this order under its present id, so that is right.');
  }
  if (
    !final &&
    [sending, ...tasks.filter(isOpenTask).map((task) => task.sending)].some(({ status }) => status === 'sending')
  )
    throw new Conflict(
      'concurrentRequest',
      'A request for this order is out at this moment. Try again when it is back.',
    );
  if (!final && sending.status === 'queued' && !mayHaveLeft) {
    const message = 'The order has not left. If it left before a restore, pause its provider, then link it.';
    throw new Conflict('nothingToResolve', message);
  }
  return { type: 'linked', providerOrderId };
}

function setOrderState({ state: said, products }: Resolution, order: Order): OrderUpdate {
  const state = ORDER_STATES.find((known) => known === said) ?? 'failed';
  const items = providerItems(order, state);
  const located = products?.map(({ itemId, productId }, index) => {
    const item = items.find((each) => each.itemId === itemId) ?? items.find(({ ordered }) => ordered.id === itemId);
    if (item && (item.ordered.product?.id ?? productId) !== productId) {
      const message = `This item was ordered on product ${item.ordered.product?.id ?? ''}.`;
      const params = { productId: item.ordered.product?.id };
      throw new InvalidInput([{ path: `/products/${index}/productId`, code: 'otherProduct', params, message }]);
    }
    if (item) return { id: item.wireId, productId };
    const allowed = [...new Set(items.flatMap((each) => [each.itemId, each.ordered.id]))].slice(0, 30);
    const message = `The order has no such item. It has: ${allowed.join(', ')}.`;
    throw new InvalidInput([{ path: `/products/${index}/itemId`, code: 'unknownItem', params: { allowed }, message }]);
  });
  return { type: 'stateSet', state, products: located };
}

function setTaskState({ state }: Resolution, order: Order, task: Task): OrderUpdate {
  if (!isOpenTask(task)) return refuse(order, task);
  if (task.kind === 'cancel' && state === 'done')
    throw new Conflict(
      'nothingToResolve',
      'A cancellation is done when its order is cancelled: set the order’s state.',
    );
  if (order.progress.sending.status !== 'confirmed')
    throw new Conflict('nothingToResolve', 'The provider has not confirmed the order, so resolve that first.');
  const reasons = [{ code: 'recorded', text: 'The provider answered outside its API. An operator recorded it.' }];
  return taskUpdate(order, task, { state: state === 'done' ? state : 'terminatedWithError', reasons });
}

function taskUpdate({ progress }: Order, { id, kind }: Task, said: Omit<TaskReport, 'type'>): OrderUpdate {
  const task: TaskReport = { ...said, type: kind === 'cancel' ? 'cancel' : 'change' };
  return { type: 'replied', report: { task }, taskId: id, seen: progress.notifications };
}

function refuse({ progress }: Order, task: Task | undefined): never {
  const what = task ? 'task' : 'order';
  const isOpen = task ? isOpenTask(task) : !progress.status.final;
  const waiting = task
    ? undefined
    : progress.tasks.find((other) => isOpenTask(other) && other.sending.status === 'unknown');
  if (!isOpen && !waiting) throw new Conflict('nothingToResolve', `The ${what} has already ended.`);
  const submission = (task ?? progress).sending.status;
  const held = progress.hold && !task ? ' It waits, as its stateReason says. To send it sooner, patch it.' : '';
  const hint = waiting ? ` That of its task ${waiting.id} is: give it as taskId.` : held;
  const message = `The ${what}'s outcome is not unknown: it is ${submission}.${hint}`;
  throw new Conflict('nothingToResolve', message, { params: { submission, taskId: waiting?.id } });
}
