import type { Part } from '#catalog';
import { counterpartIn, sameValue } from '#model';
import type { Line, LinePart } from './line.js';
import { productFor } from './unnamed-parts.js';

/** One thing to do to a line. An `add` goes under an installed product, or under another `add`. */
export type Step =
  | { action: 'add'; part: Part; under: LinePart | Part }
  | { action: 'modify'; part: Part; product: LinePart }
  | { action: 'delete'; product: LinePart };

/** What the line is taken to have been ordered as. Where `wanted` is the same, the line stays as the provider made it. */
export interface Baseline {
  parts: readonly Part[];
  /** False for a line that is on no offer. Its `parts` then say only what it would have had, and not with which values. */
  isKnown: boolean;
}

/** What takes a line from its old offer to `wanted`, and the parts that it cannot change because it does not have them. */
export function difference(line: Line, wanted: readonly Part[], old: Baseline): { steps: Step[]; skipped: Part[] } {
  const free = new Set(line.products.filter((product) => product !== line.root));
  const claim = (part: Part, index: number): LinePart | undefined => {
    const product = index === 0 ? line.root : productFor(part.template, [...free]);
    if (product) free.delete(product);
    return product;
  };
  const installed = new Map(old.parts.map((part, index) => [part, claim(part, index)]));
  const placed = new Map<string, LinePart | Part>();
  const steps: Step[] = [];
  const skipped: Part[] = [];

  wanted.forEach((part, index) => {
    const { id, bundledBy, reliesOn } = part.template;
    const before = index === 0 ? old.parts[0] : counterpartOf(part, [...installed.keys()]);
    const product = (before && installed.get(before)) ?? claim(part, index);
    if (before) installed.delete(before);
    // The new offer has another device where the provider has already replaced or left out the old one's.
    const isSubstituted = [...installed].some(([other, held]) => other.template.id === id && !held);
    if (product) {
      placed.set(id, product);
      const changed = changeOf(part, old.isKnown ? before : undefined, product);
      if (changed) steps.push({ action: 'modify', part: changed, product });
    } else if (before ?? isSubstituted) {
      if (!before || !isAlike(part, before)) skipped.push(part);
    } else {
      placed.set(id, part);
      steps.push({ action: 'add', part, under: placed.get(bundledBy ?? reliesOn ?? '') ?? line.root });
    }
  });
  for (const product of installed.values()) if (product) steps.push({ action: 'delete', product });
  return { steps, skipped };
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
function changeOf(part: Part, before: Part | undefined, product: LinePart): Part | undefined {
  const [was, held] = [counterpartIn(before?.characteristics), counterpartIn(product.characteristics)];
  const isShared = (each: Part['characteristics'][number]): boolean => sameValue(each.value, was(each)?.value);
  const changes = part.characteristics.filter(
    (each) =>
      (each.source !== undefined || !isShared(each)) && !sameValue(each.value, (held(each) ?? was(each))?.value),
  );
  const heldOffering = product.productOffering?.id;
  const offering =
    part.template.offering === before?.template.offering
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
