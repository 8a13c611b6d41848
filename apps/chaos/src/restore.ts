import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Env } from '#platform';
import type { Process, Rig } from '#rig';
import { baseBackup } from './base-backup.js';
import type { Crm } from './crm.js';

/** How long work goes on after the backup. All of it is lost. */
const LOST_MS = 4000;
/** With the workers away for this long before it, the backup holds orders that leave just after it. */
const BACKLOG_MS = 1500;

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
  await sleep(BACKLOG_MS);
  const postedBefore = crm.posted.length;
  const backup = join(rig.folder, 'backup');
  await baseBackup(env.DATABASE_URL, rig.cluster, backup);
  signal('SIGCONT');
  await sleep(LOST_MS);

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
