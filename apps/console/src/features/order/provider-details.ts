import { label, valueText } from '../../words/plain.js';

/** These repeat what the page shows elsewhere, or are for whoever maintains an adapter. */
const HIDDEN = [
  'unmapped',
  'changedAttributes',
  'additionalState',
  'recipientCharacteristics',
  'orderDate',
  'requestedCompletionDate',
  'orderPostedDate',
];

/** The facts that only this provider reports. */
export function shownDetails(details: unknown, timeZone: string | undefined): [name: string, value: string][] {
  return Object.entries(details ?? {})
    .filter(([name]) => !HIDDEN.includes(name))
    .map(([name, value]) => [label(name), valueText(value, timeZone)]);
}
