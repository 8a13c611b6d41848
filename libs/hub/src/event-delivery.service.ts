import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import { backoff, Logger, Metrics } from '#platform';
import { CallbackService, type Undelivered } from './callback.service.js';
import type { DeliveryRun } from './delivery-run.js';
import { DeliveryRepository, type DueDelivery } from './delivery.repository.js';
import { EventSourceService, type Envelope } from './event-source.service.js';
import { signatureHeaders } from './signature.js';
import { isDown, SubscriberHealthService } from './subscriber-health.service.js';
import type { Subscriber } from './subscription.repository.js';

const ORDERS_AT_ONCE = 16;
/** Events that have failed before may be slow to fail again, so they get only half of the places. */
const RETRIES_AT_ONCE = 8;
/** An event that the subscriber is slow with gives up its place, as long as there are no more than this many. */
const SLOW_AT_ONCE = 48;
const FIRST_RETRY_MS = 1000;
const MAX_RETRY_MS = 3_600_000;

/** Posts events to one subscriber, and records its answers. The caller must hold that subscriber's lease. */
@Injectable()
export class EventDeliveryService {
  private readonly attempts: Counter<'outcome'>;

  constructor(
    private readonly deliveries: DeliveryRepository,
    private readonly events: EventSourceService,
    private readonly client: CallbackService,
    private readonly health: SubscriberHealthService,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.attempts = metrics.counter('deliveries_total', 'Events posted to subscribers.', ['outcome']);
  }

  /** Fills the run's free places with events that are due. It does not wait for their answers. */
  async postDue(subscriber: Subscriber, run: DeliveryRun): Promise<void> {
    const due = await this.findDue(subscriber, run);
    const events = await this.events.findEnvelopes(subscriber.api, due);
    // An event that was erased or has expired cannot be delivered, and must not stand in the way of the next.
    const orphans = due.filter(({ eventSeq }) => !events.has(eventSeq));
    if (orphans.length > 0) await this.deliveries.delete(orphans.map(({ id }) => id));
    for (const delivery of due) {
      const event = events.get(delivery.eventSeq);
      if (event) run.add(delivery, this.post(subscriber, delivery, event));
    }
  }

  async recordAnswers(subscriber: Subscriber, run: DeliveryRun): Promise<void> {
    const answers = await run.takeAnswers();
    if (answers.length === 0) return;
    await this.deliveries.recordAttempts(
      answers.map(({ id, attempts, failure }) => ({
        id,
        problem: failure?.problem,
        retryMs: Math.max(backoff(attempts + 1, FIRST_RETRY_MS, MAX_RETRY_MS), failure?.retryAfterMs ?? 0),
      })),
    );
    await this.health.record(subscriber, answers);
  }

  private async findDue(subscriber: Subscriber, { out, slowCount }: DeliveryRun): Promise<DueDelivery[]> {
    const selection = { subscriptionId: subscriber.id, except: out.map(({ id }) => id) };
    const places = isDown(subscriber) ? 1 : ORDERS_AT_ONCE + Math.min(slowCount, SLOW_AT_ONCE);
    const free = places - out.length;
    const freeForRetries = RETRIES_AT_ONCE - out.filter(({ attempts }) => attempts > 0).length;
    const retries = await this.deliveries.findRetries(selection, Math.min(free, freeForRetries));
    return [...retries, ...(await this.deliveries.findUntried(selection, free - retries.length))];
  }

  private async post(
    subscriber: Subscriber,
    { orderId }: DueDelivery,
    event: Envelope,
  ): Promise<Undelivered | undefined> {
    const body = JSON.stringify(event);
    const failure = await this.client.post(
      subscriber.callback,
      signatureHeaders(subscriber, event.eventId, body),
      body,
    );
    this.attempts.inc({ outcome: failure ? 'failed' : 'delivered' });
    if (failure)
      this.logger.warn(
        { subscriptionId: subscriber.id, orderId, problem: failure.problem },
        'an event was not delivered',
      );
    return failure;
  }
}
