import type { MigrationInterface, QueryRunner } from 'typeorm';

const fanOut = (column: string, value: string): string => `
  CREATE OR REPLACE FUNCTION fan_out_events() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    INSERT INTO delivery (subscription_id, order_id, event_seq${column})
    SELECT s.id, e.order_id, e.seq${value} FROM subscription s JOIN written e ON wants(s, e.type, e.provider, e.state) ORDER BY e.seq;
    RETURN NULL;
  END $$`;

export class DeliveryTurns1798200000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE delivery ADD provider text COLLATE "C" NOT NULL DEFAULT '';
      CREATE INDEX delivery_turn_idx ON delivery (subscription_id, provider, due_at, id) WHERE status = 'pending';
      DROP INDEX delivery_subscription_id_due_at_id_idx;
      ${fanOut(', provider', ', e.provider')}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ${fanOut('', '')};
      ALTER TABLE delivery DROP provider;
      CREATE INDEX ON delivery (subscription_id, due_at, id) WHERE status = 'pending'`);
  }
}
