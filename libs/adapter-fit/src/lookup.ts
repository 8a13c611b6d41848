import type { Lookup, ProviderRequest } from '#adapter';
import type { Buyer } from './buyer.js';
import { readTask, taskResource } from './tasks.js';

export function lookup(buyer: Buyer): Lookup {
  return {
    filterIsDocumented: false,
    orderById: (id) => byId('/productOrder', id),
    ordersByReference: (reference) => byReference('/productOrder', reference),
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
