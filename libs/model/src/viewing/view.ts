import type { StoredWarning } from '../common/errors.js';
import { distinct, groupBy, unlessBlank, unlessEmpty, withoutGaps, type JsonObject } from '../common/json.js';
import { changedAttributes } from '../merging/echoes.js';
import { changedOptions } from '../merging/reported-options.js';
import { objectOf, valuesOf } from '../merging/stamped-values.js';
import { grantedEffects, withCorrectedParties } from '../merging/task-effect.js';
import type { Note, OrderContent, OrderType, Party, Reason, TaskContent } from '../order/content.js';
import { sentContent, type Order } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import type {
  Alert,
  Milestone,
  OrderAttributes,
  ProviderDates,
  ProviderDocument,
  Question,
  RelatedProviderOrder,
} from '../order/report.js';
import type { OrderState, Submission, TaskState } from '../order/states.js';
import type { Task, TaskEffect } from '../order/task.js';
import { holdReasons, sendAtOf } from '../sending/hold.js';
import { questionId, unansweredQuestions, type Asked } from '../waiting/questions.js';
import { reasonsOf, requestedDate, stateOf, wordOf } from './derived-state.js';
import { fillGaps, overlay } from './overlay.js';
import { partyNamer } from './parties.js';
import { providerItems } from './provider-items.js';
import { shortfallOf, shortfallReason } from './shortfall.js';
import { viewItems, type ItemView } from './view-items.js';

/** An order as the CRM reads it. Its `href` is added on the way out, because our address can change. */
export interface OrderView extends OrderContent, Omit<ProviderDates, 'respondTime' | 'effectiveCancellationDate'> {
  id: string;
  '@type': string;
  provider: string;
  orderType: OrderType;
  origin: Order['origin'];
  orderDate: string;
  state: OrderState;
  stateReason?: Reason[];
  cancellationReason?: string;
  providerOrder: { id?: string; state?: string; submission: Submission; sendAt?: string };
  providerDetails?: JsonObject;
  productOrderItem: ItemView[];
  providerDocument?: ProviderDocument[];
  relatedProviderOrder?: RelatedProviderOrder[];
  requiredAction: RequiredActionView[];
  milestone: Milestone[];
  alert: Alert[];
  warning: StoredWarning[];
}

type RequiredActionView = Pick<
  Question,
  'kind' | 'reason' | 'value' | 'fields' | 'answers' | 'instruction' | 'instructionCode' | 'itemId' | 'dueBy'
> & { id: string };

export interface TaskView extends TaskContent {
  id: string;
  '@type': string;
  provider: string;
  state: TaskState;
  stateReason?: Reason[];
  requestDate: string;
  effectiveCancellationDate?: string;
  providerTask: { id?: string; state?: string; submission: Submission };
  warning: StoredWarning[];
}

/** Raise it when `viewOrder` comes to show more of the same progress. A stored document is then renewed at its next save. */
export const VIEW_VERSION = 2;

// The instructions for a question that no task answers, where its adapter gives none.
const PLACE_FOLLOW_UP = {
  instructionCode: 'placeFollowUpOrder',
  instruction: 'Place an order that names this one or its product.',
};
const CONTACT_PROVIDER = {
  instructionCode: 'contactProvider',
  instruction: 'The provider’s API takes no answer. Contact the provider.',
};

export function viewOrder(order: Order): OrderView {
  const { plan, progress } = order;
  const state = stateOf(progress);
  const items = providerItems(order, state);
  const nameParties = partyNamer(order.id);
  const granted = progress.tasks.filter((task) => task.state === 'done');
  const effects = grantedEffects(order);
  // What we sent comes back in the same lists as the provider's own.
  const options = JSON.stringify(sentContent(plan).providerOptions ?? {});
  const isTheirs = ({ id }: { id: string }): boolean => !options.includes(JSON.stringify(id));
  const { cancellationReason, agreement, ...reported } = (objectOf(progress.attributes) ?? {}) as OrderAttributes;
  const attributes = withoutGaps({ agreement: unlessEmpty(agreement?.filter(isTheirs) ?? []), ...reported });
  const parties = allParties(order);
  const byWireId = new Map(items.map((item) => [item.wireId, item]));
  const isOnFailedItem = ({ itemId = '' }: Alert): boolean => {
    const item = byWireId.get(itemId);
    return item?.state === 'failed' || item?.state === 'rejected';
  };
  const onOwnItem = <T extends { itemId?: string }>(entry: T): T => {
    const item = byWireId.get(entry.itemId ?? '');
    if (!item) return entry;
    const isPart = plan.lines?.some(({ itemId }) => itemId === item.itemId);
    return { ...entry, itemId: item.itemId, part: isPart ? item.ordered.productOffering?.id : undefined };
  };

  return {
    id: order.id,
    '@type': 'ProductOrder',
    ...(order.origin === 'provider' ? overlay : fillGaps)(plan.content, attributes),
    ...withoutGaps({ description: effects.findLast((effect) => effect.description)?.description }),
    provider: order.provider,
    orderType: plan.orderType,
    origin: order.origin,
    orderDate: order.orderDate,
    state,
    stateReason: stateReasonOf(order, state),
    ...datesOf(order, state),
    requestedCompletionDate: requestedDate(order),
    cancellationReason:
      granted.find(({ kind }) => kind === 'cancel')?.content.cancellationReason ??
      (state === 'cancelled' ? cancellationReason : undefined),
    providerOrder: {
      id: progress.providerOrderId,
      state: wordOf(progress),
      submission: progress.sending.status,
      sendAt: progress.hold && sendAtOf(progress.hold),
    },
    providerDetails: unlessBlank({
      ...objectOf(progress.details),
      ...changedOptions(order),
      changedAttributes: changedAttributes(order, objectOf(progress.attributes) ?? {}),
      unmapped: objectOf(progress.unmapped),
    }),
    providerDocument: unlessEmpty(valuesOf(progress.documents).filter(isTheirs).map(onOwnItem)),
    relatedProviderOrder: unlessEmpty(valuesOf(progress.relatedOrders).filter(isTheirs)),
    relatedParty: unlessEmpty(nameParties(parties)),
    note: unlessEmpty(allNotes(order, effects)),
    productOrderItem: viewItems(order, items, nameParties),
    requiredAction: unansweredQuestions(progress).map((asked) => {
      const action = onOwnItem(viewQuestion(progress, asked));
      return { ...action, fields: distinct(action.fields?.map(onOwnItem) ?? []) };
    }),
    milestone: valuesOf(progress.milestones).map(onOwnItem),
    // Providers leave alerts open when an order completes, so we show them as closed, except those on an item that failed.
    alert: valuesOf(progress.alerts).map((alert) =>
      onOwnItem(state === 'completed' && !isOnFailedItem(alert) ? { ...alert, status: 'closed' } : alert),
    ),
    warning: plan.warning,
  };
}

function stateReasonOf(order: Order, state: OrderState): Reason[] | undefined {
  const { progress } = order;
  if (progress.hold) return holdReasons(progress.hold);
  const [reasons, shortfall] = [reasonsOf(progress, state), shortfallOf(order)];
  return shortfall ? [shortfallReason(shortfall), ...(reasons ?? [])] : reasons;
}

function viewQuestion(progress: Progress, asked: Asked): RequiredActionView {
  const {
    token,
    subject,
    implied,
    askedAt,
    untilSettled,
    lingers,
    needsContent,
    fields = [],
    ...question
  } = asked.value;
  const lacksInstruction = question.answers.length === 0 && question.instruction === undefined;
  const usual = question.kind === 'followUpOrder' ? PLACE_FOLLOW_UP : CONTACT_PROVIDER;
  return { id: questionId(progress, asked), ...question, fields, ...(lacksInstruction && usual) };
}

function datesOf({ progress }: Order, state: OrderState): ProviderDates {
  const reported: ProviderDates = objectOf(progress.dates) ?? {};
  const { final } = progress.status;
  const ended = final && new Date(final.at ?? final.noticedAt).toISOString();
  return {
    expectedCompletionDate: reported.expectedCompletionDate,
    completionDate: state === 'completed' || state === 'partial' ? (reported.completionDate ?? ended) : undefined,
    cancellationDate:
      state === 'cancelled' ? (reported.cancellationDate ?? reported.effectiveCancellationDate ?? ended) : undefined,
  };
}

function allParties(order: Order): Party[] {
  const { origin, plan, progress } = order;
  const reported = valuesOf(progress.parties);
  let parties = plan.content.relatedParty ?? [];
  if (origin === 'provider') parties = overlay({ relatedParty: parties }, { relatedParty: reported }).relatedParty;
  parties = withCorrectedParties(order, parties);
  const byRole = groupBy(parties, ({ role = '' }) => role);
  const isNew = (theirs: Party): boolean => !byRole.get(theirs.role ?? '')?.some((party) => mayBeOne(party, theirs));
  return [...parties, ...reported.filter(isNew)];
}

function mayBeOne(a: Party, b: Party): boolean {
  return a.id === undefined || b.id === undefined || a.id === b.id;
}

function allNotes({ plan, progress }: Order, effects: readonly TaskEffect[]): Note[] {
  const ours = [plan.content, ...effects].flatMap(({ note }) => note ?? []);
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
