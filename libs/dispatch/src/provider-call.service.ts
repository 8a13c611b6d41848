import { Injectable } from '@nestjs/common';
import type { Operation } from '#adapter';
import { sendingPatience, type Failure } from '#model';
import type { NewTimelineEntry } from '#orders';
import { Clock } from '#platform';
import { isWithheld, laneOf, type Call, type Outcome, type Provider } from '#providers';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { keptOfError, replyEntry, requestEntry } from './timeline-entries.js';

/** Which order a request is about. */
export interface CallContext extends Pick<Call<unknown>, 'purpose' | 'task'> {
  provider: Provider;
  orderId: string;
  /** How the requests before it, for the same purpose, have failed. */
  previous?: Failure;
}

export interface Blamed<Result = unknown> {
  outcome: Outcome<Result>;
  failure?: Failure;
}

/**
 * Thrown if we held a read back, for example because the provider is paused. Nothing is saved, so its command stays
 * due.
 */
export class RequestWithheld extends Error {}

/** Every request about an order goes through here, so that the breaker sees it and says whose fault a failure is. */
@Injectable()
export class ProviderCallService {
  constructor(
    private readonly breaker: CircuitBreakerService,
    private readonly clock: Clock,
  ) {}

  async observe<Result>(
    { provider, orderId, purpose, previous }: CallContext,
    operation: Operation<Result>,
    send: () => Promise<Outcome<Result>>,
  ): Promise<Blamed<Result>> {
    const startedAt = this.clock.now();
    const outcome = await send();
    if (isWithheld(outcome)) return { outcome };

    const { kind, reply } = outcome;
    const lane = laneOf(operation);
    // If the database is down, the breaker misses this request. Throwing here would lose the reply, which matters more.
    const uncounted = (): undefined => undefined;
    if (kind === 'accepted' || kind === 'taken' || (kind === 'refused' && operation.effect !== 'read')) {
      await this.breaker.served(provider.id, lane, startedAt).catch(uncounted);
      return { outcome };
    }
    // A 404 for something that the provider gave us an id for is that order's trouble, not the provider's.
    const isOwn = reply?.status === 404 && (purpose === 'task' || purpose === 'poll');
    const patienceMs = sendingPatience({ pollMs: provider.pollMs, settleMs: provider.account.settleMs });
    const failed = { orderId, outcome, startedAt, previous, isOwn, patienceMs };
    return { outcome, failure: await this.breaker.failed(provider.id, lane, failed).catch(uncounted) };
  }

  /**
   * Makes a read, and adds its request and reply to `entries` for the timeline. The body of a successful reply is kept
   * only if `mayKeep` says so, because it may hold other customers' orders.
   */
  async ask<Result>(
    context: CallContext,
    operation: Operation<Result>,
    entries: NewTimelineEntry[],
    mayKeep: (result: Result | undefined) => boolean = () => true,
  ): Promise<Blamed<Result>> {
    const { provider, purpose, orderId, task } = context;
    const call = await provider.executor.adjust({ operation, purpose, orderId, task });
    const turn = await provider.executor.awaitTurn();
    const blamed = await this.observe(context, operation, () => turn(call));
    const { outcome } = blamed;
    if (isWithheld(outcome)) throw new RequestWithheld();
    const isKept = (outcome.reply?.status ?? 0) >= 300 || mayKeep(resultOf(outcome));
    // A 404 is no failure of the request, and comes again with each poll.
    const kept = outcome.reply?.status === 404 ? 'start' : keptOfError(outcome, context.previous);
    entries.push(requestEntry(provider, call), replyEntry(outcome, task?.id, isKept ? kept : 'none'));
    return blamed;
  }
}

export function resultOf<Result>(outcome: Outcome<Result>): Result | undefined {
  return outcome.kind === 'accepted' ? outcome.result : undefined;
}
