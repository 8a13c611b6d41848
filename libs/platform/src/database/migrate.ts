import { setTimeout as sleep } from 'node:timers/promises';
import { assertSchemaCompatibility, LATEST_SCHEMA_VERSION, runMigrations as migrateQueues } from 'bullmq';
import type { PoolClient } from 'pg';
import { MigrationExecutor, type DataSource } from 'typeorm';
import { migrations } from '#migrations';
import { connect } from './database.js';
import { prepareSession } from './session.js';
import { messageOf } from '../logger.js';
import { StartError } from '../start-error.js';

const MIGRATION_LOCK = 622_000_001;

/** A migration takes as long as its tables need, whatever limit the role has. */
const SESSION = { onConnect: (client: PoolClient) => prepareSession(client, ['SET statement_timeout = 0']) };

const RIGHTS = `
  SELECT has_table_privilege(to_regclass('migrations'), 'SELECT') AS "mayUse",
    has_schema_privilege(current_schema(), 'CREATE') AND has_database_privilege(current_database(), 'CREATE') AS "mayCreate"`;

/**
 * Brings our tables and BullMQ's up to date, and returns the names of the migrations it ran. TypeORM takes no lock of
 * its own, and several processes may start at once.
 */
export async function migrate(url: string): Promise<string[]> {
  const source = await connect(url, { migrations, poolSize: 2, extra: SESSION });
  try {
    await checkRights(source);
    const client = (await source.createQueryRunner().connect()) as PoolClient;
    // Waiting inside Postgres would deadlock with a concurrent index build, which waits for every running statement.
    while (!(await client.query('SELECT WHERE pg_try_advisory_lock($1)', [MIGRATION_LOCK])).rowCount) await sleep(100);
    const ran = await source.runMigrations({ transaction: 'each' });
    // BullMQ's migrator alters a table even when it has nothing to do, and so would wait for a running backup.
    const version = await assertSchemaCompatibility(client).catch(() => 0);
    if (version < LATEST_SCHEMA_VERSION) await migrateQueues(client);
    return ran.map(({ name }) => name);
  } catch (error) {
    throw new StartError(`The database could not be migrated: ${messageOf(error)}`);
  } finally {
    await source.destroy();
  }
}

/** How many migrations have yet to run. It changes nothing. */
export async function pendingMigrations(url: string): Promise<number> {
  const source = await connect(url, { migrations, poolSize: 1, extra: SESSION });
  try {
    await checkRights(source);
    return (await new MigrationExecutor(source).getPendingMigrations()).length;
  } finally {
    await source.destroy();
  }
}

/** TypeORM cannot see a table that its role may not read, and so would take such a database for an empty one. */
async function checkRights(source: DataSource): Promise<void> {
  const [rights] = await source.query<Record<'mayUse' | 'mayCreate', boolean | null>[]>(RIGHTS);
  if (rights?.mayUse === false)
    throw new Error('its tables belong to another role than that in DATABASE_URL. Restore a dump as that role');
  if (!rights?.mayUse && !rights?.mayCreate)
    throw new Error('the role in DATABASE_URL may not create tables in it. Make that role the database’s owner');
}
