import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import { AttentionService, attentionStatement } from '#attention';
import { backoff, Database, Logger, Metrics, type Transaction } from '#platform';
import { attentionKeys } from './attention-keys.js';
import { CallbackService, type Undelivered } from './callback.service.js';
import { DeliveryRepository, type DueDelivery } from './delivery.repository.js';
import { EventSourceService, type Envelope } from './event-source.service.js';
import { signatureHeaders } from './signature.js';
import { SubscriptionRepository, type Subscriber } from './subscription.repository.js';

const ORDERS_AT_ONCE = 16;
const FIRST_RETRY_MS = 1000;
const MAX_RETRY_MS = 3_600_000;
const GIVE_UP_DAYS = 3;
const ATTEMPTS_BEFORE_ATTENTION = 3;
/** After this many consecutive failures the subscriber counts as down, and is tried with one event at a time. */
const FAILURES_TO_REST = 5;
const MAX_REST_MS = 30_000;
/** A subscriber that asks for a longer pause than this (`Retry-After`) raises an attention item at once. */
const LONG_PAUSE_MS = 900_000;

type Outgoing = DueDelivery & { event: Envelope };

/** Delivers one batch of events to one subscriber. The caller must hold that subscriber's lease. */
@Injectable()
export class EventDeliveryService {
  private readonly attempts: Counter<'outcome'>;

  constructor(
    private readonly subscriptions: SubscriptionRepository,
    private readonly deliveries: DeliveryRepository,
    private readonly events: EventSourceService,
    private readonly database: Database,
    private readonly client: CallbackService,
    private readonly attention: AttentionService,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.attempts = metrics.counter('deliveries_total', 'Events posted to subscribers.', ['outcome']);
  }

  /** Returns the milliseconds to wait before the next batch, or undefined if more may be ready to deliver at once. */
  async deliverBatch(subscription: Subscriber): Promise<number | undefined> {
    const batch = await this.findDue(subscription);
    if (batch.length === 0) return 0;

    const results = await Promise.all(batch.map((delivery) => this.deliver(subscription, delivery)));
    await this.deliveries.recordAttempts(
      batch.map(({ id, attempts }, index) => ({
        id,
        problem: results[index]?.problem,
        retryMs: Math.max(backoff(attempts + 1, FIRST_RETRY_MS, MAX_RETRY_MS), results[index]?.retryAfterMs ?? 0),
      })),
    );
    const problem = results.find(Boolean)?.problem;
    const failures = results.includes(undefined) ? 0 : subscription.failures + batch.length;
    if (problem ?? subscription.problem) {
      const needsPerson = batch.some(({ attempts }, index) => {
        const failed = results[index];
        return failed && (attempts + 1 >= ATTEMPTS_BEFORE_ATTENTION || (failed.retryAfterMs ?? 0) > LONG_PAUSE_MS);
      });
      await this.database.transaction((transaction) =>
        this.recordHealth(transaction, subscription.id, failures, problem, needsPerson),
      );
    }
    const pauseMs = Math.max(...results.map((failed) => (failed?.isOverloaded ? (failed.retryAfterMs ?? 0) : 0)));
    if (failures < FAILURES_TO_REST) return pauseMs > 0 ? pauseMs : undefined;
    return Math.max(pauseMs, backoff(Math.ceil((failures - FAILURES_TO_REST) / 4), FIRST_RETRY_MS, MAX_REST_MS));
  }

  private async findDue({ id, api, failures }: Subscriber): Promise<Outgoing[]> {
    const due = await this.deliveries.findDue(id, failures < FAILURES_TO_REST ? ORDERS_AT_ONCE : 1);
    const events = await this.events.findEnvelopes(api, due);
    return due.flatMap((delivery) => {
      const event = events.get(delivery.eventSeq);
      return event ? { event, ...delivery } : [];
    });
  }

  private async deliver(subscription: Subscriber, delivery: Outgoing): Promise<Undelivered | undefined> {
    const body = JSON.stringify(delivery.event);
    const failed = await this.client.post(
      subscription.callback,
      signatureHeaders(subscription, delivery.event.eventId, body),
      body,
    );
    const problem = failed?.problem;
    this.attempts.inc({ outcome: problem ? 'failed' : 'delivered' });
    if (problem)
      this.logger.warn(
        { subscriptionId: subscription.id, orderId: delivery.orderId, problem },
        'an event was not delivered',
      );
    return failed;
  }

  private async recordHealth(
    transaction: Transaction,
    subscriptionId: string,
    failures: number,
    problem: string | undefined,
    needsPerson: boolean,
  ): Promise<void> {
    const keys = attentionKeys(subscriptionId);
    const remaining = await this.subscriptions.recordFailures(transaction, subscriptionId, failures, problem);
    if (!remaining) return this.attention.close(transaction, [keys.failing]);
    if (!problem) return;
    if (needsPerson || failures >= FAILURES_TO_REST) {
      const failing = attentionStatement('subscriberFailing', { subscriptionId, problem, days: GIVE_UP_DAYS });
      await this.attention.raise(transaction, { ...failing, key: keys.failing, subscriptionId });
    }
    if (
      await this.deliveries.giveUp(transaction, subscriptionId, `${GIVE_UP_DAYS} days`, failures >= FAILURES_TO_REST)
    ) {
      const givenUp = attentionStatement('eventsGivenUp', { subscriptionId, days: GIVE_UP_DAYS });
      await this.attention.raise(transaction, { ...givenUp, key: keys.gaveUp, subscriptionId });
    }
  }
}
