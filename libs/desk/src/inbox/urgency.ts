import type { Attention } from '#attention';
import { compareText } from '#model';
import { URGENCIES, type InboxItem, type InboxKind } from './inbox.dto.js';

const HOUR_MS = 3_600_000;

/** A deadline on Monday morning is close on Friday. */
const CLOSE_MS = 72 * HOUR_MS;

/** An item before its order has been read. */
export interface Waiting {
  id: string;
  kind: InboxKind;
  since: number;
  /** The provider's. */
  deadline?: number;
  canDismiss: boolean;
  provider?: string;
  orderId?: string;
  taskId?: string;
  attentionKind?: Attention['kind'];
}

export type Ranked = Waiting & { urgency: InboxItem['urgency']; dueBy: number };

type Target = readonly [urgency: InboxItem['urgency'], hours: number];

const AT_ONCE: Target = ['high', 1];
const TODAY: Target = ['normal', 4];
const TO_CHASE: Target = ['low', 72];

/** How urgent each kind is, and how long the desk gives itself where the provider sets no deadline. */
const BY_KIND: Record<InboxKind, Target> = {
  question: ['normal', 48],
  leaving: ['normal', 24],
  refused: TODAY,
  late: TO_CHASE,
  attention: TODAY,
};

const BY_ATTENTION_KIND: Partial<Record<Attention['kind'], Target>> = {
  providerUnavailable: AT_ONCE,
  providerMisconfigured: AT_ONCE,
  providerRemoved: AT_ONCE,
  providerDiffers: AT_ONCE,
  workStuck: AT_ONCE,
  databaseRestored: AT_ONCE,
  subscriberFailing: AT_ONCE,
  duplicateOrder: AT_ONCE,
  wrongLink: AT_ONCE,
  orderSilent: TO_CHASE,
  providerRemark: TO_CHASE,
  providerClock: TO_CHASE,
  notificationUnreadable: TO_CHASE,
  notificationUnmatched: TO_CHASE,
};

/** Most urgent first. An order that has been late for months must not hide a deadline that is hours away. */
export function byUrgency(items: readonly Waiting[], now: number): Ranked[] {
  return items
    .map((item): Ranked => {
      const [usual, hours] = BY_ATTENTION_KIND[item.attentionKind ?? ''] ?? BY_KIND[item.kind];
      const isClose = item.deadline !== undefined && item.deadline - now < CLOSE_MS;
      return { urgency: isClose ? 'high' : usual, dueBy: item.deadline ?? item.since + hours * HOUR_MS, ...item };
    })
    .sort(
      (a, b) =>
        URGENCIES.indexOf(a.urgency) - URGENCIES.indexOf(b.urgency) || a.dueBy - b.dueBy || compareText(a.id, b.id),
    );
}
