import {
  DAY_MS,
  groupBy,
  type Characteristic,
  type OfferValues,
  type Party,
  type Product,
  type ProductStatus,
} from '#model';

type AsInTmf637 =
  'name' | 'description' | 'productOffering' | 'productSpecification' | 'place' | 'startDate' | 'terminationDate';

/** A product at a provider, as its facts add up. A line is a tree of products, in which each part names its parent. */
export interface InstalledProduct extends Pick<Product, AsInTmf637> {
  id: string;
  /** Its line id and any id that it had before. They include `id` while that is only a line id. */
  aliases?: string[];
  status?: ProductStatus;
  /** When an order or a notification showed it to start and end. These count while the provider states no date. */
  assumed?: { startDate?: string; terminationDate?: string };
  characteristics?: Characteristic[];
  attributes?: Pick<Product, (typeof ATTRIBUTES)[number]>;
  /** The parties that the provider names, such as the operator that owns it. They are shown, and never sent back. */
  reportedParties?: Party[];
  parent?: { id: string; link: 'bundles' | 'reliesOn' };
  /** The products that the provider says rely on this one. Each gets its `parent` from here if it names none. */
  dependants?: string[];
  /** The id of the product whose place on the line this one took. */
  replaces?: string;
  /** The id of the offer's item that it was ordered or imported as. It tells apart two parts of one offering. */
  catalogItem?: string;
  orders?: { productOrderId: string; orderItemId: string; orderItemAction: string }[];

  // Only a line's root has the attributes below.
  offer?: LineOffer;
  /** Set if the delivered parts do not bear out the offer that was ordered. `offer` is then the one that they match. */
  orderedOffer?: LineOffer;
  /** The customer and contacts, which later orders copy. The ids that we make up for them begin with `orderId`. */
  parties?: { list: Party[]; orderId?: string };
  /** The parts that the line has, but whose ids are not known. */
  unnamedParts?: UnnamedPart[];
  /** When it was first imported, which says that it was live then. */
  importedAt?: string;
  /** Its customer has been erased, and nothing has named one since. */
  erased?: boolean;
}

export interface LineOffer {
  id: string;
  values: OfferValues;
}

export interface UnnamedPart {
  offering: string;
  catalogItem?: string;
}

export interface InstalledLine {
  root: InstalledProduct;
  /** The root first, and each part after its parent. Those that have ended are included. */
  products: InstalledProduct[];
}

export const ATTRIBUTES = [
  'productSerialNumber',
  'agreement',
  'billingAccount',
  'productPrice',
  'productTerm',
  'realizingResource',
  'realizingService',
] as const;

export function namesOf({ id, aliases = [] }: InstalledProduct): string[] {
  return [...new Set([id, ...aliases])];
}

export function isLive({ status }: Pick<InstalledProduct, 'status'>): boolean {
  return status !== 'terminated';
}

/** The offer that a line is on. If its parts match none, this is the one that it was ordered as. */
export function offerOf({ offer, orderedOffer }: InstalledProduct): LineOffer | undefined {
  return offer ?? orderedOffer;
}

export function startDateOf({ startDate, assumed }: InstalledProduct): string | undefined {
  return startDate ?? assumed?.startDate;
}

export function terminationDateOf({ terminationDate, assumed }: InstalledProduct): string | undefined {
  return terminationDate ?? assumed?.terminationDate;
}

/** Whether both have ended, within a day of each other. A provider's inventory reports each product's end by itself. */
export function endedTogether(a: InstalledProduct, b: InstalledProduct): boolean {
  const [first = 0, second = 0] = [a, b].map((product) => Date.parse(terminationDateOf(product) ?? '') || 0);
  return !isLive(a) && !isLive(b) && Math.abs(first - second) < DAY_MS;
}

/** The id of the order that added the product. An imported product has none. */
export function addedBy({ orders }: InstalledProduct): string | undefined {
  return orders?.findLast(({ orderItemAction }) => orderItemAction === 'add')?.productOrderId;
}

/** Of the products that have had a name, the one that the name means now. */
export function holderOf(name: string, products: readonly InstalledProduct[]): InstalledProduct | undefined {
  const named = products.filter((product) => namesOf(product).includes(name));
  const live = named.filter(isLive);
  const likely = live.length > 0 ? live : named;
  return likely.find(({ id }) => id === name) ?? latestOf(likely);
}

/** The product that ended last, or that started last if they are live. */
export function latestOf(products: readonly InstalledProduct[]): InstalledProduct | undefined {
  const latestDate = (product: InstalledProduct): string => terminationDateOf(product) ?? startDateOf(product) ?? '';
  return products.toSorted((a, b) => latestDate(a).localeCompare(latestDate(b))).at(-1);
}

/**
 * Sorts stored products into their trees. A product on an offer is a root even if it relies on another, because many
 * lines can share that other product.
 */
export function linesIn(products: readonly InstalledProduct[]): InstalledLine[] {
  const ids = new Set(products.map(({ id }) => id));
  const isPart = ({ parent, offer }: InstalledProduct): boolean => !offer && ids.has(parent?.id ?? '');
  const parts = groupBy(products.filter(isPart), ({ parent }) => parent?.id ?? '');
  const placed = new Set<InstalledProduct>();
  const lines: InstalledLine[] = [];
  // The parts come last, and start a line only if a loop in a provider's data keeps them from every root.
  for (const root of [...products.filter((product) => !isPart(product)), ...products.filter(isPart)]) {
    if (placed.has(root)) continue;
    const tree = new Set([root]);
    for (const product of tree) {
      placed.add(product);
      for (const part of parts.get(product.id) ?? []) if (!placed.has(part)) tree.add(part);
    }
    lines.push({ root, products: [...tree] });
  }
  return lines;
}
