import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import {
  addedBy,
  LineResolver,
  namesOf,
  ProductRepository,
  startDateOf,
  terminationDateOf,
  type InstalledProduct,
} from '#inventory';
import { distinct, withoutGaps, type Ref } from '#model';
import { Providers } from '#providers';
import type { Page } from '#query';
import { addressOf, customerIn, nameOffer, offeringsOf, offerNow, partName, siteIn, valueText } from '../describe.js';
import type { LineDetails, LineFilter, LineSummary } from './line.dto.js';

/** How many parts are followed to their lines, when a search finds no line by itself. */
const MOST_PARTS = '20';

/** The inventory with one row for each line, where TMF637 has one for each product. */
@Injectable()
export class LineService {
  constructor(
    private readonly products: ProductRepository,
    private readonly resolver: LineResolver,
    private readonly providers: Providers,
    private readonly catalog: Catalog,
  ) {}

  /** Newest first. */
  async list({ q, provider, status, offer, limit, offset, count }: LineFilter): Promise<Page<LineSummary>> {
    const paging = { limit: limit?.toString(), offset: offset?.toString(), count };
    const roots = await this.products.pageOfRecords(
      withoutGaps({ q, provider, status, 'offer.id': offer, ...paging }),
      'roots',
    );
    if (roots.total > 0 || !q)
      return { ...roots, rows: roots.rows.map((row) => this.summary(row.provider, row.record)) };

    const parts = await this.products.pageOfRecords(withoutGaps({ q, provider, limit: MOST_PARTS }), 'all');
    const named = await this.resolver.withLines(
      parts.rows.map((row) => ({ name: q, provider: row.provider, product: row.record })),
    );
    const rows = distinct(named.map((each) => this.summary(each.provider, each.line.root))).filter(
      (line) => (!status || line.status === status) && (!offer || line.offer?.id === offer),
    );
    return { rows: rows.slice(offset ?? 0).slice(0, limit), total: rows.length };
  }

  /** By any name of any of its parts. */
  async get(provider: string, name: string): Promise<LineDetails> {
    const { root, products } = await this.resolver.getLine(provider, name);
    const offerings = offeringsOf(this.providers.find(provider), this.catalog);
    return Object.assign(this.summary(provider, root), {
      isImported: addedBy(root) === undefined,
      parts: products.map((product) => ({
        id: product.id,
        name: partName(product.productOffering?.id, offerings),
        offering: product.name ?? product.productOffering?.name ?? product.productOffering?.id,
        status: product.status ?? 'active',
        values: technicalValues(product),
      })),
    });
  }

  offerOf(provider: string, root: InstalledProduct): Ref | undefined {
    return offerNow(root.offer, root.productOffering, offeringsOf(this.providers.find(provider), this.catalog));
  }

  private summary(provider: string, root: InstalledProduct): LineSummary {
    return {
      id: root.id,
      provider,
      status: root.status ?? 'active',
      customer: customerIn([...(root.parties?.list ?? []), ...(root.reportedParties ?? [])]),
      address: addressOf(siteIn(root.place), this.providers.find(provider)?.dialect.country),
      offer: nameOffer(this.offerOf(provider, root), this.catalog),
      startDate: startDateOf(root),
      terminationDate: terminationDateOf(root),
    };
  }
}

function technicalValues(product: InstalledProduct): { name: string; value: string }[] {
  const { characteristics = [], attributes = {} } = product;
  const values = characteristics.map(({ name, value }) => ({ name, value: valueText(value) }));
  const others = [
    { name: 'Serial number', value: attributes.productSerialNumber ?? '' },
    ...namesOf(product)
      .slice(1)
      .map((value) => ({ name: 'Also known as', value })),
    ...(attributes.agreement ?? []).map(({ id, name = 'Agreement' }) => ({ name, value: id })),
  ];
  return [...values, ...others.filter(({ value }) => value && !values.some((each) => each.value === value))];
}
