import type { MigrationInterface, QueryRunner } from 'typeorm';

// `json` holds what is only ever read whole; `jsonb` what filters look into. The tables that every order writes to
// have no foreign keys: one statement writes them all, and each check would be another look-up.

const ORDERS = `
  CREATE TABLE installation (id text PRIMARY KEY);
  INSERT INTO installation VALUES (left(md5(random()::text), 8));

  CREATE TABLE product_order (
    id text COLLATE "C" PRIMARY KEY,
    provider text COLLATE "C" NOT NULL,
    origin text NOT NULL,
    state text COLLATE "C" NOT NULL,
    external_id text COLLATE "C",
    provider_order_id text COLLATE "C",
    order_date timestamptz NOT NULL,
    requested_completion_date timestamptz,
    expected_completion_date timestamptz,
    completion_date timestamptz,
    revision integer NOT NULL DEFAULT 1,
    idempotency_key text COLLATE "C",
    fingerprint text,
    repeat_key text COLLATE "C",
    keys text[] COLLATE "C" NOT NULL,
    plan json NOT NULL,
    progress json NOT NULL,
    document jsonb NOT NULL
  );
  CREATE UNIQUE INDEX ON product_order (idempotency_key) WHERE idempotency_key IS NOT NULL;
  CREATE UNIQUE INDEX ON product_order (repeat_key) WHERE repeat_key IS NOT NULL;
  CREATE UNIQUE INDEX ON product_order (provider_order_id, provider) WHERE provider_order_id IS NOT NULL;
  CREATE INDEX ON product_order (external_id) WHERE external_id IS NOT NULL;
  CREATE INDEX ON product_order (state, id);
  CREATE INDEX ON product_order (provider, id);
  CREATE INDEX ON product_order (order_date, id);
  CREATE INDEX ON product_order (requested_completion_date) WHERE requested_completion_date IS NOT NULL;
  CREATE INDEX ON product_order (expected_completion_date) WHERE expected_completion_date IS NOT NULL;
  CREATE INDEX ON product_order (completion_date) WHERE completion_date IS NOT NULL;
  CREATE INDEX ON product_order USING gin (keys) WITH (gin_pending_list_limit = 512);

  CREATE TABLE order_task (
    id text COLLATE "C" PRIMARY KEY,
    order_id text COLLATE "C" NOT NULL REFERENCES product_order ON DELETE CASCADE,
    type text NOT NULL,
    provider text NOT NULL,
    state text NOT NULL,
    provider_task_id text,
    request_date timestamptz NOT NULL,
    idempotency_key text,
    fingerprint text,
    document jsonb NOT NULL,
    UNIQUE (type, idempotency_key)
  );
  CREATE INDEX ON order_task (order_id);
  CREATE INDEX ON order_task (type, state, id);
  CREATE INDEX ON order_task (type, request_date);
  CREATE INDEX ON order_task (provider_task_id, provider);

  CREATE TABLE product_claim (
    provider text NOT NULL,
    product_id text NOT NULL,
    order_id text COLLATE "C" NOT NULL REFERENCES product_order ON DELETE CASCADE,
    PRIMARY KEY (provider, product_id)
  );
  CREATE INDEX ON product_claim (order_id);

  CREATE TABLE erased_order (
    id text COLLATE "C" PRIMARY KEY,
    provider text NOT NULL,
    provider_order_id text,
    idempotency_key text COLLATE "C" UNIQUE,
    erased_by text NOT NULL,
    erased_at timestamptz NOT NULL DEFAULT now(),
    UNIQUE (provider_order_id, provider)
  );

  CREATE TABLE command (
    order_id text COLLATE "C" PRIMARY KEY,
    provider text COLLATE "C" NOT NULL,
    kind text NOT NULL,
    due_at timestamptz NOT NULL,
    trace text
  ) WITH (autovacuum_vacuum_scale_factor = 0.02);
  CREATE INDEX ON command (provider, due_at);
  CREATE INDEX ON command (provider, due_at) WHERE kind IN ('expire', 'escalate', 'watch');`;

const HISTORY = `
  CREATE TABLE order_event (
    order_id text COLLATE "C" NOT NULL,
    seq bigint GENERATED ALWAYS AS IDENTITY,
    id text NOT NULL,
    at timestamptz NOT NULL DEFAULT clock_timestamp(),
    type text NOT NULL,
    provider text NOT NULL,
    state text NOT NULL,
    summary text NOT NULL,
    actor text,
    field_path text,
    resource json NOT NULL,
    PRIMARY KEY (order_id, seq)
  );

  CREATE TABLE timeline_entry (
    order_id text COLLATE "C" NOT NULL,
    seq bigint GENERATED ALWAYS AS IDENTITY,
    at timestamptz NOT NULL DEFAULT clock_timestamp(),
    kind text NOT NULL,
    summary text NOT NULL,
    actor text,
    task_id text,
    detail json,
    PRIMARY KEY (order_id, seq)
  );
  CREATE INDEX ON timeline_entry (at) WHERE detail IS NOT NULL AND kind IN ('request', 'reply');

  CREATE TABLE notification (
    id text COLLATE "C" PRIMARY KEY,
    provider text NOT NULL,
    hash text COLLATE "C" NOT NULL UNIQUE,
    received_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    listener text,
    content_type text,
    body bytea,
    trace text,
    status text NOT NULL DEFAULT 'received',
    due_at timestamptz,
    tries integer NOT NULL DEFAULT 0,
    order_id text COLLATE "C",
    event_id text,
    event_type text,
    problem text,
    awaits text[]
  );
  CREATE INDEX ON notification (due_at) WHERE due_at IS NOT NULL;
  CREATE INDEX ON notification (order_id) WHERE order_id IS NOT NULL;
  CREATE INDEX ON notification (status, id) WHERE status IN ('unmatched', 'unreadable');
  CREATE INDEX ON notification (received_at) WHERE body IS NOT NULL AND status <> 'received';
  CREATE INDEX ON notification USING gin (awaits) WHERE awaits IS NOT NULL;`;

const OPERATIONS = `
  CREATE TABLE attention (
    id text COLLATE "C" PRIMARY KEY,
    key text NOT NULL,
    kind text NOT NULL,
    message text NOT NULL,
    provider text,
    order_id text COLLATE "C",
    task_id text,
    notification_id text,
    subscription_id text,
    opened_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    closed_at timestamptz,
    dismissed_at timestamptz,
    dismissed_by text,
    note text
  );
  CREATE UNIQUE INDEX ON attention (key) WHERE closed_at IS NULL;
  CREATE INDEX ON attention (id) WHERE closed_at IS NULL AND dismissed_at IS NULL;
  CREATE INDEX ON attention (order_id);

  CREATE TABLE provider_state (
    provider text PRIMARY KEY,
    paused_by text,
    failures integer NOT NULL DEFAULT 0,
    open_until timestamptz,
    problem text,
    next_turn timestamptz,
    hub_id text,
    hub_fingerprint text
  );

  CREATE TABLE provider_token (
    provider text PRIMARY KEY,
    sealed bytea NOT NULL,
    renew_at timestamptz NOT NULL
  );

  CREATE TABLE idempotent_reply (
    key text PRIMARY KEY,
    fingerprint text NOT NULL,
    started_at timestamptz NOT NULL DEFAULT now(),
    reply json
  );
  CREATE INDEX ON idempotent_reply (started_at);`;

// Counting a million orders takes a scan, and one counter row would make every insert wait for the last. So each
// change appends a difference, and a chore folds them together.
const TALLY = `
  CREATE TABLE order_tally (
    provider text COLLATE "C" NOT NULL,
    state text COLLATE "C" NOT NULL,
    day date NOT NULL,
    orders bigint NOT NULL,
    seconds_to_complete double precision NOT NULL,
    folded boolean NOT NULL DEFAULT false
  ) WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 5000);

  CREATE FUNCTION tally_orders() RETURNS trigger LANGUAGE plpgsql AS $$
  DECLARE sign integer := CASE TG_OP WHEN 'INSERT' THEN 1 ELSE -1 END;
  BEGIN
    INSERT INTO order_tally
    SELECT provider, state, (order_date AT TIME ZONE 'UTC')::date, sign * count(*),
           sign * sum(greatest(extract(epoch FROM completion_date - order_date), 0))
    FROM changed GROUP BY 1, 2, 3;
    RETURN NULL;
  END $$;
  CREATE TRIGGER tally_inserts AFTER INSERT ON product_order
    REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION tally_orders();
  CREATE TRIGGER tally_deletes AFTER DELETE ON product_order
    REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION tally_orders();

  CREATE FUNCTION tally_move() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    INSERT INTO order_tally
    SELECT NEW.provider, state, (NEW.order_date AT TIME ZONE 'UTC')::date, sign,
           sign * greatest(extract(epoch FROM completed - NEW.order_date), 0)
    FROM (VALUES (OLD.state, OLD.completion_date, -1), (NEW.state, NEW.completion_date, 1)) AS move (state, completed, sign);
    RETURN NULL;
  END $$;
  CREATE TRIGGER tally_moves AFTER UPDATE ON product_order FOR EACH ROW
    WHEN (OLD.state <> NEW.state OR OLD.completion_date IS DISTINCT FROM NEW.completion_date)
    EXECUTE FUNCTION tally_move();`;

// LZ4 is several times quicker than the default, but not every Postgres is built with it.
const COMPRESSION = `
  DO $$ BEGIN
    ALTER TABLE product_order ALTER plan SET COMPRESSION lz4, ALTER progress SET COMPRESSION lz4,
      ALTER document SET COMPRESSION lz4;
    ALTER TABLE order_event ALTER resource SET COMPRESSION lz4;
    ALTER TABLE timeline_entry ALTER detail SET COMPRESSION lz4;
    ALTER TABLE notification ALTER body SET COMPRESSION lz4;
  EXCEPTION WHEN feature_not_supported THEN NULL;
  END $$`;

export class Orders1797500000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const sql of [ORDERS, HISTORY, OPERATIONS, TALLY, COMPRESSION]) await runner.query(sql);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE order_tally, idempotent_reply, provider_token, provider_state, attention, notification, timeline_entry,
        order_event, command, erased_order, product_claim, order_task, product_order, installation;
      DROP FUNCTION tally_orders, tally_move`);
  }
}
