import { Injectable } from '@nestjs/common';
import { Any, ArrayOverlap } from 'typeorm';
import { pathsOf } from '#input';
import type { JsonObject } from '#model';
import { Database, type Queryable, type Transaction } from '#platform';
import { defineResource, fetchPage, type Page } from '#query';
import type { InstalledProduct } from './installed-product.js';
import { documentOf, KEY_PATHS } from './product-document.js';
import { InventoryProduct } from './product.dto.js';
import { ProductEntity } from './product.entity.js';

type RecordRow = Pick<ProductEntity, 'record'>;

/** The products of `start` and all below them. UNION ends the walk even if a provider's data has a loop. */
const withParts = (start: string): string => `
  below (id) AS (${start} UNION SELECT part.id FROM product part JOIN below ON part.parent_id = below.id WHERE part.provider = $1)
  SELECT record FROM product WHERE provider = $1 AND id = ANY(ARRAY(SELECT id FROM below)) AND status <> 'terminated' ORDER BY id`;

const LINE = `
  WITH RECURSIVE above (id, parent_id) AS (
    SELECT id, parent_id FROM product WHERE provider = $1 AND id = $2
    UNION SELECT p.id, p.parent_id FROM product p JOIN above ON p.id = above.parent_id WHERE p.provider = $1
  ), ${withParts('SELECT id FROM above')}`;

const PARTS = `WITH RECURSIVE ${withParts('SELECT unnest($2::text[]) COLLATE "C"')}`;

const SAVE = `
  INSERT INTO product (id, provider, status, parent_id, start_date, keys, record, document)
  SELECT id, $1, document->>'status', document->>'parentId', (document->>'startDate')::timestamptz, keys, record, document
  FROM json_to_recordset($2::json) AS given (id text, keys text[], record json, document jsonb)
  ON CONFLICT (id, provider) DO UPDATE SET status = excluded.status, parent_id = excluded.parent_id, start_date = excluded.start_date,
    keys = excluded.keys, record = excluded.record, document = excluded.document`;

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
  extra: { href: (value, bind) => `id = ${bind(idIn(value))}` },
});

function idIn(href: string): string {
  return new URLSearchParams(`id=${href.split('/').at(-1) ?? ''}`).get('id')?.replaceAll('\0', '') ?? '';
}

@Injectable()
export class ProductRepository {
  constructor(private readonly database: Database) {}

  /** Products with these ids, at any provider. */
  findRecords(ids: readonly string[]): Promise<Pick<ProductEntity, 'provider' | 'record'>[]> {
    return this.database.manager.find(ProductEntity, {
      select: { id: true, provider: true, record: true },
      where: { id: Any(ids) },
    });
  }

  /** The products with this id, at any provider. */
  findDocuments(id: string): Promise<Pick<ProductEntity, 'provider' | 'document'>[]> {
    return this.database.manager.findBy(ProductEntity, { id });
  }

  page(query: JsonObject, present: (document: ProductEntity['document']) => object): Promise<Page> {
    return fetchPage(this.database, { resource: PRODUCTS, from: 'product', present }, query);
  }

  /** The live products of the line that a product belongs to. */
  async findLine(provider: string, id: string): Promise<InstalledProduct[]> {
    return (await this.database.query<RecordRow>(LINE, [provider, id])).map(({ record }) => record);
  }

  /** The live ones among these products and all below them. */
  async findWithParts(db: Queryable, provider: string, ids: readonly string[]): Promise<InstalledProduct[]> {
    return (await db.query<RecordRow>(PARTS, [provider, ids])).map(({ record }) => record);
  }

  async idsTouchedBy({ manager }: Queryable, orderId: string): Promise<string[]> {
    const keys = ArrayOverlap([KEY_PATHS['productOrderItem.productOrderId'] + orderId]);
    return (await manager.find(ProductEntity, { select: { id: true, provider: true }, where: { keys } })).map(
      ({ id }) => id,
    );
  }

  async delete({ manager }: Transaction, provider: string, ids: readonly string[]): Promise<void> {
    await manager.delete(ProductEntity, { provider, id: Any(ids) });
  }

  /** Locks by id, in one order, since some of the rows may not exist yet. */
  async lock(
    transaction: Transaction,
    provider: string,
    ids: readonly string[],
  ): Promise<Map<string, InstalledProduct>> {
    const sorted = [...new Set(ids)].sort();
    await transaction.prepared(
      `SELECT pg_advisory_xact_lock(hashtextextended('product ' || $1 || id, 0)) FROM unnest($2::text[]) AS id`,
      [provider, sorted],
    );
    const rows = await transaction.prepared<RecordRow>(
      'SELECT record FROM product WHERE provider = $1 AND id = ANY($2)',
      [provider, sorted],
    );
    return new Map(rows.map(({ record }) => [record.id, record]));
  }

  async save(transaction: Transaction, provider: string, products: readonly InstalledProduct[]): Promise<void> {
    await transaction.prepared(SAVE, [
      provider,
      JSON.stringify(products.map((record) => ({ id: record.id, record, ...documentOf(provider, record) }))),
    ]);
  }
}
