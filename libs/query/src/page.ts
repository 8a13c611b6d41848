import { InvalidInput, type JsonObject } from '#model';
import { parseQuery, type ParsedQuery } from './parse-query.js';
import type { Accounts, Resource } from './resource.js';

export interface Total {
  total: number;
  /** There are more than `total`. */
  isCapped?: boolean;
}

export interface Page<T = JsonObject> extends Total {
  rows: T[];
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
  /** The attributes that `present` reads, whatever `fields` asks for. */
  needs?: readonly string[];
  /** Quicker statements, for the queries that the table has them for. */
  page?: (parsed: ParsedQuery) => Statement | undefined;
  count?: (parsed: ParsedQuery) => Statement | undefined;
}

/** So few matches are quicker found and sorted than looked for in the order of the sort. */
const FEW = 10_000;
const MAX_PAGE_MB = 30;

export async function fetchPage(source: Source, listing: Listing, query: Readonly<JsonObject>): Promise<Page> {
  const { resource, accounts, from } = listing;
  const parsed = parseQuery(resource, query, accounts);
  const { where, orderBy, limit, offset, cap, parameters, filtered, doubts, select, attributes } = parsed;
  const matches = `${from} WHERE ${where}`;
  const firsts =
    cap === undefined ? undefined : `(SELECT * FROM ${matches} ORDER BY ${orderBy} LIMIT ${cap + 1}) AS found`;
  const count = async (): Promise<Total> => {
    const quick = listing.count?.(parsed);
    const counting: Statement = quick ?? [`SELECT count(*) AS total FROM ${firsts ?? matches}`, parameters];
    const [row] = await source.query<{ total: string | null }>(...counting);
    return totalOf(Number(row?.total ?? 0), quick ? undefined : cap);
  };

  // Postgres expects a rare key to be common, and to come early. It would read the whole table in the order of the
  // sort to find one customer's five orders, so it is made to use the filter's index when the count says they are few.
  // Having to plan for the thousand rows of `firsts` does as much.
  const isIndexed = filtered.some((path) => hasOwnIndex(resource, path));
  const counted = isIndexed && !firsts ? await count() : undefined;
  const found = counted && counted.total <= FEW ? `(SELECT * FROM ${matches} OFFSET 0) AS found` : (firsts ?? matches);
  const paging: Statement = listing.page?.(parsed) ?? [
    `SELECT ${resource.document} AS document FROM ${found} ORDER BY ${orderBy} LIMIT ${limit} OFFSET ${offset}`,
    parameters,
  ];
  const page = await readDocuments(source, paging, attributes && [...attributes, ...(listing.needs ?? [])]);
  const rows = page.map((document) => select({ ...listing.present(document) }));
  // A page that is not full is the last, and so gives the count for nothing.
  const isLast = rows.length < limit && (rows.length > 0 || offset === 0);
  const all = isLast ? { total: offset + rows.length } : (counted ?? (await count()));
  if (all.total === 0 && doubts.length > 0) throw new InvalidInput(doubts);
  return { rows, ...all };
}

/** Postgres cuts each document down to `attributes`, and withholds what is past the limit, so that neither takes our memory. */
async function readDocuments(source: Source, [page, parameters]: Statement, attributes?: string[]): Promise<never[]> {
  const wanted = attributes
    ? `(SELECT jsonb_object_agg(key, value) FROM jsonb_each(document::jsonb) WHERE key = ANY($${parameters.length + 1}))`
    : 'document';
  const rows = await source.query<{ json: string | null }>(
    `SELECT CASE WHEN sum(octet_length(json)) OVER (ROWS UNBOUNDED PRECEDING) <= ${MAX_PAGE_MB * 1e6} THEN json END AS json
     FROM (SELECT ${wanted}::text AS json FROM (${page}) AS page OFFSET 0) AS texts`,
    attributes ? [...parameters, attributes] : parameters,
  );
  const fitting = rows.flatMap(({ json }) => json ?? []);
  if (fitting.length === rows.length) return fitting.map((json) => JSON.parse(json) as never);
  const message = `This page would be over ${MAX_PAGE_MB} MB. Ask for ${fitting.length} at most, or for fewer fields.`;
  throw new InvalidInput([{ path: '/limit', code: 'outOfRange', params: { limit: fitting.length }, message }]);
}

/** Of a count that stopped one past `cap`. */
export function totalOf(counted: number, cap: number | undefined): Total {
  return cap !== undefined && counted > cap ? { total: cap, isCapped: true } : { total: counted };
}

function hasOwnIndex({ fields, extra }: Resource, path: string): boolean {
  const field = fields.get(path);
  return extra.has(path) || field?.key !== undefined || field?.column?.nullable === true;
}

/** Applies `fields` to a single resource, the only parameter that it takes. */
export function selectFields(resource: Resource, query: Readonly<JsonObject>, document: object): JsonObject {
  return parseQuery(resource, { fields: query.fields }).select({ ...document });
}
