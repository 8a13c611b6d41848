import type { TaskKind } from '#model';
import type { NewTimelineEntry } from '../repositories/order-save.sql.js';

// The English summaries of the timeline's `decision` entries. A caller gives only a decision code and its params.
// docs/runbook.md lists the codes.

interface Trouble {
  /** What went wrong, as the transport, a look-up or an error describes it. */
  problem: string;
}

interface ByPerson {
  actor: string;
  note?: string;
}

/** Without a `taskKind`, the resolution is about the order itself. */
interface Resolved extends ByPerson {
  taskKind?: TaskKind;
}

const INBOX_ITEMS: Partial<Record<string, string>> = {
  question: 'the follow-up',
  leaving: 'the customer’s leaving',
  refused: 'the refusal',
  late: 'the delay',
};

const SUMMARIES = {
  notSent: ({ problem }: Trouble) => `The request did not leave: ${problem}.`,
  replyNotSaved: ({ problem }: Trouble) => `The reply could not be applied: ${problem}.`,
  workerStopped: () => 'The outcome is unknown: the worker stopped before it recorded a reply.',
  cannotLookUp: () => 'The gateway cannot ask this provider, so a person must.',
  foundByLookUp: () => 'The provider has it, so it is adopted and not sent again.',
  absentOnce: () => 'The provider does not list it. One look proves nothing, so another follows after the settle time.',
  provenAbsent: () => 'The provider provably does not have it, so it is sent again.',
  refusalStands: () => 'The provider has no earlier copy, so its refusal stands.',
  stillUnknown: ({ problem }: Trouble) => `Still unknown: ${problem}.`,
  released: () => 'The order’s wait is over, so it is queued to be sent.',
  restored: () =>
    'The database was restored or failed over. The last things that happened to the order may be missing here.',
  doubtLifted: ({ actor, note }: Required<ByPerson>) =>
    `The database lost nothing in its move, as ${actor} declared, so what was queued is queued again. Note: ${note}`,
  postedAgain: () => 'The order was lost in a restore, and posted again. It may have left the first time.',

  adopted: ({ providerOrderId, actor }: ByPerson & { providerOrderId: string }) =>
    `The order was adopted as ${providerOrderId}, as ${actor} decided. The gateway does not send it.`,
  linked: (by: Resolved) => resolved('was found at the provider and linked', by),
  relinked: (by: Resolved & { providerOrderId: string; previousId: string }) =>
    resolved(`was linked to ${by.providerOrderId} in place of ${by.previousId}`, by),
  unlinked: (by: Resolved & { previousId: string }) => resolved(`was unlinked from ${by.previousId}`, by),
  resent: (by: Resolved) => resolved('is to be sent again', by),
  abandoned: (by: Resolved) => resolved('was abandoned', by),
  stateRecorded: (by: Resolved & { state: string }) => resolved(`was recorded as ${by.state}`, by),
  notificationReplayed: ({ actor, notificationId }: ByPerson & { notificationId: string }) =>
    `${actor} replayed notification ${notificationId}.`,
  noteLeft: ({ actor, note }: Required<ByPerson>) => `${actor} left a note. Note: ${note}`,
  inboxItemDismissed: ({ actor, note, itemKind }: Required<ByPerson> & { itemKind: string }) =>
    `${actor} took ${INBOX_ITEMS[itemKind] ?? 'an item'} out of the inbox. Note: ${note}`,
} satisfies Record<string, (params: never) => string>;

type Summaries = typeof SUMMARIES;

export const DECISION_CODES = Object.keys(SUMMARIES);

/** A timeline entry for something that the gateway or a person has decided. */
export function decision<Code extends keyof Summaries>(
  code: Code,
  ...[params]: Parameters<Summaries[Code]>
): NewTimelineEntry {
  return { kind: 'decision', code, params: params && { ...params }, summary: SUMMARIES[code](params as never) };
}

function resolved(happened: string, { taskKind, actor, note }: Resolved): string {
  const subject = taskKind ? `The ${taskKind} task` : 'The order';
  return `${subject} ${happened}, as ${actor} decided.${note ? ` Note: ${note}` : ''}`;
}
