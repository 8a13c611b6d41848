import { generalPath, isObject, type JsonObject } from '#model';
import { treeOf, type Tree } from './path-tree.js';
import { isGiven, object, text, wordTable } from './read.js';

/** Whether a reader can do anything with the value at this path. */
export type ValueTest = (value: unknown, path: string) => boolean;

/** Dotted paths without list indexes. A path covers all below it, so end each at a plain value. */
export interface KnownAttributes {
  paths: readonly string[];
  /** Known only with a value that passes, so that a date that is none, or an unlisted word, is kept too. */
  tested?: Readonly<Record<string, ValueTest>>;
}

const trees = new WeakMap<KnownAttributes, Tree>();
/** These say what a thing is and where it lives, which the adapter knows already. */
const NEVER_UNMAPPED = ['@type', '@baseType', '@schemaLocation', '@referredType', 'href'];

/**
 * Every attribute of `value` that is not `known`, by its path, for a report's `unmapped`. An entry of a list is named
 * by its id, name or role, or else its place: `orderItem[2].product.colour`. `prefix` goes before each path.
 */
export function unmappedIn(value: unknown, known: KnownAttributes, prefix = ''): JsonObject | undefined {
  const found = unmappedPaths(value, known, prefix);
  return found.size > 0 ? Object.fromEntries(found) : undefined;
}

/** The same, for an adapter that goes on to judge what was found. */
export function unmappedPaths(value: unknown, known: KnownAttributes, prefix: string): Map<string, unknown> {
  const { paths, tested = {} } = known;
  let tree = trees.get(known);
  if (!tree)
    trees.set(known, (tree = treeOf([...paths.filter((path) => !Object.hasOwn(tested, path)), ...parentsOf(tested)])));
  const found = new Map<string, unknown>();
  walk(value, tree, prefix, found);
  for (const [path, each] of found) {
    const general = known.tested ? generalPath(path.slice(prefix ? prefix.length + 1 : 0)) : '';
    if (each === '' || (Object.hasOwn(tested, general) && tested[general]?.(each, path))) found.delete(path);
  }
  return found;
}

/** Paths that no attribute has, which lead the walk down to each tested value. */
function parentsOf(tested: object): string[] {
  return Object.keys(tested).map((path) => path.replace(/[^.]+$/, '*'));
}

function walk(value: unknown, tree: Tree, path: string, found: Map<string, unknown>): void {
  if (Array.isArray(value)) {
    const taken = new Set<string>();
    value.forEach((entry, index) => {
      const { id, name, role } = object(entry);
      const said = text(id ?? name ?? role)
        ?.replace(/[[\]]/g, '')
        .slice(0, 60);
      const label = said === undefined || taken.has(said) ? `#${index}` : said;
      taken.add(label);
      walk(entry, tree, `${path}[${label}]`, found);
    });
  } else if (!isObject(value)) {
    // A plain value where the adapter expects an object.
    if (path && isGiven(value) && value !== '') found.set(path, value);
  } else {
    for (const name of Object.keys(value)) {
      const [each, below] = [value[name], tree.get(name)];
      const isEmpty = !isGiven(each) || (Array.isArray(each) && each.length === 0);
      if (below === true || isEmpty || (!below && NEVER_UNMAPPED.includes(name))) continue;
      const at = path ? `${path}.${name}` : name;
      if (below) walk(each, below, at, found);
      else found.set(at, each);
    }
  }
}

/**
 * Looks a state up as `wordTable` does. An unlisted sub-state, such as `inProgress.scheduled`, is read by its first
 * part and has `isUnlisted` set: put it in the report's `unmapped`.
 */
export function stateTable<T>(
  table: Readonly<Record<string, T>>,
): (value: unknown) => { state: T; isUnlisted: boolean } | undefined {
  const find = wordTable(table);
  return (value) => {
    const listed = find(value);
    const state = listed ?? find(text(value)?.split('.')[0]?.trim());
    return state === undefined ? undefined : { state, isUnlisted: listed === undefined };
  };
}
