import { Injectable } from '@nestjs/common';
import { isOpenTask, type Failure, type OrderUpdate, type Report } from '#model';
import { OrderFinder, type Entry } from '#orders';
import { Clock, Database } from '#platform';
import { outgoingTask, type Provider } from '#providers';
import { orderMissing } from './after-failure.js';
import { nextFailure } from './circuit.js';
import { DueCommands } from './due-command.js';
import { ProviderCalls, type Subject } from './provider-calls.js';
import { ReplyRecorder } from './reply-recorder.js';

/** Asks after an order that has been quiet, and after its open tasks, in case a notification was lost. */
@Injectable()
export class Poller {
  constructor(
    private readonly commands: DueCommands,
    private readonly calls: ProviderCalls,
    private readonly recorder: ReplyRecorder,
    private readonly finder: OrderFinder,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  async poll(provider: Provider, orderId: string): Promise<void> {
    const order = (await this.commands.find(orderId, 'poll'))?.order;
    const { lookup } = provider.adapter;
    if (!order || !lookup) return;
    const { notifications: seen, providerOrderId = '', tasks, watch } = order.progress;
    const subject: Subject = { provider, orderId, purpose: 'poll', previous: watch?.failure };
    const entries: Entry[] = [];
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
      const { outcome, failure: failed } = await this.calls.ask({ ...subject, taskId }, request, entries, { mayKeep });
      failure ??= failed;
      const reports =
        outcome.kind === 'accepted' ? [outcome.reply.body].flat().map((row) => lookup.tasks?.read(kind, row)) : [];
      const report = reports.find((found) => providerTaskId ?? found?.task?.reference === taskId);
      if (report) updates.push({ type: 'replied', report, taskId, seen });
    }

    let read: Report | undefined;
    const { outcome, failure: failed } = await this.calls.ask(subject, lookup.orderById(providerOrderId), entries, {
      canRead: ({ body, headers }) => (read = provider.adapter.readOrder(body, headers)) !== undefined,
      mayKeep: () => (read?.reference ?? orderId) === orderId,
    });
    const report = outcome.kind === 'accepted' ? read : undefined;
    const concern = report && (await this.finder.wrongLink(this.database, order, report));
    if (report) updates.push(concern ? { type: 'flagged', concern } : { type: 'replied', report, seen });
    else if (outcome.reply?.status === 404) updates.push(orderMissing('a poll', failed?.quote));
    else failure = failed ?? failure;

    await this.recorder.record(order, { updates: [{ type: 'polled', failure }, ...updates], entries }, (cause) => [
      {
        type: 'polled',
        failure: nextFailure(watch?.failure, `its reply could not be applied: ${cause}`, this.clock.now()),
      },
    ]);
  }
}
