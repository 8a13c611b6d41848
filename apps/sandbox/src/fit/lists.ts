import type { Reply } from '../kit/index.js';
import { refuse } from './errors.js';
import type { Resource, Seller } from './model.js';

const DEFAULT_LIMIT = 100;
const LARGEST_LIMIT = 1_000;
const NOT_FILTERS = ['offset', 'limit', 'fields'];
const ALWAYS_SHOWN = ['@type', 'id', 'href'];

export interface Row {
  receivedAt: number;
  resource: Resource<string>;
}

/** One of the API's three resources. */
export interface Collection {
  get(id: string): Row | undefined;
  /** Oldest first: all rows, or those with the buyer's reference. */
  rows(reference: string | null): Row[];
}

function has(value: unknown, path: string[], wanted: string): boolean {
  if (Array.isArray(value)) return value.some((each) => has(each, path, wanted));
  const [field, ...rest] = path;
  if (typeof value !== 'object' || value === null) return field === undefined && String(value) === wanted;
  return field !== undefined && has(Reflect.get(value, field), rest, wanted);
}

function wholeNumber(query: URLSearchParams, name: string, fallback: number): number {
  const value = query.get(name) ?? String(fallback);
  return /^\d+$/.test(value) ? Number(value) : refuse('invalidQuery', `${name} must be a whole number`);
}

export function select(resource: Resource<string>, query: URLSearchParams): object {
  const fields = query.get('fields')?.split(',').concat(ALWAYS_SHOWN);
  return fields ? Object.fromEntries(Object.entries(resource).filter(([name]) => fields.includes(name))) : resource;
}

export function list(seller: Seller, collection: Collection, query: URLSearchParams): Reply {
  const offset = wholeNumber(query, 'offset', 0);
  const limit = Math.min(wholeNumber(query, 'limit', DEFAULT_LIMIT), LARGEST_LIMIT);
  const filters = new URLSearchParams(seller.ignoresFilter ? [] : [...query]);
  for (const name of NOT_FILTERS) filters.delete(name);
  const conditions = [...filters].map(([path, wanted]) => ({ path: path.split('.'), wanted }));

  const found = collection
    .rows(filters.get('externalId.id'))
    .filter((row) => seller.listed(row) && conditions.every(({ path, wanted }) => has(row.resource, path, wanted)));
  const page = found.slice(offset, offset + limit).map(({ resource }) => select(resource, query));
  return {
    status: 200,
    headers: { 'x-total-count': String(found.length), 'x-result-count': String(page.length) },
    body: page,
  };
}
