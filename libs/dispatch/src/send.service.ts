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
import { unappliedReplyMessage } from './attention-messages.js';
import { adjustRequest, buildRequest } from './build-request.js';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { DueCommandService } from './due-command.service.js';
import { ProviderCallService, unreadable, type CallContext } from './provider-call.service.js';
import { ReplyService } from './reply.service.js';
import { notSentEntry, replyEntry, requestEntry } from './timeline-entries.js';

/** A provider may answer one request with "repeat it like this", but not without end. */
const MAX_REQUESTS = 4;

type Reading = { report: Report; decisive?: boolean } | { next: ProviderRequest };

/** Sends an order or a task: claim and commit, send with no transaction open, record. */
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

  /** `onAnswered` lets the next order be claimed in the commit that records this one's reply. */
  async send(provider: Provider, orderId: string, onAnswered: () => void): Promise<void> {
    const unready = await provider.transport.prepare();
    const isPaused = (): Promise<boolean> => this.breaker.isPaused(provider.id);
    // The transport would hold it back too, but only after a claim that would show on the timeline.
    if (provider.account.rateLimit !== undefined && (await isPaused())) return;
    // Counted from before the claim, so that it cannot outlast the lease that the claim stores.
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
      // An earlier decision may have been rolled back.
      attempt = undefined;
      const { task, taskId, sending } = due;
      const build = (): ProviderRequest => buildRequest(provider, order, task, this.clock.date());
      // A repeat of something that may have arrived goes ahead: only the provider can say whether it did.
      const why = task && !(sending.uncertain && build().repeatable) && whyNot(provider, order, task.kind, task);
      if (why)
        return {
          updates: [
            { type: 'refused', taskId, attempt: sending.attempts, reasons: [{ code: 'wrongMoment', text: why }] },
          ],
        };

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

  /** A reply that cannot be applied leaves the outcome unknown. If it said yes, a person hears of that at once. */
  private unapplied(attempt: Attempt, { updates }: OrderChange, cause: string): OrderUpdate[] {
    const { provider, taskId, sending, request } = attempt;
    const now = this.clock.now();
    const problem = `its reply could not be applied: ${cause}`;
    const failure = nextFailure(sending.failure, problem, now);
    const unknown = afterFailure(attempt, { outcome: { kind: 'unknown', problem }, failure }, now);
    if (request.repeatable === true || !updates.some(({ type }) => type === 'replied')) return unknown;
    const lookAt = provider.adapter.lookup && now + provider.account.settleMs;
    const why = unappliedReplyMessage(provider, attempt, cause);
    return [...unknown, { type: 'stillUnknown', taskId, attempt: attempt.number, lookAt, why, taken: true }];
  }
}

function asFailedAdjustment(error: unknown): AdjustmentFailed {
  if (error instanceof AdjustmentFailed) return error;
  throw error;
}
