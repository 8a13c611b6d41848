import { Injectable } from '@nestjs/common';
import type { SendResult } from '#adapter';
import { same, type Order, type OrderUpdate } from '#model';
import { ReplanningService, type Leaving } from '#planning';
import { Clock, Settings, type Transaction } from '#platform';
import {
  AdjustmentFailed,
  AdjustmentSlow,
  evaluateQuickly,
  laneOf,
  outgoingTask,
  placedOrder,
  sendingCall,
  type AdjustedCall,
  type Call,
  type Lane,
  type Provider,
} from '#providers';
import { afterFailedAdjustment, asFailedAdjustment, isRepeatable, type Attempt } from './after-failure.js';
import { DueCommandService, type DueCommand } from './due-command.service.js';
import { notSentEntry, requestEntry } from './timeline-entries.js';

type Adjusted = AdjustedCall<SendResult> | AdjustmentFailed;

/** A request whose adjustment takes too long to run under the order's lock, in a transaction that other orders share. */
export class SlowRequest {
  private result?: Adjusted;

  constructor(
    private readonly built: Call<SendResult>,
    readonly builtAt: Date,
  ) {}

  async adjust({ executor }: Provider): Promise<void> {
    this.result = await executor.adjust(this.built).catch(asFailedAdjustment);
  }

  /** Nothing if the order has been changed meanwhile. */
  resultFor({ operation }: Call<SendResult>): Adjusted | undefined {
    return same(operation.request, this.built.operation.request) ? this.result : undefined;
  }
}

/** Builds the request for an order or its next task, and commits the attempt to send it. */
@Injectable()
export class ClaimService {
  constructor(
    private readonly dueCommands: DueCommandService,
    private readonly replanning: ReplanningService,
    private readonly clock: Clock,
    private readonly settings: Settings,
  ) {}

  /** Returns nothing if there is nothing to send now. `slow` is what an earlier call returned, with its adjustment done. */
  async claim(
    provider: Provider,
    orderId: string,
    openUntil: ReadonlyMap<Lane, number>,
    slow?: SlowRequest,
  ): Promise<Attempt | SlowRequest | undefined> {
    const { adapter, executor } = provider;
    const builtAt = slow?.builtAt ?? this.clock.date();
    let result: Attempt | SlowRequest | undefined;
    const wasDue = await this.dueCommands.change(provider.id, orderId, 'send', async (order, due, transaction) => {
      // This function runs again if its shared transaction is rolled back, so forget the result of an earlier run.
      result = undefined;
      const { taskId, sending } = due;
      const about = { taskId, attempt: sending.attempts };
      const { task, why } = await this.planLeaving(transaction, provider, order, due);
      if (why) {
        const reasons = [{ code: why.code, params: why.params, text: why.message }];
        return { updates: [{ type: 'refused', ...about, reasons }] };
      }
      const built = sendingCall(adapter, order, task, builtAt);
      const retryAt = openUntil.get(laneOf(built.operation));
      if (retryAt !== undefined) return { updates: [{ type: 'retryNow', ...about, retryAt }] };

      const call = slow?.resultFor(built) ?? (await executor.adjust(built, evaluateQuickly).catch(asUnadjusted));
      if (call instanceof AdjustmentSlow) {
        result = new SlowRequest(built, builtAt);
        return { updates: [] };
      }

      const claimed = { ...due, task, provider, order, number: sending.attempts + 1 };
      const until = this.clock.now() + this.settings.leaseMs + provider.account.timeoutMs;
      const effect = task && adapter.tasks.effect?.(outgoingTask(order, task), placedOrder(order, task));
      const claim: OrderUpdate = { type: 'claimed', taskId, until, expanded: task?.expanded, effect };
      if (call instanceof AdjustmentFailed)
        return {
          updates: [claim, ...afterFailedAdjustment(claimed, call, this.clock.now())],
          entries: [notSentEntry(call.full, taskId)],
        };
      result = { ...claimed, call };
      return { updates: [claim], entries: [requestEntry(provider, call)] };
    });
    return wasDue ? result : undefined;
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
}

function asUnadjusted(error: unknown): AdjustmentFailed | AdjustmentSlow {
  return error instanceof AdjustmentSlow ? error : asFailedAdjustment(error);
}
