import type { MigrationInterface, QueryRunner } from 'typeorm';
import { idsOfProduct, searchableIn, type Product } from '#model';
import { searchTerms } from '#query';

// The shapes are those of release 0.2.0, so that this does not change with the gateway's own. Only the search terms are
// made by today's code, because today's search must find them.

interface Entry {
  productOrderId: string;
  orderItemId: string;
  orderItemAction: string;
}

interface Named {
  name: string;
  value: unknown;
}

type Stored = Record<string, unknown>;

interface Row {
  id: string;
  provider: string;
  seq: string;
  keys: string[];
  record: Stored & {
    status?: string;
    startDate?: string;
    aliases?: string[];
    attributes?: Stored;
    orders?: Entry[];
    characteristics?: Named[];
  };
  document: Stored;
}

/** Only FIT's lines had a second name. */
const ROOTS = `
  SELECT id, provider, seq, keys, record, document FROM product
  WHERE parent_id IS NULL AND document @> '{"productCharacteristic": [{"name": "accessLineId"}]}'`;

/** The roots that one of those shares an order with. An event that gave only the line id could leave such a double. */
const COMPANIONS = `
  SELECT DISTINCT ON (other.id, other.provider) other.id, other.provider, other.seq, other.keys, other.record, other.document
  FROM (${ROOTS}) line, unnest(line.keys) AS key, LATERAL (SELECT * FROM product WHERE keys @> ARRAY[key] OFFSET 0) other
  WHERE key LIKE 'r:%' AND line.document->'productCharacteristic' @> jsonb_build_array(jsonb_build_object('value', line.id))
    AND other.parent_id IS NULL`;

/** A change that added and deleted under one id left the line terminated, on its old offering. */
const WRONGLY_ENDED = `
  SELECT p.id, p.provider, p.seq, p.keys, p.record, p.document, item->'productOffering' AS offering
  FROM product p JOIN product_order o ON o.id = p.document->'productOrderItem'->-1->>'productOrderId',
    jsonb_array_elements(o.document->'productOrderItem') AS item
  WHERE p.status = 'terminated' AND o.document->>'orderType' = 'change'
    AND item @> jsonb_build_object('action', 'add', 'state', 'completed', 'product', jsonb_build_object('id', p.id))`;

const PAGE = `
  SELECT p.id, p.provider, p.seq, p.keys, p.record, p.document, jsonb_strip_nulls(jsonb_build_object(
    'agreement', coalesce(o.document->'productOrderItem'->0->'product'->'agreement', o.document->'agreement'),
    'billingAccount', o.document->'billingAccount')) AS terms
  FROM (SELECT * FROM product WHERE seq > $1 ORDER BY seq LIMIT 1000) p
  LEFT JOIN LATERAL (SELECT document FROM product_order WHERE id = p.record->'parties'->>'orderId' OFFSET 0) o ON true ORDER BY p.seq`;

const SAVE = `
  UPDATE product SET keys = g.keys, terms = array_to_tsvector(g.terms), other_ids = g.other_ids, record = g.record, document = g.document,
    status = g.document->>'status', start_date = (g.document->>'startDate')::timestamptz
  FROM json_to_recordset($1::json) AS g (seq bigint, keys text[], terms text[], other_ids text[], record json, document jsonb)
  WHERE product.seq = g.seq AND product.seq = ANY($2::bigint[])`;

export class ProductNames1797900000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE product ADD other_ids text[] COLLATE "C", ADD terms tsvector NOT NULL DEFAULT '';
      CREATE INDEX ON product USING gin (other_ids) WITH (fastupdate = off) WHERE other_ids IS NOT NULL`);

    const ended = (await runner.query(WRONGLY_ENDED)) as (Row & { offering: unknown })[];
    await save(
      runner,
      ended.map(({ offering, ...row }) => revived(row, offering)),
    );
    await this.mergeDoubles(runner);
    for (let after = '0'; ;) {
      const rows = (await runner.query(PAGE, [after])) as (Row & { terms: Stored })[];
      if (rows.length === 0) break;
      await save(
        runner,
        rows.map(({ terms, ...row }) => withNames(row, terms)),
      );
      after = rows.at(-1)?.seq ?? '';
    }
    await runner.query('CREATE INDEX ON product USING gin (terms) WITH (gin_pending_list_limit = 512)');
  }

  /** The products that were merged stay so. */
  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE product DROP other_ids, DROP terms');
  }

  /** A line that was stored under its line id, and again under its product id, keeps the product id. */
  private async mergeDoubles(runner: QueryRunner): Promise<void> {
    const roots = [...((await runner.query(ROOTS)) as Row[]), ...((await runner.query(COMPANIONS)) as Row[])];
    const byTie = new Map<string, Row[]>();
    for (const row of roots.filter((each) => lineIdOf(each) !== each.id))
      for (const tie of tiesOf(row)) byTie.set(tie, [...(byTie.get(tie) ?? []), row]);

    const merged = new Set<string>();
    for (const double of roots.filter((row) => lineIdOf(row) === row.id)) {
      const candidates = tiesOf(double).flatMap((tie) => byTie.get(tie) ?? []);
      const [kept] = candidates
        .filter((row) => !isReplacement(row, double))
        .sort((a, b) => lastOrder(b).localeCompare(lastOrder(a)));
      if (!kept || merged.has(double.seq)) continue;
      merged.add(double.seq);
      await runner.query('DELETE FROM product WHERE seq = $1', [double.seq]);
      await save(runner, [mergedRow(kept, double)]);
      const parts = (await runner.query('SELECT * FROM product WHERE provider = $1 AND parent_id = $2', [
        kept.provider,
        double.id,
      ])) as Row[];
      await save(
        runner,
        parts.map((part) => movedUnder(kept.id, part)),
      );
      await runner.query('UPDATE product SET parent_id = $3 WHERE provider = $1 AND parent_id = $2', [
        kept.provider,
        double.id,
        kept.id,
      ]);
    }
  }
}

async function save(runner: QueryRunner, rows: readonly Row[]): Promise<void> {
  const given = rows.map(({ seq, keys, record, document }) => ({
    seq,
    keys,
    record,
    document,
    other_ids: record.aliases,
    terms: termsOf(keys, document),
  }));
  if (rows.length > 0) await runner.query(SAVE, [JSON.stringify(given), rows.map(({ seq }) => seq)]);
}

function termsOf(keys: readonly string[], product: Product): string[] {
  const ids = [...keys.map((key) => key.slice(2)), ...idsOfProduct(product)];
  return searchTerms(searchableIn(product.relatedParty ?? [], product.place ?? [], ids));
}

function lineIdOf({ record }: Row): string | undefined {
  const value = record.characteristics?.find(({ name }) => name === 'accessLineId')?.value;
  return typeof value === 'string' && !record.parent ? value : undefined;
}

function lastOrder({ record }: Row): string {
  return record.orders?.at(-1)?.productOrderId ?? '';
}

/** What two records of one line have in common: its line id, or an item of an order. */
function tiesOf(row: Row): string[] {
  const items = (row.record.orders ?? []).map((entry) => `${entry.productOrderId} ${entry.orderItemId}`);
  return [...items, lineIdOf(row) ?? []].flat().map((tie) => `${row.provider} ${tie}`);
}

/** One of them ended, and the other was added then or later. They are two products that have had the same line id. */
function isReplacement(a: Row, b: Row): boolean {
  const follows = (old: Row, fresh: Row): boolean =>
    old.record.status === 'terminated' &&
    (fresh.record.orders ?? []).some(
      (entry) => entry.orderItemAction === 'add' && entry.productOrderId >= lastOrder(old),
    );
  return follows(a, b) || follows(b, a);
}

function mergedRow(kept: Row, double: Row): Row {
  const [earlier, later] = lastOrder(double) > lastOrder(kept) ? [kept, double] : [double, kept];
  const latest = <T>(keyOf: (entry: T) => string, ...lists: (T[] | undefined)[]): T[] => [
    ...new Map(lists.flatMap((list) => list ?? []).map((entry) => [keyOf(entry), entry])).values(),
  ];
  const characteristics = latest<Named>(
    ({ name }) => name,
    earlier.record.characteristics,
    later.record.characteristics,
  );
  const orders = latest<Entry>((entry) => entry.productOrderId, earlier.record.orders, later.record.orders).sort(
    (a, b) => a.productOrderId.localeCompare(b.productOrderId),
  );
  const shared = {
    id: kept.id,
    status:
      earlier.record.status === 'terminated'
        ? 'terminated'
        : (later.record.status ?? earlier.record.status ?? 'active'),
    startDate: [kept.record.startDate, double.record.startDate].filter(Boolean).sort()[0],
  };
  // A customer who was erased from one must not come back from the other.
  const isErased = Boolean(kept.record.erased ?? double.record.erased);
  const record = { ...earlier.record, ...later.record, ...shared, characteristics, orders, undo: undefined };
  const document = {
    ...earlier.document,
    ...later.document,
    ...shared,
    productCharacteristic: characteristics,
    productOrderItem: orders,
  };
  const isReplaced = (key: string): boolean =>
    /^[oc]:/.test(key) && later.keys.some((other) => other.startsWith(key.slice(0, 2)));
  const keys = [...earlier.keys.filter((key) => !isReplaced(key)), ...later.keys];
  return {
    ...kept,
    keys: keys.filter((key) => !isErased || !key.startsWith('p:')),
    record: isErased ? { ...record, parties: undefined } : record,
    document: isErased ? { ...document, relatedParty: undefined } : document,
  };
}

function movedUnder(id: string, part: Row): Row {
  const productRelationship = part.document.productRelationship && [{ relationshipType: 'reliesOn', product: { id } }];
  return {
    ...part,
    record: { ...part.record, parent: { ...(part.record.parent as Stored), id } },
    document: { ...part.document, parentId: id, productRelationship },
  };
}

function revived(row: Row, productOffering: unknown): Row {
  const live = { status: 'active', terminationDate: undefined, productOffering };
  const { orders = [] } = row.record;
  const changed = orders.map((entry) => (entry === orders.at(-1) ? { ...entry, orderItemAction: 'modify' } : entry));
  return {
    ...row,
    keys: [
      ...row.keys.filter((key) => !key.startsWith('o:')),
      `o:${(productOffering as { id?: string } | null)?.id ?? ''}`,
    ],
    record: { ...row.record, ...live, orders: changed },
    document: { ...row.document, ...live, productOrderItem: changed },
  };
}

/** Adds the product's other name, and the agreement and account of the order that made it. */
function withNames(row: Row, terms: Stored): Row {
  const { id, record } = row;
  const lineId = lineIdOf(row);
  const names = [id, lineId ?? []].flat();
  const keys = [...row.keys, ...names.map((name) => `n:${name.slice(0, 500)}`)];
  return {
    ...row,
    keys: [...new Set(keys)],
    record: {
      ...record,
      aliases: lineId === undefined ? undefined : [lineId],
      attributes: { ...terms, ...record.attributes },
    },
    document: {
      ...terms,
      ...row.document,
      alias: lineId === undefined || lineId === id ? undefined : [{ id: lineId }],
    },
  };
}
