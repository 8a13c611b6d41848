import type { Adapter, Findings, ProviderRequest } from '#adapter';
import type { Fault, Warning } from '#model';
import type { Adjustments } from './adjustments-file.js';

/** Wraps the adapter with the adjustments that evaluate no expression: `paths` and `warnOnly`. */
export function adjustAdapter(adapter: Adapter, { paths, warnOnly, outgoing, incoming }: Adjustments): Adapter {
  const { tasks, lookup, hub, inventory } = adapter;
  const withPath = (request: ProviderRequest): ProviderRequest => {
    const path = Object.entries(paths).reduce((text, [from, to]) => text.replace(from, () => to), request.path);
    return { ...request, path };
  };
  const adjusted =
    <Args extends unknown[]>(build: (...args: Args) => ProviderRequest) =>
    (...args: Args): ProviderRequest =>
      withPath(build(...args));
  const relaxed = (found: Findings, build: () => unknown): Findings => {
    const waived = found.faults.filter((fault) => warnOnly.some((entry) => covers(entry, fault)));
    if (waived.length === 0 || !succeeds(build)) return found;
    return {
      faults: found.faults.filter((fault) => !waived.includes(fault)),
      warnings: [...waived.map(asWarning), ...found.warnings],
    };
  };
  // These adjustments can make a search by our reference find nothing although the provider has the order.
  const mayMislead = Object.keys(paths).length + Object.keys(outgoing).length > 0 || incoming !== undefined;
  if (!mayMislead && warnOnly.length === 0) return adapter;

  return {
    ...adapter,
    validate: (order) => relaxed(adapter.validate(order), () => adapter.submit(order, new Date())),
    submit: adjusted(adapter.submit),
    tasks: {
      ...tasks,
      validate: (task, order) => relaxed(tasks.validate(task, order), () => tasks.request(task, order, new Date())),
      request: adjusted(tasks.request),
      readReply(...args) {
        const read = tasks.readReply(...args);
        return read && 'next' in read ? { next: withPath(read.next) } : read;
      },
    },
    lookup: lookup && {
      filterIsDocumented: lookup.filterIsDocumented && !mayMislead,
      orderById: adjusted(lookup.orderById),
      ordersByReference: adjusted(lookup.ordersByReference),
      openedOrders: lookup.openedOrders && { ...lookup.openedOrders, page: adjusted(lookup.openedOrders.page) },
      tasks: lookup.tasks && {
        ...lookup.tasks,
        byId: adjusted(lookup.tasks.byId),
        byReference: adjusted(lookup.tasks.byReference),
      },
    },
    hub: hub && { ...hub, register: adjusted(hub.register), unregister: adjusted(hub.unregister) },
    inventory: inventory && { ...inventory, request: adjusted(inventory.request) },
    probes: adapter.probes?.map(withPath),
  };
}

function asWarning({ path, code, params, message }: Fault): Warning {
  return {
    path,
    code: 'ruleWaived',
    params: { ...params, rule: code },
    message: `${message} (${code}; it is sent regardless.)`,
  };
}

/** Whether a `warnOnly` entry waives a fault. An entry is a code and an optional path suffix: `required /phone`. */
function covers(entry: string, { code, path }: Fault): boolean {
  const [wanted, ending = ''] = entry.split(/\s+/);
  return wanted === code && path.replace(/\/\d+(?=\/|$)/g, '').endsWith(ending);
}

/** Used to keep a waived rule in force when the request cannot be built without what that rule asks for. */
function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
