import { Injectable } from '@nestjs/common';
import type { ProviderReply, ProviderRequest } from '#adapter';
import type { OrderUpdate, Report } from '#model';
import type { NewTimelineEntry, OrderChange } from '#orders';
import { whyNot } from '#planning';
import { Clock, Logger, Settings } from '#platform';
import {
  AdjustmentFailed,
  nextFailure,
  outgoingTask,
  placedOrder,
  type Outcome,
  type Provider,
  type SendLimits,
} from '#providers';
import { afterFailedAdjustment, afterFailure, type Attempt } from './after-failure.js';
import { adjustRequest, buildRequest } from './build-request.js';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { DueCommandService } from './due-command.service.js';
import { ProviderCallService, unreadable, type CallContext } from './provider-call.service.js';
import { ReplyService } from './reply.service.js';
import { notSentEntry, replyEntry, requestEntry } from './timeline-entries.js';
import { replyNotAppliedItem } from './unknown-outcome-items.js';

/** The most requests in one attempt. A reply can call for another request, as OPL's 412 does, and that must not loop. */
const MAX_REQUESTS = 4;

type Reading = { report: Report; decisive?: boolean } | { next: ProviderRequest };

/**
 * Runs the `send` command in three steps: commit the attempt, send the request with no transaction open, and record the
 * outcome. If the process dies after the first, the claim lapses and `DeadlineService.expire` takes over.
 */
@Injectable()
export class SendService {
  constructor(
    private readonly dueCommands: DueCommandService,
    private readonly calls: ProviderCallService,
    private readonly replies: ReplyService,
    private readonly breaker: CircuitBreakerService,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {}

  /** `onAnswered` is called before the reply is saved, so that the next order's claim can share that commit. */
  async send(provider: Provider, orderId: string, onAnswered: () => void): Promise<void> {
    // Waits for the rate limit and a token before the claim. If that fails, `unready` is the outcome to record in place of sending.
    const unready = await provider.transport.prepare();
    const isPaused = (): Promise<boolean> => this.breaker.isPaused(provider.id);
    // The provider may have been paused while we waited for its rate limit. The transport checks that too, but only
    // after the claim, which would put a request that never left on the timeline.
    if (provider.account.rateLimit !== undefined && (await isPaused())) return;
    // The request must not leave once the claim has lapsed. Counting from before the claim errs on the safe side.
    const sendBy = performance.now() + this.settings.leaseMs;
    const attempt = await this.claim(provider, orderId);
    if (!attempt) return;
    const change = await this.carryOut(attempt, unready, { sendBy, isPaused });
    onAnswered();
    await this.replies.record(attempt.order, change, (cause) => this.unapplied(attempt, change, cause));
  }

  private async claim(provider: Provider, orderId: string): Promise<Attempt | undefined> {
    let attempt: Attempt | undefined;
    const wasDue = await this.dueCommands.change(provider.id, orderId, 'send', async (order, due) => {
      // This function runs again if its shared transaction is rolled back, so forget the result of an earlier run.
      attempt = undefined;
      const { task, taskId, sending } = due;
      const build = (): ProviderRequest => buildRequest(provider, order, task, this.clock.date());
      // A task is checked again, since the order may have moved on while it was queued. The check is skipped for a
      // repeat of a request that may have arrived, because that request may itself be what moved the order on.
      const why = task && !(sending.uncertain && build().repeatable) && whyNot(provider, order, task.kind, task);
      if (why) {
        const reasons = [{ code: why.code, params: why.params, text: why.message }];
        return { updates: [{ type: 'refused', taskId, attempt: sending.attempts, reasons }] };
      }

      const claimed = { ...due, provider, order, number: sending.attempts + 1 };
      const until = this.clock.now() + this.settings.leaseMs + provider.account.timeoutMs;
      const effect = task && provider.adapter.tasks.effect?.(outgoingTask(order, task), placedOrder(order, task));
      const claim: OrderUpdate = { type: 'claimed', taskId, until, effect };
      const request = await adjustRequest(provider, order, task, build()).catch(asFailedAdjustment);
      if (request instanceof AdjustmentFailed)
        return {
          updates: [claim, ...afterFailedAdjustment(claimed, request, this.clock.now())],
          entries: [notSentEntry(request.full, taskId)],
        };
      attempt = { ...claimed, request };
      return { updates: [claim], entries: [requestEntry(request, taskId)] };
    });
    return wasDue ? attempt : undefined;
  }

  private async carryOut(attempt: Attempt, unready: Outcome | undefined, limits: SendLimits): Promise<OrderChange> {
    const { provider, order, taskId, sending } = attempt;
    const purpose = taskId ? 'task' : 'order';
    const context: CallContext = { provider, orderId: order.id, taskId, purpose, previous: sending.failure };
    const entries: NewTimelineEntry[] = [];
    const end = (updates: OrderUpdate[]): OrderChange => ({ updates, entries });
    let send = async (): Promise<Outcome> => unready ?? provider.transport.send(attempt.request, limits);

    for (let requests = 1; ; requests++) {
      let read: Reading | undefined;
      const call = await this.calls.observe(context, async () => {
        const outcome = await send();
        if (outcome.kind !== 'accepted') return outcome;
        read = this.readReply(attempt, outcome.reply);
        return read ? outcome : unreadable(outcome);
      });
      entries.push(replyEntry(call.outcome, taskId));
      const now = this.clock.now();
      if (!read) return end(afterFailure(attempt, call, now));
      if ('report' in read) return end([{ type: 'replied', ...read, taskId, seen: order.progress.notifications }]);
      if (requests === MAX_REQUESTS) {
        const problem = `${call.outcome.problem} again and again`;
        const failure = nextFailure(sending.failure, problem, now);
        return end(afterFailure(attempt, { outcome: { kind: 'notTaken', problem }, failure }, now));
      }

      const next = await adjustRequest(provider, order, attempt.task, read.next).catch(asFailedAdjustment);
      if (next instanceof AdjustmentFailed) {
        entries.push(notSentEntry(next.full, taskId));
        return end(afterFailedAdjustment(attempt, next, now));
      }
      entries.push(requestEntry(next, taskId));
      send = () => provider.transport.call(next, limits);
    }
  }

  private readReply({ provider: { adapter }, order, task }: Attempt, reply: ProviderReply): Reading | undefined {
    try {
      if (task)
        return adapter.tasks.readReply(outgoingTask(order, task), placedOrder(order, task), reply, this.clock.date());
      const report = adapter.readOrder(reply.body, reply.headers);
      return report && { report };
    } catch (error) {
      this.logger.error({ orderId: order.id, error }, 'an adapter failed on a reply');
      return undefined;
    }
  }

  /** The updates for a reply that could not be saved. The outcome is unknown, and a person is told if it was an acceptance. */
  private unapplied(attempt: Attempt, { updates }: OrderChange, cause: string): OrderUpdate[] {
    const { provider, taskId, sending, request } = attempt;
    const now = this.clock.now();
    const problem = `its reply could not be applied: ${cause}`;
    const failure = nextFailure(sending.failure, problem, now);
    const unknown = afterFailure(attempt, { outcome: { kind: 'unknown', problem }, failure }, now);
    if (request.repeatable === true || !updates.some(({ type }) => type === 'replied')) return unknown;
    const lookAt = provider.adapter.lookup && now + provider.account.settleMs;
    const attention = replyNotAppliedItem(provider, attempt, cause);
    return [...unknown, { type: 'stillUnknown', taskId, attempt: attempt.number, lookAt, attention, taken: true }];
  }
}

function asFailedAdjustment(error: unknown): AdjustmentFailed {
  if (error instanceof AdjustmentFailed) return error;
  throw error;
}
