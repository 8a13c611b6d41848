import type { ParsedNotification } from '#adapter';
import { attentionStatement, clockLead, type NewAttentionItem } from '#attention';
import { isFarAhead, type Statement } from '#model';
import { sha256 } from '#platform';
import { notificationProblem } from './notification-problems.js';
import type { RoutingResult } from './notification-routing.service.js';

// The attention items that notifications raise. Notifications with the same problem share one item, so that a flood of
// notifications raises only a few items.

const HOUR_MS = 3_600_000;

/**
 * The attention item for an unreadable or unmatched notification. Its `fault` is more specific than its `key`, so that
 * a dismissal hides only further notifications about the same unknown order, or with exactly the same problem.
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
    // Unreadable notifications share one item per order. Those without an order share one item per problem code.
    const key = `unreadable:${group}:${sha256(orderId ? '' : problem.code)}`;
    const fault = orderId ? problem.message : notificationId;
    return { ...attentionStatement('notificationUnreadable', params), ...links, key, fault };
  }
  if (status !== 'unmatched' || explained) return undefined;
  // An order that the gateway has lost costs money while nobody tracks it, so each such order gets its own item.
  if (lostOrder) {
    const lost = attentionStatement('notifiedOrderLost', { provider, problem: problem.message, ...lostOrder });
    return { ...lost, ...links, key: `unmatched:${provider}:${lostOrder.reference}` };
  }
  const unmatched = attentionStatement('notificationUnmatched', params);
  return { ...unmatched, ...links, key: `unmatched:${group}`, fault: awaits?.join() };
}

/** For a notification dated well after its arrival: the problem to store with it, and the provider's attention item. */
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
