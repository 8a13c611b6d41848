import { Webhook } from 'standardwebhooks';
import type { Subscriber } from './subscription.repository.js';

/** How long the secret before a rotation goes on signing beside the new one. */
const OVERLAP_MS = 86_400_000;

export function signatureHeaders(
  { secret, oldSecret, rotatedAt }: Subscriber,
  eventId: string,
  body: string,
): Record<string, string> {
  const now = new Date();
  const overlaps = oldSecret && rotatedAt && now.getTime() - rotatedAt.getTime() < OVERLAP_MS;
  return {
    'webhook-id': eventId,
    'webhook-timestamp': String(Math.floor(now.getTime() / 1000)),
    'webhook-signature': (overlaps ? [secret, oldSecret] : [secret])
      .map((key) => new Webhook(key).sign(eventId, now, body))
      .join(' '),
  };
}
