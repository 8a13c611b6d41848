import { Injectable } from '@nestjs/common';
import type { Lookup } from '#adapter';
import { isCancelling, type Order, type OrderUpdate } from '#model';
import { decision, type NewTimelineEntry } from '#orders';
import { Clock } from '#platform';
import type { Provider } from '#providers';
import { afterLookup, afterUnappliedLookup } from './after-lookup.js';
import { CircuitBreakerService } from './circuit-breaker.service.js';
import { DueCommandService } from './due-command.service.js';
import { LookupService, type LookupResult } from './lookup.service.js';
import { ProviderCallService, resultOf, type CallContext } from './provider-call.service.js';
import { ReplyService } from './reply.service.js';
import { outcomeUnknownItem } from './unknown-outcome-items.js';

/**
 * Settles an unknown outcome. What the provider has is confirmed, and what it provably has not is sent again. If
 * neither can be shown, a person is told.
 */
@Injectable()
export class ReconcileService {
  constructor(
    private readonly dueCommands: DueCommandService,
    private readonly lookups: LookupService,
    private readonly calls: ProviderCallService,
    private readonly replies: ReplyService,
    private readonly breaker: CircuitBreakerService,
    private readonly clock: Clock,
  ) {}

  /** Looks the order or task up at the provider. `after-lookup.ts` decides what the result proves. */
  async reconcile(provider: Provider, orderId: string): Promise<void> {
    const found = await this.dueCommands.find(orderId, 'reconcile');
    const { lookup } = provider.adapter;
    if (!found || !lookup) return;

    const { order, due } = found;
    const { taskId, task, sending } = due;
    const startedAt = this.clock.now();
    const context: CallContext = { provider, orderId, task, purpose: 'lookup', previous: sending.lookFailure };
    const entries: NewTimelineEntry[] = [];
    const updates: OrderUpdate[] = [];
    let result: LookupResult;
    if (!task) result = await this.lookups.order(context, lookup, entries);
    else if (lookup.tasks) result = await this.lookups.task(context, lookup.tasks, task, entries);
    else result = await this.fromOrderState(context, lookup, order, entries, updates);

    const lookupAttempt = { ...due, provider, order, startedAt, endedAt: this.clock.now() };
    const { entry, updates: decided } = afterLookup(lookupAttempt, result);
    entries.push({ ...entry, taskId });
    updates.push(...decided, ...(await this.breaker.outageUpdates(provider.id)));
    await this.replies.record(order, { updates, entries }, (cause) =>
      afterUnappliedLookup(lookupAttempt, result, cause),
    );
  }

  /** Tells a person of an unknown outcome: the settle time is over, no notification has come, and there is no look-up. */
  async escalate(provider: Provider, orderId: string): Promise<void> {
    await this.dueCommands.change(provider.id, orderId, 'escalate', (_, due) => {
      const { taskId, sending } = due;
      const silence = 'no notification has come, and it has no look-up';
      const problem = sending.taken ? `it replied that it took it, without saying under which id, ${silence}` : silence;
      const attention = outcomeUnknownItem(provider, orderId, due, { problem });
      return {
        updates: [{ type: 'stillUnknown', taskId, attempt: sending.attempts, attention }],
        entries: [{ ...decision('cannotLookUp'), taskId }],
      };
    });
  }

  /** A cancellation that carries no reference of ours can still show in the order's state. Its absence never can. */
  private async fromOrderState(
    context: CallContext,
    lookup: Lookup,
    { progress }: Order,
    entries: NewTimelineEntry[],
    updates: OrderUpdate[],
  ): Promise<LookupResult> {
    const { outcome, failure } = await this.calls.ask(
      { ...context, purpose: 'poll' },
      lookup.orderById(progress.providerOrderId ?? ''),
      entries,
    );
    const report = resultOf(outcome);
    if (!report)
      return {
        result: 'unproven',
        why: `the order could not be read: ${outcome.problem}`,
        requestFailed: true,
        failure,
      };
    const state = report.state?.state ?? 'acknowledged';
    if (isCancelling(state) || state === 'cancelled') return { result: 'found', reports: [report] };
    updates.push({ type: 'replied', report, seen: progress.notifications });
    return { result: 'unproven', why: 'the order shows no sign of it, and the task itself cannot be looked up' };
  }
}
