import type { MigrationInterface, QueryRunner } from 'typeorm';

const INDEXES = {
  product_order_group_id_idx: 'ON product_order (state, provider, id) INCLUDE (order_date)',
  product_order_group_date_idx: 'ON product_order (state, provider, order_date, id)',
  command_waiting_idx: "ON command (provider, due_at) WHERE kind = 'send'",
};

export class ListIndexes1797600000000 implements MigrationInterface {
  /** So that the indexes can be built while the processes of the previous version go on writing. */
  transaction = false;

  async up(runner: QueryRunner): Promise<void> {
    // A build that was interrupted leaves an unusable index behind.
    await this.down(runner);
    for (const [name, definition] of Object.entries(INDEXES))
      await runner.query(`CREATE INDEX CONCURRENTLY ${name} ${definition}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const name of Object.keys(INDEXES)) await runner.query(`DROP INDEX CONCURRENTLY IF EXISTS ${name}`);
  }
}
