import { Injectable } from '@nestjs/common';
import { storableJson } from '#input';
import { unlessEmpty } from '#model';
import { newId, type Queryable, type Transaction } from '#platform';
import { namesIn, type Fact } from '../lines/fact.js';
import type { InstalledProduct } from '../lines/installed-product.js';
import type { Holdings } from '../lines/revise.js';
import { documentOf, findableBy } from '../reading/product-document.js';
import type { LineChanges } from './line-changes.js';
import { eventSubject } from './line-event.repository.js';
import { isAt } from './product.repository.js';

/** Where to start looking for facts. */
export interface Leads {
  names: readonly string[];
  factIds?: readonly string[];
}

/** A subquery with which the repository of open orders looks up addresses, so that accepting an order takes no further query. */
export const LINE_SITES = '(SELECT site, provider, product_id FROM line_site)';

// Each name and id is probed by itself, for the reason given at `isAt`.
const mentioning = (name: string): string =>
  `(SELECT id FROM line_fact WHERE names @> ARRAY[${name} COLLATE "C"] AND provider = $1 OFFSET 0)`;
const withId = (column: string, id: string): string =>
  `(SELECT ${column} FROM line_fact WHERE id = ${id} AND provider = $1 OFFSET 0)`;

/** The names in $2, and all names of the facts that can be reached from those, or from the facts in $3, by shared names. */
const RELATED_NAMES = `
  WITH RECURSIVE reached (id) AS (
    SELECT fact.id FROM unnest($2::text[]) AS name, LATERAL ${mentioning('name')} fact
    UNION SELECT unnest($3::text[]) COLLATE "C"
    UNION SELECT other.id FROM reached, LATERAL ${withId('unnest(names) AS name', 'reached.id')} own, LATERAL ${mentioning('own.name')} other
  )
  SELECT name FROM reached, LATERAL ${withId('unnest(names) AS name', 'reached.id')} own
  UNION SELECT unnest($2::text[]) COLLATE "C" ORDER BY name`;

/** The names are locked and not the rows, since a name may have no row yet. */
const LOCK_RELATED_NAMES = `
  SELECT name FROM (${RELATED_NAMES}) sorted, LATERAL pg_advisory_xact_lock(hashtextextended('product ' || $1 || name, 0))`;

const HOLDINGS = `
  SELECT fact, NULL::json AS record FROM (
    SELECT fact.id FROM unnest($2::text[]) AS name, LATERAL ${mentioning('name')} fact UNION SELECT unnest($3::text[]) COLLATE "C"
  ) found, LATERAL ${withId('fact', 'found.id')} own
  UNION ALL SELECT NULL, record FROM unnest($2::text[]) AS name,
    LATERAL (SELECT record FROM product WHERE id = name COLLATE "C" AND ${isAt('$1')} OFFSET 0) product`;

// The expression and the condition are those of the index `line_fact_party_idx`.
const OF_PARTY = `
  SELECT id, provider FROM line_fact
  WHERE jsonb_path_query_array(fact::jsonb, '$.mentions.parties.list.id') ? $1 AND id !~ '^(order|inventory):'`;

const SAVE = `
  WITH facts AS (
    INSERT INTO line_fact (id, provider, names, fact)
    SELECT id, $1, names, fact FROM json_to_recordset($2::json) AS given (id text, names text[], fact json)
    ON CONFLICT (id, provider) DO UPDATE SET names = excluded.names, fact = excluded.fact
  ), products AS (
    INSERT INTO product (id, provider, status, parent_id, start_date, keys, terms, other_ids, record, document)
    SELECT id, $1, document->>'status', document->>'parentId', (document->>'startDate')::timestamptz, keys, array_to_tsvector(terms), other_ids, record, document
    FROM json_to_recordset($3::json) AS given (id text, keys text[], terms text[], other_ids text[], record json, document jsonb)
    ON CONFLICT (id, provider) DO UPDATE SET status = excluded.status, parent_id = excluded.parent_id, start_date = excluded.start_date,
      keys = excluded.keys, terms = excluded.terms, other_ids = excluded.other_ids, record = excluded.record, document = excluded.document
  ), sites AS (
    INSERT INTO line_site (site, provider, product_id)
    SELECT site, $1, "productId" FROM json_to_recordset($4::json) AS given (site text, "productId" text) ON CONFLICT DO NOTHING
  )
  INSERT INTO line_event (subject, id, type, provider, state, summary, field_path, resource)
  SELECT subject, id, type, $1, state, summary, "fieldPath", resource
  FROM json_to_recordset($5::json) AS given (subject text, id text, type text, state text, summary text, "fieldPath" text, resource json)`;

const DELETE = `
  WITH facts AS (DELETE FROM line_fact WHERE id = ANY($2) AND provider = $1),
    products AS (DELETE FROM product WHERE id = ANY($3) AND ${isAt('$1')})
  DELETE FROM line_site WHERE site = ANY($4) AND provider = $1 AND (site, product_id) IN (SELECT * FROM unnest($4::text[], $5::text[]))`;

/** Reads and writes the facts of lines, together with all that is made from them. */
@Injectable()
export class LineRepository {
  /** The facts that the leads give, all facts that are tied to those by names, and their products. */
  async find(db: Queryable, provider: string, leads: Leads): Promise<Holdings> {
    return this.holdings(db, provider, await this.names(db, RELATED_NAMES, provider, leads), leads);
  }

  /**
   * As `find`, but first locks every name in one sorted step, which keeps two writers from deadlocking. If another
   * writer has tied further names to these in the meantime, it locks those too. Only that second step can deadlock,
   * and Postgres then ends one of the two transactions.
   */
  async lock(transaction: Transaction, provider: string, leads: Leads): Promise<Holdings> {
    for (;;) {
      const names = await this.lockNames(transaction, provider, leads);
      const holdings = await this.holdings(transaction, provider, names, leads);
      const locked = new Set(names);
      if (holdings.facts.every((fact) => namesIn(fact).every((name) => locked.has(name)))) return holdings;
    }
  }

  /** The imports and corrections that name a party with this id. The facts of orders are found through the orders. */
  findFactsOfParty(db: Queryable, partyId: string): Promise<{ id: string; provider: string }[]> {
    return db.query(OF_PARTY, [partyId]);
  }

  /** Keeps every writer off the lines that the leads give, without reading them. */
  lockNames(transaction: Transaction, provider: string, leads: Leads): Promise<string[]> {
    return this.names(transaction, LOCK_RELATED_NAMES, provider, leads);
  }

  async write(
    transaction: Transaction,
    provider: string,
    { facts, products, sites, events }: LineChanges,
  ): Promise<void> {
    const ids = (rows: readonly { id: string }[]): string[] => rows.map(({ id }) => id);
    if (facts.deleted.length + products.deleted.length + sites.deleted.length > 0) {
      const [keys, roots] = [sites.deleted.map(({ site }) => site), sites.deleted.map(({ productId }) => productId)];
      await transaction.query(DELETE, [provider, ids(facts.deleted), ids(products.deleted), keys, roots]);
    }
    const rows = [
      facts.saved.map((fact) => ({ id: fact.id, names: namesIn(fact), fact })),
      products.saved.map((record) => ({
        id: record.id,
        other_ids: unlessEmpty(record.aliases),
        record,
        document: documentOf(provider, record),
        ...findableBy(record),
      })),
      sites.saved,
      events.map((event) => ({
        id: newId(),
        subject: eventSubject(provider, event.resource.id),
        state: event.resource.status,
        ...event,
      })),
    ];
    if (rows.some((list) => list.length > 0)) await transaction.prepared(SAVE, [provider, ...rows.map(storableJson)]);
  }

  private async names(
    db: Queryable,
    statement: string,
    provider: string,
    { names, factIds = [] }: Leads,
  ): Promise<string[]> {
    return (await db.query<{ name: string }>(statement, [provider, names, factIds])).map(({ name }) => name);
  }

  private async holdings(
    db: Queryable,
    provider: string,
    names: readonly string[],
    { factIds = [] }: Leads,
  ): Promise<Holdings> {
    type Row = { fact: Fact | null; record: InstalledProduct | null };
    const rows = await db.query<Row>(HOLDINGS, [provider, names, factIds]);
    return { facts: rows.flatMap(({ fact }) => fact ?? []), products: rows.flatMap(({ record }) => record ?? []) };
  }
}
