import type { Shape } from './fields.js';
import { rulesOf } from './rules.js';
import { didYouMean, meantName, type Hint } from './suggestions.js';

/** How many levels down to look for a misplaced attribute. Two reach from an order to its items' products. */
const MAX_DEPTH = 2;

/** These are recognised in the wrong place even under a synonym, as `address` is for `place`. */
const OFTEN_MISPLACED = ['place', 'relatedParty', 'productOffering', 'productCharacteristic'];
/** Many objects have attributes with these names, so a match in another object is no sign of a misplaced attribute. */
const TOO_COMMON = ['id', 'href', 'name', 'description', 'state', 'status', 'orderDate'];

/**
 * A hint at what an unknown attribute was meant to be. Its `suggestion` is a name, or a dotted path if the attribute
 * belongs further down. The shapes are those of the attribute's object and of each object around it, innermost first.
 */
export function meantAttribute(said: string, [shape, ...above]: readonly Shape[]): Hint | undefined {
  if (!shape) return undefined;
  const elsewhere = [
    ...pathsBelow(shape).map((path) => ({ name: path.split('.').at(-1) ?? '', hint: suggesting(path) })),
    ...above.flatMap((outer, index) =>
      namesIn(outer).map((name) => ({ name, hint: belongsAbove(name, index === above.length - 1) })),
    ),
  ];
  const here = meantName(said, namesIn(shape));
  const misplaced = TOO_COMMON.includes(said) ? undefined : elsewhere.find(({ name }) => name === said);
  // The exact name in another object is a likelier match than a similar name in this one.
  if (here !== undefined && (!misplaced || here.toLowerCase() === said.toLowerCase())) return suggesting(here);
  const renamed = meantName(said, OFTEN_MISPLACED);
  const found = misplaced ?? elsewhere.find(({ name }) => name === renamed);
  return found?.hint;
}

function suggesting(suggestion: string): Hint {
  return { text: didYouMean(suggestion), params: { suggestion } };
}

function belongsAbove(suggestion: string, isAtTop: boolean): Hint {
  return {
    text: ` "${suggestion}" belongs ${isAtTop ? 'at the top of the body' : 'further up'}.`,
    params: { variant: isAtTop ? 'belongsAtTop' : 'belongsFurtherUp', suggestion },
  };
}

const namesIn = (shape: Shape): string[] => [...rulesOf(shape).byName.keys()];

/** The dotted paths of the attributes of a shape's items and products, the shallowest first. */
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
