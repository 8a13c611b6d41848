import { Injectable } from '@nestjs/common';
import type { Lookup } from '#adapter';
import { isOpenTask, type Failure, type OrderUpdate, type Report, type Task } from '#model';
import { WrongLinkService, type NewTimelineEntry } from '#orders';
import { Clock, Database } from '#platform';
import { nextFailure, type Provider } from '#providers';
import { orderMissing } from './after-failure.js';
import { DueCommandService } from './due-command.service.js';
import { ProviderCallService, resultOf, type CallContext } from './provider-call.service.js';
import { ReplyService } from './reply.service.js';

/** How long after a notification a provider's reads may lag behind it. Later, a read that differs shows a lost notification. */
const LAG_IN_SETTLE_TIMES = 10;

/** Asks after an order that has been quiet, and after its open tasks, in case a notification was lost. */
@Injectable()
export class PollService {
  constructor(
    private readonly dueCommands: DueCommandService,
    private readonly calls: ProviderCallService,
    private readonly replies: ReplyService,
    private readonly wrongLinks: WrongLinkService,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async poll(provider: Provider, orderId: string): Promise<void> {
    const order = (await this.dueCommands.find(orderId, 'poll'))?.order;
    const { lookup } = provider.adapter;
    if (!order || !lookup) return;
    const { notifications: seen, providerOrderId = '', tasks, watch } = order.progress;
    const context: CallContext = { provider, orderId, purpose: 'poll', previous: watch?.failure };
    const afterEnd = order.progress.status.final !== undefined;
    // A poll that is to settle the sequence of notifications has waited already, and must be believed.
    const lagMs = LAG_IN_SETTLE_TIMES * provider.account.settleMs;
    const mayLag = watch !== undefined && watch.unsureAt === undefined && this.clock.now() < watch.heardAt + lagMs;
    const entries: NewTimelineEntry[] = [];
    const updates: OrderUpdate[] = [];
    let failure: Failure | undefined;

    // Tasks first, so that the order is read as their answers have left it.
    for (const task of tasks.filter(isOpenTask)) {
      if (!lookup.tasks || task.sending.status !== 'confirmed') continue;
      const { report, failure: failed } = await this.readTask({ ...context, task }, lookup.tasks, task, entries);
      failure ??= failed;
      if (report) updates.push({ type: 'replied', report, taskId: task.id, seen });
    }

    const isOurs = (read?: Report): boolean =>
      order.plan.adopted !== undefined || (read?.reference ?? orderId) === orderId;
    const operation = lookup.orderById(providerOrderId);
    const { outcome, failure: failed } = await this.calls.ask(context, operation, entries, isOurs);
    const report = resultOf(outcome);
    const attention = report && (await this.wrongLinks.check(this.database, order, report));
    if (report) updates.push(attention ? { type: 'flagged', attention } : { type: 'replied', report, seen, mayLag });
    else if (outcome.reply?.status === 404) updates.push(orderMissing(failed?.quote));
    else failure = failed ?? failure;

    await this.replies.record(
      order,
      { updates: [{ type: 'polled', failure, afterEnd, seen }, ...updates], entries },
      (cause) => [
        {
          type: 'polled',
          afterEnd,
          failure: nextFailure(watch?.failure, `its reply could not be applied: ${cause}`, this.clock.now()),
        },
      ],
    );
  }

  /** An operator may have linked the task without knowing the provider's id for it. It is then found by our reference. */
  private async readTask(
    context: CallContext,
    tasks: NonNullable<Lookup['tasks']>,
    { id, kind, providerTaskId }: Task,
    entries: NewTimelineEntry[],
  ): Promise<{ report?: Report; failure?: Failure }> {
    if (providerTaskId !== undefined) {
      const { outcome, failure } = await this.calls.ask(context, tasks.byId(kind, providerTaskId), entries);
      return { report: resultOf(outcome), failure };
    }
    const { outcome, failure } = await this.calls.ask(context, tasks.byReference(kind, id), entries, () => false);
    return { report: resultOf(outcome)?.rows.find(({ read }) => read?.task?.reference === id)?.read, failure };
  }
}
