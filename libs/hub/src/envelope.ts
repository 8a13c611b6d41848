import { Webhook } from 'standardwebhooks';
import { presented, type StoredEvent } from '#orders';
import type { Subscriber } from './subscription.repository.js';

/** How long the secret before a rotation goes on signing beside the new one. */
const OVERLAP_MS = 86_400_000;

/** TMF622's envelope, with the resource as it was when the event happened. */
export function envelopeOf(event: StoredEvent, publicUrl: string): string {
  const name = event.type.startsWith('Cancel')
    ? 'cancelProductOrder'
    : event.type.startsWith('Change')
      ? 'changeProductOrder'
      : 'productOrder';
  return JSON.stringify({
    eventId: event.id,
    eventTime: event.at.toISOString(),
    eventType: event.type,
    correlationId: event.orderId,
    description: event.summary,
    fieldPath: event.fieldPath ?? undefined,
    event: { [name]: presented(publicUrl, event.resource) },
  });
}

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
