import { DateTime } from 'luxon';
import type { Locale, OrderContent, TaskContent, Warning } from '#model';
import { locateItems } from './items.js';

type Dated = Pick<
  TaskContent,
  'requestedCancellationDate' | 'requestedCompletionDate' | 'requestedTimeSlot' | 'productOrderItem'
> &
  Pick<OrderContent, 'requestedStartDate'>;

const DAY_MS = 86_400_000;

/**
 * Dates that are valid, and probably not what was meant. Days are those of the provider's country. `due` is when the
 * order will be due, which its time slots should match.
 */
export function dateWarnings(content: Dated, due: string | undefined, { timeZone }: Locale, now: number): Warning[] {
  const dayOf = (at: string | number): string =>
    DateTime.fromJSDate(new Date(at), { zone: timeZone }).toISODate() ?? '';
  const warnings: Warning[] = [];
  const warn = (path: string, message: string): void => void warnings.push({ path, message });

  for (const name of ['requestedStartDate', 'requestedCompletionDate', 'requestedCancellationDate'] as const) {
    const date = content[name];
    if (typeof date === 'string' && Date.parse(date) < now && dayOf(date) < dayOf(now))
      warn(`/${name}`, `${dayOf(date)} is in the past.`);
  }
  if (content.requestedStartDate && due && dayOf(content.requestedStartDate) > dayOf(due))
    warn('/requestedStartDate', `This is after ${dayOf(due)}, when the order is due.`);

  for (const { item, path } of [{ item: content, path: '' }, ...locateItems(content.productOrderItem)]) {
    const slot = item.requestedTimeSlot;
    // Where the shape has no such attribute, it has not been read.
    if (typeof slot?.startDateTime !== 'string') continue;
    const [at, day] = [`${path}/requestedTimeSlot`, dayOf(slot.startDateTime)];
    if (Date.parse(slot.endDateTime) < now) warn(at, `This time slot, on ${day}, is in the past.`);
    else if (Date.parse(slot.endDateTime) - Date.parse(slot.startDateTime) > DAY_MS)
      warn(at, 'This time slot is longer than a day.');
    else if (due && day && day !== dayOf(due))
      warn(at, `This time slot is on ${day}, but the order is due on ${dayOf(due)}.`);
  }
  return warnings;
}
