import type { AttentionItem } from '../order/attention-item.js';
import type { Order } from '../order/order.js';
import type { Progress } from '../order/progress.js';
import { isOpenTask } from '../order/task.js';
import type { Policy } from '../sending/policy.js';
import { attentionKey, drop, isSameAttentionItem, raise } from './attention-items.js';
import { awaitedAnswers, DAY_MS, questionKey, WAIT_KINDS, waitsOf } from './waits.js';

/** What an unfinished order still waits on is told again this often, so that a dismissal cannot hide it for good. */
const REMINDER_MS = DAY_MS;
const RECURRING: readonly AttentionItem['kind'][] = [
  ...WAIT_KINDS,
  'unknownOutcome',
  'orderMissing',
  'adjustmentFailed',
];

/** Raises the attention item of each wait whose deadline has passed, and withdraws those whose wait is over. */
export function keepDeadlines(order: Order, policy: Policy, now: number): Order {
  let progress = withQuestionTimes(order.progress, now);
  const passed = waitsOf({ ...order, progress }, policy).filter(({ dueAt }) => dueAt <= now);
  // Of two stages of one wait, the later one is listed later.
  const current = new Map(passed.map(({ attention }) => [attentionKey(attention), attention]));
  progress = drop(progress, (held) => WAIT_KINDS.includes(held.kind) && !current.has(attentionKey(held)));
  for (const attention of current.values()) progress = raise(progress, attention);

  const isDue = (attention: AttentionItem): boolean => reminderAt(attention, progress) <= now;
  if (progress.concerns.some(isDue)) {
    const concerns = progress.concerns.map((attention) =>
      isDue(attention) ? { ...attention, toldAt: now } : attention,
    );
    progress = { ...progress, concerns };
  }
  return progress === order.progress ? order : { ...order, progress };
}

/** When `keepDeadlines` will next have something to say, if nothing else happens. */
export function nextDeadline(order: Order, policy: Policy): number | undefined {
  const { progress } = order;
  const toldAt = new Map(progress.concerns.map((attention) => [attentionKey(attention), attention.toldAt]));
  const times = [
    ...waitsOf(order, policy)
      .filter(({ attention, dueAt }) => dueAt > (toldAt.get(attentionKey(attention)) ?? -Infinity))
      .filter(({ attention }) => !progress.concerns.some((held) => isSameAttentionItem(held, attention)))
      .map(({ dueAt }) => dueAt),
    ...progress.concerns.map((attention) => reminderAt(attention, progress)),
  ];
  const next = Math.min(...times);
  return Number.isFinite(next) ? Math.ceil(next) : undefined;
}

function reminderAt({ kind, toldAt }: AttentionItem, { status, tasks }: Progress): number {
  if (!RECURRING.includes(kind) || (status.final && !tasks.some(isOpenTask))) return Infinity;
  return toldAt === undefined ? 0 : toldAt + REMINDER_MS;
}

/** A question's own time is the provider's, or none at all, so its deadline counts from when we first saw it. */
function withQuestionTimes(progress: Progress, now: number): Progress {
  if (!progress.questions) return progress;
  const askedSince = awaitedAnswers(progress)
    .map(questionKey)
    .map((key) => progress.askedSince?.find((held) => held.key === key) ?? { key, since: now });
  return { ...progress, askedSince: askedSince.length > 0 ? askedSince : undefined };
}
