import { holderOf, isLive, partsBelow, type InstalledProduct } from '#inventory';
import { same, unlessEmpty, withoutGaps, type Params } from '#model';
import { completedFrom, productsOf, type OfferLine } from './offer-line.js';

export interface Problem {
  /** `productId`, `offer`, or the id of an item of the offer after `part.`. */
  column: string;
  params?: Params;
  message: string;
}

/** What importing one line does to the inventory. With a `conflict`, it does nothing. */
export interface LineChanges {
  outcome: 'created' | 'updated' | 'unchanged';
  saved: InstalledProduct[];
  removed: string[];
  /** The ids of the offer's items whose products' ids are still not known. */
  unnamed: string[];
  /** The id under which the inventory has the line already. */
  heldAs?: string;
  remark?: Problem;
  conflict?: Problem;
}

const NOTHING: LineChanges = { outcome: 'unchanged', saved: [], removed: [], unnamed: [] };

/**
 * A file may be older than what the gateway knows. So it corrects only what an earlier import said, and otherwise
 * fills gaps. `held` has the products that the line names, and the parts of its root.
 */
export function changesFor(stated: OfferLine, held: readonly InstalledProduct[], now: Date): LineChanges {
  const root = holderOf(stated.productId, held);
  const own = root ? partsBelow(root, held) : [];
  const line = root ? completedFrom(stated, root, own.filter(isOnlyImported)) : stated;
  const [given, ...givenParts] = productsOf(line);
  if (!given) return NOTHING;
  const conflict = conflictIn(line, root, own, held);
  if (conflict) return { ...NOTHING, conflict };
  if (root && !isLive(root))
    return { ...NOTHING, remark: { column: 'productId', message: 'This line has been terminated, and stays so.' } };

  const isOrderedOn = Boolean(root?.orders?.length);
  const hasMoved = isOrderedOn && root?.offer !== undefined && root.offer.id !== line.offering.offer.id;
  const wasUnnamed = (offering = ''): boolean =>
    root?.unnamedParts?.some((part) => part.offering === offering && !part.isSettled) ?? !root?.offer;
  const parts = givenParts.flatMap((part) => {
    const known = holderOf(part.id, held);
    const sibling = own.find(({ productOffering }) => productOffering?.id === part.productOffering?.id);
    const parent = part.parent && { ...part.parent, id: holderOf(part.parent.id, held)?.id ?? part.parent.id };
    if (known)
      return isOnlyImported(known) && !isOrderedOn ? { ...part, parent } : { ...known, parent: known.parent ?? parent };
    // The provider has since replaced or removed it.
    const isOutdated = sibling ? !isOnlyImported(sibling) : isOrderedOn && !wasUnnamed(part.productOffering?.id);
    return isOutdated ? [] : { ...part, parent, characteristics: hasMoved ? undefined : part.characteristics };
  });
  const removed = own.filter(
    (part) =>
      isOnlyImported(part) &&
      !parts.some(({ id }) => id === part.id) &&
      (parts.some(({ productOffering }) => productOffering?.id === part.productOffering?.id) ||
        (!isOrderedOn && root?.offer !== undefined)),
  );
  const orphans = own
    .filter((part) => !removed.includes(part) && !parts.some(({ id }) => id === part.id))
    .flatMap((part) => {
      const lost = removed.find(({ id }) => id === part.parent?.id);
      const successor = parts.find(({ productOffering }) => productOffering?.id === lost?.productOffering?.id);
      return lost && part.parent ? { ...part, parent: { ...part.parent, id: successor?.id ?? root?.id ?? '' } } : [];
    });

  const next = [
    root ? mergedRoot(root, given, line) : { ...given, importedAt: now.toISOString() },
    ...parts,
    ...orphans,
  ];
  const saved = next.filter(
    (product) =>
      !same(
        product,
        held.find(({ id }) => id === product.id),
      ),
  );
  const message = `An order has since moved this line to ${root?.offer?.id ?? ''}, which it stays on.`;
  return {
    outcome: root ? (saved.length + removed.length > 0 ? 'updated' : 'unchanged') : 'created',
    saved,
    heldAs: root?.id,
    removed: removed.map(({ id }) => id),
    unnamed: line.parts.flatMap(({ template: { id, offering } }) => {
      const isNamed = [...own, ...parts].some(
        (part) => part.productOffering?.id === offering && !removed.includes(part),
      );
      return !isNamed && next[0]?.unnamedParts?.some((part) => part.offering === offering && !part.isSettled) ? id : [];
    }),
    remark: hasMoved ? { column: 'offer', params: { offerId: root.offer?.id }, message } : undefined,
  };
}

function mergedRoot(root: InstalledProduct, given: InstalledProduct, line: OfferLine): InstalledProduct {
  const erased = given.parties ? undefined : root.erased;
  if (isOnlyImported(root)) return { ...root, ...given, erased };
  const isOrderedOn = Boolean(root.orders?.length);
  const absent = line.parts.flatMap(({ template }) =>
    line.partIds.get(template.id) === null ? template.offering : [],
  );
  const unnamed = isOrderedOn && root.offer ? root.unnamedParts : given.unnamedParts;
  return {
    ...given,
    ...withoutGaps(root),
    id: root.id,
    offer: isOrderedOn ? (root.offer ?? given.offer) : given.offer,
    parties: root.parties?.orderId ? root.parties : (given.parties ?? root.parties),
    unnamedParts: unlessEmpty(unnamed?.filter(({ offering }) => !absent.includes(offering))),
    erased,
  };
}

/** Neither an order nor the provider has said anything of it. */
function isOnlyImported({ orders, at, reportedParties }: InstalledProduct): boolean {
  return !orders?.length && !at && !reportedParties;
}

/** A mistyped id must not hand a part of one customer's line to another. */
function conflictIn(
  { productId, partIds }: OfferLine,
  root: InstalledProduct | undefined,
  own: readonly InstalledProduct[],
  held: readonly InstalledProduct[],
): Problem | undefined {
  if (root?.parent && isLive(root))
    return {
      column: 'productId',
      params: { productId, lineId: root.parent.id },
      message: `${productId} is a part of product ${root.parent.id}. Give the id of the line itself.`,
    };
  const ids = [productId, ...partIds.values()];
  for (const [itemId, id] of partIds) {
    const part = id === null ? undefined : holderOf(id, held);
    if (!part || own.includes(part)) continue;
    const isForeign = part.parent ? !ids.includes(part.parent.id) : Boolean(part.offer ?? part.parties);
    if (isForeign)
      return {
        column: `part.${itemId}`,
        params: { productId: part.id },
        message: `${part.id} belongs to another line in the inventory. If that is wrong, import that line with "none" there first.`,
      };
  }
  return undefined;
}
