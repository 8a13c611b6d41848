import { Webhook } from 'standardwebhooks';
import type { OrderView, TaskView } from '#model';
import { withLinks } from '#orders';
import type { StoredSubscription } from './subscription.entity.js';

/** How long the secret before a rotation goes on signing beside the new one. */
const OVERLAP_MS = 86_400_000;

export interface StoredEvent {
  event_id: string;
  order_id: string;
  type: string;
  at: Date;
  summary: string;
  field_path: string | null;
  resource: OrderView | TaskView;
}

/** TMF622's envelope, with the resource as it was when the event happened. */
export function envelopeOf(event: StoredEvent, publicUrl: string): string {
  const name = event.type.startsWith('Cancel')
    ? 'cancelProductOrder'
    : event.type.startsWith('Change')
      ? 'changeProductOrder'
      : 'productOrder';
  return JSON.stringify({
    eventId: event.event_id,
    eventTime: event.at.toISOString(),
    eventType: event.type,
    correlationId: event.order_id,
    description: event.summary,
    fieldPath: event.field_path ?? undefined,
    event: { [name]: withLinks(publicUrl, event.resource) },
  });
}

export function signatureHeaders(
  { secret, oldSecret, rotatedAt }: StoredSubscription,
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
