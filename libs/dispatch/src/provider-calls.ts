import { Injectable } from '@nestjs/common';
import type { Counter, Histogram } from 'prom-client';
import type { Entry } from '#orders';
import { Logger, Metrics, Tracing } from '#platform';
import type { Outcome, Provider, ProviderRequest } from '#providers';
import { Breaker } from './breaker.js';
import { replyEntry, requestEntry } from './timeline-entries.js';

/** What a request is about. */
export interface Subject {
  provider: Provider;
  orderId: string;
  taskId?: string;
  purpose: 'order' | 'task' | 'lookup' | 'poll';
}

export interface Call {
  outcome: Outcome;
  /** The breaker is holding this provider's requests back. */
  held: boolean;
}

/** Every request about an order goes through here, to be counted, logged, traced and shown to the breaker. */
@Injectable()
export class ProviderCalls {
  private readonly attempts: Counter<'provider' | 'purpose' | 'outcome'>;
  private readonly latency: Histogram<'provider' | 'purpose'>;

  constructor(
    private readonly breaker: Breaker,
    private readonly tracing: Tracing,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.attempts = metrics.counter('attempts_total', 'Requests to providers.', ['provider', 'purpose', 'outcome']);
    this.latency = metrics.seconds('attempt_seconds', 'How long requests to providers took.', ['provider', 'purpose']);
  }

  async observe({ provider, orderId, taskId, purpose }: Subject, send: () => Promise<Outcome>): Promise<Call> {
    const labels = { provider: provider.id, purpose };
    const stop = this.latency.startTimer(labels);
    const outcome = await this.tracing.span(
      `request ${provider.id}`,
      { ...labels, 'order.id': orderId },
      undefined,
      send,
    );
    const ms = Math.round(stop() * 1000);
    this.attempts.inc({ ...labels, outcome: outcome.kind });
    const fields = { ...labels, orderId, taskId, outcome: outcome.kind, status: outcome.reply?.status, ms };
    if (outcome.kind === 'accepted') this.logger.info(fields, 'provider request');
    else this.logger.warn({ ...fields, problem: outcome.problem }, 'provider request');

    // A 404 for something that the provider gave us an id for is that order's trouble, not the provider's.
    const missing = outcome.reply?.status === 404 && (purpose === 'task' || purpose === 'poll');
    // The reply is worth more than the count, so a database outage must not lose it here.
    const held = await this.breaker
      .record(provider.id, missing && outcome.reply ? { ...outcome, kind: 'refused', reply: outcome.reply } : outcome)
      .catch(() => false);
    return { outcome, held };
  }

  /** A read. Its request and reply are added to `entries`; a reply's body only if `mayKeep` says it is this order's. */
  async ask(
    subject: Subject,
    request: ProviderRequest,
    entries: Entry[],
    mayKeep: (body: unknown) => boolean = () => true,
  ): Promise<Outcome> {
    const { transport } = subject.provider;
    const unready = await transport.prepare();
    const { outcome } = await this.observe(subject, async () => unready ?? transport.send(request));
    const { reply } = outcome;
    const shown =
      outcome.kind === 'accepted' && reply && !mayKeep(reply.body)
        ? { ...outcome, reply: { ...reply, body: 'Not kept: it holds other orders.' } }
        : outcome;
    entries.push(requestEntry(request, subject.taskId), replyEntry(shown, subject.taskId));
    return outcome;
  }
}
