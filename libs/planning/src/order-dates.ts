import type { Dialect } from '#adapter';
import type { Conditions, OrderContent, Plan } from '#model';
import { startOfDay, workingDayAfter } from './calendar.js';

// The dates that the gateway works out: when an order leaves, and which day it asks for if the CRM names none.

/**
 * The time before which an order must not leave, if it has one. A provider that takes no date carries out a change or a
 * termination when it arrives, so that is sent at the start of its day.
 */
export function sendingTime({ content, orderType }: Plan, dialect: Dialect): Conditions['time'] {
  const { requestedStartDate: start, requestedCompletionDate: due } = content;
  const times: NonNullable<Conditions['time']>[] = [];
  if (start) times.push({ at: Date.parse(start), attribute: 'requestedStartDate' });
  if (due && leavesOnItsDay(orderType, dialect))
    times.push({ at: startOfDay(due, dialect), attribute: 'requestedCompletionDate' });
  return times.sort((a, b) => b.at - a.at)[0];
}

export function leavesOnItsDay(orderType: Plan['orderType'], { carries }: Dialect): boolean {
  return (orderType === 'change' || orderType === 'terminate') && !carries.order.includes('requestedCompletionDate');
}

/**
 * Gives `expanded` the date that its offer's `leadDays` call for, unless the CRM's own order has one. They count from
 * `readyAt`, or from the order's start date if that is later.
 */
export function withDueDate(
  expanded: OrderContent,
  { content, leadDays }: Pick<Plan, 'content' | 'leadDays'>,
  readyAt: number,
  dialect: Dialect,
): OrderContent {
  if (leadDays === undefined || content.requestedCompletionDate !== undefined) return expanded;
  const visit = expanded.productOrderItem.find(({ requestedTimeSlot }) => requestedTimeSlot)?.requestedTimeSlot;
  const from = Math.max(readyAt, Date.parse(content.requestedStartDate ?? '') || 0);
  const requestedCompletionDate = visit?.startDateTime ?? `${workingDayAfter(from, leadDays, dialect)}T11:00:00.000Z`;
  return { ...expanded, requestedCompletionDate };
}
