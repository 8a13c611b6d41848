import { Injectable } from '@nestjs/common';
import type { Lookup } from '#adapter';
import { isCancelling, type Order, type OrderUpdate } from '#model';
import type { Entry } from '#orders';
import { Clock } from '#platform';
import type { Provider } from '#providers';
import { afterLook, afterUnappliedLook } from './after-look.js';
import { DueCommands } from './due-command.js';
import { LookUp, type Finding } from './look-up.js';
import { ProviderCalls, type Subject } from './provider-calls.js';
import { ReplyRecorder } from './reply-recorder.js';

/** Settles an unknown outcome: adopt what the provider has, send again what it provably has not, else ask a person. */
@Injectable()
export class Reconciler {
  constructor(
    private readonly commands: DueCommands,
    private readonly lookUp: LookUp,
    private readonly calls: ProviderCalls,
    private readonly recorder: ReplyRecorder,
    private readonly clock: Clock,
  ) {}

  async reconcile(provider: Provider, orderId: string): Promise<void> {
    const found = await this.commands.find(orderId, 'reconcile');
    const { lookup } = provider.adapter;
    if (!found || !lookup) return;

    const { order, due } = found;
    const { taskId, task, sending } = due;
    const startedAt = this.clock.now();
    const subject: Subject = { provider, orderId, taskId, purpose: 'lookup', previous: sending.lookFailure };
    const entries: Entry[] = [];
    const updates: OrderUpdate[] = [];
    let finding: Finding;
    if (!task) finding = await this.lookUp.order(subject, lookup, entries);
    else if (lookup.tasks) finding = await this.lookUp.task(subject, lookup, lookup.tasks, task, entries);
    else finding = await this.fromOrderState(subject, lookup, order, entries, updates);

    const look = { ...due, provider, order, startedAt, endedAt: this.clock.now() };
    const { summary, updates: decided } = afterLook(look, finding);
    entries.push({ kind: 'decision', summary, taskId });
    await this.recorder.record(order, { updates: [...updates, ...decided], entries }, (cause) =>
      afterUnappliedLook(look, finding, cause),
    );
  }

  /** A cancellation that carries no reference of ours can still show in the order's state. Its absence never can. */
  private async fromOrderState(
    subject: Subject,
    lookup: Lookup,
    { progress }: Order,
    entries: Entry[],
    updates: OrderUpdate[],
  ): Promise<Finding> {
    const { outcome, failure } = await this.calls.ask(
      { ...subject, purpose: 'poll' },
      lookup.orderById(progress.providerOrderId ?? ''),
      entries,
    );
    const report = outcome.kind === 'accepted' ? subject.provider.adapter.readOrder(outcome.reply.body) : undefined;
    if (!report)
      return { result: 'unproven', why: `the order could not be read: ${outcome.problem}`, passing: true, failure };
    const state = report.state?.state ?? 'acknowledged';
    if (isCancelling(state) || state === 'cancelled') return { result: 'found', reports: [report] };
    updates.push({ type: 'replied', report, seen: progress.notifications });
    return { result: 'unproven', why: 'the order shows no sign of it, and the task itself cannot be looked up' };
  }
}
