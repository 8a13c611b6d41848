import type { Dialect } from '#adapter';
import { namesOf, type InstalledProduct } from '#inventory';
import {
  allItems,
  distinct,
  isCustomer,
  unlessBlank,
  unlessEmpty,
  withoutGaps,
  type OrderContent,
  type OrderItem,
  type Plan,
} from '#model';
import { buildsOnLiveLine } from './order-type.js';

/** The installed products that an order's items act on, or else build on. */
export function productsNamedBy(nested: readonly OrderItem[]): string[] {
  const items = allItems(nested);
  const relations = buildsOnLiveLine(items) ? items.flatMap(({ product }) => product?.productRelationship ?? []) : [];
  return [...items, ...relations].flatMap(({ product }) => product?.id ?? []);
}

/** What one provider's inventory has of the lines that an order names. */
export class NamedLines {
  constructor(private readonly products: readonly InstalledProduct[] = []) {}

  find(name = ''): InstalledProduct | undefined {
    return this.products.find((product) => namesOf(product).includes(name));
  }

  /** Of the first line that these items name. */
  rootOf(items: readonly OrderItem[]): InstalledProduct | undefined {
    return this.rootsOf(items)[0];
  }

  /** The customers and addresses of all the lines that these items name. */
  whoAndWhere(items: readonly OrderItem[]): Plan['onLine'] {
    const roots = this.rootsOf(items);
    return unlessBlank({
      relatedParty: unlessEmpty(distinct(roots.flatMap(({ parties }) => parties?.list.filter(isCustomer) ?? []))),
      place: unlessEmpty(distinct(roots.flatMap(({ place }) => place ?? []))),
    });
  }

  /** The ids of the items that modify a product and leave it on its offering. */
  keptOfferings(items: readonly OrderItem[]): string[] | undefined {
    const keeps = ({ action, product, productOffering }: OrderItem): boolean =>
      action === 'modify' &&
      productOffering !== undefined &&
      this.find(product?.id)?.productOffering?.id === productOffering.id;
    return unlessEmpty(items.filter(keeps).map(({ id }) => id));
  }

  otherNamesOf(named: readonly (string | undefined)[]): string[] | undefined {
    const names = named.flatMap((name) => this.find(name) ?? []).flatMap(namesOf);
    return unlessEmpty(names.filter((name) => !named.includes(name)));
  }

  private rootsOf(items: readonly OrderItem[]): InstalledProduct[] {
    const named = productsNamedBy(items).flatMap((name) => this.find(name) ?? []);
    const roots = named.map((start) => {
      const path = new Set([start]);
      for (const product of path) path.add(this.find(product.parent?.id) ?? product);
      return [...path].at(-1) ?? start;
    });
    return [...new Set(roots)];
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
