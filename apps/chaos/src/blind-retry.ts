import 'reflect-metadata';
import { ReconcileService, type DueCommandService } from '#dispatch';

// Preloaded into the workers by --blind-retry, to show that the audit can fail. It is no part of the product.
ReconcileService.prototype.reconcile = async function (
  this: { dueCommands: DueCommandService },
  provider: { id: string },
  orderId: string,
) {
  await this.dueCommands.change(provider.id, orderId, 'reconcile', (_, { taskId, sending }) => ({
    updates: [{ type: 'resend', taskId, attempt: sending.attempts }],
  }));
};
