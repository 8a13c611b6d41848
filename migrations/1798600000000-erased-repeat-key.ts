import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Keeps an erased order's repeat key, so that the same request does not place it again. */
export class ErasedRepeatKey1798600000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE erased_order ADD repeat_key text COLLATE "C"');
    await runner.query('CREATE INDEX ON erased_order (repeat_key) WHERE repeat_key IS NOT NULL');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE erased_order DROP repeat_key');
  }
}
