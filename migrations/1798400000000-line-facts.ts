import type { MigrationInterface, QueryRunner } from 'typeorm';
import { groupBy, sitesOf, type Place } from '#model';
import { factsOfLine, namesOfFact, unnamedPartsOf, type Fact, type Stored } from './line-facts/released-products.js';

const LINES_AT_ONCE = 2000;

const fanOut = (name: string, subject: string, condition: string): string => `
  CREATE OR REPLACE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    INSERT INTO delivery (subscription_id, order_id, event_seq, provider)
    SELECT s.id, e.${subject}, e.seq, e.provider FROM subscription s JOIN written e ON wants(s, e.type, e.provider, e.state)
    WHERE ${condition} ORDER BY e.seq;
    RETURN NULL;
  END $$`;

const CREATE = `
  CREATE TABLE line_fact (
    id text COLLATE "C" NOT NULL,
    provider text COLLATE "C" NOT NULL,
    names text[] COLLATE "C" NOT NULL,
    fact json NOT NULL,
    PRIMARY KEY (id, provider)
  );
  CREATE TABLE line_site (
    site text COLLATE "C" NOT NULL,
    provider text COLLATE "C" NOT NULL,
    product_id text COLLATE "C" NOT NULL,
    PRIMARY KEY (site, provider, product_id)
  );
  CREATE TABLE offer_name (kind text NOT NULL, name text NOT NULL, PRIMARY KEY (kind, name));
  CREATE TABLE line_event (
    subject text COLLATE "C" NOT NULL,
    seq bigint GENERATED ALWAYS AS IDENTITY,
    id text NOT NULL,
    at timestamptz NOT NULL DEFAULT now(),
    type text NOT NULL,
    provider text NOT NULL,
    state text NOT NULL,
    summary text NOT NULL,
    field_path text,
    resource json NOT NULL,
    PRIMARY KEY (subject, seq)
  );
  CREATE INDEX ON line_event USING brin (at);

  ALTER TABLE product_claim DROP CONSTRAINT product_claim_pkey, ADD PRIMARY KEY (provider, product_id, order_id);
  ALTER TABLE subscription ADD api text NOT NULL DEFAULT 'ordering';
  ${fanOut('fan_out_events', 'order_id', "s.api = 'ordering'")};
  ${fanOut('fan_out_line_events', 'subject', "s.api = 'inventory'")};
  CREATE TRIGGER fan_out AFTER INSERT ON line_event
    REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION fan_out_line_events()`;

/** Numbers the lines, and gives each product its line's number. A product in a loop of parents counts as a line. */
const NUMBER_LINES = `
  CREATE TEMPORARY TABLE link ON COMMIT DROP AS
    SELECT seq, provider, id, CASE WHEN NOT document ? 'offer' THEN parent_id END AS parent_id FROM product;
  CREATE INDEX ON link (parent_id);
  ANALYZE link;
  CREATE TEMPORARY TABLE member ON COMMIT DROP AS
    WITH RECURSIVE tree AS (
      SELECT seq, provider, id, seq AS root FROM link
      WHERE NOT EXISTS (SELECT FROM link parent WHERE parent.id = link.parent_id AND parent.provider = link.provider)
      UNION ALL SELECT part.seq, part.provider, part.id, root FROM tree JOIN link part ON part.parent_id = tree.id AND part.provider = tree.provider
    )
    SELECT seq, seq = coalesce(root, seq) AS is_root, dense_rank() OVER (ORDER BY coalesce(root, seq)) AS line
    FROM link LEFT JOIN tree USING (seq);
  CREATE INDEX ON member (line);
  ANALYZE member`;

const PAGE = `
  SELECT line::text, provider, record FROM member, LATERAL (SELECT provider, record FROM product WHERE seq = member.seq OFFSET 0) product
  WHERE line > $1 AND line <= $1 + ${LINES_AT_ONCE} ORDER BY member.line, is_root DESC, seq`;

/** When each order ended: by the provider's clock if it gave a time, and else by ours. */
const ENDINGS = `
  SELECT id, coalesce(final->>'at', final->>'noticedAt')::float8 AS at, (final->>'noticedAt')::float8 AS "noticedAt"
  FROM unnest($1::text[]) AS wanted, LATERAL (
    SELECT id, progress->'status'->'final' AS final FROM product_order WHERE id = wanted COLLATE "C" OFFSET 0) o`;

/** An order that acts on several lines may get its mentions from several pages. */
const SAVE_FACTS = `
  INSERT INTO line_fact (id, provider, names, fact)
  SELECT * FROM json_to_recordset($1::json) AS given (id text, provider text, names text[], fact json)
  ON CONFLICT (id, provider) DO UPDATE SET names = ARRAY(SELECT DISTINCT unnest(line_fact.names || excluded.names)),
    fact = jsonb_set(line_fact.fact::jsonb, '{mentions}', (line_fact.fact->'mentions')::jsonb || (excluded.fact->'mentions')::jsonb)::json`;

const SAVE_SITES = `
  INSERT INTO line_site SELECT * FROM json_to_recordset($1::json) AS given (site text, provider text, id text) ON CONFLICT DO NOTHING`;

const SAVE_NAMES = `
  INSERT INTO offer_name SELECT * FROM json_to_recordset($1::json) AS given (kind text, name text) ON CONFLICT DO NOTHING`;

const SAVE_RECORDS = `
  UPDATE product SET record = g.record FROM json_to_recordset($1::json) AS g (id text, provider text, record json)
  WHERE product.id = g.id COLLATE "C" AND product.provider = g.provider COLLATE "C"`;

interface Row {
  line: string;
  provider: string;
  record: Stored;
}

/**
 * Gives every stored product the facts from which it follows. The products themselves stay as they are. A process of an
 * earlier release would write products with no facts, so all of those must be stopped first.
 */
export class LineFacts1798400000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(CREATE);
    await runner.query(NUMBER_LINES);
    for (let after = 0; ; after += LINES_AT_ONCE) {
      const rows = (await runner.query(PAGE, [after])) as Row[];
      if (rows.length === 0) break;
      await this.convert(runner, rows);
    }
    // With a pending list, every look-up of a name would have to scan that list.
    await runner.query('CREATE INDEX ON line_fact USING gin (names) WITH (fastupdate = off); ANALYZE line_fact');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DELETE FROM delivery WHERE subscription_id IN (SELECT id FROM subscription WHERE api = 'inventory');
      DELETE FROM subscription WHERE api = 'inventory';
      DROP TABLE line_fact, line_site, line_event, offer_name;
      DROP FUNCTION fan_out_line_events;
      ${fanOut('fan_out_events', 'order_id', 'TRUE')};
      ALTER TABLE subscription DROP api;
      DELETE FROM product_claim later USING product_claim first
        WHERE (later.provider, later.product_id) = (first.provider, first.product_id) AND later.order_id > first.order_id;
      ALTER TABLE product_claim DROP CONSTRAINT product_claim_pkey, ADD PRIMARY KEY (provider, product_id)`);
  }

  private async convert(runner: QueryRunner, rows: readonly Row[]): Promise<void> {
    const orderIds = new Set(
      rows.flatMap(({ record }) => record.orders?.map(({ productOrderId }) => productOrderId) ?? []),
    );
    const ended = (await runner.query(ENDINGS, [[...orderIds]])) as {
      id: string;
      at: number | null;
      noticedAt: number | null;
    }[];
    const endings = new Map(
      ended.flatMap(({ id, at, noticedAt }) => (at === null ? [] : [[id, { at, noticedAt: noticedAt ?? at }]])),
    );
    const lines = Array.from(groupBy(rows, ({ line }) => line).values(), (own) => ({
      provider: own[0]?.provider ?? '',
      products: own.map(({ record }) => record),
    }));
    const save = async (statement: string, values: readonly object[]): Promise<void> => {
      if (values.length > 0) await runner.query(statement, [JSON.stringify(values)]);
    };

    const pieces = lines.flatMap(({ provider, products }) =>
      factsOfLine(products, endings).map((fact) => ({ provider, fact })),
    );
    const facts = Array.from(groupBy(pieces, ({ provider, fact }) => `${provider} ${fact.id}`).values(), (same) => {
      const fact = { ...same[0]?.fact, mentions: same.flatMap((piece) => piece.fact.mentions) } as Fact;
      return { id: fact.id, provider: same[0]?.provider, names: namesOfFact(fact), fact };
    });
    await save(SAVE_FACTS, facts);

    const roots = lines.flatMap(({ provider, products }) =>
      products[0] ? { provider, root: products[0], products } : [],
    );
    const live = roots.filter(({ root }) => root.status !== 'terminated' && (root.offer ?? !root.parent));
    // The keys are made by today's code, because today's look-up must find them.
    const sites = live.flatMap(({ provider, root: { id, place = [] } }) =>
      (place as Place[]).flatMap(sitesOf).map((site) => ({ site, provider, id })),
    );
    await save(SAVE_SITES, sites);

    const offers = roots.flatMap(({ root }) => root.offer ?? []);
    await save(SAVE_NAMES, [
      ...Array.from(new Set(offers.map(({ id }) => id)), (name) => ({ kind: 'offer', name })),
      ...Array.from(new Set(offers.flatMap(({ values }) => Object.keys(values ?? {}))), (name) => ({
        kind: 'setting',
        name,
      })),
    ]);

    // Earlier releases kept a part on this list after it was named or removed, and left the sorting out to the reader.
    const outdated = roots.flatMap(({ provider, root, products }) => {
      const unnamedParts = unnamedPartsOf(root, products);
      return unnamedParts.length < (root.unnamedParts?.length ?? 0)
        ? { id: root.id, provider, record: { ...root, unnamedParts } }
        : [];
    });
    await save(SAVE_RECORDS, outdated);
  }
}
