import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { DataSource } from 'typeorm';
import { expect } from 'vitest';
import { documentOf, linesOf } from '#inventory';
import { migrations } from '#migrations';
import type { Harness } from './harness.js';
import { newDatabase, sql } from './resources.js';

/** A database with the rows that a release stored, and only that release's migrations. */
export async function releasedDatabase(file: string) {
  const release = JSON.parse(gunzipSync(readFileSync(file)).toString());
  const url = await newDatabase();
  const source = await new DataSource({
    type: 'postgres',
    url,
    migrations: migrations.slice(0, release.migrations),
  }).initialize();
  await source.runMigrations({ transaction: 'each' });
  await source.transaction(async (manager) => {
    await manager.query('SET LOCAL session_replication_role = replica');
    for (const [table, rows] of release.tables)
      await manager.query(
        `INSERT INTO ${table} OVERRIDING SYSTEM VALUE SELECT * FROM json_populate_recordset(NULL::${table}, $1)`,
        [rows],
      );
    // A stored reply is deleted after a week, and the release was recorded longer ago than that.
    if (release.requests) await manager.query('UPDATE idempotent_reply SET started_at = now()');
  });
  await source.destroy();
  await sql(
    url,
    `SELECT setval(oid, 1000000) FROM pg_class WHERE relkind = 'S' AND relnamespace = 'public'::regnamespace`,
  );
  return { release, url };
}

/** Folds all stored facts, and expects exactly the stored products. `toMatchObject` is for rows that a test made up. */
export async function expectFactsToGiveProducts(gateway: Harness, matcher: 'toEqual' | 'toMatchObject' = 'toEqual') {
  const stored = await gateway.sql('SELECT provider, id, document FROM product');
  const providers = await gateway.sql('SELECT provider, json_agg(fact) AS facts FROM line_fact GROUP BY provider');
  const folded = providers.flatMap(({ provider, facts }) =>
    linesOf(facts).flatMap(({ products }) => products.map((product) => documentOf(provider, product))),
  );
  const byId = (documents: any[]) =>
    JSON.parse(JSON.stringify(Object.fromEntries(documents.map((each) => [`${each.provider} ${each.id}`, each]))));
  expect(folded).toHaveLength(stored.length);
  expect(byId(folded))[matcher](byId(stored.map(({ document }) => document)));
}
