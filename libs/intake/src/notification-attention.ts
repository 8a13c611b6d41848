import type { ParsedNotification } from '#adapter';
import { attentionStatement, clockLead, type NewAttentionItem } from '#attention';
import { isFarAhead, type Statement } from '#model';
import { sha256 } from '#platform';
import { notificationProblem } from './notification-problems.js';
import type { RoutingResult } from './notification-routing.service.js';

// The attention items that notifications raise. Notifications with the same trouble share one item, so that a flood of
// them makes only a few.

const HOUR_MS = 3_600_000;

/**
 * The item for a notification that is unreadable or unmatched. Its `fault` is narrower than its group, so that a
 * dismissal hides only further notifications about the same unknown order, or with the very same problem.
 */
export function troubleWith(
  provider: string,
  notificationId: string,
  { status, orderId, problem, awaits, explained, lostOrder }: RoutingResult,
): NewAttentionItem | undefined {
  if (!problem) return undefined;
  const links = { provider, orderId, notificationId };
  const params = { provider, problem: problem.message, problemCode: problem.code };
  const group = `${provider}:${orderId ?? ''}`;
  if (status === 'unreadable') {
    // An order has one item for all its unreadable notifications. Those of no order have one for each code.
    const key = `unreadable:${group}:${sha256(orderId ? '' : problem.code)}`;
    const fault = orderId ? problem.message : notificationId;
    return { ...attentionStatement('notificationUnreadable', params), ...links, key, fault };
  }
  if (status !== 'unmatched' || explained) return undefined;
  // A lost order costs money while nobody follows it, so each has an item of its own.
  if (lostOrder) {
    const lost = attentionStatement('notifiedOrderLost', { provider, problem: problem.message, ...lostOrder });
    return { ...lost, ...links, key: `unmatched:${provider}:${lostOrder.reference}` };
  }
  const unmatched = attentionStatement('notificationUnmatched', params);
  return { ...unmatched, ...links, key: `unmatched:${group}`, fault: awaits?.join() };
}

/** For a notification that is dated well after it arrived: the problem to store with it, and one item for the provider. */
export function wrongTime(
  provider: string,
  parsed: ParsedNotification,
  receivedAt: number,
): { problem: Statement; item: NewAttentionItem } | undefined {
  const at = parsed.about === 'unknown' ? undefined : parsed.at;
  if (at === undefined || !isFarAhead(at, receivedAt)) return undefined;
  const hoursAhead = Math.round((at - receivedAt) / HOUR_MS);
  const statedAt = new Date(at).toISOString();
  const params = { provider, hoursAhead, statedAt, receivedAt: new Date(receivedAt).toISOString() };
  const said = attentionStatement('providerClock', params);
  return {
    problem: notificationProblem('futureEventTime', { statedAt }),
    item: { ...said, key: `clock:${provider}`, provider, fault: clockLead(hoursAhead) },
  };
}
