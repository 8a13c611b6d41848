import { Injectable } from '@nestjs/common';
import { buildFor, Catalog, type Offer } from '#catalog';
import { Reading } from '#input';
import {
  documentOf,
  inventoryFact,
  LineKnowledgeService,
  LineResolver,
  linesOf,
  LineStore,
  namesIn,
  ProviderInventoryService,
  withLists,
  withNotification,
  type Fact,
  type FoldedLine,
  type Holdings,
  type Mention,
} from '#inventory';
import { Conflict, InvalidInput, type JsonObject } from '#model';
import { Clock, Database } from '#platform';
import { Providers, type Provider } from '#providers';
import { byOffer, byValue, findOffer, importFaults, treesOf } from './by-value.js';
import { mentionsOf, offerFact, valueFact } from './import-fact.js';
import { finderIn, obstacleTo, outcomeOf, type Outcome } from './import-outcome.js';
import { ProductImport } from './import.dto.js';
import { idsOf, type OfferLine } from './offer-line.js';

export interface ImportRun {
  actor: string;
  /** Checks everything, and stores nothing. */
  dryRun: boolean;
}

/** Takes over lines that are older than the gateway. */
@Injectable()
export class LineImportService {
  constructor(
    private readonly providers: Providers,
    private readonly catalog: Catalog,
    private readonly store: LineStore,
    private readonly resolver: LineResolver,
    private readonly knowledge: LineKnowledgeService,
    private readonly providerInventory: ProviderInventoryService,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** One line from a JSON body. Returns the products that it gives. */
  async importOne(providerId: string, body: unknown, run: ImportRun): Promise<JsonObject[]> {
    const provider = this.providers.get(providerId);
    const reading = new Reading(ProductImport, body);
    reading.localise(provider.dialect);
    const faults = [...reading.faults, ...reading.unknown, ...importFaults(reading.value)];
    if (faults.length > 0) throw new InvalidInput(faults);

    const found = findOffer(reading.value.product ?? [], this.catalog);
    const products = found
      ? await this.onOffer(provider, reading.value, found, run)
      : await this.inProvidersTerms(provider, reading.value, run);
    return products.flatMap(({ id, ...product }) =>
      id === undefined ? [] : [withLists(documentOf(provider.id, { id, ...product }))],
    );
  }

  /** Stores these lines in one transaction, and says what that does to each. */
  async take({ id: provider }: Provider, lines: readonly OfferLine[], run: ImportRun): Promise<Outcome[]> {
    const knowledge = this.knowledge.of(provider);
    const by = { actor: run.actor, now: this.clock.now() };
    const referred = await this.resolver.findByReferences(lines.flatMap(idsOf), provider);
    const referredTo = new Map(referred.map(({ name, product }) => [name, product.id]));
    let findBefore = finderIn([]);
    const after = await this.revise(provider, lines.flatMap(idsOf), run, ({ facts }) => {
      findBefore = finderIn(linesOf(facts));
      const free = lines.filter((line) => !obstacleTo(line, findBefore, referredTo));
      return free.map((line) => offerFact(line, findBefore(line.productId)?.line, knowledge, by));
    });
    const findAfter = after ? finderIn(after) : findBefore;
    return lines.flatMap((stated) => {
      const [was, is] = [findBefore(stated.productId)?.line, findAfter(stated.productId)?.line];
      return obstacleTo(stated, findBefore, referredTo) ?? (is ? outcomeOf(stated, was, is, knowledge) : []);
    });
  }

  /** Returns the lines as they are afterwards, or would be. Undefined if no fact has changed. */
  private async revise(
    provider: string,
    names: readonly string[],
    { dryRun }: ImportRun,
    decide: (held: Holdings) => Fact[],
  ): Promise<FoldedLine[] | undefined> {
    if (dryRun) {
      const held = await this.store.find(provider, { names });
      return this.store.preview(provider, held, decide(held)).lines;
    }
    return this.database.transaction(async (transaction) => {
      const held = await this.store.lock(transaction, provider, { names });
      return (await this.store.save(transaction, provider, held, decide(held)))?.lines;
    });
  }

  private async onOffer(
    provider: Provider,
    { product = [], relatedParty }: ProductImport,
    { index, offer }: { index: number; offer: Offer },
    run: ImportRun,
  ): Promise<Mention[]> {
    const build = buildFor(offer, provider);
    if (!build) {
      const message = `${provider.id} does not deliver ${offer.id}.`;
      const params = { provider: provider.id, offerId: offer.id };
      throw new InvalidInput([
        { path: `/product/${index}/productOffering/id`, code: 'wrongProvider', params, message },
      ]);
    }
    const line = byOffer(product, index, { offer, build }, relatedParty);
    if (new Set(idsOf(line)).size < product.length)
      throw new InvalidInput([
        { path: '/product', code: 'duplicateId', message: 'Two of these products have the same id.' },
      ]);
    const [outcome] = await this.take(provider, [line], run);
    const conflict = outcome?.conflict;
    if (conflict) throw new Conflict('productIdTaken', conflict.message, { path: '/product', params: conflict.params });
    return mentionsOf(line, this.knowledge.of(provider.id));
  }

  /** What is fetched from the provider's inventory is that inventory's word, and only the customer is the import's. */
  private async inProvidersTerms(
    provider: Provider,
    { productId, product = [], relatedParty }: ProductImport,
    run: ImportRun,
  ): Promise<Mention[]> {
    const reports = productId === undefined ? [] : await this.providerInventory.fetchLine(provider, productId);
    const by = { actor: run.actor, now: this.clock.now() };
    const fetched = reports.map((report) => inventoryFact(report, by.now, by.now));
    const given = productId === undefined ? byValue(product) : linesOf(fetched).flatMap(({ products }) => products);
    const trees = treesOf(given, relatedParty, this.knowledge.of(provider.id));
    const stated = trees.map((tree) =>
      productId === undefined ? tree : tree.slice(0, 1).map(({ id, isLine, parties }) => ({ id, isLine, parties })),
    );

    const names = [...fetched, ...stated.map((tree) => valueFact(tree, undefined, by))].flatMap(namesIn);
    await this.revise(provider.id, names, run, ({ facts }) => {
      const find = finderIn(linesOf(facts));
      return [
        ...fetched.map((fact) =>
          withNotification(
            facts.find(({ id }) => id === fact.id),
            fact,
          ),
        ),
        ...stated.map((tree) => valueFact(tree, find(tree[0]?.id ?? '')?.line, by)),
      ];
    });
    return trees.flat();
  }
}
