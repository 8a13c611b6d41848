import type { ClientBase, DatabaseError } from 'pg';
import type pg from 'pg';

// What every connection to Postgres needs, whatever the defaults of its server, database or role. These are not sent
// as start-up parameters, because PgBouncer refuses or drops those.

const READ_ONLY = '25006';

const SETTINGS = [
  // An order is acknowledged after its commit, so the commit must wait for the disk. A stricter value is kept.
  `SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`,
  // A statement that has waited for a row's lock must see that row as it is now.
  `SET default_transaction_isolation = 'read committed'`,
  // The driver reads dates only in this style.
  `SET DateStyle = 'ISO, YMD'`,
  `SET TimeZone = 'UTC'`,
  `SET client_encoding = 'UTF8'`,
  'SET extra_float_digits = 1',
  'SET standard_conforming_strings = on',
  // With a limit, a search returns a random part of its matches.
  'SET gin_fuzzy_search_limit = 0',
  // The planner overrates recursive queries, and would spend 350 ms compiling one that reads 100 lines in 9 ms.
  'SET jit = off',
];

/**
 * For a pool's `onConnect`. `own` are further statements for this pool. A connection that leads to a read-only server
 * is given up, now or at its first refused write, so that the next one can find the primary.
 */
export async function prepareSession(client: ClientBase, own: readonly string[]): Promise<void> {
  await client.query([...SETTINGS, ...own].join('; '));
  await refuseIfReadOnly(async (text) => (await client.query<object>(text)).rows);
  const opened = client as pg.Client;
  opened.connection.on('errorMessage', ({ code }: DatabaseError) => {
    if (code === READ_ONLY) void opened.end().catch(() => undefined);
  });
}

export async function refuseIfReadOnly(query: (text: string) => Promise<unknown[]>): Promise<void> {
  if ((await query(`SELECT WHERE current_setting('transaction_read_only') = 'on'`)).length === 0) return;
  throw Object.assign(new Error('the server is read-only, as a standby is'), { code: READ_ONLY });
}
