import { meantParameter, type Leaf } from '#input';
import type { Locale } from '#model';
import { InvalidParameter, quoted, shortened } from './invalid-parameter.js';

export type Attribute = Leaf;

/** The configured providers. A filter's value is normalised for each provider's locale, to match what was stored. */
export type Accounts = readonly { id: string; dialect: Locale }[];

/** Adds a value to the statement's parameters and returns its placeholder. */
export type Bind = (value: unknown) => string;

/** Everything here is our own SQL and is trusted. Paths are dotted and pass through lists. */
interface Definition {
  /** A jsonb expression: the resource as we return it. */
  document: string;
  /** A unique column. It ends every sort, so that pages neither overlap nor skip. */
  tiebreak: string;
  /** The default order, in the syntax of the `sort` parameter. */
  defaultSort?: string;
  /** A path that ends in `.*` admits every path below it. */
  paths: Readonly<Record<string, Attribute>>;
  /** Columns to query instead of the document, by path. `nullable` makes nulls sort last in a descending sort too. */
  columns?: Readonly<Record<string, string | { sql: string; nullable: true }>>;
  /** A text[] expression with a GIN index, which holds `prefix + value` for each value at these paths. */
  keys?: { column: string; paths: Readonly<Record<string, string>> };
  /** Filters that are not attributes, such as a search. */
  extra?: Readonly<Record<string, (value: string, bind: Bind) => string>>;
}

export interface Field extends Attribute {
  path: string;
  column?: { sql: string; nullable: boolean };
  key?: { column: string; prefix: string };
}

export interface Resource extends Pick<Definition, 'document' | 'tiebreak' | 'defaultSort'> {
  fields: ReadonlyMap<string, Field>;
  /** The attributes of the `.*` paths, keyed by their prefix including its final dot. */
  open: ReadonlyMap<string, Attribute>;
  /** The names that `fields` may select: every path, and every parent of a path. */
  selectable: ReadonlySet<string>;
  extra: ReadonlyMap<string, (value: string, bind: Bind) => string>;
}

const MAX_DEPTH = 32;

function withAncestors(path: string): string[] {
  return path.split('.').map((_, index, names) => names.slice(0, index + 1).join('.'));
}

export function defineResource({ paths, columns = {}, keys, extra = {}, ...rest }: Definition): Resource {
  const stray = Object.keys({ ...columns, ...keys?.paths }).filter((path) => !Object.hasOwn(paths, path));
  if (stray.length > 0) throw new Error(`Columns and keys need an entry in paths: ${stray.join(', ')}`);

  const fields = new Map<string, Field>();
  const open = new Map<string, Attribute>();
  for (const [path, attribute] of Object.entries(paths)) {
    if (path.endsWith('.*')) {
      open.set(path.slice(0, -1), attribute);
      continue;
    }
    const [column, prefix] = [columns[path], keys?.paths[path]];
    fields.set(path, {
      ...attribute,
      path,
      column: typeof column === 'string' ? { sql: column, nullable: false } : column,
      key: keys && prefix !== undefined ? { column: keys.column, prefix } : undefined,
    });
  }
  const selectable = new Set(Object.keys(paths).flatMap((path) => withAncestors(path.replace(/\.\*$/, ''))));
  return { ...rest, fields, open, selectable, extra: new Map(Object.entries(extra)) };
}

export function findField(resource: Resource, path: string): Field | undefined {
  const declared = resource.fields.get(path);
  if (declared) return declared;
  const names = path.split('.');
  if (names.length > MAX_DEPTH || names.includes('')) return undefined;
  const [prefix = '', open] = [...resource.open].find(([start]) => path.startsWith(start)) ?? [];
  const attribute = open?.repeats === undefined ? open : findField(resource, open.repeats + path.slice(prefix.length));
  return attribute && { ...attribute, path, column: undefined, key: undefined };
}

export function unknownName(
  kind: 'filter' | 'sort key' | 'field',
  name: string,
  known: Iterable<string>,
): InvalidParameter {
  const hint = meantParameter(name, [...known]) ?? { text: ' Name an attribute of the resource by its dotted path.' };
  return new InvalidParameter('unknownName', `There is no ${kind} ${quoted(name)}.${hint.text}`, {
    value: shortened(name),
    ...hint.params,
  });
}
