import type { Part } from '#catalog';
import { describedBy, isOneOf, productsByItem } from '#inventory';
import { counterpartIn, sameValue } from '#model';
import type { Line, LinePart } from './line.js';

/** One thing to do to a line. An `add` goes under an installed product, or under another `add`. */
export type Step =
  | { action: 'add'; part: Part; under: LinePart | Part; replaces?: LinePart }
  | { action: 'modify'; part: Part; product: LinePart }
  | { action: 'delete'; product: LinePart };

/** What the line is taken to have been ordered as. Where `wanted` is the same, the line stays as the provider made it. */
export interface Baseline {
  parts: readonly Part[];
  /** Offerings that the line is not known to have been ordered with, so that another in their place is no substitute. */
  uncertain?: readonly string[];
  /** The ids of the items that an order has taken off the line. One of these is added if it is wanted otherwise. */
  removed?: ReadonlySet<string | undefined>;
}

interface Difference {
  steps: Step[];
  /** The new offer's parts in whose place the line has something of the provider's choosing, or nothing. */
  skipped: Part[];
  /** Those whose values would have to change, and that the line does not have. */
  unreachable: Part[];
  /** The names of the characteristics that only the old offer sets. No provider has a way to take one back. */
  leftOver: string[];
}

/** For a line that is on no offer: what `parts` share with all other offers, which no move between them would touch. */
export function commonGround(parts: readonly Part[], others: readonly Part[][]): Baseline {
  const pairings = others.map((other) => counterparts(parts, other));
  const inOthers = (part: Part): (Part | undefined)[] => pairings.map((pairs) => pairs.get(part));
  const uncertain: string[] = [];
  const common = parts.flatMap((part) => {
    const alike = inOthers(part);
    if (alike.includes(undefined) && part.template.when === undefined) return [];
    const { offering } = part.template;
    if (alike.length === 0 || alike.some((other) => other?.template.offering !== offering)) uncertain.push(offering);
    const isShared = (each: Part['characteristics'][number]): boolean =>
      alike.length > 0 &&
      alike.every((other) => sameValue(each.value, counterpartIn(other?.characteristics)(each)?.value));
    return { ...part, characteristics: part.characteristics.filter(isShared) };
  });
  return { parts: common, uncertain };
}

/** What takes a line from its old offer to `wanted`. `devices` are the kinds of part that are swapped and not modified. */
export function difference(
  line: Line,
  wanted: readonly Part[],
  old: Baseline,
  devices?: readonly string[],
): Difference {
  const templatesOf = (parts: readonly Part[]): Part['template'][] => parts.map(({ template }) => template);
  const installed = productsByItem(templatesOf(old.parts), line.products);
  const earlier = counterparts(wanted, old.parts);
  const productFor = (part: Part | undefined): LinePart | undefined => part && installed.get(part.template.id);
  // A part that the old offer lacks may be on the line all the same, as when it was ordered in the provider's terms.
  const taken = new Set(installed.values());
  const spare = productsByItem(
    templatesOf(wanted.filter((part, index) => index === 0 || !productFor(earlier.get(part)))),
    [line.root, ...line.products.filter((product) => product !== line.root && !taken.has(product))],
  );
  const kept = new Set(earlier.values());
  const dropped = old.parts.filter((part) => !kept.has(part));
  const placed = new Map<string, LinePart | Part>();
  const { steps, skipped, unreachable, leftOver }: Difference = {
    steps: [],
    skipped: [],
    unreachable: [],
    leftOver: [],
  };
  const add = (part: Part, replaces?: LinePart): void => {
    const { id, bundledBy, reliesOn } = part.template;
    placed.set(id, part);
    steps.push({ action: 'add', part, under: placed.get(bundledBy ?? reliesOn ?? '') ?? line.root, replaces });
  };

  for (const part of wanted) {
    const { id } = part.template;
    const before = earlier.get(part);
    const product = productFor(before) ?? spare.get(id);
    if (!product) {
      // The new offer has another device where the provider has already replaced or left out the old one's.
      const isSubstituted = dropped.some((other) => other.template.id === id && !productFor(other));
      if (before && isAlike(part, before)) continue;
      if (old.removed?.has((before ?? part).template.id)) add(part);
      else if (before) unreachable.push(part);
      else if (isSubstituted) skipped.push(part);
      else add(part);
      continue;
    }
    const changed = changeOf(part, before, product, old.uncertain);
    if (changed && isOneOf(devices, describedBy(part.template))) {
      steps.push({ action: 'delete', product });
      add(part, product);
      continue;
    }
    placed.set(id, product);
    const isSet = counterpartIn(part.characteristics);
    leftOver.push(...(before?.characteristics ?? []).flatMap((each) => (isSet(each) ? [] : each.name)));
    if (changed) steps.push({ action: 'modify', part: changed, product });
  }
  for (const product of dropped.map(productFor)) if (product) steps.push({ action: 'delete', product });
  return { steps, skipped, unreachable, leftOver };
}

/** For each of `parts`, the same part in another offer. The first of each list is the line itself. */
function counterparts(parts: readonly Part[], others: readonly Part[]): Map<Part, Part> {
  const asProducts = others.map((other) => ({
    id: '',
    ...describedBy(other.template),
    catalogItem: other.template.id,
    other,
  }));
  const found = productsByItem(
    parts.map(({ template }) => template),
    asProducts,
  );
  return new Map(
    parts.flatMap((part) => {
      const other = found.get(part.template.id)?.other;
      return other ? [[part, other]] : [];
    }),
  );
}

function isAlike(part: Part, before: Part): boolean {
  const was = counterpartIn(before.characteristics);
  return part.characteristics.every((each) => sameValue(each.value, was(each)?.value));
}

/** The part as it is to be ordered, if anything in it changes. What the two offers share keeps the value that it has. */
function changeOf(
  part: Part,
  before: Part | undefined,
  product: LinePart,
  uncertain: readonly string[] = [],
): Part | undefined {
  const [was, held] = [counterpartIn(before?.characteristics), counterpartIn(product.characteristics)];
  const isShared = (each: Part['characteristics'][number]): boolean => sameValue(each.value, was(each)?.value);
  const changes = part.characteristics.filter(
    (each) =>
      (each.source !== undefined || !isShared(each)) && !sameValue(each.value, (held(each) ?? was(each))?.value),
  );
  const { template } = part;
  const [offering = template.offering, specification] = [product.productOffering?.id, product.productSpecification?.id];
  // Where both offers have one offering, the part stays on the one that the provider has put it on.
  const stays = template.offering === before?.template.offering && !uncertain.includes(template.offering);
  if (changes.length === 0 && (stays || template.offering === product.productOffering?.id)) return undefined;
  // An offering goes with its own specification. If that is needed and not known, the offer's pair is ordered.
  const isOrderable =
    offering !== template.offering && (specification !== undefined || template.specification === undefined);
  const kind = stays && isOrderable ? { offering, specification: template.specification && specification } : undefined;
  const characteristics = part.characteristics.flatMap((each) => {
    if (changes.includes(each)) return each;
    // A parameter, such as the outlet's reference, belonged to the installation.
    const isParameter = part.template.characteristics.some(({ name, parameter }) => name === each.name && parameter);
    const isChoice = part.template.characteristics.some(({ name, map }) => name === each.name && map);
    return isParameter && !isChoice ? [] : { ...each, value: held(each)?.value ?? each.value };
  });
  return { template: { ...template, ...kind }, characteristics };
}
