import type { Api } from '../../api/client.js';
import { day, slot } from '../../words/dates.js';
import { valueText } from '../../words/labels.js';

/** What a task asks for, a line for each thing. */
export function requestOf(task: Api['TaskSummary'], timeZone: string | undefined): (string | undefined)[] {
  const { requestedTimeSlot, requestedCompletionDate, answered, kind } = task;
  return [
    requestedTimeSlot
      ? slot(requestedTimeSlot, timeZone)
      : requestedCompletionDate && day(requestedCompletionDate, timeZone),

    typeof answered === 'string' && (kind === 'accept' || kind === 'decline')
      ? `About ${valueText(answered, timeZone)}`
      : undefined,
    ...task.details,
  ];
}
