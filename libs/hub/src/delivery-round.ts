import { Injectable } from '@nestjs/common';
import type { Counter } from 'prom-client';
import { AttentionDesk } from '#attention';
import { backoff, Database, Logger, Metrics, Settings, type Sql } from '#platform';
import { attentionKeys } from './attention-keys.js';
import { CallbackClient } from './callback-client.js';
import { envelopeOf, signatureHeaders, type StoredEvent } from './envelope.js';
import { StoredSubscription } from './subscription.entity.js';

const ORDERS_AT_ONCE = 16;
const FIRST_RETRY_MS = 1000;
const MAX_RETRY_MS = 3_600_000;
const GIVE_UP_AFTER = '3 days';
const ATTEMPTS_BEFORE_ATTENTION = 3;
/** After this many failures in a row the subscriber is taken for dead, and tried with one event at a time. */
const FAILURES_TO_REST = 5;
const MAX_REST_MS = 30_000;

/** Each order's oldest pending event, if it is due. */
const NEXT = `
  SELECT d.id, d.attempts, e.id AS event_id, e.order_id, e.type, e.at, e.summary, e.field_path, e.resource
  FROM (
    SELECT * FROM delivery d WHERE subscription_id = $1 AND status = 'pending' AND due_at <= now()
      AND NOT EXISTS (SELECT FROM delivery earlier WHERE earlier.order_id = d.order_id AND earlier.id < d.id
                        AND earlier.subscription_id = $1 AND earlier.status = 'pending')
    ORDER BY due_at, id LIMIT $2
  ) d JOIN order_event e ON e.order_id = d.order_id AND e.seq = d.event_seq`;

type Head = StoredEvent & { id: string; attempts: number };

/** One batch of deliveries to one subscriber, whose lease the caller holds. */
@Injectable()
export class DeliveryRound {
  private readonly attempts: Counter<'outcome'>;

  constructor(
    private readonly database: Database,
    private readonly client: CallbackClient,
    private readonly attention: AttentionDesk,
    private readonly settings: Settings,
    private readonly logger: Logger,
    metrics: Metrics,
  ) {
    this.attempts = metrics.counter('deliveries_total', 'Events posted to subscribers.', ['outcome']);
  }

  /** Returns how long to leave the subscriber alone, or nothing if there may be more to deliver at once. */
  async run(subscriptionId: string): Promise<number | undefined> {
    const subscription = await this.database.manager.findOneBy(StoredSubscription, { id: subscriptionId });
    if (!subscription) return 0;
    const heads = await this.database.query<Head>(NEXT, [
      subscriptionId,
      subscription.failures < FAILURES_TO_REST ? ORDERS_AT_ONCE : 1,
    ]);
    if (heads.length === 0) return 0;

    const problems = await Promise.all(heads.map((head) => this.deliver(subscription, head)));
    const problem = problems.find(Boolean);
    const failures = problems.includes(undefined) ? 0 : subscription.failures + heads.length;
    if (problem ?? subscription.problem) {
      const stubborn = heads.some(
        ({ attempts }, index) => problems[index] && attempts + 1 >= ATTEMPTS_BEFORE_ATTENTION,
      );
      await this.database.transaction((transaction) =>
        this.judge(transaction, subscriptionId, failures, problem, stubborn),
      );
    }
    return failures < FAILURES_TO_REST
      ? undefined
      : backoff(Math.ceil((failures - FAILURES_TO_REST) / 4), FIRST_RETRY_MS, MAX_REST_MS);
  }

  private async deliver(subscription: StoredSubscription, head: Head): Promise<string | undefined> {
    const body = envelopeOf(head, this.settings.publicUrl);
    const problem = await this.client.post(
      subscription.callback,
      signatureHeaders(subscription, head.event_id, body),
      body,
    );
    this.attempts.inc({ outcome: problem ? 'failed' : 'delivered' });
    if (problem)
      this.logger.warn(
        { subscriptionId: subscription.id, orderId: head.order_id, problem },
        'an event was not delivered',
      );
    await this.database.prepared(
      `UPDATE delivery SET status = $2, problem = $3, attempts = attempts + 1, tried_at = now(), due_at = now() + make_interval(secs => $4) WHERE id = $1`,
      [
        head.id,
        problem ? 'pending' : 'delivered',
        problem,
        backoff(head.attempts + 1, FIRST_RETRY_MS, MAX_RETRY_MS) / 1000,
      ],
    );
    return problem;
  }

  private async judge(
    sql: Sql,
    subscriptionId: string,
    failures: number,
    problem: string | undefined,
    stubborn: boolean,
  ): Promise<void> {
    const keys = attentionKeys(subscriptionId);
    const about = { kind: 'subscriberFailing', subscriptionId } as const;
    const [still] = await sql.query<{ problem: string | null }>(
      `UPDATE subscription SET failures = $2,
         problem = coalesce($3, (SELECT problem FROM delivery WHERE subscription_id = $1 AND status = 'pending' AND attempts > 0 LIMIT 1))
       WHERE id = $1 RETURNING problem`,
      [subscriptionId, failures, problem],
    );
    if (!still?.problem) return this.attention.close(sql, [keys.failing]);
    if (!problem) return;
    if (stubborn || failures >= FAILURES_TO_REST) {
      const message = `Subscriber ${subscriptionId} is not taking its events: ${problem}. Each is retried for ${GIVE_UP_AFTER}. Mend its callback, or remove it.`;
      await this.attention.raise(sql, { ...about, key: keys.failing, message });
    }
    const givenUp = await sql.query(
      `UPDATE delivery SET status = 'failed' WHERE subscription_id = $1 AND status = 'pending' AND created_at < now() - $2::interval
         AND ($3 OR attempts > 0) RETURNING 1`,
      [subscriptionId, GIVE_UP_AFTER, failures >= FAILURES_TO_REST],
    );
    if (givenUp.length > 0) {
      const message = `Events for subscriber ${subscriptionId} were given up after ${GIVE_UP_AFTER}. When it is mended, replay them.`;
      await this.attention.raise(sql, { ...about, key: keys.gaveUp, message });
    }
  }
}
