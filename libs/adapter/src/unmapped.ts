import { isObject, type JsonObject } from '#model';
import { treeOf, type Tree } from './path-tree.js';
import { isGiven, object, text, wordTable } from './read.js';

const trees = new WeakMap<readonly string[], Tree>();
/** These say what a thing is and where it lives, which the adapter knows already. */
const NEVER_UNMAPPED = ['@type', '@baseType', '@schemaLocation', '@referredType', 'href'];

/**
 * Every attribute of `value` that `known` does not name, by its path, for a report's `unmapped`. `known` has dotted
 * paths without list indexes, and a path covers all below it, so end each at a plain value. An entry of a list is named
 * by its id, name or role, or else its place: `orderItem[2].product.colour`. `prefix` goes before each path.
 */
export function unmappedIn(value: unknown, known: readonly string[], prefix = ''): JsonObject | undefined {
  let tree = trees.get(known);
  if (!tree) trees.set(known, (tree = treeOf(known)));
  const found = new Map<string, unknown>();
  walk(value, tree, prefix, found);
  return found.size > 0 ? Object.fromEntries(found) : undefined;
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
    for (const [name, each] of Object.entries(value)) {
      const below = tree.get(name);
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
