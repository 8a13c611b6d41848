import type { MigrationInterface, QueryRunner } from 'typeorm';

export class ListIndexes1797600000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE INDEX product_order_group_id_idx ON product_order (state, provider, id) INCLUDE (order_date);
      CREATE INDEX product_order_group_date_idx ON product_order (state, provider, order_date, id);
      DROP INDEX product_order_state_id_idx`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE INDEX ON product_order (state, id);
      DROP INDEX product_order_group_id_idx, product_order_group_date_idx`);
  }
}
