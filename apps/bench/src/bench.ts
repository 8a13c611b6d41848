import pg from 'pg';
import type { EmbeddedPostgres } from '#embedded-postgres';
import type { Process, Rig } from '#rig';

export interface Options {
  rounds: number;
  seconds: number;
  orders: number;
  stored: number;
  soak: number;
  profile?: string;
}

/** What all the measures on one queue backend share. */
export interface Bench extends Options {
  rig: Rig;
  postgres: EmbeddedPostgres;
  backend: string;
  redis?: { url: string; redis: Process };
}

export async function sql<Row>(url: string, text: string, values: unknown[] = []): Promise<Row[]> {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows as Row[];
  } finally {
    await client.end();
  }
}
