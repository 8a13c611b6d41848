import type { Dialect } from '#adapter';
import {
  isAlwaysPart,
  isLive,
  isWholeLine,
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
  const relations = topItems(items).flatMap(({ product }) => product?.productRelationship ?? []);
  return [...items, ...relations].flatMap(({ product }) => product?.id ?? []);
}

/** The item's product, with its offering wherever the item has put that. */
export function productOf({ product, productOffering }: OrderItem): Product {
  return { ...product, productOffering: productOffering ?? product?.productOffering };
}

/** What one provider's inventory has of the lines that an order names. */
export class NamedLines {
  private readonly byName = new Map<string, Pick<NamedLine, 'product' | 'line'>>();

  constructor(
    private readonly named: readonly NamedLine[],
    readonly knowledge: LineKnowledge,
  ) {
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
      [root.offer, root.orderedOffer, root.unnamedParts, root.parties, root.place, root.attributes],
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

  find(name = ''): Pick<NamedLine, 'product' | 'line'> | undefined {
    return this.byName.get(name);
  }

  /** The live lines that these items name. */
  linesOf(items: readonly OrderItem[]): InstalledLine[] {
    const lines = productsNamedBy(items).flatMap((name) => this.find(name)?.line ?? []);
    return [...new Set(lines)].filter(({ root }) => isLive(root));
  }

  /** Whether the item's product is a whole line or a part of one. Undefined if nothing tells. */
  roleOf(item: OrderItem): 'line' | 'part' | undefined {
    const held = this.find(item.product?.id);
    if (!held) return isAlwaysPart(productOf(item), this.knowledge) ? 'part' : undefined;
    const { product, line } = held;
    // A part that has outlived its line can only be terminated by itself.
    if (product !== line.root) return isLive(line.root) ? 'part' : undefined;
    return isWholeLine(product, this.knowledge) ? 'line' : 'part';
  }

  /** The customers and addresses of all the lines that these items name. */
  whoAndWhere(items: readonly OrderItem[]): Plan['onLine'] {
    const roots = this.linesOf(items).map(({ root }) => root);
    return unlessBlank({
      relatedParty: unlessEmpty(distinct(roots.flatMap(({ parties }) => parties?.list.filter(isCustomer) ?? []))),
      place: unlessEmpty(distinct(roots.flatMap(({ place }) => place ?? []))),
    });
  }

  /** The live products of the line that these items name, if that is just one and its root is known. */
  installed(items: readonly OrderItem[]): Product[] | undefined {
    const [line, other] = this.linesOf(items);
    if (!line || other || !isWholeLine(line.root, this.knowledge)) return undefined;
    return withUnnamedParts(line).map(({ id, productOffering, productSpecification }) => ({
      id: id || undefined,
      productOffering,
      productSpecification,
    }));
  }

  /** The ids of the items that modify a product and leave it on its offering. */
  keptOfferings(items: readonly OrderItem[]): string[] | undefined {
    const keeps = ({ action, product, productOffering }: OrderItem): boolean =>
      action === 'modify' &&
      productOffering !== undefined &&
      this.find(product?.id)?.product.productOffering?.id === productOffering.id;
    return unlessEmpty(items.filter(keeps).map(({ id }) => id));
  }

  /** The names of these items' products and of these lines' roots, except those that the items have. */
  otherNamesOf(items: readonly OrderItem[], lines: readonly InstalledLine[]): string[] | undefined {
    const own = new Set(items.flatMap(({ product }) => product?.id ?? []));
    const products = [...[...own].flatMap((name) => this.find(name)?.product ?? []), ...lines.map(({ root }) => root)];
    return unlessEmpty([...new Set(products.flatMap(namesOf))].filter((name) => !own.has(name)));
  }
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
