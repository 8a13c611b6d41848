import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import type { TestProject } from 'vitest/node';
import { startEmbeddedPostgres } from '#embedded-postgres';
import { migrate } from '../../../../libs/platform/src/database/migrate.js';

declare module 'vitest' {
  interface ProvidedContext {
    postgresUrl: string;
    /** A database on which every migration has run. Tests copy it, and never connect to it. */
    templateUrl: string;
  }
}

/** The data is thrown away after the run, so Postgres does no work to keep it safe or tidy. */
const SETTINGS = {
  fsync: 'off',
  synchronous_commit: 'off',
  full_page_writes: 'off',
  wal_level: 'minimal',
  max_wal_senders: '0',
  autovacuum: 'off',
  // A gateway may open 35 connections, and each of the test runner's workers may run three gateways.
  max_connections: '600',
};

/** Starts one Postgres for the whole run. Each harness gets a database of its own in it. */
export default async function setup(project: TestProject) {
  const dataDir = mkdtempSync(join(tmpdir(), 'order-gateway-test-'));
  const postgres = await startEmbeddedPostgres({ dataDir, settings: SETTINGS });
  const template = Object.assign(new URL(postgres.url), { pathname: 'migrated' });

  const admin = new pg.Client(postgres.url);
  await admin.connect();
  // The tests log in thousands of times, and by default each login hashes the password 4,096 times.
  await admin.query(`SET scram_iterations = 1; ALTER ROLE postgres PASSWORD '${template.password}'`);
  await admin.query('CREATE DATABASE migrated');
  await admin.end();
  await migrate(template.href);

  project.provide('postgresUrl', postgres.url);
  project.provide('templateUrl', template.href);
  return async () => {
    await postgres.stop();
    rmSync(dataDir, { recursive: true, force: true });
  };
}
