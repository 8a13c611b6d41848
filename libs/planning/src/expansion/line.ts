import { isLive, namesOf, type InstalledProduct } from '#inventory';
import { groupBy, type ProviderFailure } from '#model';

/** A part of a line. One that is `unnamed` is there, but its `id` is ours and must not be sent. */
export type LinePart = InstalledProduct & { unnamed?: { itemId: string; isOptional: boolean } };

/** The live products of one line, seen from the one that an order names. */
export class Line {
  readonly named: LinePart;
  readonly root: LinePart;
  /** Each after its parent. */
  readonly products: LinePart[];
  /** The ids of the offer's items whose products an order has removed. */
  readonly removedItems: Set<string | undefined>;
  private readonly live: Map<string, LinePart>;
  private readonly children: Map<string, LinePart[]>;

  /** `whyIncomplete` is why the provider could not be asked for the ids that are missing. */
  constructor(
    named: InstalledProduct,
    all: readonly LinePart[],
    readonly whyIncomplete?: ProviderFailure,
  ) {
    const byId = new Map(all.map((product) => [product.id, product]));
    const live = all.filter(isLive).map((product) => ({ ...product, parent: liveParentOf(product, byId) }));
    this.live = new Map(live.map((product) => [product.id, product]));
    this.children = groupBy(live, ({ parent }) => parent?.id ?? '');
    this.named = this.live.get(named.id) ?? named;
    this.root = this.pathTo(this.named)[0] ?? this.named;
    this.products = this.from(this.root);
    const removed = all.filter((part) => !isLive(part) && part.orders?.at(-1)?.orderItemAction === 'delete');
    this.removedItems = new Set(removed.map(({ catalogItem }) => catalogItem));
  }

  /** Whether the provider's inventory may know parts that ours does not. */
  get isIncomplete(): boolean {
    const known = new Set([...this.live.values()].flatMap(namesOf));
    const listed = this.products.flatMap(({ dependants = [] }) => dependants);
    return Boolean(this.root.unnamedParts?.length) || listed.some((id) => !known.has(id));
  }

  /** From the root down to `product`. */
  pathTo(product: LinePart): LinePart[] {
    const path = new Set([product]);
    for (const { parent } of path) {
      const above = this.live.get(parent?.id ?? '');
      if (above) path.add(above);
    }
    return [...path].reverse();
  }

  /** `product` and all below it, each after its parent. */
  from(product: LinePart): LinePart[] {
    const found = new Set([product]);
    for (const { id } of found) for (const part of this.children.get(id) ?? []) found.add(part);
    return [...found];
  }
}

/** A part stays on its line when the one between them ends. */
function liveParentOf(product: LinePart, all: ReadonlyMap<string, LinePart>): LinePart['parent'] {
  const path = new Set([product]);
  for (const { parent, offer } of path) {
    const above = offer ? undefined : all.get(parent?.id ?? '');
    if (above && isLive(above)) return product.parent && { ...product.parent, id: above.id };
    if (above) path.add(above);
  }
  return undefined;
}
