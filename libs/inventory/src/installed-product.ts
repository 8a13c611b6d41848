import {
  mergeCharacteristics,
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
  parent?: { id: string; link: 'bundles' | 'reliesOn' };
  /** On a line's root: what later orders on the line need and the CRM should not have to repeat. */
  offer?: { id: string; values: OfferValues };
  parties?: { list: Party[]; orderId?: string };
  orders?: { productOrderId: string; orderItemId: string; orderItemAction: string }[];
  /** The provider's time of the latest news. */
  at?: number;
}

/** Newer news overrides and older news only fills gaps, so notifications may come in any sequence. */
export function mergeProduct(held: InstalledProduct | undefined, news: InstalledProduct): InstalledProduct {
  if (!held) return news;
  // Orders on one product come one after another, and their ids sort by time.
  const [lastOrder = '', order] = [held.orders?.at(-1)?.productOrderId, news.orders?.at(-1)?.productOrderId];
  const outdated = order !== undefined && order < lastOrder;
  const isNewer = !outdated && (news.at === undefined || news.at >= (held.at ?? 0));
  const [older, newer] = isNewer ? [held, news] : [news, held];
  const [byOrder, byLaterOrder] = outdated ? [news, held] : [held, news];
  const orders = new Map(
    [...(held.orders ?? []), ...(news.orders ?? [])].map((entry) => [entry.productOrderId, entry]),
  );
  return {
    ...withoutGaps(older),
    ...withoutGaps(newer),
    id: held.id,
    status: older.status === 'terminated' ? older.status : (newer.status ?? older.status),
    startDate: [held.startDate, news.startDate].filter(Boolean).sort()[0],
    characteristics: mergeCharacteristics(older.characteristics, newer.characteristics),
    place:
      newer.place?.map((place, index) =>
        place.id === older.place?.[index]?.id
          ? { ...older.place?.[index], ...withoutGaps(place), role: place.role }
          : place,
      ) ?? older.place,
    offer: byLaterOrder.offer ?? byOrder.offer,
    parties: byLaterOrder.parties ?? byOrder.parties,
    orders: [...orders.values()].sort((a, b) => (a.productOrderId < b.productOrderId ? -1 : 1)),
    at: Math.max(held.at ?? 0, news.at ?? 0),
  };
}

function withoutGaps<T extends object>(value: T): Partial<T> {
  return Object.fromEntries(Object.entries(value).filter(([, entry]) => entry !== undefined)) as Partial<T>;
}
