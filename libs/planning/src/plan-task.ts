import { unsentAttributeWarnings } from '#adapter';
import type { Catalog } from '#catalog';
import { CancelProductOrder, CancelProductOrderCreate, ChangeProductOrder, ChangeProductOrderCreate } from '#dto';
import type { Reading } from '#input';
import {
  Conflict,
  openCancellation,
  promisedDate,
  providerItems,
  questionFor,
  stateOf,
  unlessEmpty,
  type Fault,
  type Order,
  type Task,
  type TaskContent,
  type Warning,
} from '#model';
import { newId } from '#platform';
import { outgoingTask, placedOrder, type Provider } from '#providers';
import { dateWarnings } from './date-warnings.js';
import { Amendment } from './expansion/amendment.js';
import { oneWarningEach, refusal, refuseIfFaulty } from './findings.js';
import { itemFaults, slotFaults } from './items.js';
import { partialCancellationFaults } from './partial-cancellation.js';
import { readContent } from './read-content.js';
import { whyNot } from './task-rules.js';
import { documentedOfferings, offersInTask, strangeOffers } from './unknown-offers.js';
import { sortUnsent, unsentFaults } from './unsent-values.js';

export type TaskType = 'cancel' | 'change';
export type NewTask = Pick<Task, 'id' | 'kind' | 'content' | 'expanded' | 'warning'>;

/** A task's body that has been read but not yet checked. */
export interface TaskDraft {
  type: TaskType;
  reading: Reading<TaskContent>;
  warnings: Warning[];
  /** Set if the task was accepted before, and then lost in a database restore. */
  originalId?: string;
}

export function draftTask(type: TaskType, body: unknown): TaskDraft {
  const { reading, warnings } =
    type === 'cancel'
      ? readContent<TaskContent>(CancelProductOrderCreate, CancelProductOrder, body)
      : readContent<TaskContent>(ChangeProductOrderCreate, ChangeProductOrder, body);
  // A cancellation has no `kind`. Drop a stray one, so that the task is not treated as a change.
  if (type === 'cancel') delete reading.value.kind;
  return { type, reading, warnings };
}

export function planTask(
  { type, reading, warnings, originalId }: TaskDraft,
  order: Order,
  provider: Provider,
  catalog: Catalog,
  now: number,
): NewTask {
  reading.localise(provider.dialect);
  const content = reading.value;
  const kind = type === 'cancel' ? 'cancel' : content.kind;
  if (!kind || !provider.dialect.taskKinds.includes(kind)) {
    throw refusal(reading.faults, [unsupported(provider, kind ?? '')]);
  }

  const task: Omit<NewTask, 'warning'> = { id: originalId ?? newId(), kind, content };
  const existing = new Set(providerItems(order, stateOf(order.progress)).map(({ itemId }) => itemId));
  const faults = [...reading.faults];
  if (kind === 'cancel') {
    faults.push(...partialCancellationFaults(content, order));
    // The list of items is not kept: either it names the whole order, or it has just been refused.
    delete content.productOrderItem;
  } else {
    const items = content.productOrderItem;
    faults.push(...itemFaults(items, existing), ...slotFaults(content.requestedTimeSlot, ''));
  }
  // Only a provider that takes amendments is sent a task's items.
  const isAmending = content.productOrderItem && provider.dialect.taskKinds.includes('amend') && order.origin === 'crm';
  const amendment = new Amendment(order, provider, catalog, (isAmending && content.productOrderItem) || []);
  const locate = <Finding extends { path: string }>(finding: Finding): Finding => amendment.locate(finding);
  if (amendment.faults.length > 0) refuseIfFaulty(faults, amendment.faults);
  task.expanded = unlessEmpty(amendment.items);
  faults.push(...offersInTask(task.expanded, catalog, provider).map(locate));
  const question = questionFor(order.progress, task);
  const outgoing = outgoingTask(order, { ...task, question });
  const found = provider.adapter.tasks.validate(outgoing, placedOrder(order));
  if (content.requiredActionId !== undefined && !question) {
    refuseIfFaulty(faults);
    const message = `No open question that "${kind}" answers has this id. Read the order’s requiredAction again.`;
    throw new Conflict('questionChanged', message, { path: '/requiredActionId', params: { kind } });
  }
  refuseIfFaulty(faults, found.faults.map(locate));
  const why = whyNot(provider, order, kind);
  // A cancellation that is posted again after a database restore may be what ended the order, so do not refuse it
  // because the order has ended. `whyNot` is checked again before it is sent.
  const wasInTime = originalId !== undefined && kind === 'cancel' && !openCancellation(order.progress);
  if (why && !wasInTime) throw new Conflict(why.code, why.message, { params: why.params });
  const request = { content, dialect: provider.dialect };
  const remarks = [
    ...warnings,
    ...amendment.warnings,
    ...strangeOffers(amendment.items, catalog, documentedOfferings(provider)).map(locate),
    ...found.warnings.map(locate),
    ...unsentAttributeWarnings(provider.dialect, kind, content),
  ];
  const unsent = sortUnsent(oneWarningEach(remarks), request);
  refuseIfFaulty(unsentFaults(unsent, request, now));
  // With some providers a new time slot also moves the order's date, so ask the adapter what the date will be.
  const moved = provider.adapter.tasks.effect?.(outgoing, placedOrder(order)).requestedCompletionDate;
  const due = moved ?? content.requestedCompletionDate ?? promisedDate(order);
  const dated = dateWarnings(content, due, provider.dialect, now);
  return { ...task, warning: [...unsent, ...reading.remarks, ...dated] };
}

function unsupported({ id, dialect }: Provider, kind: string): Fault {
  const message = `${id} has no ${kind} task. For an order in flight it has: ${dialect.taskKinds.join(', ') || 'none'}. Anything else takes a new order.`;
  const params = { provider: id, value: kind, allowed: dialect.taskKinds };
  return { path: kind === 'cancel' ? '' : '/kind', code: 'unsupported', params, message };
}
