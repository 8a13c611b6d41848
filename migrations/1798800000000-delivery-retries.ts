import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Finds the deliveries to try again apart from the new ones, and keeps a subscriber's pause apart from a worker's lease. */
export class DeliveryRetries1798800000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE INDEX delivery_retry_idx ON delivery (subscription_id, due_at) WHERE status = 'pending' AND attempts > 0;
      ALTER TABLE subscription ADD paused_until timestamptz;
      UPDATE subscription SET paused_until = busy_until, busy_until = least(busy_until, now() + interval '1 minute')
      WHERE busy_until > now()`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP INDEX delivery_retry_idx; ALTER TABLE subscription DROP paused_until');
  }
}
