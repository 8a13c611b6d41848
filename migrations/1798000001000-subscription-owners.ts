import type { MigrationInterface, QueryRunner } from 'typeorm';

export class SubscriptionOwners1798000001000 implements MigrationInterface {
  /** Those that exist may be looked after with another key than the one that made them, so they stay open to all. */
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE subscription ADD is_owned boolean NOT NULL DEFAULT false');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE subscription DROP is_owned');
  }
}
