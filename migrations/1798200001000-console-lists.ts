import type { MigrationInterface, QueryRunner } from 'typeorm';

const INDEXES = {
  product_order_due_last_idx: `ON product_order ((CASE WHEN state NOT IN ('completed', 'partial', 'cancelled', 'rejected', 'failed')
    THEN coalesce(expected_completion_date, requested_completion_date) END) DESC NULLS LAST, id DESC)`,
  product_order_asking_idx: `ON product_order (order_date, id) WHERE keys && '{r:costEstimate,r:appointment,r:information,r:providerChange,r:followUpOrder}'`,
  notification_ignored_idx: `ON notification (id) WHERE status = 'ignored'`,
};

export class ConsoleLists1798200001000 implements MigrationInterface {
  /** So that the indexes can be built without blocking writes. */
  transaction = false;

  async up(runner: QueryRunner): Promise<void> {
    await this.dropIndexes(runner);
    for (const [name, definition] of Object.entries(INDEXES))
      await runner.query(`CREATE INDEX CONCURRENTLY ${name} ${definition}`);
    // Two others start with the state.
    await runner.query('DROP INDEX CONCURRENTLY IF EXISTS product_order_state_id_idx');
  }

  async down(runner: QueryRunner): Promise<void> {
    await this.dropIndexes(runner);
    await runner.query(
      'CREATE INDEX CONCURRENTLY IF NOT EXISTS product_order_state_id_idx ON product_order (state, id)',
    );
  }

  private async dropIndexes(runner: QueryRunner): Promise<void> {
    for (const name of Object.keys(INDEXES)) await runner.query(`DROP INDEX CONCURRENTLY IF EXISTS ${name}`);
  }
}
