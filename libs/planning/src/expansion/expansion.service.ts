import { Injectable } from '@nestjs/common';
import { buildFor, Catalog } from '#catalog';
import { isLive, isOneOf, ProviderInventoryService, type InstalledProduct, type NamedLine } from '#inventory';
import {
  Conflict,
  groupBy,
  InvalidInput,
  NotFound,
  ProviderFailure,
  type Fault,
  type OrderContent,
  type OrderItem,
} from '#model';
import { Providers } from '#providers';
import { locateItems } from '../items.js';
import { productTerminated } from '../line-checks.js';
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
    private readonly providers: Providers,
    private readonly providerInventory: ProviderInventoryService,
  ) {}

  /** Returns undefined if the order already uses the provider's own offerings. May throw `InvalidInput`. */
  async propose(
    content: OrderContent,
    known: readonly NamedLine[],
    isAdopted: boolean,
  ): Promise<ExpansionProposal | undefined> {
    const located = locateItems(content.productOrderItem);
    const offers = located.flatMap(({ item }) => this.catalog.find(offeringOf(item)) ?? []);
    const named = content.provider?.toLowerCase();
    // If any item names one of the provider's own offerings, the caller is writing the provider's items itself. Then
    // only the items that name a catalogue offer are expanded.
    const isOurs = (item: OrderItem, id = offeringOf(item) ?? ''): boolean =>
      this.catalog.find(id) !== undefined || this.catalog.isRetired(id);
    const inOwnTerms = located.some(({ item }) => offeringOf(item) !== undefined && !isOurs(item));
    const needsLine = (item: OrderItem): boolean =>
      (item.action === 'modify' || item.action === 'delete') && (isOurs(item) || !inOwnTerms);
    const acting = located.filter(
      ({ item }) => needsLine(item) || (named === undefined && item.product?.id !== undefined),
    );
    if (offers.length + acting.length === 0) return undefined;

    let able = this.providers.all.filter((provider) => offers.every((offer) => buildFor(offer, provider)));
    const byName = groupBy(known, ({ name }) => name);
    const lines = new Map<string, Line>();
    const faults: Fault[] = [];
    for (const { item, path } of acting) {
      const at = `${path}/product/id`;
      const holders = byName.get(item.product?.id ?? '') ?? [];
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
      for (const holder of holders.filter(({ provider }) => (named ?? provider) === provider)) {
        const line = await this.lineOf(holder, isAdopted);
        if (!line) throw productTerminated(holder.product.id, at);
        lines.set(`${holder.provider} ${item.id}`, line);
      }
    }
    if (faults.length > 0) throw new InvalidInput(faults);
    return {
      providers: able,
      expand: (flat, provider) =>
        offers.length + lines.size > 0 ? expandOrder(flat, provider, this.catalog, lines, known) : undefined,
    };
  }

  /** The line that the product belongs to. Undefined if the product has ended. */
  private async lineOf(named: NamedLine, isAdopted: boolean): Promise<Line | undefined> {
    const { products: all, failure } = await this.productsWith(named);
    const current = all.find(({ id }) => id === named.product.id) ?? named.product;
    // A provider's inventory, or an earlier release, may have kept a product for a task.
    const tasks = this.providers.find(named.provider)?.dialect.lines.oneOffTasks;
    const products = all.filter((product) => product === current || !isOneOf(tasks, product));
    if (isAdopted) return lineBeforeAdoptedOrder(current, products);
    return isLive(current) ? new Line(current, products, failure) : undefined;
  }

  /** The products of a line. If the ids of some parts are missing, asks the provider's inventory. */
  private async productsWith({
    product: named,
    line,
    ...at
  }: NamedLine): Promise<{ products: InstalledProduct[]; failure?: ProviderFailure }> {
    const provider = this.providers.find(at.provider);
    const products = provider
      ? line.products.map((product) => onOwnOffering(product, provider, this.catalog))
      : line.products;
    const { root, isIncomplete } = new Line(named, products);
    if (!isLive(named) || !isIncomplete || !provider?.adapter.inventory) return { products };
    try {
      return { products: await this.providerInventory.completeLine(provider, { root, products }) };
    } catch (error) {
      if (error instanceof ProviderFailure) return { products, failure: error };
      if (error instanceof NotFound || error instanceof Conflict) return { products };
      throw error;
    }
  }
}
