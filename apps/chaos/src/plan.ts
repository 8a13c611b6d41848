import { hash } from 'node:crypto';
import type { Faults } from '#sandbox';

/** A number from 0 to 1 that depends on the seed and the label alone. */
export function draw(seed: number, label: string): number {
  return hash('sha256', `${seed} ${label}`, 'buffer').readUInt32BE() / 2 ** 32;
}

export const FAULTS: Faults = {
  takeThenHang: 0.01,
  takeThenReset: 0.04,
  takeThen502: 0.04,
  takeThen202: 0.02,
  takeThen303: 0.02,
  takeThenErrorIn200: 0.02,
  takeThenDuplicate: 0.02,
  pageBeforeTaking: 0.02,
  failBeforeTaking: 0.02,
  resetBeforeTaking: 0.02,
  unavailable: 0.02,
  throttle: 0.02,
  expireTokens: 0.005,
  lookupLagMs: 1000,
  staleReads: 0.1,
  dropWebhooks: 0.05,
  doubleWebhooks: 0.1,
  delayWebhooks: 0.1,
  webhookDelayMs: 3000,
  reorderWebhooks: 0.1,
  earlyWebhook: 0.05,
  eventHoursAhead: 0.02,
  eventYearsAhead: 0.02,
  eventAtTimeZero: 0.02,
  webhookInList: 0.05,
  gzipWebhooks: 0.05,
  oddContentType: 0.05,
};

/** The settle time is longer than the look-up's lag, as it must be. */
export const TIMING = { TIMEOUT_MS: '3000', SETTLE_MS: '3000', POLL_MS: '8000' };

/**
 * A webhook settles most lost replies before the look-up is due. So three orders in a row of each hundred, one for each
 * provider, lose their reply and get no webhook at all.
 */
export function isUnheardOf(index: number): boolean {
  return index % 100 < 3;
}

/** The stories of orders that a provider never takes, whatever it does with the others. */
export const BAD_STORIES = ['blocked', 'server-error'];

/** Six orders of each hundred are such: each story at each provider. */
export function badStoryOf(index: number): string | undefined {
  return BAD_STORIES[Math.floor((index % 100) / 3) - 1];
}

/** Of the healthy orders, one in ten waits for a start date a few seconds ahead, and one in twenty for the order before it. */
export function holdOf(seed: number, index: number): { startsInMs?: number; dependsOn?: number } {
  if (isUnheardOf(index) || badStoryOf(index)) return {};
  const chance = draw(seed, `hold ${index}`);
  if (chance < 0.1) return { startsInMs: 3000 + draw(seed, `start ${index}`) * 12_000 };
  return chance < 0.15 ? { dependsOn: index - 1 } : {};
}

/** One order in ten is cancelled, at some moment of its life; the others mostly go well. */
export function storyOf(seed: number, index: number): { tag?: string; cancelAfterMs?: number } {
  if (isUnheardOf(index)) return { tag: 'lost-reply' };
  if (badStoryOf(index)) return { tag: badStoryOf(index) };
  const chance = draw(seed, `story ${index}`);
  if (chance < 0.1) return { cancelAfterMs: draw(seed, `cancel ${index}`) ** 2 * 2500 };
  return { tag: chance < 0.14 ? 'reject' : chance < 0.16 ? 'fail' : undefined };
}
