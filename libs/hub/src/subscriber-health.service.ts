import { Injectable } from '@nestjs/common';
import { AttentionService, attentionStatement } from '#attention';
import { Database, type Transaction } from '#platform';
import { attentionKeys } from './attention-keys.js';
import type { Answered } from './delivery-run.js';
import { DeliveryRepository } from './delivery.repository.js';
import { SubscriptionRepository, type Subscriber } from './subscription.repository.js';

const GIVE_UP_DAYS = 3;
const ATTEMPTS_BEFORE_ATTENTION = 3;
const FAILURES_TO_BE_DOWN = 5;
/** The pause after each failure of a subscriber that is down. */
const DOWN_PAUSE_MS = 1000;
/** A subscriber that asks for a longer pause than this (`Retry-After`) raises an attention item at once. */
const LONG_PAUSE_MS = 900_000;

export function isDown({ failures }: Pick<Subscriber, 'failures'>): boolean {
  return failures >= FAILURES_TO_BE_DOWN;
}

/** Works out from a subscriber's answers whether it is down or needs a pause, and tells a person if it keeps failing. */
@Injectable()
export class SubscriberHealthService {
  constructor(
    private readonly subscriptions: SubscriptionRepository,
    private readonly deliveries: DeliveryRepository,
    private readonly attention: AttentionService,
    private readonly database: Database,
  ) {}

  async record(subscriber: Subscriber, answers: readonly Answered[]): Promise<void> {
    const problem = answers.find(({ failure }) => failure)?.failure?.problem;
    if (!problem && !subscriber.problem) return;
    const failures = answers.every(({ failure }) => failure?.isGeneral) ? subscriber.failures + answers.length : 0;
    const asked = answers.map(({ failure }) => (failure?.isGeneral ? (failure.retryAfterMs ?? 0) : 0));
    const pauseMs = Math.max(isDown({ failures }) ? DOWN_PAUSE_MS : 0, ...asked);
    const { id } = subscriber;

    await this.database.transaction(async (transaction) => {
      const remaining = await this.subscriptions.recordHealth(transaction, id, { failures, problem, pauseMs });
      if (!remaining) return this.attention.close(transaction, [attentionKeys(id).failing]);
      if (!problem) return;
      if (isDown({ failures }) || answers.some(needsPerson)) {
        const failing = attentionStatement('subscriberFailing', { subscriptionId: id, problem, days: GIVE_UP_DAYS });
        await this.attention.raise(transaction, { ...failing, key: attentionKeys(id).failing, subscriptionId: id });
      }
      await this.giveUpOld(transaction, id, isDown({ failures }));
    });
  }

  private async giveUpOld(transaction: Transaction, subscriptionId: string, alsoUntried: boolean): Promise<void> {
    if (!(await this.deliveries.giveUp(transaction, subscriptionId, `${GIVE_UP_DAYS} days`, alsoUntried))) return;
    const givenUp = attentionStatement('eventsGivenUp', { subscriptionId, days: GIVE_UP_DAYS });
    await this.attention.raise(transaction, { ...givenUp, key: attentionKeys(subscriptionId).gaveUp, subscriptionId });
  }
}

function needsPerson({ attempts, failure }: Answered): boolean {
  if (!failure) return false;
  return attempts + 1 >= ATTEMPTS_BEFORE_ATTENTION || (failure.retryAfterMs ?? 0) > LONG_PAUSE_MS;
}
