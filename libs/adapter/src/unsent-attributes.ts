import { isObject, pointerTo, type TaskKind, type Warning } from '#model';
import type { Dialect } from './contract/dialect.js';
import { treeOf, type Tree } from './path-tree.js';

/** These get no `notSent` warning here: the gateway itself uses them, or the adapter's own rules check them. */
const NEVER_WARNED = [
  'provider',
  'orderType',
  'externalId',
  'requestedStartDate',
  'productOrderRelationship',
  'providerOptions',
  'productOrder',
  'kind',
  'requiredActionId',
  'productOrderItem.product.place.country',
  'productOrderItem.product.productOffering',
];

const trees = new WeakMap<readonly string[], Tree>();

/** A warning for each attribute that the dialect's `carries` table does not name. */
export function unsentAttributeWarnings(dialect: Dialect, what: 'order' | TaskKind, content: object): Warning[] {
  const paths = dialect.carries[what] ?? NEVER_WARNED;
  let tree = trees.get(paths);
  if (!tree) trees.set(paths, (tree = treeOf([...paths, ...NEVER_WARNED])));
  const found: string[] = [];
  walk(content, tree, '', found);
  return found.map((path) => ({
    path,
    code: 'notSent',
    params: { providerName: dialect.title },
    message: `${dialect.title} has no place for this, so it is kept but not sent.`,
  }));
}

function walk(value: unknown, tree: Tree, path: string, found: string[]): void {
  if (Array.isArray(value)) value.forEach((entry, index) => walk(entry, tree, `${path}/${index}`, found));
  if (!isObject(value)) return;
  for (const name of Object.keys(value)) {
    const below = tree.get(name);
    if (below === true || value[name] === undefined || name.startsWith('@')) continue;
    if (below) walk(value[name], below, pointerTo(path, name), found);
    else found.push(pointerTo(path, name));
  }
}
