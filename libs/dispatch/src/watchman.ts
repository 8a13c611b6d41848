import { Injectable } from '@nestjs/common';
import { deadlines, type OrderUpdate } from '#model';
import { OrderStore } from '#orders';
import type { Provider } from '#providers';
import { askAPerson } from './ask-a-person.js';
import { dueCommand } from './due-command.js';
import { requestFor } from './request-for.js';

/** The commands that act on time having passed, and call no provider. */
@Injectable()
export class Watchman {
  constructor(private readonly store: OrderStore) {}

  /** The worker that claimed the command never said how it went. */
  async expire(provider: Provider, orderId: string): Promise<void> {
    await this.store.change(orderId, (order) => {
      const due = dueCommand(this.store, order, 'expire');
      if (!due) return undefined;
      const { task, taskId, sending } = due;
      const about = { taskId, attempt: sending.attempts };
      const update: OrderUpdate =
        task && requestFor(provider, order, task).repeatable
          ? { type: 'notTaken', ...about, retryAt: Date.now(), uncertain: true }
          : { type: 'outcomeUnknown', ...about, lookAt: Date.now() + provider.account.settleMs };
      const summary = 'The outcome is unknown: the worker stopped before it recorded a reply.';
      return { updates: [update], entries: [{ kind: 'decision', summary, taskId }] };
    });
  }

  /** The settle time is over, no notification has come, and the provider cannot be asked. */
  async escalate(provider: Provider, orderId: string): Promise<void> {
    await this.store.change(orderId, (order) => {
      const due = dueCommand(this.store, order, 'escalate');
      if (!due) return undefined;
      const { taskId, sending } = due;
      const why = askAPerson(provider, orderId, due, 'no reply and no notification came, and it has no look-up');
      return {
        updates: [{ type: 'stillUnknown', taskId, attempt: sending.attempts, lookAt: undefined, why }],
        entries: [{ kind: 'decision', summary: 'The provider cannot be asked, so a person is.', taskId }],
      };
    });
  }

  async watch(provider: Provider, orderId: string): Promise<void> {
    await this.store.change(orderId, (order) => {
      const passed = deadlines(order, provider.policyFor(order)).filter(({ dueAt }) => dueAt <= Date.now());
      if (passed.length === 0) return undefined;
      return {
        updates: passed.map(({ concern }) => ({ type: 'flagged', concern })),
        entries: passed.map(({ concern: { message, taskId } }) => ({ kind: 'decision', summary: message, taskId })),
      };
    });
  }
}
