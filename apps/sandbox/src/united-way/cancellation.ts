import { nextId, readFields, type Call, type Reply, type Step } from '../kit/index.js';
import { API_PATH } from './account.js';
import { fieldReply, refuse } from './errors.js';
import { announceCancellation } from './hub.js';
import type { HeldOrder, UnitedWay } from './model.js';
import { findOrder } from './orders.js';
import { moveTo } from './progress.js';
import { matches, page, readFilters, selectFields } from './query.js';
import { cancellationSchema } from './schema.js';
import { plays } from './stories.js';
import { parisTime } from './view.js';

/** The document's diagram is missing from its text, so these are TMF622's task states. */
type TaskState = 'acknowledged' | 'inProgress' | 'done' | 'terminatedWithError';

interface Cancellation {
  receivedAt: number;
  resource: Record<string, unknown>;
}

const FILTERS = new Map(['id', 'href', 'state', 'productOrder.id'].map((name) => [name, name]));

function cancellations(kit: UnitedWay): Map<string, Cancellation> {
  return kit.table('cancellations');
}

function resourceOf(kit: UnitedWay, id = ''): Record<string, unknown> {
  return cancellations(kit).get(id)?.resource ?? refuse('notFound', `No cancelProductOrder has the id ${id}`);
}

export function createCancellation(kit: UnitedWay, { body, receivedAt }: Call): Reply {
  const request = readFields(cancellationSchema, body, fieldReply);
  const order = findOrder(kit, request.productOrder.id);
  if (order.final) refuse('conflict', `The productOrder is ${order.state} and cannot be cancelled`);
  if (order.data.interrupted) refuse('conflict', 'The productOrder is already being cancelled');

  const id = nextId();
  const taken = { ...request, id, href: `${API_PATH}/cancelProductOrder/${id}`, '@type': 'cancelProductOrder' };
  const resource = { ...taken, state: 'acknowledged' };
  cancellations(kit).set(id, { receivedAt, resource });
  order.tasks.push({ id, kind: 'cancel', state: resource.state });
  announceCancellation(kit, order, 'Create', resource);

  if (plays(order, 'cancel-race')) while (kit.steps.runNext(order.id));
  else interrupt(kit, order);
  kit.steps.plan(order, cancellationScript(order, id), id);
  // As in the document's sample, the reply has no state.
  return { status: 201, headers: { location: `/cancelProductOrder/${id}` }, body: taken };
}

function interrupt(kit: UnitedWay, order: HeldOrder): void {
  const { state, productOrderItem } = order.data.resource;
  const itemStates = productOrderItem.map((item) => item.state);
  order.data.interrupted = { state, itemStates, steps: kit.steps.remaining(order) };
  kit.steps.plan(order, []);
}

function cancellationScript(order: HeldOrder, taskId: string): Step[] {
  const question = plays(order, 'cancel-question') ? ['askAboutCancellation'] : [];
  const outcome = plays(order, 'cancel-refused', 'cancel-dropped')
    ? ['refuseCancellation']
    : ['grantCancellation', 'cancel'];
  const names = order.final ? ['refuseCancellation'] : ['assessCancellation', ...question, ...outcome];
  return names.map((name) => ({ name, arg: taskId }));
}

function moveTask(kit: UnitedWay, order: HeldOrder, taskId: string, state: TaskState): void {
  const resource = resourceOf(kit, taskId);
  resource.state = state;
  for (const task of order.tasks) if (task.id === taskId) task.state = state;
  if (!plays(order, 'cancel-dropped')) announceCancellation(kit, order, 'StateChange', resource);
}

export function assessCancellation(kit: UnitedWay, order: HeldOrder, taskId: string): void {
  moveTask(kit, order, taskId, 'inProgress');
  moveTo(kit, order, 'assessingCancellation');
}

export function askAboutCancellation(kit: UnitedWay, order: HeldOrder, taskId: string): void {
  announceCancellation(kit, order, 'InformationRequired', resourceOf(kit, taskId));
}

export function grantCancellation(kit: UnitedWay, order: HeldOrder): void {
  moveTo(kit, order, 'pendingCancellation');
}

export function cancel(kit: UnitedWay, order: HeldOrder, taskId: string): void {
  const task = resourceOf(kit, taskId);
  const askedFor = Date.parse(String(task.effectiveCancellationDate)) || 0;
  task.effectiveCancellationDate = order.data.resource.cancellationDate = parisTime(Math.max(Date.now(), askedFor));
  order.data.resource.cancellationReason = task.cancellationReason;
  order.data.interrupted = undefined;
  moveTo(kit, order, 'cancelled');
  moveTask(kit, order, taskId, 'done');
}

export function refuseCancellation(kit: UnitedWay, order: HeldOrder, taskId: string): void {
  const { interrupted } = order.data;
  moveTask(kit, order, taskId, 'terminatedWithError');
  if (!interrupted) return;
  order.data.interrupted = undefined;
  moveTo(kit, order, interrupted.state, interrupted.itemStates);
  kit.steps.plan(order, interrupted.steps);
}

export function getCancellation(kit: UnitedWay, { params, query }: Call): Reply {
  return { status: 200, body: selectFields(resourceOf(kit, params.id), query) };
}

export function listCancellations(kit: UnitedWay, { query }: Call): Reply {
  const filters = kit.ignoresFilter ? [] : readFilters(query, FILTERS);
  const rows = [...cancellations(kit).values()].filter((each) => kit.listed(each) && matches(each.resource, filters));
  return page(rows, query, { stored: ({ resource }) => resource, view: ({ resource }) => resource });
}
