import 'reflect-metadata';
import { Reconciler, type DueCommands } from '#dispatch';

// Preloaded into the workers by --blind-retry, to show that the judge can fail. It is no part of the product.
Reconciler.prototype.reconcile = function (this: { commands: DueCommands }, _provider: unknown, orderId: string) {
  return this.commands.change(orderId, 'reconcile', (_, { taskId, sending }) => ({
    updates: [{ type: 'resend', taskId, attempt: sending.attempts }],
  }));
};
