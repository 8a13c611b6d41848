import type { Api } from '../../api/client.js';
import { isoDay } from '../../words/dates.js';
import { label, valueText } from '../../words/labels.js';

/** These repeat what the page shows elsewhere, or are for whoever maintains an adapter. */
const HIDDEN = [
  'unmapped',
  'changedAttributes',
  'additionalState',
  'alertNames',
  'recipientCharacteristics',
  'additionalCategory',
  'orderDate',
  'requestedCompletionDate',
  'orderPostedDate',
];

/** The facts that only this provider reports. */
export function shownDetails(details: unknown, timeZone: string | undefined): [name: string, value: string][] {
  return Object.entries(details ?? {})
    .filter(([name, value]) => value !== undefined && !HIDDEN.includes(name))
    .map(([name, value]) => [label(name), valueText(value, timeZone)]);
}

/** A provider may leave a visit standing on a day that the order has moved away from. */
export function slotIfCurrent(
  slot: unknown,
  order: Partial<Api['ProductOrder']>,
  timeZone: string | undefined,
): Api['TimeSlot'] | undefined {
  const given = slot as Api['TimeSlot'] | undefined;
  const due = order.expectedCompletionDate ?? order.requestedCompletionDate;
  return given && (!due || isoDay(given.startDateTime, timeZone) === isoDay(due, timeZone)) ? given : undefined;
}
