import type { Lookup, ProviderRequest } from '#adapter';
import type { Buyer } from './buyer.js';
import { readTask } from './read-task.js';
import { readListedOrder } from './sellers-orders.js';
import { taskResource } from './tasks.js';

export function lookup(buyer: Buyer): Lookup {
  return {
    filterIsDocumented: false,
    orderById: (id) => byId('/productOrder', id),
    ordersByReference: (reference) => byReference('/productOrder', reference),
    openedOrders: {
      // List without a filter: FIT documents none, and a seller that misread one could hide the orders that we want.
      page: (offset, limit) => ({ method: 'GET', path: `/productOrder?offset=${offset}&limit=${limit}` }),
      read: (row) => readListedOrder(row, buyer),
    },
    tasks: {
      byId: (task, id) => byId(taskResource(task.kind).path, id),
      byReference: (kind, reference) => byReference(taskResource(kind).path, reference),
      read: (kind, body) => readTask(taskResource(kind).type, body, buyer),
    },
  };
}

function byId(resource: string, id: string): ProviderRequest {
  return { method: 'GET', path: `${resource}/${encodeURIComponent(id)}` };
}

function byReference(resource: string, reference: string): ProviderRequest {
  return { method: 'GET', path: `${resource}?externalId.id=${encodeURIComponent(reference)}` };
}
