import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Lets the gateway notice a failover or a restore, and tell the orders from before it from those after it. */
export class DatabaseMoves1798700000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE installation ADD location text, ADD written_by text, ADD move int NOT NULL DEFAULT 0, ADD moved_at timestamptz;
      ALTER TABLE command ADD move int NOT NULL DEFAULT 0`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(
      'ALTER TABLE command DROP move; ALTER TABLE installation DROP location, DROP written_by, DROP move, DROP moved_at',
    );
  }
}
