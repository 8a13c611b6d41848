import type { Shape } from './fields.js';
import { rulesOf } from './rules.js';
import { didYouMean, meantName } from './suggestions.js';

/** What an unknown attribute was probably meant to be. */
export interface Meant {
  name: string;
  hint: string;
}

/** How far below its object a misplaced attribute is looked for: from an order to its items' products. */
const MAX_DEPTH = 2;

/** `shapes` are those of the attribute's object and of each that holds it, innermost first. */
export function meantAttribute(said: string, [shape, ...above]: readonly Shape[]): Meant | undefined {
  if (!shape) return undefined;
  const elsewhere = [
    ...pathsBelow(shape).map((path) => ({ name: path.split('.').at(-1) ?? '', where: `Did you mean "${path}"?` })),
    ...above.flatMap((outer, index) =>
      namesIn(outer).map((name) => ({
        name,
        where: `"${name}" belongs ${index === above.length - 1 ? 'at the top of the body' : 'further up'}.`,
      })),
    ),
  ];
  const here = meantName(said, namesIn(shape));
  // The very name in another place says more than a like one in this.
  const isMisplaced = here?.toLowerCase() !== said.toLowerCase() && elsewhere.some(({ name }) => name === said);
  if (here !== undefined && !isMisplaced) return { name: here, hint: didYouMean(here) };
  const name = meantName(
    said,
    elsewhere.map((each) => each.name),
  );
  const found = elsewhere.find((each) => each.name === name);
  return found && { name: found.name, hint: ` ${found.where}` };
}

const namesIn = (shape: Shape): string[] => [...rulesOf(shape).byName.keys()];

/** Only items and products are looked into, the shallowest first: every small object has an `id` and a `name`. */
function pathsBelow(shape: Shape, depth = 1): string[] {
  const inner = ['product', 'productOrderItem'].flatMap((name) => {
    const below = rulesOf(shape).byName.get(name)?.shape?.();
    return below && below !== shape ? { name, below } : [];
  });
  return [
    ...inner.flatMap(({ name, below }) => namesIn(below).map((path) => `${name}.${path}`)),
    ...(depth < MAX_DEPTH ? inner : []).flatMap(({ name, below }) =>
      pathsBelow(below, depth + 1).map((path) => `${name}.${path}`),
    ),
  ];
}
