import { Injectable } from '@nestjs/common';
import type { Counter, Histogram } from 'prom-client';
import type { SeenExchange } from '#adapter';
import { Logger, Metrics, Tracing } from '#platform';
import type { Account } from '../accounts.js';
import { FindingService } from '../assumptions/finding.service.js';
import { CircuitRepository } from '../health/circuit.repository.js';
import type { AdjustedCall, Call } from './call.js';
import { isWithheld, type Outcome } from './outcome.js';

/** What a running gateway adds to each call: the operator's pause, a metric, a span, a line in the log and the assumptions' tests. */
@Injectable()
export class CallMonitorService {
  private readonly attempts: Counter<'provider' | 'purpose' | 'outcome'>;
  private readonly latency: Histogram<'provider' | 'purpose'>;

  constructor(
    private readonly circuits: CircuitRepository,
    private readonly findings: FindingService,
    private readonly tracing: Tracing,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.attempts = metrics.counter('attempts_total', 'Requests to providers.', ['provider', 'purpose', 'outcome']);
    this.latency = metrics.seconds('attempt_seconds', 'How long requests to providers took.', ['provider', 'purpose']);
  }

  async isPaused(provider: string): Promise<boolean> {
    return (await this.circuits.health(provider)).paused;
  }

  async observe<Result>(
    provider: string,
    { purpose, orderId, task }: Call<Result>,
    send: () => Promise<Outcome<Result>>,
  ): Promise<Outcome<Result>> {
    const labels = { provider, purpose };
    const stop = this.latency.startTimer(labels);
    const outcome = await this.tracing.span(`request ${provider}`, { ...labels, 'order.id': orderId }, undefined, send);
    if (isWithheld(outcome)) return outcome;
    const { kind, reply, problem } = outcome;
    const ms = Math.round(stop() * 1000);
    this.attempts.inc({ ...labels, outcome: kind });
    const fields = { ...labels, orderId, taskId: task?.id, outcome: kind, status: reply?.status, ms };
    if (kind === 'accepted' || kind === 'taken') this.logger.info(fields, 'provider request');
    else this.logger.warn({ ...fields, problem }, 'provider request');
    return outcome;
  }

  replied(
    account: Account,
    { operation, request, purpose, orderId }: AdjustedCall<unknown>,
    seen: Pick<SeenExchange, 'reply' | 'isTaken' | 'complaint'>,
  ): void {
    const exchange = { ...seen, request: operation.request, sentBody: request.body, isControl: purpose === 'control' };
    this.findings.examineExchange(account, exchange, { orderId });
  }

  readerFailed(provider: string, { orderId }: Call<unknown>, error: unknown): void {
    this.logger.error({ provider, orderId, error }, 'an adapter failed on a reply');
  }
}
