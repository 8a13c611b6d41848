import { setTimeout as sleep } from 'node:timers/promises';
import { assertSchemaCompatibility, LATEST_SCHEMA_VERSION, runMigrations as migrateQueues } from 'bullmq';
import type { PoolClient } from 'pg';
import { MigrationExecutor } from 'typeorm';
import { migrations } from '#migrations';
import { connect } from './database.js';
import { messageOf } from '../logger.js';
import { StartError } from '../start-error.js';

const MIGRATION_LOCK = 622_000_001;

/**
 * Brings our tables and BullMQ's up to date, and returns the names of the migrations it ran. TypeORM takes no lock of
 * its own, and several processes may start at once.
 */
export async function migrate(url: string): Promise<string[]> {
  const source = await connect(url, { migrations, poolSize: 2 });
  try {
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
  const source = await connect(url, { migrations, poolSize: 1 });
  try {
    return (await new MigrationExecutor(source).getPendingMigrations()).length;
  } finally {
    await source.destroy();
  }
}
