import type { MigrationInterface, QueryRunner } from 'typeorm';

/**
 * Keeps what is known of each provider's assumptions. An event's `seq` is now shown as its `sequence`, and a database
 * that went back would give numbers out again. So each move lifts them to the time in microseconds, which is above any
 * that can have been used.
 */
export class Onboarding1799000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE assumption_finding (
        provider text NOT NULL,
        setup text NOT NULL,
        assumption text NOT NULL,
        holds boolean NOT NULL,
        last_seen timestamptz NOT NULL,
        order_id text,
        notification_id text,
        PRIMARY KEY (provider, setup, assumption, holds)
      );
      CREATE TABLE assumption_answer (
        provider text NOT NULL,
        assumption text NOT NULL,
        setup text NOT NULL,
        holds boolean NOT NULL,
        note text NOT NULL,
        actor text NOT NULL,
        at timestamptz NOT NULL,
        PRIMARY KEY (provider, assumption)
      );
      CREATE FUNCTION lift_event_sequences() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        PERFORM setval(name, greatest(nextval(name), (extract(epoch FROM clock_timestamp()) * 1e6)::bigint))
        FROM unnest(ARRAY[pg_get_serial_sequence('order_event', 'seq'), pg_get_serial_sequence('line_event', 'seq')]) AS name;
        RETURN NULL;
      END $$;
      CREATE TRIGGER lift_event_sequences AFTER UPDATE OF move ON installation
        FOR EACH ROW WHEN (NEW.move > OLD.move) EXECUTE FUNCTION lift_event_sequences()`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP FUNCTION lift_event_sequences CASCADE; DROP TABLE assumption_finding, assumption_answer');
  }
}
