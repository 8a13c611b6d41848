import {
  mergeCharacteristics,
  withoutGaps,
  type Characteristic,
  type OfferValues,
  type Party,
  type Place,
  type Product,
  type ProductStatus,
} from '#model';

/** A product at a provider. A line is a tree of them: each part names its parent. */
export interface InstalledProduct extends Pick<Product, 'name' | 'productOffering' | 'productSpecification'> {
  id: string;
  status?: ProductStatus;
  description?: string;
  startDate?: string;
  terminationDate?: string;
  characteristics?: Characteristic[];
  place?: Place[];
  attributes?: Pick<
    Product,
    'productSerialNumber' | 'billingAccount' | 'productPrice' | 'productTerm' | 'realizingResource' | 'realizingService'
  >;
  /** Those that the provider names, such as the operator that owns it. They are shown, and never sent back. */
  reportedParties?: Party[];
  parent?: { id: string; link: 'bundles' | 'reliesOn' };
  /** On a line's root: what later orders on the line need and the CRM should not have to repeat. */
  offer?: { id: string; values: OfferValues };
  parties?: { list: Party[]; orderId?: string };
  orders?: { productOrderId: string; orderItemId: string; orderItemAction: string }[];
  /** The provider's time of the latest update. */
  at?: number;
  /** What the latest order changed, as it was before. An operator may find that this order did not complete after all. */
  undo?: { orderId: string; was: Pick<InstalledProduct, (typeof CHANGED_BY_ORDERS)[number]> };
  /** Its customer has been erased, so an update of it brings none back until an order or an import names one. */
  erased?: boolean;
}

const CHANGED_BY_ORDERS = [
  'status',
  'terminationDate',
  'productOffering',
  'productSpecification',
  'characteristics',
  'parent',
  'offer',
] as const;

/** A newer update overrides and an older one only fills gaps, so notifications may come in any sequence. */
export function mergeProduct(held: InstalledProduct | undefined, update: InstalledProduct): InstalledProduct {
  if (!held) return update;
  const merged = merge(held, update);
  const orderId = update.orders?.at(-1)?.productOrderId;
  if (orderId !== undefined && orderId > (held.orders?.at(-1)?.productOrderId ?? '')) {
    const was = Object.fromEntries(CHANGED_BY_ORDERS.map((name) => [name, held[name]]));
    merged.undo = { orderId, was };
  }
  return held.erased && !update.parties ? withoutCustomer(merged, () => false) : { ...merged, erased: undefined };
}

function merge(held: InstalledProduct, update: InstalledProduct): InstalledProduct {
  // Orders on one product come one after another, and their ids sort by time.
  const [lastOrder = '', order] = [held.orders?.at(-1)?.productOrderId, update.orders?.at(-1)?.productOrderId];
  const outdated = order !== undefined && order < lastOrder;
  const isNewer = !outdated && (update.at === undefined || update.at >= (held.at ?? 0));
  const [older, newer] = isNewer ? [held, update] : [update, held];
  const [byOrder, byLaterOrder] = outdated ? [update, held] : [held, update];
  const orders = new Map(
    [...(held.orders ?? []), ...(update.orders ?? [])].map((entry) => [entry.productOrderId, entry]),
  );
  return {
    ...withoutGaps(older),
    ...withoutGaps(newer),
    id: held.id,
    status: older.status === 'terminated' ? older.status : (newer.status ?? older.status),
    startDate: [held.startDate, update.startDate].filter(Boolean).sort()[0],
    characteristics: mergeCharacteristics(older.characteristics, newer.characteristics),
    place:
      newer.place?.map((place, index) =>
        place.id === older.place?.[index]?.id
          ? { ...older.place?.[index], ...withoutGaps(place), role: place.role }
          : place,
      ) ?? older.place,
    attributes: { ...withoutGaps(older.attributes ?? {}), ...withoutGaps(newer.attributes ?? {}) },
    offer: byLaterOrder.offer ?? byOrder.offer,
    parties: byLaterOrder.parties ?? byOrder.parties,
    orders: [...orders.values()].sort((a, b) => (a.productOrderId < b.productOrderId ? -1 : 1)),
    at: Math.max(held.at ?? 0, update.at ?? 0),
  };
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
  return product.status === 'terminated' ? { ...rest, status: 'active', terminationDate: undefined } : rest;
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
