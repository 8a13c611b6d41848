import type { Part } from '#catalog';
import { counterpartIn, sameValue } from '#model';
import { productFor, type Line, type LinePart } from './line.js';

/** One thing to do to a line. An `add` goes under an installed product, or under another `add`. */
export type Step =
  | { action: 'add'; part: Part; under: LinePart | Part }
  | { action: 'modify'; part: Part; product: LinePart }
  | { action: 'delete'; product: LinePart };

/** What the line is taken to have been ordered as. Where `wanted` is the same, the line stays as the provider made it. */
export interface Baseline {
  parts: readonly Part[];
  /** Offerings that the line is not known to have been ordered with, so that another in their place is no substitute. */
  uncertain?: readonly string[];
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
  const inOthers = (part: Part, index: number): (Part | undefined)[] =>
    others.map((other) => (index === 0 ? other[0] : counterpartOf(part, other)));
  const uncertain: string[] = [];
  const common = parts.flatMap((part, index) => {
    const alike = inOthers(part, index);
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

/** What takes a line from its old offer to `wanted`. */
export function difference(line: Line, wanted: readonly Part[], old: Baseline): Difference {
  const free = new Set(line.products.filter((product) => product !== line.root));
  const take = (product: LinePart | undefined): LinePart | undefined => {
    if (product) free.delete(product);
    return product;
  };
  const claim = (part: Part, index: number): LinePart | undefined =>
    index === 0 ? line.root : take(productFor(part.template, [...free]));
  const installed = new Map(old.parts.map((part, index) => [part, claim(part, index)]));
  // A product on another offering that has the part's first characteristic is the provider's substitute for it.
  for (const [part, product] of installed) {
    const [first] = part.characteristics;
    if (!product && first)
      installed.set(part, take([...free].find((each) => counterpartIn(each.characteristics)(first))));
  }
  const placed = new Map<string, LinePart | Part>();
  const { steps, skipped, unreachable, leftOver }: Difference = {
    steps: [],
    skipped: [],
    unreachable: [],
    leftOver: [],
  };

  wanted.forEach((part, index) => {
    const { id, bundledBy, reliesOn } = part.template;
    const before = index === 0 ? old.parts[0] : counterpartOf(part, [...installed.keys()]);
    const product = (before && installed.get(before)) ?? claim(part, index);
    if (before) installed.delete(before);
    // The new offer has another device where the provider has already replaced or left out the old one's.
    const isSubstituted = [...installed].some(([other, held]) => other.template.id === id && !held);
    if (product) {
      placed.set(id, product);
      const kept = counterpartIn(part.characteristics);
      leftOver.push(...(before?.characteristics ?? []).flatMap((each) => (kept(each) ? [] : each.name)));
      const changed = changeOf(part, before, product, old.uncertain);
      if (changed) steps.push({ action: 'modify', part: changed, product });
    } else if (before ?? isSubstituted) {
      if (!before) skipped.push(part);
      else if (!isAlike(part, before)) unreachable.push(part);
    } else {
      placed.set(id, part);
      steps.push({ action: 'add', part, under: placed.get(bundledBy ?? reliesOn ?? '') ?? line.root });
    }
  });
  for (const product of installed.values()) if (product) steps.push({ action: 'delete', product });
  return { steps, skipped, unreachable, leftOver };
}

function counterpartOf({ template }: Part, parts: readonly Part[]): Part | undefined {
  const { offering, specification } = template;
  return (
    parts.find((other) => other.template.offering === offering) ??
    parts.find((other) => specification !== undefined && other.template.specification === specification)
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
  const heldOffering = product.productOffering?.id;
  const offering =
    part.template.offering === before?.template.offering && !uncertain.includes(part.template.offering)
      ? (heldOffering ?? part.template.offering)
      : part.template.offering;
  if (changes.length === 0 && offering === heldOffering) return undefined;
  const characteristics = part.characteristics.flatMap((each) => {
    if (changes.includes(each)) return each;
    // A parameter, such as the outlet's reference, belonged to the installation.
    const isParameter = part.template.characteristics.some(({ name, parameter }) => name === each.name && parameter);
    const isChoice = part.template.characteristics.some(({ name, map }) => name === each.name && map);
    return isParameter && !isChoice ? [] : { ...each, value: held(each)?.value ?? each.value };
  });
  return { template: { ...part.template, offering }, characteristics };
}
