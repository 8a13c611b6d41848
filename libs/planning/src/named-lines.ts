import type { Dialect } from '#adapter';
import {
  addedBy,
  isAlwaysPart,
  isLive,
  isWholeLine,
  lineNamesIn,
  namesOf,
  withUnnamedParts,
  type InstalledLine,
  type InstalledProduct,
  type LineKnowledge,
  type NamedLine,
} from '#inventory';
import {
  allItems,
  canonicalJson,
  distinct,
  isCustomer,
  unlessBlank,
  unlessEmpty,
  withoutGaps,
  type OrderContent,
  type OrderItem,
  type Plan,
  type Product,
} from '#model';
import { sha256 } from '#platform';
import { topItems } from './items.js';

/** The installed products that an order's items act on, or else build on. */
export function productsNamedBy(nested: readonly OrderItem[]): string[] {
  const items = allItems(nested);
  if (!items.some(({ product }) => product?.id ?? product?.productRelationship)) return [];
  const relations = topItems(items).flatMap(({ product }) => product?.productRelationship ?? []);
  return [...items, ...relations].flatMap(({ product }) => product?.id ?? []);
}

/** The item's product, with its offering wherever the item has put that. */
export function productOf({ product, productOffering }: OrderItem): Product {
  return { ...product, productOffering: productOffering ?? product?.productOffering };
}

/** Every name by which an order may mean an installed product, at a provider with one of these rules. */
export function namesUsedBy(content: OrderContent, rules: readonly LineKnowledge['rules'][]): string[] {
  return [...productsNamedBy(content.productOrderItem), ...rules.flatMap((each) => lineNamesIn(content, each))];
}

type Held = Pick<NamedLine, 'product' | 'line'>;

/** What one provider's inventory has of the lines that an order names. */
export class NamedLines {
  /** The lines that the order names, and that have not ended. */
  readonly live: InstalledLine[];
  private readonly named: NamedLine[];
  private readonly byName = new Map<string, Held>();
  private readonly topIds: Set<string>;

  /** `found` is what this provider's inventory has for `namesUsedBy` the order. */
  constructor(
    private readonly content: OrderContent,
    found: readonly NamedLine[],
    readonly knowledge: LineKnowledge,
  ) {
    const byName = new Map(found.map((each) => [each.name, each]));
    const named = namesUsedBy(content, [knowledge.rules]).flatMap((name) => byName.get(name) ?? []);
    this.named = named;
    this.live = [...new Set(named.map(({ line }) => line))].filter(({ root }) => isLive(root));
    this.topIds = new Set(topItems(content.productOrderItem).map(({ id }) => id));
    // The gateway's own items may name any product of those lines.
    for (const line of new Set(named.map((each) => each.line)))
      for (const product of line.products) this.byName.set(product.id, { product, line });
    for (const each of named) this.byName.set(each.name, each);
  }

  /**
   * It changes with anything on these lines that a plan is made from. A provider's inventory often repeats a line with
   * more detail just after an order, and that does not count. Undefined if the inventory has none of the lines.
   */
  get fingerprint(): string | undefined {
    const lines = [...new Set(this.named.map(({ line }) => line))].map(({ root, products }) => [
      [beginningOf(root), root.offer, root.orderedOffer, root.unnamedParts, root.parties, root.place, root.attributes],
      products.map((product) => {
        const { status, parent, productOffering, productSpecification, characteristics, catalogItem } = product;
        return [
          namesOf(product),
          status,
          parent,
          productOffering?.id,
          productSpecification?.id,
          characteristics,
          catalogItem,
        ];
      }),
    ]);
    return lines.length > 0 ? sha256(canonicalJson(lines)).slice(0, 16) : undefined;
  }

  get tenancies(): Plan['tenancies'] {
    return unlessEmpty(this.live.map(({ root }) => beginningOf(root)));
  }

  find(name = ''): Held | undefined {
    return this.byName.get(name);
  }

  /** The installed product that an item is about. One that has no `product.id` and is below no other means its line. */
  of(item: OrderItem): Held | undefined {
    const meansLine = item.action !== 'add' && this.isTop(item);
    return item.product?.id === undefined && meansLine ? this.byLineNames(item)[0] : this.find(item.product?.id);
  }

  /** What the item's line id and the order's contract number mean. */
  byLineNames(item: OrderItem): Held[] {
    return (this.knowledge.rules.lineNamesOf?.(item, this.content) ?? []).flatMap((name) => this.find(name) ?? []);
  }

  /** Whether the caller has put this item below no other. */
  isTop({ id }: OrderItem): boolean {
    return this.topIds.has(id);
  }

  /** Whether the item's product is a whole line or a part of one. Undefined if nothing tells. */
  roleOf(item: OrderItem): 'line' | 'part' | undefined {
    const held = this.of(item);
    if (!held) return isAlwaysPart(productOf(item), this.knowledge) ? 'part' : undefined;
    const { product, line } = held;
    // A part that has outlived its line can only be terminated by itself.
    if (product !== line.root) return isLive(line.root) ? 'part' : undefined;
    return isWholeLine(product, this.knowledge) ? 'line' : 'part';
  }

  /** The customers and addresses of the live lines. */
  get whoAndWhere(): Plan['onLine'] {
    const roots = this.live.map(({ root }) => root);
    return unlessBlank({
      relatedParty: unlessEmpty(distinct(roots.flatMap(({ parties }) => parties?.list.filter(isCustomer) ?? []))),
      place: unlessEmpty(distinct(roots.flatMap(({ place }) => place ?? []))),
    });
  }

  /** The live products of the order's line, if that is just one and its root is known. */
  get installed(): Product[] | undefined {
    const [line, other] = this.live;
    if (!line || other || !isWholeLine(line.root, this.knowledge)) return undefined;
    return withUnnamedParts(line).map(({ id, productOffering, productSpecification }) => ({
      id: id || undefined,
      productOffering,
      productSpecification,
    }));
  }

  /** The ids of the items that modify a product and leave it on its offering. */
  keptOfferings(items: readonly OrderItem[]): string[] | undefined {
    const keeps = (item: OrderItem): boolean =>
      item.action === 'modify' &&
      item.productOffering !== undefined &&
      this.of(item)?.product.productOffering?.id === item.productOffering.id;
    return unlessEmpty(items.filter(keeps).map(({ id }) => id));
  }

  /** The names of these items' products and of these lines' roots, except those that the items have. */
  otherNamesOf(items: readonly OrderItem[], lines: readonly InstalledLine[]): string[] | undefined {
    const own = new Set(items.flatMap(({ product }) => product?.id ?? []));
    const products = [...[...own].flatMap((name) => this.find(name)?.product ?? []), ...lines.map(({ root }) => root)];
    return unlessEmpty([...new Set(products.flatMap(namesOf))].filter((name) => !own.has(name)));
  }
}

/** The order that built a line, or else the time of its import. */
function beginningOf(root: InstalledProduct): string {
  return addedBy(root) ?? root.importedAt ?? 'provider';
}

/** The agreement and account of a line, as far as a later order needs them and names none of its own. */
export function lineTerms(
  content: OrderContent,
  { attributes = {} }: InstalledProduct,
  { lines, carries }: Dialect,
): Pick<OrderContent, 'agreement' | 'billingAccount'> {
  const lasting = lines.lastingAgreements?.({ agreement: attributes.agreement }) ?? [];
  const hasOwn = Boolean(lines.lastingAgreements?.(content).length);
  const isBilled = !content.billingAccount && carries.order.some((path) => path.startsWith('billingAccount'));
  return withoutGaps({
    agreement:
      lasting.length > 0 && !hasOwn
        ? [...(content.agreement ?? []), ...lasting.map(({ id, name }) => ({ id, name }))]
        : undefined,
    billingAccount: isBilled && attributes.billingAccount ? { id: attributes.billingAccount.id } : undefined,
  });
}
