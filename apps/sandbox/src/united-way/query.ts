import type { Reply } from '../kit/index.js';
import { refuse } from './errors.js';

const PAGE_SIZE = 100;
const NOT_FILTERS = ['fields', 'offset', 'limit', 'sort'];

const OPERATORS = {
  eq: (order: number) => order === 0,
  ne: (order: number) => order !== 0,
  gt: (order: number) => order > 0,
  gte: (order: number) => order >= 0,
  lt: (order: number) => order < 0,
  lte: (order: number) => order <= 0,
};

type Operator = keyof typeof OPERATORS;

/** Longest first, so that `>=` is not read as `>`. */
const SIGNS: [string, Operator][] = [
  ...(Object.keys(OPERATORS) as Operator[]).map((name): [string, Operator] => [`.${name}=`, name]),
  ['<>', 'ne'],
  ['>=', 'gte'],
  ['<=', 'lte'],
  ['>', 'gt'],
  ['<', 'lt'],
  ['=', 'eq'],
];

export interface Filter {
  path: string;
  operator: Operator;
  value: string;
}

/** Reads `orderDate.gt=2027-01-01`, `orderDate>2027-01-01` or `eventType = ProductOrderCreateEvent`. */
export function readFilter(expression: string): Filter | undefined {
  const [, path, rest = ''] = /^\s*([\w.@]+?)\s*((?:\.(?:eq|ne|gte?|lte?)=|[<>=]).*)$/s.exec(expression) ?? [];
  const [sign = '', operator] = SIGNS.find(([each]) => rest.startsWith(each)) ?? [];
  return path && operator ? { path, operator, value: rest.slice(sign.length).trim() } : undefined;
}

/** `attributes` maps each name that may be filtered on to its path in the resource. */
export function readFilters(query: URLSearchParams, attributes: ReadonlyMap<string, string>): Filter[] {
  return [...query]
    .filter(([name]) => !NOT_FILTERS.includes(name))
    .map(([name, value]) => {
      // `a>b` has no equals sign, so it arrives as a name with no value.
      const filter = readFilter(value === '' && /[<>]./.test(name) ? name : `${name}=${value}`);
      const path = attributes.get(filter?.path ?? '');
      if (!filter || !path) refuse('invalidQuery', `[${name}] is not among ${[...attributes.keys()].join(', ')}`);
      if (isDate(path) && Number.isNaN(Date.parse(filter.value))) refuse('invalidQuery', `[${name}] needs a date`);
      return { ...filter, path };
    });
}

export function matches(resource: unknown, filters: readonly Filter[]): boolean {
  return filters.every(({ path, operator, value }) => {
    const wanted = operator === 'eq' ? [value, ...value.split(',').map((each) => each.trim())] : [value];
    return valuesAt(resource, path.split('.')).some((actual) =>
      wanted.some((each) => OPERATORS[operator](compare(path, actual, each))),
    );
  });
}

/** Sorts, pages and trims the rows that matched. */
export function page<Row>(
  rows: Row[],
  query: URLSearchParams,
  show: { stored: (row: Row) => unknown; view: (row: Row) => Record<string, unknown> },
): Reply {
  const offset = count(query, 'offset') ?? 0;
  const limit = Math.min(count(query, 'limit') ?? PAGE_SIZE, PAGE_SIZE);
  // The sort is stable, so sorting by the last key first leaves the first key in charge.
  for (const key of query.get('sort')?.split(',').reverse() ?? []) {
    const path = key.replace(/^[-+ ]/, '');
    const valueOf = (row: Row): string => valuesAt(show.stored(row), path.split('.'))[0] ?? '';
    rows.sort((a, b) => compare(path, valueOf(a), valueOf(b)) * (key.startsWith('-') ? -1 : 1));
  }
  const body = rows.slice(offset, offset + limit).map((row) => selectFields(show.view(row), query));
  return {
    status: 200,
    body,
    headers: { 'x-total-count': String(rows.length), 'x-result-count': String(body.length) },
  };
}

export function selectFields(view: Record<string, unknown>, query: URLSearchParams): Record<string, unknown> {
  const fields = query.get('fields')?.split(',');
  if (!fields) return view;
  const kept = ['id', 'href', ...fields.map((field) => field.trim().split('.')[0])];
  return Object.fromEntries(Object.entries(view).filter(([name]) => kept.includes(name)));
}

function count(query: URLSearchParams, name: string): number | undefined {
  const value = query.get(name);
  if (value === null) return undefined;
  return /^\d+$/.test(value) ? Number(value) : refuse('invalidQuery', `[${name}] must be a whole number`);
}

function isDate(path: string): boolean {
  return path.endsWith('Date');
}

function compare(path: string, a: string, b: string): number {
  if (isDate(path)) return Date.parse(a) - Date.parse(b);
  const [left, right] = path.endsWith('state') ? [a.toLowerCase(), b.toLowerCase()] : [a, b];
  return Number(left > right) - Number(left < right);
}

function valuesAt(value: unknown, path: string[]): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => valuesAt(each, path));
  const [name, ...rest] = path;
  if (name === undefined) return typeof value === 'string' ? [value] : [];
  return typeof value === 'object' && value !== null ? valuesAt((value as Record<string, unknown>)[name], rest) : [];
}
