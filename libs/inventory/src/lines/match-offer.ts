import type { ItemTemplate, Offering } from '#catalog';
import { counterpartIn, sameValue, unlessEmpty, type Characteristic } from '#model';
import type { Mention } from './fact.js';
import { endedTogether, isLive, type InstalledLine, type InstalledProduct } from './installed-product.js';
import { describedBy, isOneOf, productsByItem, type LineKnowledge } from './parts.js';

/**
 * Holds a line's parts against the offer that it was ordered or imported as. Returns undefined if they bear that out,
 * or if the catalogue does not have it. Otherwise returns the id of the offer that they match, or null if there is none.
 */
export function matchOffer(line: InstalledLine, knowledge: LineKnowledge): string | null | undefined {
  const [{ root }, live] = [line, liveProducts(line)];
  const ordered = knowledge.offerings.find(({ offer }) => offer.id === (root.orderedOffer ?? root.offer)?.id);
  if (!ordered || bearsOut(live, ordered, knowledge)) return undefined;

  // An offer is no match if it has a part that neither the line nor the ordered offer has.
  const hasItsParts = ({ build }: Offering): boolean => {
    const [held, expected] = [productsByItem(build.items, live), new Set(ordered.build.items.map(({ id }) => id))];
    return build.items.every(({ id, when }) => when !== undefined || held.has(id) || expected.has(id));
  };
  const matches = knowledge.offerings.filter((each) => bearsOut(live, each, knowledge) && hasItsParts(each));
  const explained = matches.map(({ build }) => productsByItem(build.items, live).size);
  const [best, rival] = matches.filter((_, index) => explained[index] === Math.max(...explained));
  return best && !rival ? best.offer.id : null;
}

/**
 * Only what tells our offers apart counts, such as the speed. A provider may change anything else, swap a device, or
 * leave a value unreported, and the line is still on its offer.
 */
function bearsOut(live: readonly InstalledProduct[], { build }: Offering, knowledge: LineKnowledge): boolean {
  const held = productsByItem(build.items, live);
  return build.items.every((item, index) => {
    const product = held.get(item.id);
    if (!product || isOneOf(knowledge.rules.devices, describedBy(item))) return true;
    const actual = counterpartIn(product.characteristics);
    return (
      !isOnOtherOffering(product, item, index === 0, knowledge) &&
      tellingValues(item, knowledge).every((wanted) => sameValue(wanted.value, (actual(wanted) ?? wanted).value))
    );
  });
}

/** What must be true of a line's products, if the line is on this offer. */
export function partsOnOffer(line: InstalledLine, { build }: Offering, knowledge: LineKnowledge): Mention[] {
  const held = productsByItem(build.items, liveProducts(line));
  return build.items.flatMap((item, index) => {
    const product = held.get(item.id);
    if (!product || isOneOf(knowledge.rules.devices, describedBy(item))) return [];
    const kind = isOnOtherOffering(product, item, index === 0, knowledge) ? describedBy(item) : undefined;
    const characteristics = unlessEmpty(tellingValues(item, knowledge));
    return (kind ?? characteristics) ? { id: product.id, ...kind, characteristics } : [];
  });
}

/** A line that has ended is judged by the parts that it had to its end. */
function liveProducts({ root, products }: InstalledLine): InstalledProduct[] {
  return [root, ...products.filter((part) => part.id !== root.id && (isLive(part) || endedTogether(part, root)))];
}

/** A provider may put a part on an offering of its own choice. That counts only if another of our offers uses it. */
function isOnOtherOffering(
  product: InstalledProduct,
  item: ItemTemplate,
  isRoot: boolean,
  knowledge: LineKnowledge,
): boolean {
  const offering = product.productOffering?.id ?? item.offering;
  const tells = isRoot || counterpartsOf(item, knowledge).some((other) => other.offering === offering);
  return tells && offering !== item.offering;
}

/** The item's fixed characteristics to which another offer gives a different value. */
function tellingValues(item: ItemTemplate, knowledge: LineKnowledge): Characteristic[] {
  const others = counterpartsOf(item, knowledge).map((other) => counterpartIn(fixedValues(other)));
  return fixedValues(item).filter((own) =>
    others.some((inOther) => !sameValue(own.value, (inOther(own) ?? own).value)),
  );
}

function fixedValues({ characteristics }: ItemTemplate): Characteristic[] {
  return characteristics.flatMap(({ id, name, value }) => (value === undefined ? [] : { id, name, value }));
}

/** The same item in all our offers. */
function counterpartsOf(item: ItemTemplate, { offerings }: LineKnowledge): ItemTemplate[] {
  return offerings.flatMap(({ build }) =>
    build.items.filter(({ id, offering }) => id === item.id || offering === item.offering),
  );
}
