import { Injectable } from '@nestjs/common';
import { buildFor, Catalog, type Offer } from '#catalog';
import { Reading } from '#input';
import {
  documentOf,
  holderOf,
  InventoryService,
  namesOf,
  ProductRepository,
  ProviderInventoryService,
  withLists,
  type InstalledProduct,
} from '#inventory';
import { Conflict, distinct, groupBy, InvalidInput, NotFound, type JsonObject } from '#model';
import { ProductClaimService } from '#orders';
import { Clock, Database, type Queryable } from '#platform';
import { Providers, type Provider } from '#providers';
import { byOffer, byValue, findOffer, importFaults } from './by-value.js';
import { ProductImport } from './import.dto.js';
import { changesFor, type LineChanges } from './line-changes.js';
import { idsOf, productsOf, type OfferLine } from './offer-line.js';

/** Takes over lines that are older than the gateway. */
@Injectable()
export class LineImportService {
  constructor(
    private readonly providers: Providers,
    private readonly catalog: Catalog,
    private readonly inventory: InventoryService,
    private readonly providerInventory: ProviderInventoryService,
    private readonly products: ProductRepository,
    private readonly claims: ProductClaimService,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  /** One line from a JSON body. Returns the products that it gives. */
  async importOne(providerId: string, body: unknown, dryRun: boolean): Promise<JsonObject[]> {
    const provider = this.providers.get(providerId);
    const reading = new Reading(ProductImport, body);
    reading.localise(provider.dialect);
    const faults = [...reading.faults, ...reading.unknown, ...importFaults(reading.value)];
    if (faults.length > 0) throw new InvalidInput(faults);

    const found = findOffer(reading.value.product ?? [], this.catalog);
    const products = found
      ? await this.onOffer(provider, reading.value, found, dryRun)
      : await this.inProvidersTerms(provider, reading.value, dryRun);
    return products.map((product) => withLists(documentOf(provider.id, product).document));
  }

  /** Stores these lines in one transaction, and says what that does to each. */
  async take({ id: provider }: Provider, lines: readonly OfferLine[], dryRun: boolean): Promise<LineChanges[]> {
    const names = lines.flatMap(idsOf);
    if (dryRun) {
      const found = (await this.products.findByNames(names)).filter((row) => row.provider === provider);
      return this.changes(
        this.database,
        provider,
        lines,
        found.map(({ record }) => record),
      );
    }
    return this.database.transaction(async (transaction) => {
      const changes = await this.changes(
        transaction,
        provider,
        lines,
        await this.products.lock(transaction, provider, names),
      );
      await this.products.delete(
        transaction,
        provider,
        changes.flatMap(({ removed }) => removed),
      );
      await this.products.save(
        transaction,
        provider,
        distinct(
          changes.flatMap(({ saved }) => saved),
          ({ id }) => id,
        ),
      );
      return changes;
    });
  }

  /** Removes an imported line with its customer. The provider is not told. */
  async forget(providerId: string, productId: string): Promise<void> {
    const provider = this.providers.get(providerId).id;
    await this.database.transaction(async (transaction) => {
      const root = holderOf(productId, await this.products.lock(transaction, provider, [productId]));
      if (!root) throw new NotFound('This provider has no product with this id in the inventory.');
      if (root.parent && (await this.products.lock(transaction, provider, [root.parent.id])).length > 0)
        throw new Conflict('notALine', `This is a part of product ${root.parent.id}. Name the line itself.`, {
          params: { lineId: root.parent.id },
        });
      const made = root.orders?.find(({ orderItemAction }) => orderItemAction === 'add')?.productOrderId;
      if (made)
        throw new Conflict(
          'notImported',
          `Order ${made} made this line, so it is not forgotten. Terminate it instead.`,
          { params: { orderId: made } },
        );
      const line = await this.products.findWithParts(transaction, provider, [root.id]);
      const open = await this.claims.holderOf(transaction, provider, line.flatMap(namesOf));
      if (open)
        throw new Conflict(
          'productBusy',
          `Order ${open} is still open on this line. Wait for it to end, or cancel it.`,
          { params: { orderId: open } },
        );
      await this.products.delete(
        transaction,
        provider,
        line.map(({ id }) => id),
      );
    });
  }

  /** `named` are the products that the lines name. Each line is judged beside only those that concern it. */
  private async changes(
    db: Queryable,
    provider: string,
    lines: readonly OfferLine[],
    named: InstalledProduct[],
  ): Promise<LineChanges[]> {
    const roots = named.flatMap(({ id, parent }) => (parent ? [] : id));
    const held = distinct([...named, ...(await this.products.findWithParts(db, provider, roots))], ({ id }) => id);
    const byName = groupBy(
      held.flatMap((product) => namesOf(product).map((name) => ({ name, product }))),
      ({ name }) => name,
    );
    const byParent = groupBy(held, ({ parent }) => parent?.id ?? '');
    return lines.map((line) => {
      const related = new Set(idsOf(line).flatMap((id) => byName.get(id)?.map(({ product }) => product) ?? []));
      for (const { id } of related) for (const part of byParent.get(id) ?? []) related.add(part);
      return changesFor(line, [...related], this.clock.date());
    });
  }

  private async onOffer(
    provider: Provider,
    { product = [], relatedParty }: ProductImport,
    { index, offer }: { index: number; offer: Offer },
    dryRun: boolean,
  ): Promise<InstalledProduct[]> {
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
    const [changes] = await this.take(provider, [line], dryRun);
    const conflict = changes?.conflict;
    if (conflict) throw new Conflict('productIdTaken', conflict.message, { path: '/product', params: conflict.params });
    return productsOf(line);
  }

  private async inProvidersTerms(
    provider: Provider,
    { productId, product = [], relatedParty }: ProductImport,
    dryRun: boolean,
  ): Promise<InstalledProduct[]> {
    const products =
      productId === undefined ? byValue(product) : await this.providerInventory.fetchLine(provider, productId);
    const ids = new Set(products.map(({ id }) => id));
    for (const root of products.filter(({ parent }) => !ids.has(parent?.id ?? '')))
      root.parties = relatedParty && { list: relatedParty };
    if (!dryRun)
      await this.database.transaction((transaction) => this.inventory.merge(transaction, provider.id, products));
    return products;
  }
}
