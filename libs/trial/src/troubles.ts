import type { Attention } from '#attention';
import type { ProviderStatus } from '#dispatch';
import type { Notification } from '#intake';
import type { TimelineEntry } from '#orders';
import type { GatewayClient } from './gateway-client.js';
import type { Standing } from './trial-folder.js';

const QUOTE_LENGTH = 300;
/** A provider's first notification may take a while to come. */
const SILENCE_MS = 10_000;
/** The outcomes of a request that is tried again. */
const TRIED_AGAIN = ['notTaken', 'misconfigured', 'unknown'];

/**
 * Adds what the gateway knows beyond the order's state. A scenario whose steps have passed still fails if the gateway
 * could not read a notification or needs a person, and one that waits gets the likely cause.
 */
export async function withTroubles(
  standing: Standing,
  orderId: string,
  provider: ProviderStatus,
  client: GatewayClient,
): Promise<Standing> {
  if (standing.result === 'failed') return standing;
  const about = `orderId=${orderId}&limit=1`;
  const [unread] = await client.get<Notification[]>(`/gateway/v1/notifications?status=unreadable&${about}`);
  const [item] = await client.get<Attention[]>(`/gateway/v1/attention?${about}`);
  const { expected = 'The gateway understands all that the provider says' } = standing;
  if (unread) return { result: 'failed', expected, found: `A notification cannot be read. ${unread.problem ?? ''}` };
  if (standing.result === 'passed') return item ? { result: 'failed', expected, found: item.message } : standing;

  const timeline = await client.get<TimelineEntry[]>(`/gateway/v1/orders/${orderId}/timeline`);
  const found = [standing.found, likelyCause(timeline, provider), item?.message];
  return { ...standing, found: found.filter(Boolean).join(' ') };
}

function likelyCause(timeline: readonly TimelineEntry[], { health }: ProviderStatus): string | undefined {
  if (health.paused) return 'The provider is paused.';
  const reply = timeline.findLast(({ kind }) => kind === 'reply');
  if (!reply) return health.status === 'down' ? `The provider is not reachable: ${health.problem ?? ''}.` : undefined;
  const { outcome = '', body = '' } = (reply.detail ?? {}) as { outcome?: string; body?: unknown };
  if (TRIED_AGAIN.includes(outcome)) {
    const quote = typeof body === 'string' ? body : JSON.stringify(body);
    return `${reply.summary} ${quote.slice(0, QUOTE_LENGTH)}`.trim();
  }
  const isSilent =
    !timeline.some(({ kind }) => kind === 'notification') && Date.now() - Date.parse(reply.at) > SILENCE_MS;
  return isSilent
    ? 'No notification about it has arrived: check the webhook URL and secret that the provider has.'
    : undefined;
}
