import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sql } from './bench.js';

/** For Postgres. */
export const PROFILING = { shared_preload_libraries: 'pg_stat_statements', 'pg_stat_statements.track_planning': 'on' };

const COSTLIEST = `
  SELECT format('%8s ms %7s calls %7s µs each  %s', round(total_exec_time + total_plan_time), calls,
    round((total_exec_time + total_plan_time) * 1000 / calls), left(regexp_replace(query, '\\s+', ' ', 'g'), 130)) AS line
  FROM pg_stat_statements JOIN pg_database ON oid = dbid
  WHERE datname = current_database() AND calls > 0 ORDER BY total_exec_time + total_plan_time DESC LIMIT 25`;

/** For Node. */
export function profileFlags(folder: string, name: string): string[] {
  return ['--cpu-prof', `--cpu-prof-dir=${folder}`, `--cpu-prof-name=${name}.cpuprofile`];
}

export async function saveStatements(databaseUrl: string, folder: string, name: string): Promise<void> {
  await sql(databaseUrl, 'CREATE EXTENSION IF NOT EXISTS pg_stat_statements');
  const rows = await sql<{ line: string }>(databaseUrl, COSTLIEST);
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, `${name}.txt`), rows.map(({ line }) => `${line}\n`).join(''));
}
