import { Injectable } from '@nestjs/common';
import type { Order, OrderUpdate } from '#model';
import type { NewTimelineEntry, OrderChange } from '#orders';
import { ReplanningService, type Leaving } from '#planning';
import { Clock, Settings, Shutdown, type Transaction } from '#platform';
import {
  AdjustmentFailed,
  laneOf,
  nextFailure,
  outgoingTask,
  placedOrder,
  sendingCall,
  type Lane,
  type Provider,
  type Turn,
} from '#providers';
import { afterFailedAdjustment, afterUnconfirmed, isRepeatable, type Attempt } from './after-failure.js';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { DueCommandService, type DueCommand } from './due-command.service.js';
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
  constructor(
    private readonly dueCommands: DueCommandService,
    private readonly replanning: ReplanningService,
    private readonly calls: ProviderCallService,
    private readonly replies: ReplyService,
    private readonly breaker: CircuitBreakerService,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly shutdown: Shutdown,
  ) {}

  /** `onAnswered` is called before the reply is saved, so that the next order's claim can share that commit. */
  async send(provider: Provider, orderId: string, onAnswered: () => void): Promise<void> {
    const turn = await provider.executor.awaitTurn();
    const { isPaused, openUntil } = await this.breaker.holds(provider);
    // A pause or a stop may have come while we waited for the rate limit. The executor checks those too, but only after
    // the claim, which would put a request that never left on the timeline.
    if (isPaused || this.shutdown.hasBegun) return;
    // The request must not leave once the claim has lapsed. Counting from before the claim errs on the safe side.
    const sendBy = performance.now() + this.settings.leaseMs;
    const attempt = await this.claim(provider, orderId, openUntil);
    if (!attempt) return;
    const change = await this.carryOut(attempt, turn, sendBy);
    onAnswered();
    await this.replies.record(attempt.order, change, (cause) => this.unapplied(attempt, change, cause));
  }

  private async claim(
    provider: Provider,
    orderId: string,
    openUntil: ReadonlyMap<Lane, number>,
  ): Promise<Attempt | undefined> {
    const { adapter, executor, secrets } = provider;
    let attempt: Attempt | undefined;
    const wasDue = await this.dueCommands.change(provider.id, orderId, 'send', async (order, due, transaction) => {
      // This function runs again if its shared transaction is rolled back, so forget the result of an earlier run.
      attempt = undefined;
      const { taskId, sending } = due;
      const about = { taskId, attempt: sending.attempts };
      const { task, why } = await this.planLeaving(transaction, provider, order, due);
      if (why) {
        const reasons = [{ code: why.code, params: why.params, text: why.message }];
        return { updates: [{ type: 'refused', ...about, reasons }] };
      }
      const built = sendingCall(adapter, order, task, this.clock.date());
      const retryAt = openUntil.get(laneOf(built.operation));
      if (retryAt !== undefined) return { updates: [{ type: 'retryNow', ...about, retryAt }] };

      const claimed = { ...due, task, provider, order, number: sending.attempts + 1 };
      const until = this.clock.now() + this.settings.leaseMs + provider.account.timeoutMs;
      const effect = task && adapter.tasks.effect?.(outgoingTask(order, task), placedOrder(order, task));
      const claim: OrderUpdate = { type: 'claimed', taskId, until, expanded: task?.expanded, effect };
      const call = await executor.adjust(built).catch(asFailedAdjustment);
      if (call instanceof AdjustmentFailed)
        return {
          updates: [claim, ...afterFailedAdjustment(claimed, call, this.clock.now())],
          entries: [notSentEntry(call.full, taskId)],
        };
      attempt = { ...claimed, call };
      return { updates: [claim], entries: [requestEntry(secrets.maskInData(call.request), taskId)] };
    });
    return wasDue ? attempt : undefined;
  }

  /**
   * The order or its line may have moved on while the request was queued, so it is checked again. That is skipped for a
   * repeat of a request that may have arrived, because that request may itself be what moved them on.
   */
  private async planLeaving(
    transaction: Transaction,
    { adapter }: Provider,
    order: Order,
    { task, sending }: DueCommand<'send'>,
  ): Promise<Leaving> {
    if (!task) return sending.uncertain ? {} : this.replanning.checkLeavingOrder(transaction, order);
    const isRepeat = sending.uncertain && isRepeatable(sendingCall(adapter, order, task, this.clock.date()));
    return isRepeat ? { task } : this.replanning.planLeavingTask(order, task);
  }

  private async carryOut(attempt: Attempt, firstTurn: Turn, sendBy: number): Promise<OrderChange> {
    const { provider, order, task, taskId, sending } = attempt;
    const { executor, secrets } = provider;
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
      entries.push(requestEntry(secrets.maskInData(next.request), taskId));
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

function asFailedAdjustment(error: unknown): AdjustmentFailed {
  if (error instanceof AdjustmentFailed) return error;
  throw error;
}
