import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The columns for a code and its params, by table. They are null in the rows of earlier releases. */
const COLUMNS = {
  attention: ['code', 'params'],
  timeline_entry: ['code', 'params'],
  notification: ['problem_code', 'problem_params'],
} as const;

// Release 0.3.0 kept the cut-off time of `recover` only in this item's message, which has no time if the database had
// no order. The condition matches the unique index on open keys, so the table is not scanned.
const KEEP_CUT_OFF = String.raw`
  UPDATE attention SET code = 'databaseRestored',
    params = jsonb_strip_nulls(jsonb_build_object('since', substring(message FROM '\d{4}-\d\d-\d\dT[\d:.]+Z')))
  WHERE key = 'restored' AND closed_at IS NULL AND code IS NULL`;

/** Adding a column that has no default changes only Postgres's catalogue, so this is quick however large the tables are. */
export class CodesAndParams1798300000000 implements MigrationInterface {
  /** Each table is locked on its own, so that this cannot deadlock with a running worker. Every step can be repeated. */
  transaction = false;

  async up(runner: QueryRunner): Promise<void> {
    for (const [table, [code, params]] of Object.entries(COLUMNS))
      await runner.query(`ALTER TABLE ${table} ADD IF NOT EXISTS ${code} text, ADD IF NOT EXISTS ${params} jsonb`);
    await runner.query(KEEP_CUT_OFF);
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const [table, [code, params]] of Object.entries(COLUMNS))
      await runner.query(`ALTER TABLE ${table} DROP IF EXISTS ${code}, DROP IF EXISTS ${params}`);
  }
}
