import type { LineRules } from '#adapter';
import type { ItemTemplate, Offering } from '#catalog';
import { counterpartIn, type Product } from '#model';
import { isLive, type InstalledLine, type InstalledProduct } from './installed-product.js';

/** What a provider's dialect and our catalogue say about that provider's lines. */
export interface LineKnowledge {
  rules: Partial<LineRules>;
  offerings: readonly Offering[];
}

type Described = Pick<Product, 'productOffering' | 'productSpecification'>;
type Kind = Pick<ItemTemplate, 'offering' | 'specification'>;

export function describedBy({ offering, specification }: Kind): Described {
  return {
    productOffering: { id: offering },
    productSpecification: specification === undefined ? undefined : { id: specification },
  };
}

/** Whether one of `kinds` is the product's specification or offering. A dialect lists devices and one-off tasks so. */
export function isOneOf(
  kinds: readonly string[] | undefined,
  { productOffering, productSpecification }: Described,
): boolean {
  return kinds?.some((kind) => kind === productSpecification?.id || kind === productOffering?.id) ?? false;
}

/** Whether such a product can only be a part of a line, as a device or an option is. */
export function isAlwaysPart(product: Described, { rules, offerings }: LineKnowledge): boolean {
  const positions = offerings.flatMap(({ build }) =>
    build.items.flatMap(({ offering }, index) => (offering === product.productOffering?.id ? index : [])),
  );
  const isOnlyOfferedAsPart = positions.length > 0 && !positions.includes(0);
  return isOnlyOfferedAsPart || isOneOf(rules.devices, product) || isOneOf(rules.oneOffTasks, product);
}

/** False for the top of a tree that is only a part of a line whose root is not known. */
export function isWholeLine(root: InstalledProduct, knowledge: LineKnowledge): boolean {
  return (root.offer ?? root.parties) !== undefined || (!root.parent && !isAlwaysPart(root, knowledge));
}

/** Whether an offer's item is a task, such as a technician's visit, which leaves nothing on the line. */
export function isOneOff(item: ItemTemplate, rules: Partial<LineRules>): boolean {
  return item.oneOff || isOneOf(rules.oneOffTasks, describedBy(item));
}

/** A line's live products, the root first, and a product with an empty id for each part whose id is not known. */
export function withUnnamedParts({ root, products }: InstalledLine): InstalledProduct[] {
  const unnamed = (root.unnamedParts ?? []).map(({ offering, catalogItem }) => ({
    id: '',
    productOffering: { id: offering },
    catalogItem,
  }));
  return [root, ...products.filter((product) => product !== root && isLive(product)), ...unnamed];
}

/** The ways in which a product is recognised as an offer's item, the surest first. */
const LIKENESSES: ((item: ItemTemplate, product: InstalledProduct) => boolean)[] = [
  (item, product) => product.catalogItem === item.id && (hasOffering(item, product) || hasSpecification(item, product)),
  hasOffering,
  hasSpecification,
  // The provider may substitute a product on another offering. That still has the item's first characteristic.
  ({ when, characteristics: [first] }, { characteristics }) =>
    when === undefined && first !== undefined && counterpartIn(characteristics)(first) !== undefined,
];

/** The product that each of an offer's items has become, by the item's id. The first item is the line's root. */
export function productsByItem<Part extends InstalledProduct>(
  items: readonly ItemTemplate[],
  [root, ...parts]: readonly Part[],
): Map<string, Part> {
  const found = new Map<string, Part>(items[0] && root ? [[items[0].id, root]] : []);
  const free = new Set(parts);
  for (const isLike of LIKENESSES) {
    for (const item of items.filter(({ id }) => !found.has(id))) {
      const product = [...free].find((each) => isLike(item, each));
      if (!product) continue;
      free.delete(product);
      found.set(item.id, product);
    }
  }
  return found;
}

function hasOffering({ offering }: Kind, { productOffering }: Described): boolean {
  return productOffering?.id === offering;
}

function hasSpecification({ specification }: Kind, { productSpecification }: Described): boolean {
  return specification !== undefined && productSpecification?.id === specification;
}
