import { Injectable } from '@nestjs/common';
import { isOpenTask, type Failure, type OrderUpdate, type Report } from '#model';
import { WrongLinkService, type NewTimelineEntry } from '#orders';
import { Clock, Database } from '#platform';
import { nextFailure, outgoingTask, type Provider } from '#providers';
import { orderMissing } from './after-failure.js';
import { DueCommandService } from './due-command.service.js';
import { ProviderCallService, type CallContext } from './provider-call.service.js';
import { ReplyService } from './reply.service.js';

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
    const entries: NewTimelineEntry[] = [];
    const updates: OrderUpdate[] = [];
    let failure: Failure | undefined;

    // Tasks first, so that the order is read as their answers have left it.
    for (const task of tasks.filter(isOpenTask)) {
      if (!lookup.tasks || task.sending.status !== 'confirmed') continue;
      const { id: taskId, kind, providerTaskId } = task;
      // An operator may have linked the task without knowing the provider's id for it.
      const request = providerTaskId
        ? lookup.tasks.byId(outgoingTask(order, task), providerTaskId)
        : lookup.tasks.byReference(kind, taskId);
      const mayKeep = (): boolean => providerTaskId !== undefined;
      const { outcome, failure: failed } = await this.calls.ask({ ...context, taskId }, request, entries, { mayKeep });
      failure ??= failed;
      const reports =
        outcome.kind === 'accepted' ? [outcome.reply.body].flat().map((row) => lookup.tasks?.read(kind, row)) : [];
      const report = reports.find((found) => providerTaskId ?? found?.task?.reference === taskId);
      if (report) updates.push({ type: 'replied', report, taskId, seen });
    }

    let read: Report | undefined;
    const { outcome, failure: failed } = await this.calls.ask(context, lookup.orderById(providerOrderId), entries, {
      canRead: ({ body, headers }) => (read = provider.adapter.readOrder(body, headers)) !== undefined,
      mayKeep: () => order.plan.adopted !== undefined || (read?.reference ?? orderId) === orderId,
    });
    const report = outcome.kind === 'accepted' ? read : undefined;
    const attention = report && (await this.wrongLinks.check(this.database, order, report));
    if (report) updates.push(attention ? { type: 'flagged', attention } : { type: 'replied', report, seen });
    else if (outcome.reply?.status === 404) updates.push(orderMissing(failed?.quote));
    else failure = failed ?? failure;

    await this.replies.record(
      order,
      { updates: [{ type: 'polled', failure, afterEnd }, ...updates], entries },
      (cause) => [
        {
          type: 'polled',
          afterEnd,
          failure: nextFailure(watch?.failure, `its reply could not be applied: ${cause}`, this.clock.now()),
        },
      ],
    );
  }
}
