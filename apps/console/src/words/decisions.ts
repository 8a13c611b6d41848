import type { Api } from '../api/client.js';
import { ATTENTION_WORDS } from './attention.js';
import { STATES, taskNoun, type OrderState, type TaskKind } from './vocabulary.js';
import { AS_WRITTEN, worded, type Wording } from './wording.js';

interface Resolved {
  actor: string;
  taskKind?: TaskKind;
}

type RecordedState = OrderState | 'done' | 'terminatedWithError';

const INBOX_ITEMS: Record<Api['InboxItem']['kind'], string> = {
  question: 'the follow-up',
  leaving: 'the customer’s leaving',
  refused: 'the refusal',
  late: 'the delay',
  attention: 'an item',
};

/** What each decision in an order's history says to a clerk. A passed deadline is there under its attention item's code. */
const DECISION_WORDS: Record<NonNullable<Api['HistoryEntry']['code']>, Wording> = {
  ...ATTENTION_WORDS,
  notSent: AS_WRITTEN,
  replyNotSaved: AS_WRITTEN,
  workerStopped: AS_WRITTEN,
  cannotLookUp: AS_WRITTEN,
  foundByLookUp: AS_WRITTEN,
  absentOnce: () => 'The provider does not list it. The gateway looks again shortly.',
  provenAbsent: () => 'The provider surely does not have it, so it is sent again.',
  refusalStands: AS_WRITTEN,
  stillUnknown: AS_WRITTEN,
  restored: AS_WRITTEN,
  doubtLifted: AS_WRITTEN,
  postedAgain: AS_WRITTEN,
  released: AS_WRITTEN,

  adopted: ({ providerOrderId, actor }: Resolved & { providerOrderId: string }) =>
    `The order was adopted as ${providerOrderId} by ${actor}. The gateway does not send it.`,
  linked: (by: Resolved) => resolved('was found at the provider and linked', by),
  relinked: (by: Resolved & { providerOrderId: string; previousId: string }) =>
    resolved(`was linked to ${by.providerOrderId} in place of ${by.previousId}`, by),
  unlinked: (by: Resolved & { previousId: string }) => resolved(`was unlinked from ${by.previousId}`, by),
  resent: ({ taskKind, actor }: Resolved) => `${actor} had the ${taskNoun(taskKind)} sent again.`,
  abandoned: (by: Resolved) => resolved('was abandoned', by),
  stateRecorded: (by: Resolved & { state: RecordedState }) => resolved(`was recorded as ${stateWord(by.state)}`, by),
  notificationReplayed: AS_WRITTEN,
  noteLeft: ({ actor }: Resolved) => `${actor} left a note.`,
  inboxItemDismissed: ({ actor, itemKind }: Resolved & { itemKind: keyof typeof INBOX_ITEMS }) =>
    `${actor} took ${INBOX_ITEMS[itemKind]} out of the inbox.`,
};

/** A decision's sentence, and apart from it the note that a person wrote. The gateway's own text has the note in it. */
export function decisionText(entry: Api['HistoryEntry'], timeZone?: string): { text: string; note?: string } {
  const text = worded(DECISION_WORDS, entry, timeZone);
  if (text === undefined) return { text: entry.text ?? '' };
  const note = entry.params?.note;
  return { text, note: typeof note === 'string' ? note : undefined };
}

function resolved(happened: string, { taskKind, actor }: Resolved): string {
  return `The ${taskNoun(taskKind)} ${happened} by ${actor}.`;
}

function stateWord(state: RecordedState): string {
  if (state === 'done') return 'done';
  return state === 'terminatedWithError' ? 'refused' : STATES[state].label.toLowerCase();
}
