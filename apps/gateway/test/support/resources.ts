import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

/** Runs one statement on a connection of its own. */
export async function sql(url: string, text: string, values: unknown[] = []): Promise<any[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The names of the databases that the current test file has made. */
const databases: string[] = [];

/** The URL of a new database: empty, or a copy of one that nobody is connected to. */
export async function newDatabase(copyOf?: string): Promise<string> {
  const url = new URL(inject('postgresUrl'));
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await sql(url.href, `CREATE DATABASE ${name} TEMPLATE ${copyOf ? new URL(copyOf).pathname.slice(1) : 'template1'}`);
  databases.push(name);
  url.pathname = name;
  return url.href;
}

export async function dropDatabases(): Promise<void> {
  for (const name of databases.splice(0)) await sql(inject('postgresUrl'), `DROP DATABASE IF EXISTS ${name} (FORCE)`);
}

/** The URL of a new database that has our tables and BullMQ's. Copying the template is quicker than migrating. */
export async function migratedDatabase(): Promise<string> {
  const url = await newDatabase(inject('templateUrl'));
  // This id prefixes the queues' keys in Redis. Copies that kept the template's id would take each other's jobs.
  await sql(url, 'UPDATE installation SET id = $1', [randomUUID()]);
  return url;
}
