import type { JsonObject } from '#model';
import { parseQuery, type ParsedQuery } from './parse-query.js';
import type { Resource } from './resource.js';

export interface Page<T = JsonObject> {
  rows: T[];
  total: number;
}

interface Source {
  query<Row>(text: string, parameters: readonly unknown[]): Promise<Row[]>;
}

export type Statement = [text: string, parameters: readonly unknown[]];

interface Listing {
  resource: Resource;
  /** A table, or a subquery with a name. */
  from: string;
  /** Finishes a stored document, before `fields` is applied. */
  present(document: never): object;
  /** Quicker statements, for the queries that the table has them for. */
  page?: (parsed: ParsedQuery) => Statement | undefined;
  count?: (parsed: ParsedQuery) => Statement | undefined;
}

export async function fetchPage(source: Source, listing: Listing, query: Readonly<JsonObject>): Promise<Page> {
  const { resource, from } = listing;
  const parsed = parseQuery(resource, query);
  const { where, orderBy, limit, offset, parameters, select } = parsed;
  const paging: Statement = listing.page?.(parsed) ?? [
    `SELECT ${resource.document} AS document FROM ${from} WHERE ${where} ORDER BY ${orderBy} LIMIT ${limit} OFFSET ${offset}`,
    parameters,
  ];
  const found = await source.query<{ document: never }>(...paging);
  const rows = found.map(({ document }) => select({ ...listing.present(document) }));
  // A page that is not full is the last, and so gives the count for nothing.
  if (rows.length < limit && (rows.length > 0 || offset === 0)) return { rows, total: offset + rows.length };
  const counting: Statement = listing.count?.(parsed) ?? [
    `SELECT count(*) AS total FROM ${from} WHERE ${where}`,
    parameters,
  ];
  const [counted] = await source.query<{ total: string | null }>(...counting);
  return { rows, total: Number(counted?.total ?? 0) };
}

/** Applies `fields` to a single resource, the only parameter that it takes. */
export function selectFields(resource: Resource, query: Readonly<JsonObject>, document: object): JsonObject {
  return parseQuery(resource, { fields: query.fields }).select({ ...document });
}
