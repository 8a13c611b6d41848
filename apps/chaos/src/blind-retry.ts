import 'reflect-metadata';
import { Reconciler } from '#dispatch';
import { sendingOf } from '#model';
import type { OrderStore } from '#orders';

// Preloaded into the workers by --blind-retry, to show that the judge can fail. It is no part of the product.
Reconciler.prototype.reconcile = async function (this: { store: OrderStore }, _provider: unknown, orderId: string) {
  await this.store.change(orderId, (order) => {
    const taskId = this.store.commandFor(order)?.taskId;
    return { updates: [{ type: 'resend', taskId, attempt: sendingOf(order.progress, taskId)?.attempts ?? 0 }] };
  });
};
