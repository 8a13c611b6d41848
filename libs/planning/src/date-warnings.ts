import {
  DAY_MS,
  type OrderContent,
  type Params,
  type StoredWarning,
  type TaskContent,
  type Warning,
  type WarningCode,
} from '#model';
import { dayOf, type Calendar } from './calendar.js';
import { locateItems } from './items.js';

type Dated = Pick<
  TaskContent,
  'requestedCancellationDate' | 'requestedCompletionDate' | 'requestedTimeSlot' | 'productOrderItem'
> &
  Pick<OrderContent, 'requestedStartDate'>;

/**
 * Warns of dates that are valid but probably mistaken. Days are compared in the provider's time zone. `due` is the
 * order's due date, on which its time slots should fall.
 */
export function dateWarnings(content: Dated, due: string | undefined, calendar: Calendar, now: number): Warning[] {
  const day = (time: string | number): string => dayOf(time, calendar);
  const warnings: Warning[] = [];
  const warn = (path: string, code: WarningCode, message: string, params?: Params): void =>
    void warnings.push({ path, code, params, message });
  const dueDate = due && day(due);

  for (const name of ['requestedStartDate', 'requestedCompletionDate', 'requestedCancellationDate'] as const) {
    const date = content[name];
    if (typeof date === 'string' && Date.parse(date) < now && day(date) < day(now))
      warn(`/${name}`, 'pastDate', `${day(date)} is in the past.`, { date: day(date) });
  }
  if (content.requestedStartDate && dueDate && day(content.requestedStartDate) > dueDate)
    warn('/requestedStartDate', 'startsAfterDue', `This is after ${dueDate}, when the order is due.`, { dueDate });

  for (const { item, path } of [{ item: content, path: '' }, ...locateItems(content.productOrderItem)]) {
    const slot = item.requestedTimeSlot;
    // A cancellation has no `requestedTimeSlot`, so there it is an unvalidated attribute and may hold anything.
    if (typeof slot?.startDateTime !== 'string') continue;
    const [at, date] = [`${path}/requestedTimeSlot`, day(slot.startDateTime)];
    if (Date.parse(slot.startDateTime) < now)
      warn(at, 'pastTimeSlot', `This time slot, on ${date}, has begun or is over.`, { date });
    else if (Date.parse(slot.endDateTime) - Date.parse(slot.startDateTime) > DAY_MS)
      warn(at, 'longTimeSlot', 'This time slot is longer than a day.');
    else if (dueDate && date && date !== dueDate)
      warn(at, 'timeSlotOnOtherDay', `This time slot is on ${date}, but the order is due on ${dueDate}.`, {
        date,
        dueDate,
      });
  }
  return warnings;
}

/** The due date and the time slots of an order or task that were still ahead when it was accepted, and are not now. */
export function datesPassedSince(
  { content, warning }: { content: Dated; warning: readonly StoredWarning[] },
  calendar: Calendar,
  now: number,
): Warning[] {
  return dateWarnings(content, undefined, calendar, now)
    .filter(({ code, path }) => code === 'pastTimeSlot' || path === '/requestedCompletionDate')
    .filter(({ code, path }) => !warning.some((known) => known.code === code && known.path === path));
}
