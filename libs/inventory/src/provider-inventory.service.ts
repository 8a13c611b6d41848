import { Injectable } from '@nestjs/common';
import type { ProductQuery } from '#adapter';
import { pageOf, Reading, readQuery, type Paging } from '#input';
import {
  Conflict,
  InvalidInput,
  NotFound,
  ProviderFailure,
  type Fault,
  type JsonObject,
  type ProductReport,
} from '#model';
import { Database } from '#platform';
import { Providers, UnmappedService, type Provider } from '#providers';
import type { Page } from '#query';
import { ConsentRepository } from './consent.repository.js';
import type { InstalledProduct } from './installed-product.js';
import { InventoryService } from './inventory.service.js';
import { documentOf } from './product-document.js';
import { fromReport } from './product-updates.js';
import { ProductImport, ProductLookup, type Consent } from './product.dto.js';

const MAX_PARTS = 100;

const invalid = (path: string, code: string, message: string): InvalidInput =>
  new InvalidInput([{ path, code, message }]);

/** A provider's own inventory: looking into it, and taking over lines that are older than the gateway. */
@Injectable()
export class ProviderInventoryService {
  constructor(
    private readonly providers: Providers,
    private readonly inventory: InventoryService,
    private readonly consents: ConsentRepository,
    private readonly unmapped: UnmappedService,
    private readonly database: Database,
  ) {}

  /** Stores nothing of what it finds. */
  async lookUp(providerId: string, given: JsonObject, actor: string): Promise<JsonObject[]> {
    const provider = this.providers.get(providerId);
    const query = readLookup(given);
    if ('key' in query && provider.adapter.inventory) {
      await this.consents.insert({ actor, provider: provider.id, key: query.key, value: query.value });
    }
    return (await this.ask(provider, query)).map((report) => ({
      ...documentOf(provider.id, fromReport(report, undefined)).document,
      ours: report.ours,
    }));
  }

  async listConsents(paging: Paging): Promise<Page<Consent>> {
    const [rows, total] = await this.consents.page(pageOf(paging));
    return {
      rows: rows.map(({ at, actor, provider, key, value }) => ({ at: at.toISOString(), actor, provider, key, value })),
      total,
    };
  }

  async import(providerId: string, body: unknown): Promise<JsonObject[]> {
    const provider = this.providers.get(providerId);
    const reading = new Reading(ProductImport, body);
    reading.localise(provider.dialect);
    const { productId, product, relatedParty } = reading.value;
    const faults = [
      ...reading.faults,
      ...reading.unknown.map((stray) => ({ ...stray, code: 'unknownAttribute' })),
      ...importFaults(reading.value),
    ];
    if (faults.length > 0) throw new InvalidInput(faults);

    const products = productId === undefined ? byValue(product ?? []) : await this.fetchLine(provider, productId);
    const ids = new Set(products.map(({ id }) => id));
    for (const root of products.filter(({ parent }) => !ids.has(parent?.id ?? '')))
      root.parties = relatedParty && { list: relatedParty };
    await this.database.transaction((transaction) => this.inventory.merge(transaction, provider.id, products));
    return products.map((each) => documentOf(provider.id, each).document);
  }

  private async fetchLine(provider: Provider, productId: string): Promise<InstalledProduct[]> {
    const products: InstalledProduct[] = [];
    // A set's iteration takes in what is added on the way.
    const wanted = new Set([productId]);
    for (const id of wanted) {
      if (wanted.size > MAX_PARTS)
        throw new ProviderFailure(`${provider.id} ties over ${MAX_PARTS} products to this one, which is no line.`);
      for (const report of await this.ask(provider, { productId: id })) {
        if (!report.ours && id === productId)
          throw new Conflict('notOurs', 'This product is another operator’s, so it is not imported.', '/productId');
        if (!report.ours) continue;
        const product = fromReport(report, undefined);
        products.push(product);
        for (const related of [product.parent?.id, ...(report.dependants ?? [])]) if (related) wanted.add(related);
      }
    }
    return products;
  }

  private async ask({ id, adapter, transport }: Provider, query: ProductQuery): Promise<ProductReport[]> {
    if (!adapter.inventory) {
      throw invalid(
        '',
        'unsupported',
        `${id} has no inventory that the gateway can ask. Its lines come from completed orders, or are imported by value.`,
      );
    }
    const { kind, reply, problem } = await transport.call(adapter.inventory.request(query));
    const reports = kind === 'accepted' ? adapter.inventory.read(reply.body) : undefined;
    for (const report of reports ?? []) this.unmapped.count(id, report.unmapped);
    if (reports) return reports;
    if (reply?.status === 404) throw new NotFound(`${id} has no such product.`);
    if (kind !== 'refused') throw new ProviderFailure(`${id}'s inventory gave no usable answer: ${problem}.`);
    const [reason] = adapter.readError(reply).reasons;
    throw new Conflict(reason?.code ?? 'refused', `${id} will not show it: ${reason?.text ?? problem}`);
  }
}

function readLookup(given: JsonObject): ProductQuery {
  const { productId, linkId, remoteId, customerConsent } = readQuery(ProductLookup, given);
  if ([productId, linkId, remoteId].filter(Boolean).length !== 1)
    throw invalid('?productId', 'required', 'Give one of productId, linkId and remoteId.');
  if (productId) return { productId };
  if (!customerConsent)
    throw invalid(
      '?customerConsent',
      'required',
      'A search by line needs the customer’s consent. If you have it, add customerConsent=true.',
    );
  return { key: linkId ? 'linkId' : 'remoteId', value: linkId ?? remoteId ?? '', consent: true };
}

function importFaults({ productId, product }: ProductImport): Fault[] {
  if ((productId === undefined) === (product === undefined))
    return [{ path: '/productId', code: 'required', message: 'Give either productId or product.' }];
  return (product ?? []).flatMap((each, index) =>
    (['id', 'productOffering'] as const).flatMap((name) =>
      each[name]
        ? []
        : { path: `/product/${index}/${name}`, code: 'required', message: `An imported product needs its ${name}.` },
    ),
  );
}

function byValue(products: NonNullable<ProductImport['product']>): InstalledProduct[] {
  const bundlers = new Map(
    products.flatMap(({ id = '', productRelationship = [] }) =>
      productRelationship.flatMap((link) =>
        link.relationshipType === 'bundles' ? [[link.product.id, id] as const] : [],
      ),
    ),
  );
  return products.map((given) => {
    const product = fromReport(Object.assign({}, given, { id: given.id ?? '', status: 'active' as const }), undefined);
    const bundler = bundlers.get(product.id);
    return bundler ? { ...product, parent: { id: bundler, link: 'bundles' } } : product;
  });
}
