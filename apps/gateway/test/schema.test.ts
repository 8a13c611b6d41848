import { afterAll, beforeAll, expect, it } from 'vitest';
import { Database } from '#platform';
import { ENTITIES } from '../src/app.module.js';
import { migratedDatabase } from './support/resources.js';

/** It has no key, and TypeORM demands one. */
const WITHOUT_KEY = 'order_tally';

const COLUMNS = `
  SELECT c.relname AS table, a.attname AS name, format_type(a.atttypid, NULL) AS type, NOT a.attnotnull AS nullable,
    EXISTS (SELECT FROM pg_index WHERE indrelid = c.oid AND indisprimary AND a.attnum = ANY(indkey)) AS key
  FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
  WHERE c.relnamespace = 'public'::regnamespace AND c.relkind IN ('r', 'p') AND c.relname <> 'migrations'`;

let database: Database;
beforeAll(async () => {
  database = await Database.open(await migratedDatabase(), ENTITIES);
});
afterAll(() => database.close());

const described = (columns: any[]) =>
  columns
    .map(
      ({ table, name, type, nullable, key }) =>
        `${table}.${name} ${type}${nullable ? ' null' : ''}${key ? ' key' : ''}`,
    )
    .sort();

it('has an entity for every table, with exactly the columns that the migrations give it', async () => {
  const { entityMetadatas, driver } = database.manager.dataSource;
  const declared = entityMetadatas.flatMap(({ tableName, columns }) =>
    columns.map((column) => ({
      table: tableName,
      name: column.databaseName,
      type: driver.normalizeType(column) + (column.isArray ? '[]' : ''),
      nullable: column.isNullable,
      key: column.isPrimary && tableName !== WITHOUT_KEY,
    })),
  );
  expect(described(declared)).toEqual(described(await database.query(COLUMNS)));
});
