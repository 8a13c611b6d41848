import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Both tables have one row for each provider. */
export class ProviderCalls1798500000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE provider_token ADD busy boolean NOT NULL DEFAULT false');
    await runner.query('ALTER TABLE provider_state ADD list_failures int NOT NULL DEFAULT 0');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE provider_state DROP list_failures');
    await runner.query('ALTER TABLE provider_token DROP busy');
  }
}
