import { Injectable } from '@nestjs/common';
import { buildFor, Catalog } from '#catalog';
import { isLive, ProductRepository, ProviderInventoryService, type InstalledProduct } from '#inventory';
import {
  Conflict,
  InvalidInput,
  NotFound,
  ProviderFailure,
  type Fault,
  type OrderContent,
  type OrderItem,
  type Plan,
} from '#model';
import { Providers, type Provider } from '#providers';
import { locateItems } from '../items.js';
import { lineBeforeAdoptedOrder } from './adopted-line.js';
import { expandOrder } from './expand-order.js';
import type { ExpansionProposal } from './expansion.js';
import { Line } from './line.js';
import { onOwnOffering } from './offer-as-offering.js';

const offeringOf = ({ productOffering, product }: OrderItem): string | undefined =>
  (productOffering ?? product?.productOffering)?.id;

/**
 * Expands catalogue offers and installed products into a provider's own items, and finds the providers that can deliver
 * them.
 */
@Injectable()
export class ExpansionService {
  constructor(
    private readonly catalog: Catalog,
    private readonly products: ProductRepository,
    private readonly providers: Providers,
    private readonly providerInventory: ProviderInventoryService,
  ) {}

  /** Returns undefined if the order already uses the provider's own offerings. May throw `InvalidInput`. */
  async propose(content: OrderContent, isAdopted: boolean): Promise<ExpansionProposal | undefined> {
    const located = locateItems(content.productOrderItem);
    const offers = located.flatMap(({ item }) => this.catalog.find(offeringOf(item)) ?? []);
    const named = content.provider?.toLowerCase();
    // If any item names one of the provider's own offerings, the caller is writing the provider's items itself. Then
    // only the items that name a catalogue offer are expanded.
    const inOwnTerms = located.some(
      ({ item }) => offeringOf(item) !== undefined && !this.catalog.find(offeringOf(item)),
    );
    const needsLine = (item: OrderItem): boolean =>
      (item.action === 'modify' || item.action === 'delete') &&
      (this.catalog.find(offeringOf(item)) !== undefined || !inOwnTerms);
    const acting = located.filter(
      ({ item }) => needsLine(item) || (named === undefined && item.product?.id !== undefined),
    );
    if (offers.length + acting.length === 0) return undefined;

    let able = this.providers.all.filter((provider) => offers.every((offer) => buildFor(offer, provider)));
    const known = await this.products.findByNames(acting.flatMap(({ item }) => item.product?.id ?? []));
    const lines = new Map<string, Line>();
    const faults: Fault[] = [];
    for (const { item, path } of acting) {
      const at = `${path}/product/id`;
      const holders = known.filter(({ name }) => name === item.product?.id);
      if (holders.length > 0 && (needsLine(item) || named === undefined))
        able = able.filter(({ id }) => holders.some(({ provider }) => provider === id));
      if (!needsLine(item)) continue;
      if (holders.length === 0 && (named === undefined || offeringOf(item) !== undefined)) {
        const what =
          item.product?.id === undefined ? 'Name the installed product.' : 'The gateway knows no product with this id.';
        faults.push({
          path: at,
          code: 'unknownProduct',
          message: `${what} For a line that it does not know, import it, or give provider and the provider's own items.`,
        });
      }
      for (const { provider, record } of holders) {
        if ((named ?? provider) !== provider) continue;
        const line = await this.lineOf(provider, record, isAdopted);
        if (line) lines.set(`${provider} ${item.id}`, line);
        else
          throw new Conflict('productTerminated', `Product ${record.id} has been terminated.`, {
            path: at,
            params: { productId: record.id },
          });
      }
    }
    if (faults.length > 0) throw new InvalidInput(faults);
    return {
      providers: able,
      expand: (flat, provider) =>
        offers.length + lines.size > 0 ? expandOrder(flat, provider, this.catalog, lines) : undefined,
    };
  }

  /** The catalogue offer whose main offering one of these items adds or modifies. Undefined unless just one matches. */
  offerOf(provider: Provider, items: readonly OrderItem[]): Plan['movesTo'] {
    const ordered = items.filter(({ action }) => action === 'add' || action === 'modify').map(offeringOf);
    const [only, other] = this.catalog.offeringsAt(provider).flatMap(({ offer, build }) => {
      const offering = build.items[0]?.offering;
      return offering !== undefined && ordered.includes(offering) ? { offering, offerId: offer.id } : [];
    });
    return other ? undefined : only;
  }

  /** The line that the product belongs to. Undefined if the product has ended. */
  private async lineOf(providerId: string, named: InstalledProduct, isAdopted: boolean): Promise<Line | undefined> {
    const { products, failure } = await this.productsWith(providerId, named);
    const current = products.find(({ id }) => id === named.id) ?? named;
    if (isAdopted) return lineBeforeAdoptedOrder(current, products);
    return isLive(current) ? new Line(current, products, failure) : undefined;
  }

  /** The products on the same line as `named`. If the ids of some parts are missing, asks the provider's inventory. */
  private async productsWith(
    providerId: string,
    named: InstalledProduct,
  ): Promise<{ products: InstalledProduct[]; failure?: ProviderFailure }> {
    const provider = this.providers.find(providerId);
    const stored = await this.products.findLine(providerId, named.id);
    const products = provider ? stored.map((product) => onOwnOffering(product, provider, this.catalog)) : stored;
    const { root, isIncomplete } = new Line(named, products);
    if (!isLive(named) || !isIncomplete || !provider?.adapter.inventory) return { products };
    try {
      return { products: await this.providerInventory.completeLine(provider, root.id, products) };
    } catch (error) {
      if (error instanceof ProviderFailure) return { products, failure: error };
      if (error instanceof NotFound || error instanceof Conflict) return { products };
      throw error;
    }
  }
}
