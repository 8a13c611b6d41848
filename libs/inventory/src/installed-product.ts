import type { Characteristic, OfferValues, Party, Place, Product, ProductStatus } from '#model';

/** A product at a provider. A line is a tree of them: each part names its parent. */
export interface InstalledProduct extends Pick<Product, 'name' | 'productOffering' | 'productSpecification'> {
  id: string;
  /** Its line id and any id that it had before. They include `id` while that is only a line id. */
  aliases?: string[];
  status?: ProductStatus;
  description?: string;
  /** As the provider states them. */
  startDate?: string;
  terminationDate?: string;
  /** When an order or a notification showed it to start and end. These count while the provider states nothing. */
  assumed?: { startDate?: string; terminationDate?: string };
  characteristics?: Characteristic[];
  place?: Place[];
  attributes?: Pick<Product, (typeof ATTRIBUTES)[number]>;
  /** Those that the provider names, such as the operator that owns it. They are shown, and never sent back. */
  reportedParties?: Party[];
  parent?: { id: string; link: 'bundles' | 'reliesOn' };
  /** The products that the provider says rely on this one. Each gets its `parent` from here if it names none. */
  dependants?: string[];
  /** On a line's root: what later orders on the line need and the CRM should not have to repeat. */
  offer?: { id: string; values: OfferValues };
  parties?: { list: Party[]; orderId?: string };
  /** On a line's root: the parts that are there but whose ids are not known. */
  unnamedParts?: UnnamedPart[];
  orders?: { productOrderId: string; orderItemId: string; orderItemAction: string }[];
  /** The provider's time of the latest update, and of the latest that came from its inventory and not from an order. */
  at?: number;
  reportedAt?: number;
  /** Set where a provider may have used the id before: when the product that now has it was made. */
  began?: Moment;
  /** When it ended or, if it is live, when the one before it did. */
  ended?: Moment;
  /** When it was first imported, which says that it was live then. */
  importedAt?: string;
  /** The product that has taken its place and its parts. */
  replacedBy?: string;
  /** What the latest order changed, as it was before. An operator may find that this order did not complete after all. */
  undo?: { orderId: string; was: Pick<InstalledProduct, (typeof CHANGED_BY_ORDERS)[number]> };
  /** Its customer has been erased, so an update of it brings none back until an order or an import names one. */
  erased?: boolean;
}

export interface Moment {
  /** The provider's time. */
  at?: number;
  /** Ours. */
  noticedAt?: number;
  orderId?: string;
}

export interface UnnamedPart {
  offering: string;
  /** The order that said so last. An import has none. */
  orderId?: string;
  /** It has been named or removed since. The entry stays, so that an older order cannot bring it back. */
  isSettled?: boolean;
}

/** What one order item, notification or import says of a product. */
export interface ProductUpdate extends InstalledProduct {
  /** For an update that makes or ends the product: when we placed its order, and when that completed, by our clock. */
  orderedAt?: number;
  completedAt?: number;
  /** The product whose place on the line this one takes. The same order ends that. */
  replaces?: string;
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

export const CHANGED_BY_ORDERS = [
  'status',
  'terminationDate',
  'assumed',
  'began',
  'ended',
  'replacedBy',
  'productOffering',
  'productSpecification',
  'characteristics',
  'parent',
  'offer',
  'unnamedParts',
] as const;

export function namesOf({ id, aliases = [] }: InstalledProduct): string[] {
  return [...new Set([id, ...aliases])];
}

export function isLive({ status }: InstalledProduct): boolean {
  return status !== 'terminated';
}

const DAY_MS = 86_400_000;

/** Whether the product is known to have begun well after this date, so that an ending then was of another with its name. */
export function beganAfter(date: string, product: InstalledProduct): boolean {
  // A provider may state a start that is still to come.
  const [start] = [product.startDate, product.assumed?.startDate].filter(Boolean).sort();
  return start !== undefined && Date.parse(start) > Date.parse(date) + DAY_MS;
}

/** Orders on one product come one after another, and their ids sort by time. */
export function lastOrderOf({ orders }: InstalledProduct): string | undefined {
  return orders?.at(-1)?.productOrderId;
}

/** Those of `products` that are below `top`, each after its parent. A loop in a provider's data ends the walk. */
export function partsBelow<T extends InstalledProduct>(top: T, products: readonly T[]): T[] {
  const found = new Set([top]);
  for (const { id } of found) for (const part of products) if (part.parent?.id === id) found.add(part);
  return [...found].slice(1);
}

/** Of the products that have had a name, the one that it means now. */
export function holderOf<T extends InstalledProduct>(name: string, products: readonly T[]): T | undefined {
  const named = products.filter((product) => namesOf(product).includes(name));
  const live = named.filter(isLive);
  const likely = live.length > 0 ? live : named;
  return likely.find(({ id }) => id === name) ?? likely.toSorted((a, b) => (a.at ?? 0) - (b.at ?? 0)).at(-1);
}

/** The product as it would be had this order not completed. Nothing, if the order made it. */
export function withoutOrder(product: InstalledProduct, orderId: string): InstalledProduct | undefined {
  const last = product.orders?.at(-1);
  const rest = { ...product, orders: product.orders?.filter(({ productOrderId }) => productOrderId !== orderId) };
  // A later order has completed on it, which shows what it really is.
  if (last?.productOrderId !== orderId) return rest;
  if (last.orderItemAction === 'add' && rest.orders?.length === 0) return undefined;
  const was = product.undo?.orderId === orderId ? product.undo.was : undefined;
  if (was)
    return { ...rest, ...Object.fromEntries(CHANGED_BY_ORDERS.map((name) => [name, was[name]])), undo: undefined };
  return product.status === 'terminated'
    ? { ...rest, status: 'active', terminationDate: undefined, assumed: { startDate: product.assumed?.startDate } }
    : rest;
}

/** A live line keeps its address, without which it could not be looked after, but not the names on its door. */
export function withoutCustomer(product: InstalledProduct, namesCustomer: (json: string) => boolean): InstalledProduct {
  const isPersonal = (value: unknown): boolean => namesCustomer(JSON.stringify(value ?? ''));
  return {
    ...product,
    parties: undefined,
    reportedParties: undefined,
    attributes: Object.fromEntries(
      Object.entries(product.attributes ?? {}).filter(
        ([name, value]) => name !== 'billingAccount' && !isPersonal(value),
      ),
    ),
    name: isPersonal(product.name) ? undefined : product.name,
    description: isPersonal(product.description) ? undefined : product.description,
    place:
      product.status === 'terminated' ? undefined : product.place?.map(({ name, tradingName, ...address }) => address),
    characteristics: product.characteristics?.filter(({ value }) => !isPersonal(value)),
    undo: isPersonal(product.undo) ? undefined : product.undo,
    erased: true,
  };
}
