import type { Note, OrderContent, OrderType, Party, Reason, TaskContent } from './content.js';
import type { Warning } from './errors.js';
import { unlessEmpty, type JsonObject } from './json.js';
import type { Order, Task } from './order.js';
import { partyNamer } from './parties.js';
import { providerItems } from './provider-items.js';
import { objectOf, valuesOf } from './stamped-values.js';
import type { Alert, Milestone, ProviderDates, Question } from './report.js';
import { reasonsOf, requestedDate, stateOf, unansweredQuestions, wordOf } from './derived-state.js';
import type { OrderState, Submission, TaskState } from './states.js';
import { viewItems, type ItemView } from './view-items.js';

/** An order as the CRM reads it. Its `href` is added on the way out, because our address can change. */
export interface OrderView extends OrderContent, ProviderDates {
  id: string;
  '@type': string;
  provider: string;
  orderType: OrderType;
  origin: Order['origin'];
  orderDate: string;
  state: OrderState;
  stateReason?: Reason[];
  cancellationReason?: string;
  providerOrder: { id?: string; state?: string; submission: Submission };
  providerDetails?: JsonObject;
  productOrderItem: ItemView[];
  requiredAction: Omit<Question, 'token'>[];
  milestone: Milestone[];
  alert: Alert[];
  warning: Warning[];
}

export interface TaskView extends TaskContent {
  id: string;
  '@type': string;
  provider: string;
  state: TaskState;
  stateReason?: Reason[];
  requestDate: string;
  effectiveCancellationDate?: string;
  providerTask: { id?: string; state?: string; submission: Submission };
  warning: Warning[];
}

export function viewOrder(order: Order): OrderView {
  const { plan, progress } = order;
  const state = stateOf(progress);
  const items = providerItems(order, state);
  const nameParties = partyNamer(order.id);
  const granted = progress.tasks.filter((task) => task.state === 'done');
  const parties = allParties(order, granted);
  const itemIds = new Map(items.map(({ wireId, itemId }) => [wireId, itemId]));
  const onOwnItem = <T extends { itemId?: string }>(entry: T): T =>
    entry.itemId === undefined ? entry : { ...entry, itemId: itemIds.get(entry.itemId) ?? entry.itemId };

  return {
    id: order.id,
    '@type': 'ProductOrder',
    ...plan.content,
    provider: order.provider,
    orderType: plan.orderType,
    origin: order.origin,
    orderDate: order.orderDate,
    state,
    stateReason: reasonsOf(progress, state),
    ...datesOf(order, state),
    requestedCompletionDate: requestedDate(order),
    cancellationReason: granted.find(({ kind }) => kind === 'cancel')?.content.cancellationReason,
    providerOrder: { id: progress.providerOrderId, state: wordOf(progress), submission: progress.sending.status },
    providerDetails: objectOf(progress.details),
    relatedParty: unlessEmpty(nameParties(parties)),
    note: unlessEmpty(allNotes(order, granted)),
    productOrderItem: viewItems(order, items, nameParties),
    requiredAction: unansweredQuestions(progress).map(({ value: { token, ...action } }) => onOwnItem(action)),
    milestone: valuesOf(progress.milestones).map(onOwnItem),
    // Providers do not close what a delivery has made moot.
    alert: valuesOf(progress.alerts).map((alert) =>
      onOwnItem(state === 'completed' ? { ...alert, status: 'closed' } : alert),
    ),
    warning: plan.warning,
  };
}

function datesOf({ progress }: Order, state: OrderState): ProviderDates {
  const reported: ProviderDates = objectOf(progress.dates) ?? {};
  const { final } = progress.status;
  const ended = final && new Date(final.at ?? final.noticedAt).toISOString();
  return {
    expectedCompletionDate: reported.expectedCompletionDate,
    completionDate: state === 'completed' || state === 'partial' ? (reported.completionDate ?? ended) : undefined,
    cancellationDate: state === 'cancelled' ? (reported.cancellationDate ?? ended) : undefined,
  };
}

function allParties({ plan, progress }: Order, granted: readonly Task[]): Party[] {
  let parties = plan.content.relatedParty ?? [];
  for (const added of granted.map(({ content }) => content.relatedParty ?? [])) {
    parties = [...parties.filter(({ role }) => !added.some((party) => party.role === role)), ...added];
  }
  const theirs = valuesOf(progress.parties).filter(({ role }) => !parties.some((party) => party.role === role));
  return [...parties, ...theirs];
}

function allNotes({ plan, progress }: Order, granted: readonly Task[]): Note[] {
  const ours = [plan.content, ...granted.map(({ content }) => content)].flatMap(({ note }) => note ?? []);
  const written = new Set(ours.map(({ text }) => text));
  return [...ours, ...valuesOf(progress.notes).filter(({ text }) => !written.has(text))];
}

export function viewTask(order: Order, task: Task): TaskView {
  const { content, kind } = task;
  const cancelled = kind === 'cancel' && task.state === 'done';
  return {
    id: task.id,
    '@type': kind === 'cancel' ? 'CancelProductOrder' : 'ChangeProductOrder',
    ...content,
    relatedParty: content.relatedParty && partyNamer(task.id)(content.relatedParty),
    provider: order.provider,
    state: task.state,
    stateReason: task.reasons,
    requestDate: task.requestDate,
    effectiveCancellationDate: cancelled ? datesOf(order, 'cancelled').cancellationDate : undefined,
    providerTask: { id: task.providerTaskId, state: task.word, submission: task.sending.status },
    warning: task.warning,
  };
}
