import type { MigrationInterface, QueryRunner } from 'typeorm';

// `provider_state` keeps the breaker's old columns, because processes of 0.2.0 write them until they are replaced.
const SCHEMA = `
  CREATE TABLE provider_circuit (
    provider text NOT NULL,
    lane text NOT NULL,
    failures integer NOT NULL DEFAULT 0,
    failing text[] NOT NULL DEFAULT '{}',
    general boolean NOT NULL DEFAULT false,
    trials integer NOT NULL DEFAULT 0,
    problem text,
    failed_at timestamptz,
    served_at timestamptz,
    open_until timestamptz,
    PRIMARY KEY (provider, lane)
  );
  ALTER TABLE provider_state ADD hub_retired text[] NOT NULL DEFAULT '{}', ADD hub_unanswered text;
  ALTER TABLE provider_token ADD fetches integer NOT NULL DEFAULT 0, ADD fetch_after timestamptz, ADD problem text;
  ALTER TABLE command ADD deadline_at timestamptz, ADD crashes integer NOT NULL DEFAULT 0;
  ALTER TABLE notification ADD attention_id text COLLATE "C";
  ALTER TABLE attention ADD fault text, ADD members integer`;

export class FailuresAndDeadlines1797700000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(SCHEMA);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE provider_circuit;
      ALTER TABLE provider_state DROP hub_retired, DROP hub_unanswered;
      ALTER TABLE provider_token DROP fetches, DROP fetch_after, DROP problem;
      ALTER TABLE command DROP deadline_at, DROP crashes;
      ALTER TABLE notification DROP attention_id;
      ALTER TABLE attention DROP fault, DROP members`);
  }
}
