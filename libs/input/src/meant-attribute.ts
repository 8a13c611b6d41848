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

/** These are looked for elsewhere under their other names too. */
const OFTEN_MISPLACED = ['place', 'relatedParty', 'productOffering', 'productCharacteristic'];
/** That another object has one of these says nothing. */
const TOO_COMMON = ['id', 'href', 'name', 'description', 'state', 'status', 'orderDate'];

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
  const misplaced = TOO_COMMON.includes(said) ? undefined : elsewhere.find(({ name }) => name === said);
  // The very name in another place says more than a like one in this.
  if (here !== undefined && (!misplaced || here.toLowerCase() === said.toLowerCase()))
    return { name: here, hint: didYouMean(here) };
  const renamed = meantName(said, OFTEN_MISPLACED);
  const found = misplaced ?? elsewhere.find(({ name }) => name === renamed);
  return found && { name: found.name, hint: ` ${found.where}` };
}

const namesIn = (shape: Shape): string[] => [...rulesOf(shape).byName.keys()];

/** Only items and products are looked into, the shallowest first. */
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
