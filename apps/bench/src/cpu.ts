import { existsSync, readdirSync, readFileSync } from 'node:fs';

/** Linux counts in hundredths of a second. */
const MICROS_PER_TICK = 10_000;

/** CPU time by the name of a part. */
export type Usage = Record<string, number>;

/** The CPU time so far of each process with its children, in microseconds. Empty where there is no /proc. */
export function cpuTime(pids: Record<string, number | undefined>): Usage {
  if (!existsSync('/proc/self/stat')) return {};
  const processes = readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? stat(Number(name)) : []));
  const usage: Usage = {};
  for (const [name, root] of Object.entries(pids)) {
    if (root === undefined) continue;
    const own = processes.filter(({ pid, parent }) => pid === root || (parent === root && root !== process.pid));
    usage[name] = own.reduce((sum, { ticks }) => sum + ticks * MICROS_PER_TICK, 0);
  }
  return usage;
}

function stat(pid: number): { pid: number; parent: number; ticks: number }[] {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
    // Its own user and system time, and those of its children that have ended.
    const ticks = fields.slice(11, pid === process.pid ? 13 : 15).reduce((sum, field) => sum + Number(field), 0);
    return [{ pid, parent: Number(fields[1]), ticks }];
  } catch {
    return [];
  }
}

export function since(before: Usage, after: Usage): Usage {
  return Object.fromEntries(Object.entries(after).map(([name, micros]) => [name, micros - (before[name] ?? 0)]));
}

/** Such as "gateway 310, Postgres 240". */
export function perRequest(rounds: readonly { requests: number; usage: Usage }[]): string {
  const requests = rounds.reduce((sum, round) => sum + round.requests, 0);
  return Object.keys(rounds[0]?.usage ?? {})
    .map((name) => [name, Math.round(rounds.reduce((sum, { usage }) => sum + (usage[name] ?? 0), 0) / requests)])
    .filter(([, micros]) => Number(micros) >= 5)
    .map((entry) => entry.join(' '))
    .join(', ');
}
