import type { ParsedNotification } from '#adapter';
import { checkLists, MAX_TEXT, parseProviderJson } from '#input';
import { InvalidInput } from '#model';
import { adjustIncoming, AdjustmentFailed, type Evaluate, type Provider } from '#providers';
import { notificationProblem } from './notification-problems.js';
import type { LockedNotification } from './notification.repository.js';

/** What the adapter read, and from which body. There is no `body` if it could not be decoded or adjusted. */
export type Reading = ParsedNotification & { body?: unknown };

/** Decodes and adjusts a stored notification, and has its adapter read it. One that cannot be read gives the reason. */
export async function readNotification(
  provider: Provider | undefined,
  { body, contentType, listener }: LockedNotification,
  evaluate?: Evaluate,
): Promise<Reading> {
  if (!provider) return { about: 'unknown', problem: notificationProblem('providerRemoved') };
  try {
    const raw = parseProviderJson(body ?? Buffer.alloc(0), contentType ?? undefined);
    checkLists(raw);
    const adjusted = await adjustIncoming(provider.account.adjustments, raw, evaluate);
    return { ...provider.adapter.readNotification(adjusted, listener ?? undefined), body: adjusted };
  } catch (error) {
    if (error instanceof InvalidInput) {
      const { code = 'invalidJson', params } = error.faults[0] ?? {};
      return { about: 'unknown', problem: { code, params, message: error.message } };
    }
    if (!(error instanceof AdjustmentFailed)) throw error;
    const problem = notificationProblem('adjustmentFailed', { problem: error.full.slice(0, MAX_TEXT) });
    return { about: 'unknown', problem };
  }
}
