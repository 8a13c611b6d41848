import type { MigrationInterface, QueryRunner } from 'typeorm';

export class Hub1797500001000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE subscription (
        id text COLLATE "C" PRIMARY KEY,
        callback text NOT NULL,
        query text,
        event_types text[],
        providers text[],
        states text[],
        secret text NOT NULL,
        old_secret text,
        rotated_at timestamptz,
        created_by text NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        failures integer NOT NULL DEFAULT 0,
        problem text,
        busy_until timestamptz
      );

      CREATE TABLE delivery (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        subscription_id text COLLATE "C" NOT NULL,
        order_id text COLLATE "C" NOT NULL,
        event_seq bigint NOT NULL,
        status text NOT NULL DEFAULT 'pending',
        attempts integer NOT NULL DEFAULT 0,
        created_at timestamptz NOT NULL DEFAULT now(),
        due_at timestamptz NOT NULL DEFAULT now(),
        tried_at timestamptz,
        problem text
      );
      CREATE INDEX ON delivery (subscription_id, due_at, id) WHERE status = 'pending';
      CREATE INDEX ON delivery (subscription_id, status, id);
      CREATE INDEX ON delivery (order_id, id);
      CREATE INDEX ON delivery (created_at) WHERE status = 'delivered';
      CREATE INDEX ON order_event USING brin (at);

      CREATE FUNCTION wants(s subscription, type text, provider text, state text) RETURNS boolean
      LANGUAGE sql IMMUTABLE AS $$
        SELECT (s.event_types IS NULL OR type = ANY(s.event_types)) AND (s.providers IS NULL OR provider = ANY(s.providers))
          AND (s.states IS NULL OR state = ANY(s.states))
      $$;

      -- In the commit of the change itself, so that no event can be missed. An order's events are written under its
      -- row lock, so the ids of its deliveries are in the order of the events.
      CREATE FUNCTION fan_out_events() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        INSERT INTO delivery (subscription_id, order_id, event_seq)
        SELECT s.id, e.order_id, e.seq FROM subscription s JOIN written e ON wants(s, e.type, e.provider, e.state) ORDER BY e.seq;
        RETURN NULL;
      END $$;
      CREATE TRIGGER fan_out AFTER INSERT ON order_event
        REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION fan_out_events();`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(
      'DROP FUNCTION fan_out_events, wants CASCADE; DROP TABLE delivery, subscription; DROP INDEX order_event_at_idx',
    );
  }
}
