import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Adds `release` to the index of the commands that call no provider, and keeps an erased order's repeat key. */
export class HeldOrders1798600000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await this.indexLocalCommands(runner, "'expire', 'escalate', 'watch', 'release'");
    await runner.query('ALTER TABLE erased_order ADD repeat_key text COLLATE "C"');
    await runner.query('CREATE INDEX ON erased_order (repeat_key) WHERE repeat_key IS NOT NULL');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE erased_order DROP repeat_key');
    await this.indexLocalCommands(runner, "'expire', 'escalate', 'watch'");
  }

  private async indexLocalCommands(runner: QueryRunner, kinds: string): Promise<void> {
    await runner.query('DROP INDEX command_provider_due_at_idx1');
    await runner.query(
      `CREATE INDEX command_provider_due_at_idx1 ON command (provider, due_at) WHERE kind IN (${kinds})`,
    );
  }
}
