import type { Queryable } from './database.js';
import { clusterOf } from './installation.repository.js';

/** Something about the server that no connection can set. With `isGrave`, ordinary orders fail. */
export interface ServerProblem {
  problem: string;
  isGrave: boolean;
}

const NEEDED = [
  {
    name: 'server_encoding',
    value: 'UTF8',
    otherwise: 'names and addresses in other letters cannot be stored or found. Move the data to a database in UTF8',
    isGrave: true,
  },
  { name: 'fsync', value: 'on', otherwise: 'a power cut can lose accepted orders. Turn it on', isGrave: false },
  {
    name: 'full_page_writes',
    value: 'on',
    otherwise: 'a power cut can damage it, unless its storage rules that out',
    isGrave: false,
  },
];

const NO_IDENTITY =
  'this server does not show its cluster and timeline, so the gateway cannot notice a failover. Allow its role to call ' +
  'pg_control_system() and pg_current_wal_lsn(), or turn automatic failover off and run "order-gateway recover" after each';

export async function serverProblems(db: Queryable): Promise<ServerProblem[]> {
  const problems: ServerProblem[] = [];
  for (const { name, value, otherwise, isGrave } of NEEDED) {
    const [setting] = await db.query<{ value: string }>('SELECT current_setting($1) AS value', [name]);
    if (setting?.value !== value)
      problems.push({ problem: `its ${name} is ${setting?.value ?? ''}, so ${otherwise}`, isGrave });
  }
  if ((await clusterOf(db)) === undefined) problems.push({ problem: NO_IDENTITY, isGrave: false });
  return problems;
}
