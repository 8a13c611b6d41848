import { getting, listing, type Lookup } from '#adapter';
import type { Report, TaskKind } from '#model';
import type { Buyer } from './buyer.js';
import { readTask } from './read-task.js';
import { readListedOrder } from './sellers-orders.js';
import { taskResource } from './tasks.js';

const ORDERS = '/productOrder';

export function lookup(buyer: Buyer, readOrder: (body: unknown) => Report | undefined): Lookup {
  const taskReader = (kind: TaskKind) => (body: unknown) => readTask(taskResource(kind).type, body, buyer);
  return {
    filterIsDocumented: false,
    orderById: (id) => getting(withId(ORDERS, id), readOrder),
    ordersByReference: (reference) => listing(withReference(ORDERS, reference), readOrder),
    // List without a filter: FIT documents none, and a seller that misread one could hide the orders that we want.
    openedOrders: (offset, limit) =>
      listing(`${ORDERS}?offset=${offset}&limit=${limit}`, (row) => readListedOrder(row, buyer)),
    tasks: {
      byId: (kind, id) => getting(withId(taskResource(kind).path, id), taskReader(kind)),
      byReference: (kind, reference) => listing(withReference(taskResource(kind).path, reference), taskReader(kind)),
    },
  };
}

function withId(resource: string, id: string): string {
  return `${resource}/${encodeURIComponent(id)}`;
}

function withReference(resource: string, reference: string): string {
  return `${resource}?externalId.id=${encodeURIComponent(reference)}`;
}
