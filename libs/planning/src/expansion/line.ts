import { holderOf, isLive, lastOrderOf, partsBelow, type InstalledProduct } from '#inventory';
import type { ProviderFailure } from '#model';

/** A part of a line. One that is `unnamed` is there, but its `id` is ours and must not be sent. */
export type LinePart = InstalledProduct & { unnamed?: { itemId: string; isOptional: boolean } };

/** The live products of one line, seen from the one that an order names. */
export class Line {
  readonly named: LinePart;
  readonly root: LinePart;
  /** Each after its parent. */
  readonly products: LinePart[];
  /** The offerings of the parts that are there but have no known id. */
  readonly unnamedOfferings: string[];
  private readonly live: LinePart[];

  /** `whyIncomplete` is why the provider could not be asked for the ids that are missing. */
  constructor(
    named: InstalledProduct,
    all: readonly LinePart[],
    readonly whyIncomplete?: ProviderFailure,
  ) {
    this.live = all.filter(isLive).map((product) => ({ ...product, parent: liveParentOf(product, all) }));
    this.named = this.live.find(({ id }) => id === named.id) ?? named;
    this.root = this.pathTo(this.named)[0] ?? this.named;
    this.products = this.from(this.root);
    // A part may also have been named and then removed.
    const isNamed = ({ offering, orderId = '' }: { offering: string; orderId?: string }): boolean =>
      all.some(
        (product) =>
          product.productOffering?.id === offering && (isLive(product) || (lastOrderOf(product) ?? orderId) >= orderId),
      );
    this.unnamedOfferings = (this.root.unnamedParts ?? []).flatMap((part) =>
      part.isSettled || isNamed(part) ? [] : part.offering,
    );
  }

  /** Whether the provider's inventory may know parts that ours does not. */
  get isIncomplete(): boolean {
    const listed = this.products.flatMap(({ dependants = [] }) => dependants);
    return this.unnamedOfferings.length > 0 || listed.some((id) => !holderOf(id, this.live));
  }

  /** From the root down to `product`. */
  pathTo(product: LinePart): LinePart[] {
    const path = new Set([product]);
    for (const { parent, offer } of path) {
      const above = offer ? undefined : this.live.find(({ id }) => id === parent?.id);
      if (above) path.add(above);
    }
    return [...path].reverse();
  }

  /** `product` and all below it, each after its parent. */
  from(product: LinePart): LinePart[] {
    return [product, ...partsBelow(product, this.live)];
  }
}

/** A part stays on its line when the one between them ends. */
function liveParentOf(product: LinePart, all: readonly LinePart[]): LinePart['parent'] {
  const path = new Set([product]);
  for (const { parent } of path) {
    const above = all.find(({ id }) => id === parent?.id);
    if (above && isLive(above)) return product.parent && { ...product.parent, id: above.id };
    if (above) path.add(above);
  }
  return undefined;
}

/** The product that an item of an offer has become. The provider may have put it on another offering. */
export function productFor(
  { offering, specification }: { offering: string; specification?: string },
  products: readonly LinePart[],
): LinePart | undefined {
  return (
    products.find(({ productOffering }) => productOffering?.id === offering) ??
    products.find(
      ({ productSpecification }) => specification !== undefined && productSpecification?.id === specification,
    )
  );
}
