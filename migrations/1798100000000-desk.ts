import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Desk1798100000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE inbox_dismissal (item_id text COLLATE "C" PRIMARY KEY, at timestamptz NOT NULL DEFAULT now());
      CREATE INDEX product_order_leaving_idx ON product_order (id)
        WHERE origin = 'provider' AND state NOT IN ('completed', 'partial', 'cancelled', 'rejected', 'failed');
      CREATE INDEX order_task_refused_idx ON order_task (request_date) WHERE state = 'terminatedWithError';
      CREATE INDEX product_root_idx ON product (seq) INCLUDE (provider, status) WHERE parent_id IS NULL OR document ? 'offer'`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(
      'DROP TABLE inbox_dismissal; DROP INDEX product_order_leaving_idx, order_task_refused_idx, product_root_idx',
    );
  }
}
