import { Injectable } from '@nestjs/common';
import { isOpenTask, type OrderUpdate } from '#model';
import { OrderStore, type Entry } from '#orders';
import { outgoingTask, type Provider } from '#providers';
import { orderMissing } from './after-failure.js';
import { dueCommand } from './due-command.js';
import { ProviderCalls, type Subject } from './provider-calls.js';

/** Asks after an order that has been quiet, and after its open tasks, in case a notification was lost. */
@Injectable()
export class Poller {
  constructor(
    private readonly store: OrderStore,
    private readonly calls: ProviderCalls,
  ) {}

  async poll(provider: Provider, orderId: string): Promise<void> {
    const order = await this.store.find(orderId);
    const { lookup } = provider.adapter;
    if (!order || !lookup || !dueCommand(this.store, order, 'poll')) return;
    const { notifications: seen, providerOrderId = '', tasks } = order.progress;
    const subject: Subject = { provider, orderId, purpose: 'poll' };
    const entries: Entry[] = [];
    const updates: OrderUpdate[] = [{ type: 'polled' }];

    // Tasks first, so that the order is read as their answers have left it.
    for (const task of tasks.filter(isOpenTask)) {
      if (!lookup.tasks || task.sending.status !== 'confirmed') continue;
      const { id: taskId, kind, providerTaskId } = task;
      // An operator may have linked the task without knowing the provider's id for it.
      const request = providerTaskId
        ? lookup.tasks.byId(outgoingTask(order, task), providerTaskId)
        : lookup.tasks.byReference(kind, taskId);
      const outcome = await this.calls.ask(
        { ...subject, taskId },
        request,
        entries,
        () => providerTaskId !== undefined,
      );
      const reports =
        outcome.kind === 'accepted' ? [outcome.reply.body].flat().map((row) => lookup.tasks?.read(kind, row)) : [];
      const report = reports.find((found) => providerTaskId ?? found?.task?.reference === taskId);
      if (report) updates.push({ type: 'replied', report, taskId, seen });
    }

    const outcome = await this.calls.ask(subject, lookup.orderById(providerOrderId), entries);
    const report =
      outcome.kind === 'accepted' ? provider.adapter.readOrder(outcome.reply.body, outcome.reply.headers) : undefined;
    if (report) updates.push({ type: 'replied', report, seen });
    else if (outcome.reply?.status === 404) updates.push(orderMissing('a poll'));
    await this.store.change(orderId, () => ({ updates, entries }));
  }
}
