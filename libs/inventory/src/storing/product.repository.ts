import { Injectable } from '@nestjs/common';
import { pathsOf } from '#input';
import type { JsonObject } from '#model';
import { Database, type Queryable } from '#platform';
import { Providers } from '#providers';
import { defineResource, fetchPage, idQuery, matchesSearch, type Page, type ParsedQuery, type Statement } from '#query';
import type { InstalledProduct } from '../lines/installed-product.js';
import { KEY_PATHS } from '../reading/product-document.js';
import { InventoryProduct } from '../reading/product.dto.js';
import type { ProductEntity } from './product.entity.js';

type FoundRow = Pick<ProductEntity, 'provider' | 'record'>;

// A large import fills the table faster than Postgres updates its statistics. The planner would then scan all of a
// provider's rows, or the whole table, to find a few ids. So each id is probed by itself (`LATERAL … OFFSET 0`), and
// `|| ''` keeps the planner from using the index on `provider`.
export const isAt = (provider: string): string => `provider || '' = ${provider}`;

/** As `linesIn` has it: a product on an offer is a root, whatever it relies on. `product_root_idx` has this condition. */
const IS_ROOT = "(parent_id IS NULL OR document ? 'offer')";

const BY_NAMES = `
  SELECT product.* FROM (
    SELECT DISTINCT found.* FROM unnest($1::text[]) AS name, LATERAL (
      SELECT id, provider FROM product WHERE id = name COLLATE "C"
      UNION ALL SELECT id, provider FROM product WHERE other_ids @> ARRAY[name COLLATE "C"] OFFSET 0) found
  ) named, LATERAL (SELECT provider, record FROM product WHERE id = named.id AND ${isAt('named.provider')} OFFSET 0) product`;

/** Climbs from each product to its root, and descends from there. UNION ends a walk even if the data has a loop. */
const TREES = `
  WITH RECURSIVE above (id) AS (
    SELECT unnest($2::text[]) COLLATE "C"
    UNION SELECT parent_id FROM above,
      LATERAL (SELECT parent_id FROM product WHERE id = above.id AND ${isAt('$1')} AND NOT ${IS_ROOT} OFFSET 0) part
  ), below (id) AS (
    SELECT id FROM above WHERE EXISTS (SELECT FROM product WHERE id = above.id AND ${isAt('$1')} OFFSET 0)
    UNION SELECT part.id FROM below,
      LATERAL (SELECT id FROM product WHERE parent_id = below.id AND ${isAt('$1')} AND NOT ${IS_ROOT} OFFSET 0) part
  )
  SELECT record FROM below, LATERAL (SELECT record FROM product WHERE id = below.id AND ${isAt('$1')} OFFSET 0) product ORDER BY id`;

/** A value that many lines share is nobody's reference, so the first hundred roots are enough. The live ones come first. */
const ROOTS_MENTIONING = `
  SELECT name, provider, record FROM unnest($1::text[], $2::tsquery[]) AS wanted (name, query), LATERAL (
    SELECT provider, record FROM (SELECT * FROM product WHERE terms @@ query OFFSET 0) found
    WHERE ${IS_ROOT} ORDER BY status = 'terminated' LIMIT 100) root`;

const LIVE_ROOTS = `
  SELECT seq, record FROM product WHERE seq > $2 AND ${IS_ROOT} AND ${isAt('$1')} AND status <> 'terminated' ORDER BY seq LIMIT $3`;

const LIVE_LINES_BY_OFFER = `
  SELECT provider, document->'offer'->>'id' AS offer, count(*)::int AS lines FROM product
  WHERE document ? 'offer' AND status <> 'terminated' GROUP BY 1, 2 ORDER BY 1, 2`;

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
    q: (value, bind) => (value.trim() ? matchesSearch('terms', value.trim(), bind) : 'TRUE'),
  },
});

function idIn(href: string): string {
  return new URLSearchParams(`id=${href.split('/').at(-1) ?? ''}`).get('id')?.replaceAll('\0', '') ?? '';
}

/** Reads the stored products. `LineRepository` writes them, together with their facts. */
@Injectable()
export class ProductRepository {
  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
  ) {}

  /** The products, at any provider, that have one of these as their id or as an alias. */
  async findByNames(db: Queryable, names: readonly string[]): Promise<FoundRow[]> {
    return names.length > 0 ? db.query(BY_NAMES, [names]) : [];
  }

  page(query: JsonObject, present: (document: ProductEntity['document']) => object): Promise<Page> {
    return fetchPage(
      this.database,
      { resource: PRODUCTS, accounts: this.providers.all, from: 'product', present },
      query,
    );
  }

  /** Newest first. */
  async pageOfRecords(query: JsonObject, which: 'roots' | 'all'): Promise<Page<FoundRow>> {
    const from = which === 'all' ? 'product' : `(SELECT * FROM product WHERE ${IS_ROOT}) AS root`;
    const page = ({ where, limit, offset, parameters, filtered }: ParsedQuery): Statement => {
      // A search finds few, and finds them quicker by its own index than by reading every line in sequence.
      const matches = `SELECT * FROM ${from} WHERE ${where} ${filtered.includes('q') ? 'OFFSET 0' : ''}`;
      return [
        `SELECT json_build_object('provider', provider, 'record', record) AS document FROM (
           SELECT * FROM (${matches}) AS found ORDER BY seq DESC LIMIT ${limit} OFFSET ${offset}) AS page ORDER BY seq DESC`,
        parameters,
      ];
    };
    const listing = { resource: PRODUCTS, accounts: this.providers.all, from, page, present: (row: object) => row };
    return (await fetchPage(this.database, listing, query)) as Page<FoundRow>;
  }

  /** All products of the lines that these products belong to, including those that have ended. */
  async findTrees(db: Queryable, provider: string, ids: readonly string[]): Promise<InstalledProduct[]> {
    return (await db.query<Pick<FoundRow, 'record'>>(TREES, [provider, ids])).map(({ record }) => record);
  }

  /** For each name, the roots at any provider that have it among their ids and values. */
  async findRootsMentioning(db: Queryable, names: readonly string[]): Promise<(FoundRow & { name: string })[]> {
    return names.length > 0 ? db.query(ROOTS_MENTIONING, [names, names.map(idQuery)]) : [];
  }

  /** Oldest first, from after the product with this `seq`. */
  findLiveRoots(provider: string, afterSeq: string, limit: number): Promise<Pick<ProductEntity, 'seq' | 'record'>[]> {
    return this.database.query(LIVE_ROOTS, [provider, afterSeq, limit]);
  }
}

/** For `check`, which has a connection but no running gateway. */
export function countLiveLinesByOffer(db: Queryable): Promise<{ provider: string; offer: string; lines: number }[]> {
  return db.query(LIVE_LINES_BY_OFFER);
}
