import { Injectable } from '@nestjs/common';
import { Any, ArrayOverlap } from 'typeorm';
import { pathsOf } from '#input';
import { distinct, groupBy, unlessEmpty, type JsonObject } from '#model';
import { Database, type Queryable, type Transaction } from '#platform';
import { Providers } from '#providers';
import { defineResource, fetchPage, hasId, matchesSearch, type Page, type ParsedQuery, type Statement } from '#query';
import { holderOf, namesOf, type InstalledProduct } from './installed-product.js';
import { documentOf, KEY_PATHS } from './product-document.js';
import { InventoryProduct } from './product.dto.js';
import { ProductEntity } from './product.entity.js';

type RecordRow = Pick<ProductEntity, 'record'>;
type FoundRow = Pick<ProductEntity, 'provider' | 'record' | 'document'>;

// A large import fills the table faster than Postgres learns of it. It would then read all of a provider's rows, or the whole
// table, for each few ids. So each id is probed by itself (`LATERAL … OFFSET 0`), and the provider is kept from its index.
const at = (provider: string): string => `provider || '' = ${provider}`;

/** The products of `start` and all below them. UNION ends the walk even if a provider's data has a loop. */
const withParts = (start: string): string => `
  below (id) AS (
    ${start} UNION SELECT part.id FROM below, LATERAL (SELECT id FROM product WHERE parent_id = below.id AND ${at('$1')} OFFSET 0) part
  )
  SELECT record FROM below, LATERAL (SELECT record FROM product WHERE id = below.id AND ${at('$1')} OFFSET 0) product ORDER BY id`;

const LINE = `
  WITH RECURSIVE above (id, parent_id) AS (
    SELECT id, parent_id FROM product WHERE id = $2 AND ${at('$1')}
    UNION SELECT p.* FROM above, LATERAL (SELECT id, parent_id FROM product WHERE id = above.parent_id AND ${at('$1')} OFFSET 0) p
  ), ${withParts('SELECT id FROM above')}`;

const PARTS = `WITH RECURSIVE ${withParts('SELECT unnest($2::text[]) COLLATE "C"')}`;

const MENTIONING = `
  SELECT DISTINCT found.id, found.provider FROM unnest($1::text[]) AS name, LATERAL (
    SELECT id, provider FROM product WHERE id = name COLLATE "C"
    UNION ALL SELECT id, provider FROM product WHERE other_ids @> ARRAY[name COLLATE "C"] OFFSET 0
  ) found`;

const FIND = `
  SELECT provider, record, document FROM (${MENTIONING}) named,
    LATERAL (SELECT record, document FROM product WHERE id = named.id AND ${at('named.provider')} OFFSET 0) product`;

const lockOf = (more: string): string => `
  WITH named AS (${MENTIONING} WHERE ${at('$2')}), wanted AS (SELECT id FROM named ${more} ORDER BY id)
  SELECT record FROM wanted, LATERAL (SELECT record FROM product WHERE id = wanted.id AND ${at('$2')} FOR UPDATE) product`;

const LOCK = lockOf('');
const LOCK_WITH_PARTS = lockOf(`
  UNION SELECT part.id FROM (SELECT id FROM named UNION SELECT unnest($1::text[])) parent,
    LATERAL (SELECT id FROM product WHERE parent_id = parent.id AND ${at('$2')} OFFSET 0) part`);

const SAVE = `
  INSERT INTO product (id, provider, status, parent_id, start_date, keys, terms, other_ids, record, document)
  SELECT id, $1, document->>'status', document->>'parentId', (document->>'startDate')::timestamptz, keys, array_to_tsvector(terms), other_ids, record, document
  FROM json_to_recordset($2::json) AS given (id text, keys text[], terms text[], other_ids text[], record json, document jsonb)
  ON CONFLICT (id, provider) DO UPDATE SET status = excluded.status, parent_id = excluded.parent_id, start_date = excluded.start_date,
    keys = excluded.keys, terms = excluded.terms, other_ids = excluded.other_ids, record = excluded.record, document = excluded.document`;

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

@Injectable()
export class ProductRepository {
  constructor(
    private readonly database: Database,
    private readonly providers: Providers,
  ) {}

  /** For each of these names, the product that it means at each provider, however that provider spells it. */
  async findByNames(names: readonly string[]): Promise<(FoundRow & { name: string })[]> {
    const spelt = (provider: string, name: string): string =>
      this.providers.find(provider)?.dialect.lines.spellId?.(name) ?? name;
    const spellings = new Set(names.flatMap((name) => [name, ...this.providers.all.map(({ id }) => spelt(id, name))]));
    const rows = names.length > 0 ? await this.database.query<FoundRow>(FIND, [[...spellings]]) : [];
    const holders = groupBy(
      rows.flatMap((row) => namesOf(row.record).map((name) => ({ ...row, name }))),
      ({ provider, name }) => `${provider} ${name}`,
    );
    return distinct(rows.map(({ provider }) => provider)).flatMap((provider) =>
      distinct(names).flatMap((name) => {
        const named = holders.get(`${provider} ${name}`) ?? holders.get(`${provider} ${spelt(provider, name)}`) ?? [];
        const holder = holderOf(
          named[0]?.name ?? name,
          named.map(({ record }) => record),
        );
        return named.flatMap((row) => (row.record === holder ? { ...row, name } : []));
      }),
    );
  }

  page(query: JsonObject, present: (document: ProductEntity['document']) => object): Promise<Page> {
    return fetchPage(
      this.database,
      { resource: PRODUCTS, accounts: this.providers.all, from: 'product', present },
      query,
    );
  }

  /** Newest first. A line's root has no parent, or is on an offer although it relies on another product. */
  async pageOfRecords(query: JsonObject, which: 'roots' | 'all'): Promise<Page<Pick<FoundRow, 'provider' | 'record'>>> {
    const from =
      which === 'all' ? 'product' : "(SELECT * FROM product WHERE parent_id IS NULL OR document ? 'offer') AS root";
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
    return (await fetchPage(this.database, listing, query)) as Page<Pick<FoundRow, 'provider' | 'record'>>;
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

  /** The live roots of lines that have this among their ids and references. */
  async findRootsMentioning(db: Queryable, provider: string, reference: string): Promise<InstalledProduct[]> {
    const parameters: unknown[] = [provider];
    const mentions = hasId('terms', reference, (value) => `$${parameters.push(value)}`);
    const rows = await db.query<RecordRow>(
      `SELECT record FROM product WHERE ${mentions} AND ${at('$1')} AND parent_id IS NULL AND status <> 'terminated' LIMIT 100`,
      parameters,
    );
    return rows.map(({ record }) => record);
  }

  /** Locks and returns the products that have these names. */
  async lock(transaction: Transaction, provider: string, names: readonly string[]): Promise<InstalledProduct[]> {
    const wanted = new Set(names);
    const found = await this.lockBy(LOCK, transaction, provider, names);
    return found.filter((product) => namesOf(product).some((name) => wanted.has(name)));
  }

  /** As `lock`, and also the products that list one of the names as a dependant, and the parts of all those. */
  lockWithNeighbours(
    transaction: Transaction,
    provider: string,
    names: readonly string[],
  ): Promise<InstalledProduct[]> {
    return this.lockBy(LOCK_WITH_PARTS, transaction, provider, names);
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

  /** The names are locked too, in one order, since some of the rows may not exist yet. */
  private async lockBy(
    statement: string,
    transaction: Transaction,
    provider: string,
    names: readonly string[],
  ): Promise<InstalledProduct[]> {
    const sorted = [...new Set(names)].sort();
    await transaction.prepared(
      `SELECT pg_advisory_xact_lock(hashtextextended('product ' || $1 || id, 0)) FROM unnest($2::text[]) AS id`,
      [provider, sorted],
    );
    return (await transaction.query<RecordRow>(statement, [sorted, provider])).map(({ record }) => record);
  }
}
