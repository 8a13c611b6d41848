import type { Adapter, OutgoingOrder } from '#adapter';
import { apply, newOrder, viewOrder, type Order, type OrderUpdate } from '#model';
import { outgoingTask, placedOrder } from '#providers';

const NOW = Date.parse('2027-06-01T00:00:00Z');

/** An order that the provider has, taken through the adapter's readers and the model with no I/O. */
export function followed(adapter: Adapter, { id, orderType, content }: OutgoingOrder, origin: Order['origin'] = 'crm') {
  const links = content.productOrderItem.map((item, index) => ({
    wireId: adapter.wireItemId?.(item, index) ?? item.id,
    itemId: item.id,
  }));
  const plan = { orderType, content, links, warning: [] };
  let order = newOrder({ id, provider: 'any', origin, orderDate: '2027-01-01T00:00:00.000Z', plan });
  const update = (next: OrderUpdate) => (order = JSON.parse(JSON.stringify(apply(order, next, NOW).order)));
  const view = (): any => JSON.parse(JSON.stringify(viewOrder(order)));
  return {
    /** Each of these returns the order as the CRM then reads it. */
    notify(body: object) {
      const read = adapter.readNotification(body);
      if (read.about !== 'order') throw new Error(JSON.stringify(read));
      update({ type: 'notified', at: read.at, report: read.report });
      return view();
    },
    grant(kind: any, more: object) {
      const taskId = `T${order.progress.tasks.length}`;
      const task = { id: taskId, kind, content: { productOrder: { id }, ...more }, warning: [] };
      const effect = adapter.tasks.effect?.(outgoingTask(order, task), placedOrder(order));
      update({ type: 'taskRequested', task });
      order.progress.tasks.at(-1)!.effect = effect;
      const { notifications: seen } = order.progress;
      update({ type: 'replied', taskId, seen, report: { task: { type: 'change', state: 'done' } } });
      return view();
    },
  };
}
