import {
  documentOf,
  holderOf,
  isLive,
  namesOf,
  productsByItem,
  withUnnamedParts,
  type FoldedLine,
  type InstalledProduct,
  type LineKnowledge,
} from '#inventory';
import { groupBy, same, type Params } from '#model';
import { PART } from './columns.js';
import { differences, type Difference } from './differences.js';
import { idCells, type OfferLine } from './offer-line.js';

export interface Problem {
  column: string;
  params?: Params;
  message: string;
}

/** What importing one line does to the inventory. With a `conflict`, it does nothing. */
export interface Outcome {
  outcome: 'created' | 'updated' | 'unchanged';
  /** The ids of the offer's items whose products' ids are still not known. */
  unnamed: string[];
  /** The id under which the inventory had the line already. */
  heldAs?: string;
  /** Where the file was overruled. */
  remarks: Problem[];
  conflict?: Problem;
}

export type Finder = (name: string) => { product: InstalledProduct; line: FoldedLine } | undefined;

/** Returns a function that finds the product and the line that a name means. */
export function finderIn(lines: readonly FoldedLine[]): Finder {
  const named = groupBy(
    lines.flatMap((line) =>
      line.products.flatMap((product) => namesOf(product).map((name) => ({ name, product, line }))),
    ),
    ({ name }) => name,
  );
  return (name) => {
    const candidates = named.get(name) ?? [];
    const holder = holderOf(
      name,
      candidates.map(({ product }) => product),
    );
    return candidates.find(({ product }) => product === holder);
  };
}

/**
 * The outcome for a line that cannot be imported. Undefined if it can. `referredTo` has, by reference, the ids of the
 * lines that have one of the file's ids as their reference.
 */
export function obstacleTo(
  stated: OfferLine,
  find: Finder,
  referredTo: ReadonlyMap<string, string>,
): Outcome | undefined {
  const nothing: Outcome = { outcome: 'unchanged', unnamed: [], remarks: [] };
  const conflict = referenceConflict(stated, find, referredTo) ?? conflictIn(stated, find);
  if (conflict) return { ...nothing, conflict };
  const held = find(stated.productId)?.product;
  const message = 'This line has been terminated, and stays so.';
  return held && !isLive(held) ? { ...nothing, remarks: [{ column: 'productId', message }] } : undefined;
}

export function outcomeOf(
  stated: OfferLine,
  before: FoldedLine | undefined,
  after: FoldedLine,
  knowledge: LineKnowledge,
): Outcome {
  const products = productsByItem(stated.offer.build.items, withUnnamedParts(after));
  const remarks = differences(stated, after, knowledge).map(({ column, ours }) => ({
    column,
    params: { [column === 'offer' ? 'offerId' : 'value']: ours ?? undefined },
    message: `An order, the provider or a correction has overruled this. ${whatIsKept(ours)}`,
  }));
  return {
    outcome: before ? (same(essenceOf(before), essenceOf(after)) ? 'unchanged' : 'updated') : 'created',
    unnamed: [...products].flatMap(([itemId, { id }]) => (id === '' ? itemId : [])),
    heldAs: before?.root.id,
    remarks,
  };
}

function whatIsKept(ours: Difference['ours']): string {
  if (ours === null) return 'The line stays on no offer.';
  return ours === undefined ? 'The line stays without it.' : `The line keeps "${ours}".`;
}

function essenceOf({ root, products }: FoldedLine): unknown {
  const documents = Object.fromEntries(products.map((product) => [product.id, documentOf('', product)]));
  return [documents, root.offer?.values, root.unnamedParts?.map(({ offering }) => offering).sort()];
}

/** Importing a product under a line's contract number would make a second record of that line, or take its name. */
function referenceConflict(
  stated: OfferLine,
  find: Finder,
  referredTo: ReadonlyMap<string, string>,
): Problem | undefined {
  for (const [column, productId] of idCells(stated)) {
    const lineId = find(productId) ? undefined : referredTo.get(productId);
    if (lineId === undefined) continue;
    const message = `${productId} is the contract number or linkId of line ${lineId}. Give the id of the product itself.`;
    return { column, params: { productId, lineId }, message };
  }
  return undefined;
}

/** A mistyped id must not hand a part of one customer's line to another. */
function conflictIn({ productId, offer }: OfferLine, find: Finder): Problem | undefined {
  const held = find(productId);
  if (held?.product.parent && !held.product.offer && isLive(held.product)) {
    const lineId = held.product.parent.id;
    const message = `${productId} is a part of product ${lineId}. Give the id of the line itself.`;
    return { column: 'productId', params: { productId, lineId }, message };
  }
  const ids = [productId, ...offer.partIds.values()];
  for (const [itemId, id] of offer.partIds) {
    const { product, line } = find(id ?? '') ?? {};
    if (!product || line === held?.line) continue;
    if (product.parent ? ids.includes(product.parent.id) : !(product.offer ?? product.parties)) continue;
    const message = `${product.id} belongs to another line in the inventory. If that is wrong, import that line with "none" there first.`;
    return { column: PART + itemId, params: { productId: product.id }, message };
  }
  return undefined;
}
