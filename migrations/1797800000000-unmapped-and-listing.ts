import type { MigrationInterface, QueryRunner } from 'typeorm';

export class UnmappedAndListing1797800000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE unmapped_attribute (
        provider text NOT NULL,
        path text COLLATE "C" NOT NULL,
        count bigint NOT NULL,
        last_seen timestamptz NOT NULL,
        order_id text COLLATE "C",
        PRIMARY KEY (provider, path)
      );
      ALTER TABLE provider_state ADD listed_at timestamptz, ADD list_offset integer NOT NULL DEFAULT 0;

      -- An order with an open question is saved once, so that its stored document gives the question an id.
      INSERT INTO command (order_id, provider, kind, due_at, deadline_at)
      SELECT id, provider, 'watch', now(), now() FROM product_order
      WHERE keys && '{r:costEstimate,r:appointment,r:information,r:providerChange,r:followUpOrder}'
      ON CONFLICT (order_id) DO UPDATE SET deadline_at = now()`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE unmapped_attribute; ALTER TABLE provider_state DROP listed_at, DROP list_offset');
  }
}
