import { Injectable } from '@nestjs/common';
import { Any, ArrayOverlap } from 'typeorm';
import { pathsOf } from '#input';
import { groupBy, unlessEmpty, type JsonObject } from '#model';
import { Database, type Queryable, type Transaction } from '#platform';
import { defineResource, fetchPage, wordKeys, type Page } from '#query';
import { holderOf, namesOf, type InstalledProduct } from './installed-product.js';
import { documentOf, KEY_PATHS } from './product-document.js';
import { InventoryProduct } from './product.dto.js';
import { ProductEntity } from './product.entity.js';

type RecordRow = Pick<ProductEntity, 'record'>;
type FoundRow = Pick<ProductEntity, 'provider' | 'record' | 'document'>;

/** The products of `start` and all below them. UNION ends the walk even if a provider's data has a loop. */
const withParts = (start: string): string => `
  below (id) AS (${start} UNION SELECT part.id FROM product part JOIN below ON part.parent_id = below.id WHERE part.provider = $1)
  SELECT record FROM product WHERE provider = $1 AND id = ANY(ARRAY(SELECT id FROM below)) ORDER BY id`;

const LINE = `
  WITH RECURSIVE above (id, parent_id) AS (
    SELECT id, parent_id FROM product WHERE provider = $1 AND id = $2
    UNION SELECT p.id, p.parent_id FROM product p JOIN above ON p.id = above.parent_id WHERE p.provider = $1
  ), ${withParts('SELECT id FROM above')}`;

const PARTS = `WITH RECURSIVE ${withParts('SELECT unnest($2::text[]) COLLATE "C"')}`;

// One probe for each name. Given a long list at once, Postgres would read the whole table.
const MENTIONING = `
  SELECT found.id, found.provider FROM unnest($1::text[]) AS name, LATERAL (
    SELECT id, provider FROM product WHERE id = name COLLATE "C"
    UNION ALL SELECT id, provider FROM product WHERE other_ids @> ARRAY[name COLLATE "C"] OFFSET 0
  ) found`;

const FIND = `
  SELECT provider, record, document FROM (SELECT DISTINCT * FROM (${MENTIONING}) mentioning) named,
    LATERAL (SELECT record, document FROM product WHERE id = named.id AND provider = named.provider OFFSET 0) product`;

const LOCK = `
  WITH named AS (${MENTIONING} WHERE found.provider = $2), wanted AS (
    SELECT id FROM named
    UNION SELECT part.id FROM (SELECT id FROM named UNION SELECT unnest($1::text[])) parent,
      LATERAL (SELECT id FROM product WHERE parent_id = parent.id AND provider = $2 OFFSET 0) part
    ORDER BY id
  )
  SELECT record FROM wanted, LATERAL (SELECT record FROM product WHERE id = wanted.id AND provider = $2 FOR UPDATE) product`;

const SAVE = `
  INSERT INTO product (id, provider, status, parent_id, start_date, keys, other_ids, record, document)
  SELECT id, $1, document->>'status', document->>'parentId', (document->>'startDate')::timestamptz, keys, other_ids, record, document
  FROM json_to_recordset($2::json) AS given (id text, keys text[], other_ids text[], record json, document jsonb)
  ON CONFLICT (id, provider) DO UPDATE SET status = excluded.status, parent_id = excluded.parent_id, start_date = excluded.start_date,
    keys = excluded.keys, other_ids = excluded.other_ids, record = excluded.record, document = excluded.document`;

/** What can be filtered and sorted by, and which of it an index answers. */
export const PRODUCTS = defineResource({
  document: 'document',
  tiebreak: 'seq',
  paths: pathsOf(InventoryProduct),
  columns: {
    id: 'id',
    provider: 'provider',
    status: 'status',
    parentId: { sql: 'parent_id', nullable: true },
    startDate: { sql: 'start_date', nullable: true },
  },
  keys: { column: 'keys', paths: KEY_PATHS },
  extra: {
    href: (value, bind) => `id = ${bind(idIn(value))}`,
    q: (value, bind) => {
      const text = value.trim();
      if (!text) return 'TRUE';
      const exact = Object.values(KEY_PATHS).map((prefix) => prefix + text);
      const words = wordKeys(text);
      return `keys && ${bind(exact)}::text[]${words.length > 0 ? ` OR keys @> ${bind(words)}::text[]` : ''}`;
    },
  },
});

function idIn(href: string): string {
  return new URLSearchParams(`id=${href.split('/').at(-1) ?? ''}`).get('id')?.replaceAll('\0', '') ?? '';
}

@Injectable()
export class ProductRepository {
  constructor(private readonly database: Database) {}

  /** For each of these names, the product that it means at each provider. */
  async findByNames(names: readonly string[]): Promise<(FoundRow & { name: string })[]> {
    const rows = names.length > 0 ? await this.database.query<FoundRow>(FIND, [names]) : [];
    const named = rows.flatMap((row) => namesOf(row.record).map((name) => ({ ...row, name })));
    const wanted = new Set(names);
    return [...groupBy(named, ({ provider, name }) => `${provider} ${name}`).values()].flatMap((holders) => {
      const name = holders[0]?.name ?? '';
      const holder = holderOf(
        name,
        holders.map(({ record }) => record),
      );
      return holders.filter(({ record }) => record === holder && wanted.has(name));
    });
  }

  page(query: JsonObject, present: (document: ProductEntity['document']) => object): Promise<Page> {
    return fetchPage(this.database, { resource: PRODUCTS, from: 'product', present }, query);
  }

  /** The products of the line that a product belongs to, those that have ended too. */
  async findLine(provider: string, id: string): Promise<InstalledProduct[]> {
    return (await this.database.query<RecordRow>(LINE, [provider, id])).map(({ record }) => record);
  }

  /** These products and all below them. */
  async findWithParts(db: Queryable, provider: string, ids: readonly string[]): Promise<InstalledProduct[]> {
    if (ids.length === 0) return [];
    return (await db.query<RecordRow>(PARTS, [provider, ids])).map(({ record }) => record);
  }

  async idsTouchedBy({ manager }: Queryable, orderId: string): Promise<string[]> {
    const keys = ArrayOverlap([KEY_PATHS['productOrderItem.productOrderId'] + orderId]);
    return (await manager.find(ProductEntity, { select: { id: true, provider: true }, where: { keys } })).map(
      ({ id }) => id,
    );
  }

  async delete({ manager }: Transaction, provider: string, ids: readonly string[]): Promise<void> {
    if (ids.length > 0) await manager.delete(ProductEntity, { provider, id: Any(ids) });
  }

  /** Locks and returns the products that have these names. */
  async lock(transaction: Transaction, provider: string, names: readonly string[]): Promise<InstalledProduct[]> {
    const found = await this.lockWithNeighbours(transaction, provider, names);
    return found.filter((product) => namesOf(product).some((name) => names.includes(name)));
  }

  /** As `lock`, and also the products that list one of the names as a dependant, and the parts of all those. */
  async lockWithNeighbours(
    transaction: Transaction,
    provider: string,
    names: readonly string[],
  ): Promise<InstalledProduct[]> {
    const sorted = [...new Set(names)].sort();
    // The names are locked too, in one order, since some of the rows may not exist yet.
    await transaction.prepared(
      `SELECT pg_advisory_xact_lock(hashtextextended('product ' || $1 || id, 0)) FROM unnest($2::text[]) AS id`,
      [provider, sorted],
    );
    return (await transaction.query<RecordRow>(LOCK, [sorted, provider])).map(({ record }) => record);
  }

  async save(transaction: Transaction, provider: string, products: readonly InstalledProduct[]): Promise<void> {
    if (products.length === 0) return;
    const rows = products.map((record) => ({
      id: record.id,
      other_ids: unlessEmpty([...(record.aliases ?? []), ...(record.dependants ?? [])]),
      record,
      ...documentOf(provider, record),
    }));
    await transaction.prepared(SAVE, [provider, JSON.stringify(rows)]);
  }
}
