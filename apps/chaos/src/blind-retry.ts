import 'reflect-metadata';
import { ReconcileService, type DueCommandService } from '#dispatch';

// Preloaded into the workers by --blind-retry, to show that the audit can fail. It is no part of the product.
ReconcileService.prototype.reconcile = function (
  this: { dueCommands: DueCommandService },
  _provider: unknown,
  orderId: string,
) {
  return this.dueCommands.change(orderId, 'reconcile', (_, { taskId, sending }) => ({
    updates: [{ type: 'resend', taskId, attempt: sending.attempts }],
  }));
};
