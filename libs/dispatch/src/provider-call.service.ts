import { Injectable } from '@nestjs/common';
import type { Counter, Histogram } from 'prom-client';
import type { ProviderReply, ProviderRequest } from '#adapter';
import type { Failure } from '#model';
import type { NewTimelineEntry } from '#orders';
import { Clock, Logger, Metrics, Tracing } from '#platform';
import type { Outcome, Provider } from '#providers';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { replyEntry, requestEntry } from './timeline-entries.js';

/** What a request is about. */
export interface CallContext {
  provider: Provider;
  orderId: string;
  taskId?: string;
  purpose: 'order' | 'task' | 'lookup' | 'poll';
  /** How the requests before it, for the same purpose, have failed. */
  previous?: Failure;
}

export interface Call {
  outcome: Outcome;
  failure?: Failure;
}

/**
 * Thrown if we held a read back, for example because the provider is paused. Nothing is saved, so its command stays
 * due.
 */
export class RequestWithheld extends Error {}

const MAX_QUOTE = 300;

/** Every request about an order goes through here, to be counted, logged, traced and shown to the breaker. */
@Injectable()
export class ProviderCallService {
  private readonly attempts: Counter<'provider' | 'purpose' | 'outcome'>;
  private readonly latency: Histogram<'provider' | 'purpose'>;

  constructor(
    private readonly breaker: CircuitBreakerService,
    private readonly clock: Clock,
    private readonly tracing: Tracing,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.attempts = metrics.counter('attempts_total', 'Requests to providers.', ['provider', 'purpose', 'outcome']);
    this.latency = metrics.seconds('attempt_seconds', 'How long requests to providers took.', ['provider', 'purpose']);
  }

  async observe(context: CallContext, send: () => Promise<Outcome>): Promise<Call> {
    const { provider, orderId, taskId, purpose, previous } = context;
    const startedAt = this.clock.now();
    const labels = { provider: provider.id, purpose };
    const stop = this.latency.startTimer(labels);
    const outcome = await this.tracing.span(
      `request ${provider.id}`,
      { ...labels, 'order.id': orderId },
      undefined,
      send,
    );
    if (outcome.kind === 'notTaken' && outcome.withheld) return { outcome };
    const ms = Math.round(stop() * 1000);
    this.attempts.inc({ ...labels, outcome: outcome.kind });
    const fields = { ...labels, orderId, taskId, outcome: outcome.kind, status: outcome.reply?.status, ms };
    if (outcome.kind === 'accepted') this.logger.info(fields, 'provider request');
    else this.logger.warn({ ...fields, problem: outcome.problem }, 'provider request');

    const lane = purpose === 'order' || purpose === 'task' ? 'write' : 'read';
    // If the database is down, the breaker misses this request. Throwing here would lose the reply, which matters more.
    const uncounted = (): undefined => undefined;
    if (outcome.kind === 'accepted' || (outcome.kind === 'refused' && lane === 'write')) {
      await this.breaker.served(provider.id, lane, startedAt).catch(uncounted);
      return { outcome };
    }
    // A 404 for something that the provider gave us an id for is that order's trouble, not the provider's.
    const isOwn = outcome.reply?.status === 404 && (purpose === 'task' || purpose === 'poll');
    const quote = outcome.reply && quoteOf(provider, outcome.reply);
    const failed = { orderId, outcome, startedAt, previous, isOwn, quote };
    return { outcome, failure: await this.breaker.failed(provider.id, lane, failed).catch(uncounted) };
  }

  /**
   * Makes a read, and adds its request and reply to `entries` for the timeline. The reply's body is left out if
   * `mayKeep` says no, because a list may hold other customers' orders. A reply that fails `canRead` counts as a
   * failure.
   */
  async ask(
    context: CallContext,
    request: ProviderRequest,
    entries: NewTimelineEntry[],
    { mayKeep, canRead }: Partial<Record<'mayKeep' | 'canRead', (reply: ProviderReply) => boolean>> = {},
  ): Promise<Call> {
    const { id, transport } = context.provider;
    const unready = await transport.prepare();
    const call = await this.observe(context, async () => {
      const sent = unready ?? (await transport.send(request, { isPaused: () => this.breaker.isPaused(id) }));
      return sent.kind === 'accepted' && canRead?.(sent.reply) === false ? unreadable(sent) : sent;
    });
    const { outcome } = call;
    if (outcome.kind === 'notTaken' && outcome.withheld) throw new RequestWithheld();
    const { reply } = outcome;
    const shown =
      reply && reply.status < 300 && mayKeep?.(reply) === false
        ? { ...outcome, reply: { ...reply, raw: undefined, body: 'Not kept: it holds other orders.' } }
        : outcome;
    entries.push(requestEntry(request, context.taskId), replyEntry(shown, context.taskId));
    return call;
  }
}

export function unreadable(outcome: Outcome): Outcome {
  return { ...outcome, kind: 'unknown', problem: `${outcome.problem}, but the body cannot be read` };
}

/** The provider's own words in an error reply. */
function quoteOf({ adapter }: Provider, reply: ProviderReply): string | undefined {
  if (reply.status < 300 || !reply.body) return undefined;
  const said =
    typeof reply.body === 'string' ? reply.body.replace(/<[^<>]*>/g, ' ') : adapter.readError(reply).reasons[0]?.text;
  return said?.replace(/\s+/g, ' ').trim().slice(0, MAX_QUOTE) || undefined;
}
