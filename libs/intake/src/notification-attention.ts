import type { ParsedNotification } from '#adapter';
import type { NewAttentionItem } from '#attention';
import { isFarAhead } from '#model';
import { sha256 } from '#platform';
import type { RoutingResult } from './notification-routing.service.js';

// The attention items that notifications raise. Those with the same trouble share one, so a flood is a few items.

const HOUR_MS = 3_600_000;

/** After a dismissal, only more of the same stays hidden: the same unknown order, or the very same problem. */
export function troubleWith(
  provider: string,
  notificationId: string,
  result: RoutingResult,
): NewAttentionItem | undefined {
  const { status, orderId, problem = '', awaits, explained, lostId } = result;
  const about = { provider, orderId, notificationId };
  const group = `${provider}:${orderId ?? ''}`;
  if (status === 'unreadable') {
    const sort = sha256(orderId ? '' : problem.replace(/"[^"]*"|: .*|\d+/g, ''));
    const message = `A notification from ${provider} changed nothing. ${problem} Read it; replay it once the gateway can, or dismiss this.`;
    const fault = orderId ? problem : notificationId;
    return { ...about, key: `unreadable:${group}:${sort}`, kind: 'notificationUnreadable', message, fault };
  }
  if (status !== 'unmatched' || explained) return undefined;
  // Each is an order that costs money and that nobody follows, so each has an item of its own.
  if (lostId) {
    const message = `A notification from ${provider} matches nothing. ${problem} Do not order it anew: the provider has it.`;
    return { ...about, key: `unmatched:${provider}:${lostId}`, kind: 'notificationUnmatched', message };
  }
  const message = `A notification from ${provider} matches nothing. ${problem} If it belongs to an order of ours, link that order; otherwise dismiss this.`;
  return { ...about, key: `unmatched:${group}`, kind: 'notificationUnmatched', message, fault: awaits?.join() };
}

/** For a notification that is dated well after it arrived: a remark for it, and one item for the provider. */
export function wrongTime(
  provider: string,
  parsed: ParsedNotification,
  receivedAt: number,
): { remark: string; cause: NewAttentionItem } | undefined {
  const at = parsed.about === 'unknown' ? undefined : parsed.at;
  if (at === undefined || !isFarAhead(at, receivedAt)) return undefined;
  const hours = Math.round((at - receivedAt) / HOUR_MS);
  const lead = hours < 1 ? 'minutes' : hours > 48 ? 'days or more' : `about ${hours} h`;
  const [stated, received] = [at, receivedAt].map((ms) => new Date(ms).toISOString());
  const message =
    `${provider} dates notifications ahead of our clock, by ${lead}: one that arrived at ${received} says ${stated}. They are ` +
    'applied by their time of arrival, so one that is delayed may count as newer than it is. Ask it to check its clock and time zone.';
  return {
    remark: `Its event time, ${stated}, is in the future, so its time of arrival counts.`,
    cause: { key: `clock:${provider}`, kind: 'providerClock', provider, message, fault: lead },
  };
}
