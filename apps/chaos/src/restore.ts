import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isFinal, type OrderView } from '#model';
import { ORDERING_API } from '#orders';
import { StartError, type Env } from '#platform';
import { baseBackup, promote, Replica, until, type Process, type Rig } from '#rig';
import type { Crm } from './crm.js';

/** The workers are away while this many requests come, so that the copy holds orders that leave just after it. */
const BACKLOG = 18;
const PATIENCE_MS = 30_000;
/** How long the database's address leads to a standby before that is promoted. */
const READ_ONLY_MS = 2000;

export interface Restored {
  /** Orders and tasks that the backup showed as unconfirmed. */
  unknown: number;
  /** Orders and tasks that it lacked. */
  missing: number;
}

interface Gateway {
  api: Process;
  workers: Process[];
  env: Env & { DATABASE_URL: string };
  /** Leaves `recover` out, which must give duplicates. */
  skipRecover?: boolean;
}

/**
 * Takes a copy of the files in mid-flight, lets the work go on, and then goes back to it as the runbook says. Such a
 * copy keeps the database's identity, so only `recover` can make it safe.
 */
export async function backUpAndRestore(rig: Rig, crm: Crm, gateway: Gateway): Promise<Restored> {
  const { api, workers, env, skipRecover } = gateway;
  const backup = join(rig.folder, 'backup');
  const postedBefore = await moveOnFromCopy(crm, gateway, () => baseBackup(env.DATABASE_URL, rig.cluster, backup));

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

/** Promotes a replica that has fallen behind, while the gateway runs on. Returns how many orders and tasks it lacked. */
export async function failOver(rig: Rig, crm: Crm, gateway: Gateway): Promise<number> {
  const url = gateway.env.DATABASE_URL;
  const replica = await Replica.start({ url, dataDir: rig.dataDir }, join(rig.folder, 'replica'));
  const postedBefore = await moveOnFromCopy(crm, gateway, () => replica.stopFollowing()).finally(() =>
    replica.server.stop(),
  );

  const countItems = async (): Promise<number> => (await crm.all('/gateway/v1/attention?kind=databaseRestored')).length;
  let missing = 0;
  await crm.holdFor(async () => {
    const itemsBefore = await countItems();
    await rig.replacePostgres(replica.cluster);
    await sleep(READ_ONLY_MS);
    await promote(url);
    if (!(await until(PATIENCE_MS, async () => (await countItems()) > itemsBefore)))
      throw new StartError('The gateway told nobody of the failover.');
    missing = await crm.postAgain(postedBefore);
  });
  return missing;
}

/** Has `copy` run while orders are queued, and waits until most of them have ended. Returns how many requests came before it. */
async function moveOnFromCopy(crm: Crm, { api, workers }: Gateway, copy: () => Promise<void>): Promise<number> {
  const signal = (name: NodeJS.Signals): void => workers.forEach(({ child }) => child?.kill(name));
  await Promise.all([api, ...workers].map((each) => each.ready()));
  signal('SIGSTOP');
  const postedAtStop = crm.posted.length;
  await until(PATIENCE_MS, () => Promise.resolve(crm.posted.length >= postedAtStop + BACKLOG));
  const postedBefore = crm.posted.length;
  await copy();
  signal('SIGCONT');
  // While an order is under way, its next webhook tells the gateway that it has left, with or without a safeguard.
  const backlog = crm.posted.slice(postedAtStop, postedBefore).filter(({ resource }) => resource === 'productOrder');
  await until(PATIENCE_MS, () => mostHaveEnded(crm, backlog), 500);
  return postedBefore;
}

async function mostHaveEnded(crm: Crm, posted: { id: string }[]): Promise<boolean> {
  const orders = await Promise.all(posted.map(({ id }) => crm.get<OrderView>(`${ORDERING_API}/productOrder/${id}`)));
  return orders.filter(({ state }) => isFinal(state)).length > orders.length * 0.6;
}
