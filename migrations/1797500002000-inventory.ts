import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Inventory1797500002000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE product (
        id text COLLATE "C" NOT NULL,
        provider text COLLATE "C" NOT NULL,
        seq bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
        status text COLLATE "C" NOT NULL,
        parent_id text COLLATE "C",
        start_date timestamptz,
        keys text[] COLLATE "C" NOT NULL,
        record json NOT NULL,
        document jsonb NOT NULL,
        PRIMARY KEY (id, provider)
      );
      CREATE INDEX ON product (parent_id);
      CREATE INDEX ON product (provider, seq);
      CREATE INDEX ON product (status, seq);
      CREATE INDEX ON product (start_date);
      CREATE INDEX ON product USING gin (keys) WITH (gin_pending_list_limit = 512);

      CREATE TABLE consent (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        at timestamptz NOT NULL DEFAULT now(),
        actor text NOT NULL,
        provider text NOT NULL,
        key text NOT NULL,
        value text NOT NULL
      );`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE consent, product');
  }
}
