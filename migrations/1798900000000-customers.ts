import type { MigrationInterface, QueryRunner } from 'typeorm';
import { decodeAnyway } from '#input';
import { termsOfText } from '#model';

const IS_LOOSE = `order_id IS NULL AND body IS NOT NULL AND status <> 'received' AND (status <> 'applied' OR awaits IS NULL)`;
const LOOSE = `
  SELECT id, body, content_type FROM notification WHERE id > $1 AND ${IS_LOOSE} ORDER BY id LIMIT 200`;

const SAVE_TERMS = `
  UPDATE notification n SET terms = g.terms FROM json_to_recordset($1::json) AS g (id text COLLATE "C", terms text[])
  WHERE n.id = g.id AND n.id = ANY($2)`;

/** Indexes what a customer is found by: the words of notifications that have no order, and the parties on lines. */
export class Customers1798900000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE notification ADD terms text[] COLLATE "C"');
    for (let after: string | undefined = ''; after !== undefined;) {
      const rows = (await runner.query(LOOSE, [after])) as { id: string; body: Buffer; content_type: string | null }[];
      const terms = rows.map(({ id, body, content_type }) => ({
        id,
        terms: termsOfText(decodeAnyway(body, content_type ?? undefined)),
      }));
      await runner.query(SAVE_TERMS, [JSON.stringify(terms), rows.map(({ id }) => id)]);
      after = rows.at(-1)?.id;
    }
    await runner.query(`
      DROP INDEX notification_loose_idx;
      CREATE INDEX notification_terms_idx ON notification USING gin (terms) WHERE terms IS NOT NULL;
      CREATE INDEX line_fact_party_idx ON line_fact USING gin (jsonb_path_query_array(fact::jsonb, '$.mentions.parties.list.id'))
        WHERE id !~ '^(order|inventory):'`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP INDEX line_fact_party_idx;
      ALTER TABLE notification DROP terms;
      CREATE INDEX notification_loose_idx ON notification (provider, id) WHERE ${IS_LOOSE}`);
  }
}
