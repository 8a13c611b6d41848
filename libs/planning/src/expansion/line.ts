import type { InstalledProduct } from '#inventory';

/** The live products of one line, seen from the one that an order names. */
export class Line {
  readonly root: InstalledProduct;

  constructor(
    readonly named: InstalledProduct,
    readonly products: readonly InstalledProduct[],
  ) {
    this.root = this.pathTo(named)[0] ?? named;
  }

  /** From the root down to `product`. */
  pathTo(product: InstalledProduct): InstalledProduct[] {
    const path = new Set([product]);
    for (const { parent } of path) {
      const above = this.products.find(({ id }) => id === parent?.id);
      if (above) path.add(above);
    }
    return [...path].reverse();
  }

  /** `product` and all below it, each after its parent. */
  from(product: InstalledProduct): InstalledProduct[] {
    const found = new Set([product]);
    for (const { id } of found) for (const part of this.products) if (part.parent?.id === id) found.add(part);
    return [...found];
  }
}
