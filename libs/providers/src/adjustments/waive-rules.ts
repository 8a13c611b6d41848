import type { Adapter, Findings } from '#adapter';
import type { Fault, Warning } from '#model';

/** The adapter, with the faults that the adjustment `warnOnly` lists turned into warnings. */
export function withWaivedRules(adapter: Adapter, warnOnly: readonly string[]): Adapter {
  if (warnOnly.length === 0) return adapter;
  const { tasks } = adapter;
  const relaxed = (found: Findings, build: () => unknown): Findings => {
    const waived = found.faults.filter((fault) => warnOnly.some((entry) => covers(entry, fault)));
    if (waived.length === 0 || !succeeds(build)) return found;
    return {
      faults: found.faults.filter((fault) => !waived.includes(fault)),
      warnings: [...waived.map(asWarning), ...found.warnings],
    };
  };
  return {
    ...adapter,
    validate: (order) => relaxed(adapter.validate(order), () => adapter.submit(order, new Date())),
    tasks: {
      ...tasks,
      validate: (task, order) => relaxed(tasks.validate(task, order), () => tasks.send(task, order, new Date())),
    },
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
