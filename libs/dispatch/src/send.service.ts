import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import type { OrderUpdate } from '#model';
import type { NewTimelineEntry, OrderChange } from '#orders';
import { Clock, Settings, ShutdownService } from '#platform';
import { AdjustmentFailed, nextFailure, type Provider, type Turn } from '#providers';
import {
  afterFailedAdjustment,
  afterUnconfirmed,
  asFailedAdjustment,
  isRepeatable,
  type Attempt,
} from './after-failure.js';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { ClaimService, SlowRequest } from './claim.service.js';
import { ProviderCallService, type CallContext } from './provider-call.service.js';
import { ReplyService } from './reply.service.js';
import { keptOfError, notSentEntry, replyEntry, requestEntry } from './timeline-entries.js';
import { replyNotAppliedItem } from './unknown-outcome-items.js';

/** The most requests in one attempt. A reply can call for another request, as OPL's 412 does, and that must not loop. */
const MAX_REQUESTS = 4;

/**
 * Runs the `send` command in three steps: commit the attempt, send the request with no transaction open, and record the
 * outcome. If the process dies after the first, the claim lapses and `DeadlineService.expire` takes over.
 */
@Injectable()
export class SendService {
  /** The orders that wait for a slow adjustment. */
  private readonly adjusting = new Set<string>();
  private readonly oneAtATime = pLimit(1);

  constructor(
    private readonly claims: ClaimService,
    private readonly calls: ProviderCallService,
    private readonly replies: ReplyService,
    private readonly breaker: CircuitBreakerService,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly shutdown: ShutdownService,
  ) {}

  /**
   * `release` lets the next order start. It is called before the reply is saved, so that the next claim can share that
   * commit, and before waiting for a slow adjustment.
   */
  async send(provider: Provider, orderId: string, release: () => void, slow?: SlowRequest): Promise<void> {
    if (this.adjusting.has(orderId)) return;
    const turn = await provider.executor.awaitTurn();
    const { isPaused, openUntil } = await this.breaker.holds(provider);
    // A pause or a stop may have come while we waited for the rate limit. The executor checks those too, but only after
    // the claim, which would put a request that never left on the timeline.
    if (isPaused || this.shutdown.hasBegun) return;
    // The request must not leave once the claim has lapsed. Counting from before the claim errs on the safe side.
    const sendBy = performance.now() + this.settings.leaseMs;
    const attempt = await this.claims.claim(provider, orderId, openUntil, slow);
    if (!attempt) return;
    if (attempt instanceof SlowRequest) {
      release();
      this.adjusting.add(orderId);
      await this.oneAtATime(async () => this.shutdown.hasBegun || attempt.adjust(provider)).finally(() =>
        this.adjusting.delete(orderId),
      );
      return this.send(provider, orderId, release, attempt);
    }
    const change = await this.carryOut(attempt, turn, sendBy);
    release();
    await this.replies.record(attempt.order, change, (cause) => this.unapplied(attempt, change, cause));
  }

  private async carryOut(attempt: Attempt, firstTurn: Turn, sendBy: number): Promise<OrderChange> {
    const { provider, order, task, taskId, sending } = attempt;
    const { executor } = provider;
    const { purpose } = attempt.call;
    const context: CallContext = { provider, orderId: order.id, task, purpose, previous: sending.failure };
    const entries: NewTimelineEntry[] = [];
    const end = (updates: OrderUpdate[]): OrderChange => ({ updates, entries });
    let [call, turn] = [attempt.call, firstTurn];

    for (let requests = 1; ; requests++) {
      const { outcome, failure } = await this.calls.observe(context, call.operation, () => turn(call, sendBy));
      entries.push(replyEntry(outcome, taskId, keptOfError(outcome, sending.failure)));
      const now = this.clock.now();
      if (outcome.kind !== 'accepted') return end(afterUnconfirmed(attempt, outcome, failure, now));
      const { result } = outcome;
      if ('report' in result) return end([{ type: 'replied', ...result, taskId, seen: order.progress.notifications }]);
      if (requests === MAX_REQUESTS) {
        const problem = `${outcome.problem} again and again`;
        const looping = nextFailure(sending.failure, problem, now);
        return end(afterUnconfirmed(attempt, { kind: 'notTaken', problem }, looping, now));
      }

      const next = await executor.adjust({ ...call, operation: result.next }).catch(asFailedAdjustment);
      if (next instanceof AdjustmentFailed) {
        entries.push(notSentEntry(next.full, taskId));
        return end(afterFailedAdjustment(attempt, next, now));
      }
      entries.push(requestEntry(provider, next));
      [call, turn] = [next, await executor.awaitTurn()];
    }
  }

  /** The updates for a reply that could not be saved. The outcome is unknown, and a person is told if it was an acceptance. */
  private unapplied(attempt: Attempt, { updates }: OrderChange, cause: string): OrderUpdate[] {
    const { provider, taskId, sending, call } = attempt;
    const now = this.clock.now();
    const problem = `its reply could not be applied: ${cause}`;
    const failure = nextFailure(sending.failure, problem, now);
    const unknown = afterUnconfirmed(attempt, { kind: 'unknown', problem }, failure, now);
    if (isRepeatable(call) || !updates.some(({ type }) => type === 'replied')) return unknown;
    const lookAt = provider.adapter.lookup && now + provider.account.settleMs;
    const attention = replyNotAppliedItem(provider, attempt, cause);
    return [...unknown, { type: 'stillUnknown', taskId, attempt: attempt.number, lookAt, attention, taken: true }];
  }
}
