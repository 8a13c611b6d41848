import { Injectable } from '@nestjs/common';
import { isCancelling, isDiscarded, type Order, type OrderUpdate, type Report } from '#model';
import { OrderStore, type Entry } from '#orders';
import { backoff } from '#platform';
import type { Lookup, Provider } from '#providers';
import { askAPerson } from './ask-a-person.js';
import { dueCommand, type Due } from './due-command.js';
import { LookUp, type Finding } from './look-up.js';
import { ProviderCalls, type Subject } from './provider-calls.js';

/** A look-up that fails outright gets this many tries before a person is told. */
const QUIET_LOOKS = 3;
const MAX_LOOK_BACKOFF = 12;

/** Settles an unknown outcome: adopt what the provider has, send again what it provably has not, else ask a person. */
@Injectable()
export class Reconciler {
  constructor(
    private readonly store: OrderStore,
    private readonly lookUp: LookUp,
    private readonly calls: ProviderCalls,
  ) {}

  async reconcile(provider: Provider, orderId: string): Promise<void> {
    const order = await this.store.find(orderId);
    const due = order && dueCommand(this.store, order, 'reconcile');
    const { lookup } = provider.adapter;
    if (!order || !due || !lookup) return;

    const subject: Subject = { provider, orderId, taskId: due.taskId, purpose: 'lookup' };
    const entries: Entry[] = [];
    const updates: OrderUpdate[] = [];
    let finding: Finding;
    if (!due.task) finding = await this.lookUp.order(subject, lookup, entries);
    else if (lookup.tasks) finding = await this.lookUp.task(subject, lookup, lookup.tasks, due.task, entries);
    else finding = await this.fromOrderState(subject, lookup, order, entries, updates);

    const { summary, updates: decided } = decide(provider, order, due, finding);
    entries.push({ kind: 'decision', summary, taskId: due.taskId });
    await this.store.change(orderId, () => ({ updates: [...updates, ...decided], entries }));
  }

  /** A cancellation that carries no reference of ours can still show in the order's state. Its absence never can. */
  private async fromOrderState(
    subject: Subject,
    lookup: Lookup,
    { progress }: Order,
    entries: Entry[],
    updates: OrderUpdate[],
  ): Promise<Finding> {
    const outcome = await this.calls.ask(
      { ...subject, purpose: 'poll' },
      lookup.orderById(progress.providerOrderId ?? ''),
      entries,
    );
    const report = outcome.kind === 'accepted' ? subject.provider.adapter.readOrder(outcome.reply.body) : undefined;
    if (!report) return { result: 'unproven', why: `the order could not be read: ${outcome.problem}`, passing: true };
    const state = report.state?.state ?? 'acknowledged';
    if (isCancelling(state) || state === 'cancelled') return { result: 'found', reports: [report] };
    updates.push({ type: 'replied', report, seen: progress.notifications });
    return { result: 'unproven', why: 'the order shows no sign of it, and the task itself cannot be looked up' };
  }
}

function decide(
  provider: Provider,
  { id, progress }: Order,
  due: Due,
  finding: Finding,
): { summary: string; updates: OrderUpdate[] } {
  const { taskId, sending } = due;
  const about = { taskId, attempt: sending.attempts };
  const wait = (why: string, passing = false): ReturnType<typeof decide> => {
    const looks = (sending.looks ?? 0) + 1;
    const { settleMs } = provider.account;
    const lookAt = Date.now() + backoff(looks, settleMs, settleMs * MAX_LOOK_BACKOFF);
    const ask = passing && looks < QUIET_LOOKS ? undefined : askAPerson(provider, id, due, why);
    return { summary: `Still unknown: ${why}.`, updates: [{ type: 'stillUnknown', ...about, lookAt, why: ask }] };
  };
  if (finding.result === 'unproven') return wait(finding.why, finding.passing);

  const reports = finding.result === 'found' ? finding.reports : [];
  const live = reports.filter((report) => due.task ?? !isDiscarded(progress, report.providerOrderId));
  if (live.length > 0) {
    // Of several copies, follow one that is alive; the others are noted as duplicates.
    const isRejected = (report: Report): number =>
      Number(report.state?.state === 'rejected' || report.task?.state === 'terminatedWithError');
    const copies = live.toSorted((a, b) => isRejected(a) - isRejected(b)).slice(0, due.task ? 1 : undefined);
    return {
      summary: 'The provider has it, so it is adopted and not sent again.',
      updates: copies.map((report) => ({ type: 'replied', report, taskId, seen: progress.notifications })),
    };
  }
  const { refusal } = sending;
  if (!refusal)
    return {
      summary: 'The provider provably does not have it, so it is sent again.',
      updates: [{ type: 'resend', ...about }],
    };
  if (refusal.maybeDuplicate === true || reports.some((report) => report.maybeDuplicate))
    return wait('it refuses a repeat as a duplicate, but does not list the first');
  const reasons = reports.find((report) => report.reasons?.length)?.reasons ?? refusal.reasons;
  return {
    summary: 'The provider has no earlier copy, so its refusal stands.',
    updates: [{ type: 'refused', ...about, reasons }],
  };
}
