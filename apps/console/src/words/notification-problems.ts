import type { Api } from '../api/client.js';
import { moment } from './dates.js';
import { worded, type Wording } from './wording.js';

interface LostOrder {
  reference: string;
  placedAt: string;
  providerOrderId?: string;
}

/** The other problems mention no time and no term of the API, so they are shown as the gateway wrote them. */
const PROBLEM_WORDS: Record<string, Wording> = {
  lostOrder: lostOrderText,
  futureEventTime: ({ statedAt }: { statedAt: string }) =>
    `Its event time, ${moment(statedAt)}, is in the future, so its time of arrival counts.`,
};

export function problemText({ problem, problemCode, problemParams }: Api['Notification']): string | undefined {
  return worded(PROBLEM_WORDS, { code: problemCode, params: problemParams }) ?? problem;
}

export function lostOrderText({ reference, placedAt, providerOrderId }: LostOrder): string {
  return (
    `It carries a reference of ours, ${reference}, from ${moment(placedAt)}, but the gateway has no such order. If a ` +
    `restore lost it, adopt it${providerOrderId ? ` as ${providerOrderId}` : ''}, or have the CRM post it again with ` +
    'that Original-Id.'
  );
}
