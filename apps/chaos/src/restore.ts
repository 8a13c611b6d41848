import { join } from 'node:path';
import { isFinal, type OrderView } from '#model';
import { ORDERING_API } from '#orders';
import type { Env } from '#platform';
import { until, type Process, type Rig } from '#rig';
import { baseBackup } from './base-backup.js';
import type { Crm } from './crm.js';

/** The workers are away while this many requests come, so that the backup holds orders that leave just after it. */
const BACKLOG = 18;
const PATIENCE_MS = 30_000;

export interface Restored {
  /** Orders and tasks that the backup showed as unconfirmed. */
  unknown: number;
  /** Orders and tasks that it lacked. */
  missing: number;
}

interface Gateway {
  api: Process;
  workers: Process[];
  env: Env;
  /** Leaves `recover` out, which must give duplicates. */
  skipRecover?: boolean;
}

/** Takes a backup in mid-flight, lets the work go on, and then goes back to it as the runbook says. */
export async function backUpAndRestore(
  rig: Rig,
  crm: Crm,
  { api, workers, env, skipRecover }: Gateway,
): Promise<Restored> {
  const signal = (name: NodeJS.Signals): void => workers.forEach(({ child }) => child?.kill(name));
  await Promise.all([api, ...workers].map((each) => each.ready()));
  signal('SIGSTOP');
  const postedAtStop = crm.posted.length;
  await until(PATIENCE_MS, () => Promise.resolve(crm.posted.length >= postedAtStop + BACKLOG));
  const postedBefore = crm.posted.length;
  const backup = join(rig.folder, 'backup');
  await baseBackup(env.DATABASE_URL, rig.cluster, backup);
  signal('SIGCONT');
  // While an order is under way, its next webhook tells the restored gateway that it has left, with or without `recover`.
  const backlog = crm.posted.slice(postedAtStop, postedBefore).filter(({ resource }) => resource === 'productOrder');
  await until(PATIENCE_MS, () => mostHaveEnded(crm, backlog), 500);

  const restored = { unknown: 0, missing: 0 };
  await crm.holdFor(async () => {
    await Promise.all([api, ...workers].map((each) => each.kill()));
    await rig.replacePostgres(backup);
    const output = skipRecover ? '' : await rig.command('recover', { DATABASE_URL: env.DATABASE_URL });
    for (const [, orders, tasks] of output.matchAll(/(\d+) order\(s\) and (\d+) task/g))
      restored.unknown += Number(orders) + Number(tasks);
    api.start();
    restored.missing = await crm.postAgain(postedBefore);
    for (const worker of workers) worker.start();
  });
  return restored;
}

async function mostHaveEnded(crm: Crm, posted: { id: string }[]): Promise<boolean> {
  const orders = await Promise.all(posted.map(({ id }) => crm.get<OrderView>(`${ORDERING_API}/productOrder/${id}`)));
  return orders.filter(({ state }) => isFinal(state)).length > orders.length * 0.6;
}
