import { Injectable } from '@nestjs/common';
import type { ProductQuery } from '#adapter';
import { pageOf, readQuery, type Paging } from '#input';
import {
  Conflict,
  InvalidInput,
  NotFound,
  ProviderFailure,
  type JsonObject,
  type ProductReport,
  type Params,
} from '#model';
import { Providers, UnmappedService, type Provider } from '#providers';
import type { Page } from '#query';
import { ConsentRepository } from './consent.repository.js';
import { reported } from '../facts/inventory-fact.js';
import { linesOf } from '../lines/fold-line.js';
import type { InstalledLine, InstalledProduct } from '../lines/installed-product.js';
import { documentOf, withLists } from '../reading/product-document.js';
import { ProductLookup, type Consent } from '../reading/product.dto.js';

const MAX_PARTS = 100;

const invalid = (path: string, code: string, message: string, params?: Params): InvalidInput =>
  new InvalidInput([{ path, code, params, message }]);

/** A provider's own inventory: looking into it, and reading whole lines from it. */
@Injectable()
export class ProviderInventoryService {
  constructor(
    private readonly providers: Providers,
    private readonly consents: ConsentRepository,
    private readonly unmapped: UnmappedService,
  ) {}

  /** Stores nothing of what it finds. */
  async lookUp(providerId: string, given: JsonObject, actor: string): Promise<JsonObject[]> {
    const provider = this.providers.get(providerId);
    const query = readLookup(given);
    if ('key' in query && provider.adapter.inventory) {
      await this.consents.insert({ actor, provider: provider.id, key: query.key, value: query.value });
    }
    return (await this.ask(provider, query)).map((report) => {
      const targets = (report.dependants ?? []).map((id) => ({ relationshipType: 'targets', product: { id } }));
      return withLists({
        ...documentOf(provider.id, reported(report)),
        productRelationship: [...(report.productRelationship ?? []), ...targets],
        ours: report.ours,
      });
    });
  }

  async listConsents(paging: Paging): Promise<Page<Consent>> {
    const [rows, total] = await this.consents.page(pageOf(paging));
    return {
      rows: rows.map(({ at, actor, provider, key, value }) => ({ at: at.toISOString(), actor, provider, key, value })),
      total,
    };
  }

  /** Our products of a line, with all that the provider has of it now. Stores nothing. */
  async completeLine(provider: Provider, { root, products }: InstalledLine): Promise<InstalledProduct[]> {
    const theirs = (await this.fetchLine(provider, root.id)).map(reported);
    const ours = products.map((product) => ({ ...product, offer: product.orderedOffer ?? product.offer }));
    const lines = linesOf([{ id: root.id, source: 'opening', at: 0, noticedAt: 0, mentions: [...ours, ...theirs] }]);
    return lines.flatMap((line) => line.products).map((product) => ({ ...product, dependants: undefined }));
  }

  /** A product and all that the provider ties to it. */
  async fetchLine(provider: Provider, productId: string): Promise<ProductReport[]> {
    const products: ProductReport[] = [];
    // A set's iteration takes in what is added on the way.
    const wanted = new Set([productId]);
    for (const id of wanted) {
      if (wanted.size > MAX_PARTS)
        throw new ProviderFailure(`${provider.id} ties over ${MAX_PARTS} products to this one, which is no line.`, {
          provider: provider.id,
          limit: MAX_PARTS,
        });
      for (const report of await this.ask(provider, { productId: id })) {
        if (!report.ours && id === productId)
          throw new Conflict('notOurs', 'This product is another operator’s, so it is not imported.', {
            path: '/productId',
          });
        if (!report.ours) continue;
        products.push(report);
        for (const related of [reported(report).parent?.id, ...(report.dependants ?? [])])
          if (related) wanted.add(related);
      }
    }
    return products;
  }

  private async ask({ id, adapter, executor }: Provider, query: ProductQuery): Promise<ProductReport[]> {
    if (!adapter.inventory) {
      throw invalid(
        '',
        'unsupported',
        `${id} has no inventory that the gateway can ask. Its lines come from completed orders, or are imported by value.`,
        { provider: id },
      );
    }
    const outcome = await executor.runForCaller({ operation: adapter.inventory(query), purpose: 'inventory' });
    if (outcome.kind === 'accepted') {
      for (const report of outcome.result) this.unmapped.count(id, report.unmapped);
      return outcome.result;
    }
    const { reply, problem } = outcome;
    const params = { provider: id };
    if (reply?.status === 404) throw new NotFound(`${id} has no such product.`, params);
    if (outcome.kind !== 'refused')
      throw new ProviderFailure(`${id}'s inventory gave no usable answer: ${problem}.`, params);
    const [reason] = outcome.refusal.reasons;
    throw new Conflict(reason?.code ?? 'refused', `${id} will not show it: ${reason?.text ?? problem}`, { params });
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
