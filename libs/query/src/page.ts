import { InvalidInput, type JsonObject } from '#model';
import { parseQuery, type ParsedQuery } from './parse-query.js';
import type { Accounts, Resource } from './resource.js';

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
  accounts: Accounts;
  /** A table, or a subquery with a name. */
  from: string;
  /** Finishes a stored document, before `fields` is applied. */
  present(document: never): object;
  /** Quicker statements, for the queries that the table has them for. */
  page?: (parsed: ParsedQuery) => Statement | undefined;
  count?: (parsed: ParsedQuery) => Statement | undefined;
}

/** So few matches are quicker found and sorted than looked for in the order of the sort. */
const FEW = 10_000;

export async function fetchPage(source: Source, listing: Listing, query: Readonly<JsonObject>): Promise<Page> {
  const { resource, accounts, from } = listing;
  const parsed = parseQuery(resource, query, accounts);
  const { where, orderBy, limit, offset, parameters, filtered, doubts, select } = parsed;
  const matches = `${from} WHERE ${where}`;
  const count = async (): Promise<number> => {
    const counting: Statement = listing.count?.(parsed) ?? [`SELECT count(*) AS total FROM ${matches}`, parameters];
    return Number((await source.query<{ total: string | null }>(...counting))[0]?.total ?? 0);
  };

  // Postgres expects a rare key to be common, and to come early. It would read the whole table in the order of the
  // sort to find one customer's five orders, so it is made to use the filter's index when the count says they are few.
  const total = filtered.some((path) => hasOwnIndex(resource, path)) ? await count() : undefined;
  const found = total !== undefined && total <= FEW ? `(SELECT * FROM ${matches} OFFSET 0) AS found` : matches;
  const paging: Statement = listing.page?.(parsed) ?? [
    `SELECT ${resource.document} AS document FROM ${found} ORDER BY ${orderBy} LIMIT ${limit} OFFSET ${offset}`,
    parameters,
  ];
  const page = await source.query<{ document: never }>(...paging);
  const rows = page.map(({ document }) => select({ ...listing.present(document) }));
  // A page that is not full is the last, and so gives the count for nothing.
  const isLast = rows.length < limit && (rows.length > 0 || offset === 0);
  const all = isLast ? offset + rows.length : (total ?? (await count()));
  if (all === 0 && doubts.length > 0) throw new InvalidInput(doubts);
  return { rows, total: all };
}

function hasOwnIndex({ fields, extra }: Resource, path: string): boolean {
  const field = fields.get(path);
  return extra.has(path) || field?.key !== undefined || field?.column?.nullable === true;
}

/** Applies `fields` to a single resource, the only parameter that it takes. */
export function selectFields(resource: Resource, query: Readonly<JsonObject>, document: object): JsonObject {
  return parseQuery(resource, { fields: query.fields }).select({ ...document });
}
