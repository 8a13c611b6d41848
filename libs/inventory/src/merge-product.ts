import { distinct, extend, mergeCharacteristics, unlessEmpty, withoutGaps } from '#model';
import {
  beganAfter,
  CHANGED_BY_ORDERS,
  isLive,
  lastOrderOf,
  withoutCustomer,
  type InstalledProduct,
  type ProductUpdate,
  type UnnamedPart,
} from './installed-product.js';

/** A newer update overrides and an older one only fills gaps, so notifications may come in any sequence. */
export function mergeProduct(held: InstalledProduct | undefined, given: ProductUpdate): InstalledProduct {
  const { orderedAt, completedAt, replaces, ...update } = given;
  const orderId = lastOrderOf(update);
  if (!held) return extend(update, { unnamedParts: mergeUnnamedParts([], update.unnamedParts) });
  const history = {
    id: held.id,
    aliases: unlessEmpty(distinct([...(held.aliases ?? []), ...(update.aliases ?? [])])),
    orders: distinct([...(held.orders ?? []), ...(update.orders ?? [])], (entry) => entry.productOrderId).sort(
      (a, b) => (a.productOrderId < b.productOrderId ? -1 : 1),
    ),
  };
  if (isAboutPredecessor(held, given)) return { ...held, orders: history.orders };

  const isLaterOrder = orderId !== undefined && orderId > (lastOrderOf(held) ?? '');
  const isAnew = startsAnew(held, given);
  const merged: InstalledProduct = isAnew
    ? {
        ...update,
        ...history,
        ended: isLive(held) ? { noticedAt: orderedAt } : endOf(held),
        unnamedParts: mergeUnnamedParts([], update.unnamedParts),
      }
    : { ...merge(held, update), ...history };
  // The order that ended its predecessor may still be reported after this one.
  if (orderedAt !== undefined && isLive(update) && (isAnew || (isLaterOrder && held.orders?.length)))
    merged.began = { at: update.at, noticedAt: completedAt, orderId };
  if (orderId !== undefined && (isLaterOrder || isAnew))
    merged.undo = { orderId, was: Object.fromEntries(CHANGED_BY_ORDERS.map((name) => [name, held[name]])) };
  return held.erased && !update.parties && !isAnew
    ? withoutCustomer(merged, () => false)
    : { ...merged, erased: undefined };
}

/** Release 0.2.0 did not record the end apart. */
function endOf(held: InstalledProduct): NonNullable<InstalledProduct['ended']> {
  const last = held.orders?.at(-1);
  const orderId = last?.orderItemAction === 'delete' ? last.productOrderId : undefined;
  return held.ended ?? { at: held.at, noticedAt: held.at, orderId };
}

/** Whether this is an order for a new line, and the product that of an earlier order, whose end is yet to be reported. */
export function isEarlierLine(held: InstalledProduct, update: ProductUpdate): boolean {
  const [[first] = [], later] = [held.orders, update.parties?.orderId];
  const isKnown = held.orders?.some(({ productOrderId }) => productOrderId === later);
  const hasBegunAgain = held.ended !== undefined && held.began?.orderId === undefined;
  // A line that is built but not connected waits for just such an order.
  return (
    first !== undefined &&
    first.productOrderId < (later ?? '') &&
    !isKnown &&
    held.status === 'active' &&
    !hasBegunAgain
  );
}

/** Whether the provider has used a product's id again, as for a customer who returns. */
function startsAnew(held: InstalledProduct, update: ProductUpdate): boolean {
  if (!isLive(update)) return false;
  if (isLive(held)) return isEarlierLine(held, update);
  const { at = 0, noticedAt = at, orderId: endedBy } = endOf(held);
  const orderId = lastOrderOf(update) ?? '';
  if (update.orderedAt === undefined) return (update.began?.at ?? 0) > at;
  if (endedBy === undefined) return update.orderedAt > noticedAt;
  // The new line may have been ordered before the old one's termination was.
  const isKnown = held.orders?.some(({ productOrderId }) => productOrderId === orderId);
  return orderId > endedBy || (!isKnown && (update.at ?? update.completedAt ?? 0) > at);
}

/** Whether an update is a late word of the product that had this id before. */
function isAboutPredecessor(held: InstalledProduct, update: ProductUpdate): boolean {
  const { began, ended } = held;
  const orderId = lastOrderOf(update);
  const endedOn = update.orderedAt === undefined && orderId !== undefined && update.assumed?.terminationDate;
  if (endedOn && isLive(held) && beganAfter(endedOn, held)) return true;
  if (!began || (orderId !== undefined && orderId === began.orderId)) return false;
  if (orderId !== undefined && began.orderId !== undefined && orderId < began.orderId) return true;
  if (isLive(held) && orderId !== undefined && orderId === ended?.orderId) return true;
  // Whatever the provider's clock says, an order that we placed on this product is about this product.
  if (!isLive(update))
    return (update.at ?? Infinity) < (began.at ?? 0) && (update.orderedAt ?? 0) < (began.noticedAt ?? Infinity);
  if (!ended || !isLive(held)) return false;
  if (orderId !== undefined) return began.orderId === undefined && orderId < (ended.orderId ?? '');
  return (update.at ?? Infinity) <= (ended.at ?? 0);
}

function merge(held: InstalledProduct, update: InstalledProduct): InstalledProduct {
  const orderId = lastOrderOf(update);
  const outdated = orderId !== undefined && orderId < (lastOrderOf(held) ?? '');
  const toBeat = (orderId === undefined ? held.at : held.reportedAt) ?? 0;
  const isNewer = !outdated && (update.at ?? Infinity) >= toBeat;
  const [older, newer] = isNewer ? [held, update] : [update, held];
  const [byOrder, byLaterOrder] = outdated ? [update, held] : [held, update];
  const latest = (a: number | undefined, b: number | undefined): number | undefined =>
    Math.max(a ?? 0, b ?? 0) || undefined;
  return {
    ...withoutGaps(older),
    ...withoutGaps(newer),
    id: held.id,
    status: isLive(older) ? (newer.status ?? older.status) : 'terminated',
    assumed: {
      startDate: [held.assumed?.startDate, update.assumed?.startDate].filter(Boolean).sort()[0],
      // The day of an order's completion says more than the time of a notification.
      terminationDate:
        (orderId && !outdated && update.assumed?.terminationDate) ||
        (held.assumed?.terminationDate ?? update.assumed?.terminationDate),
    },
    began: (update.began?.at ?? 0) > (held.began?.at ?? 0) ? { ...held.began, ...update.began } : held.began,
    ended: isLive(held)
      ? (update.ended ?? held.ended)
      : { ...update.ended, ...withoutGaps(endOf(held)), at: latest(endOf(held).at, update.ended?.at) },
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
    unnamedParts: mergeUnnamedParts(held.unnamedParts, update.unnamedParts),
    at: latest(held.at, update.at),
    reportedAt: latest(held.reportedAt, update.reportedAt),
  };
}

function mergeUnnamedParts(held: UnnamedPart[] = [], update: UnnamedPart[] = []): UnnamedPart[] | undefined {
  const parts = new Map(held.map((part) => [part.offering, part]));
  for (const part of update) {
    const known = parts.get(part.offering);
    if (known ? (part.orderId ?? '') >= (known.orderId ?? '') : !part.isSettled) parts.set(part.offering, part);
  }
  return unlessEmpty([...parts.values()]);
}

/** Two records that prove to be of one product. */
export function mergeTwins(kept: InstalledProduct, twin: InstalledProduct): InstalledProduct {
  const twinIsLater = (lastOrderOf(twin) ?? '') > (lastOrderOf(kept) ?? '');
  const [earlier, later] = twinIsLater ? [kept, twin] : [twin, kept];
  return {
    ...mergeProduct(earlier, { ...later, at: undefined }),
    id: kept.id,
    aliases: distinct([...(kept.aliases ?? []), ...(twin.aliases ?? []), twin.id]),
    at: Math.max(kept.at ?? 0, twin.at ?? 0),
    undo: later.undo,
  };
}
