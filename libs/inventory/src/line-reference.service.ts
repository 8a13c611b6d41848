import { Injectable } from '@nestjs/common';
import { unlessEmpty, viewOrder, type Order, type Report } from '#model';
import type { Queryable } from '#platform';
import { Providers } from '#providers';
import { namesOf, type InstalledProduct } from './installed-product.js';
import { hasReference, referencesOf } from './line-references.js';
import { ProductRepository } from './product.repository.js';

/** Finds the line that a termination is about, where that says little of it. */
@Injectable()
export class LineReferenceService {
  constructor(
    private readonly products: ProductRepository,
    private readonly providers: Providers,
  ) {}

  /** By the items' wire ids. A reference that several lines have stands for none. */
  async findProducts(db: Queryable, order: Order): Promise<Map<string, string>> {
    const found = new Map<string, string>();
    for (const reference of referencesOf(order, this.providers.find(order.provider)?.dialect.lines ?? {})) {
      const roots = await this.products.findRootsMentioning(db, order.provider, reference.value);
      const [root, other] = roots.filter((each) => hasReference(each, reference));
      if (root && !other) found.set(reference.wireId, root.id);
    }
    return found;
  }

  /** A provider's own termination may name only the line. Its customer and address are then the inventory's. */
  async withLine(db: Queryable, order: Order, report: Report): Promise<Report> {
    const item = report.items?.find((each) => each.item?.action === 'delete');
    if (order.origin !== 'provider' || !item) return report;
    const view = viewOrder(order);
    const lacksCustomer = ![...(view.relatedParty ?? []), ...(report.parties ?? [])].some(
      ({ role }) => role === 'customer',
    );
    const lacksPlace = ![...view.productOrderItem, ...(report.items ?? [])].some(({ product }) => product?.place);
    if (!lacksCustomer && !lacksPlace) return report;

    const { identifiedBy = [], referencedBy = [] } = this.providers.find(order.provider)?.dialect.lines ?? {};
    const values = (item.characteristics ?? []).flatMap(({ name, value }) =>
      [...identifiedBy, ...referencedBy].includes(name) && typeof value === 'string' ? { name, value } : [],
    );
    const names = [item.productId ?? [], values.map(({ value }) => value)].flat();
    const roots: InstalledProduct[] = [];
    for (const name of names) roots.push(...(await this.products.findRootsMentioning(db, order.provider, name)));
    const line = roots.find(
      (root) => namesOf(root).some((name) => names.includes(name)) || values.some((each) => hasReference(root, each)),
    );
    const customers = lacksCustomer ? (line?.parties?.list.filter(({ role }) => role === 'customer') ?? []) : [];
    const placed = lacksPlace && line?.place ? { ...item, product: { ...item.product, place: line.place } } : item;
    return {
      ...report,
      parties: unlessEmpty([...(report.parties ?? []), ...customers]),
      items: report.items?.map((each) => (each === item ? placed : each)),
    };
  }
}
