import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { inject } from 'vitest';

export async function sql(url: string, text: string, values: unknown[] = []): Promise<any[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new database: empty, or a copy of one that nobody is using. */
export async function newDatabase(copyOf?: string): Promise<string> {
  const url = new URL(inject('postgresUrl'));
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  await sql(url.href, `CREATE DATABASE ${name} TEMPLATE ${copyOf ? new URL(copyOf).pathname.slice(1) : 'template1'}`);
  url.pathname = name;
  return url.href;
}
