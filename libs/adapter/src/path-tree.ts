/** `true` where everything below is covered. */
export type Tree = Map<string, Tree | true>;

/** Of dotted paths without list indexes. */
export function treeOf(paths: readonly string[]): Tree {
  const root: Tree = new Map();
  for (const path of paths) {
    let node: Tree | true = root;
    for (const [index, name] of path.split('.').entries()) {
      if (node === true) break;
      const last = index === path.split('.').length - 1;
      const child: Tree | true = last ? true : (node.get(name) ?? new Map());
      node.set(name, child);
      node = child;
    }
  }
  return root;
}
