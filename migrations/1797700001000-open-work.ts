import type { MigrationInterface, QueryRunner } from 'typeorm';

const INDEXES = {
  command_deadline_idx: 'ON command (provider, deadline_at) WHERE deadline_at IS NOT NULL',
  notification_provider_due_idx: 'ON notification (provider, due_at, id) WHERE due_at IS NOT NULL',
  notification_attention_idx: 'ON notification (attention_id) WHERE attention_id IS NOT NULL',
  notification_loose_idx: `ON notification (provider, id) WHERE order_id IS NULL AND body IS NOT NULL
    AND status <> 'received' AND (status <> 'applied' OR awaits IS NULL)`,
};

/** Each can be repeated, in case the migration is interrupted. */
const CARRY_OVER = [
  // Every open order gets its deadlines worked out once, also one that had no command left.
  `INSERT INTO command (order_id, provider, kind, due_at, deadline_at)
   SELECT id, provider, 'watch', now(), now() FROM (
     SELECT id, provider FROM product_order
     WHERE state IN ('acknowledged', 'inProgress', 'held', 'pending', 'assessingCancellation', 'pendingCancellation')
     UNION SELECT order_id, provider FROM order_task WHERE state IN ('acknowledged', 'inProgress')) AS open
   ON CONFLICT (order_id) DO UPDATE SET deadline_at = now()`,
  // An item about one notification is a group of one.
  `WITH items AS (
     UPDATE attention SET members = 1 WHERE closed_at IS NULL AND members IS NULL AND notification_id IS NOT NULL
     RETURNING id, notification_id)
   UPDATE notification SET attention_id = items.id FROM items WHERE notification.id = items.notification_id`,
  // A breaker that was open stays so, and its item closes with the first request that gets through.
  `INSERT INTO provider_circuit (provider, lane, failures, general, problem, failed_at, open_until)
   SELECT provider, 'write', failures, true, problem, now(), open_until FROM provider_state WHERE failures > 0
   ON CONFLICT DO NOTHING`,
];

export class OpenWork1797700001000 implements MigrationInterface {
  /** So that the indexes can be built while the processes of the previous version go on writing. */
  transaction = false;

  async up(runner: QueryRunner): Promise<void> {
    await this.down(runner);
    for (const [name, definition] of Object.entries(INDEXES))
      await runner.query(`CREATE INDEX CONCURRENTLY ${name} ${definition}`);
    for (const sql of CARRY_OVER) await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const name of Object.keys(INDEXES)) await runner.query(`DROP INDEX CONCURRENTLY IF EXISTS ${name}`);
  }
}
