import { Injectable } from '@nestjs/common';
import { Conflict, groupBy, NotFound, type Order } from '#model';
import { Database, type Queryable } from '#platform';
import { Providers } from '#providers';
import {
  holderOf,
  isLive,
  latestOf,
  linesIn,
  namesOf,
  type InstalledLine,
  type InstalledProduct,
} from '../lines/installed-product.js';
import { ProductRepository } from '../storing/product.repository.js';
import { LineKnowledgeService } from './line-knowledge.service.js';
import { referencesOf, referencesOfLine } from './line-references.js';

export interface NamedProduct {
  /** As the caller wrote it. */
  name: string;
  provider: string;
  product: InstalledProduct;
}

export interface NamedLine extends NamedProduct {
  line: InstalledLine;
}

/**
 * Says which product or line a name means. A product's id, its former ids and FIT's line id identify a product. A
 * reference, such as OPL's `linkId`, finds the one live line that has it. If none has, it finds the last that had it.
 */
@Injectable()
export class LineResolver {
  constructor(
    private readonly products: ProductRepository,
    private readonly knowledge: LineKnowledgeService,
    private readonly providers: Providers,
    private readonly database: Database,
  ) {}

  /** For each name, the product that it identifies at this provider, or at each provider that has one. */
  async findProducts(names: readonly string[], only?: string, db: Queryable = this.database): Promise<NamedProduct[]> {
    const spelt = (provider: string, name: string): string => this.knowledge.of(provider).rules.spellId?.(name) ?? name;
    const spellings = names.flatMap((name) => [name, ...this.providers.all.map(({ id }) => spelt(id, name))]);
    const rows = await this.products.findByNames(db, [...new Set(spellings)]);
    const wanted = rows.filter(({ provider }) => (only ?? provider) === provider);
    return Array.from(groupBy(wanted, ({ provider }) => provider)).flatMap(([provider, own]) => {
      const byName = groupBy(
        own.flatMap(({ record }) => namesOf(record).map((name) => ({ name, record }))),
        ({ name }) => name,
      );
      const holder = (name: string): InstalledProduct | undefined =>
        holderOf(name, byName.get(name)?.map(({ record }) => record) ?? []);
      return [...new Set(names)].flatMap((name) => {
        const product = holder(name) ?? holder(spelt(provider, name));
        return product ? { name, provider, product } : [];
      });
    });
  }

  /** As `findProducts`, with each product's line. A name that identifies nothing is tried as a reference. */
  async findLines(names: readonly string[], only?: string, db: Queryable = this.database): Promise<NamedLine[]> {
    if (names.length === 0) return [];
    const named = await this.findProducts(names, only, db);
    const identified = new Set(named.map(({ name }) => name));
    const others = names.filter((name) => !identified.has(name));
    return this.withLines([...named, ...(await this.findByReferences(others, only, db))], db);
  }

  async withLines(named: readonly NamedProduct[], db: Queryable = this.database): Promise<NamedLine[]> {
    const found: NamedLine[] = [];
    for (const [provider, own] of groupBy(named, (each) => each.provider)) {
      const ids = own.map(({ product }) => product.id);
      const lines = linesIn(await this.products.findTrees(db, provider, ids));
      const byId = new Map(lines.flatMap((line) => line.products.map((product) => [product.id, { product, line }])));
      for (const { name, product } of own) {
        const place = byId.get(product.id);
        if (place) found.push({ name, provider, ...place });
      }
    }
    return found;
  }

  /** Throws unless just one provider has the name, or `provider` says which is meant. */
  async getProduct(name: string, provider: unknown): Promise<NamedProduct> {
    const named = await this.findProducts([name]);
    const [found, other] = named.filter((each) => provider === undefined || provider === each.provider);
    if (!found) throw new NotFound('There is no product with this id.');
    if (!other) return found;
    const message = `Both ${found.provider} and ${other.provider} have this id. Add ?provider= to say which.`;
    throw new Conflict('ambiguousId', message, { params: { allowed: [found.provider, other.provider] } });
  }

  async getLine(provider: string, name: string): Promise<InstalledLine> {
    const [named] = await this.findLines([name], provider);
    if (!named) throw new NotFound('This provider has no line with this id.');
    return named.line;
  }

  /** For each item that terminates a line by a reference alone: the id of that live line's root, by the item's wire id. */
  async findReferredTo(db: Queryable, order: Order): Promise<Map<string, string>> {
    const references = referencesOf(order, this.knowledge.of(order.provider).rules);
    const values = references.map(({ value }) => value);
    const named = await this.findByReferences(values, order.provider, db);
    const roots = new Map(named.flatMap(({ name, product }) => (isLive(product) ? [[name, product.id]] : [])));
    return new Map(
      references.flatMap(({ wireId, value }) => {
        const rootId = roots.get(value);
        return rootId === undefined ? [] : [[wireId, rootId]];
      }),
    );
  }

  /** All that a line is known by: the names of its products, and its references. */
  allNamesOf({ provider, line }: NamedLine): string[] {
    const references = referencesOfLine(line.root, this.knowledge.of(provider).rules);
    return [...line.products.flatMap(namesOf), ...references.map(({ value }) => value)];
  }

  /** For each name that is a reference, the root of the line that it means. */
  async findByReferences(
    names: readonly string[],
    only?: string,
    db: Queryable = this.database,
  ): Promise<NamedProduct[]> {
    if (only !== undefined && !this.knowledge.of(only).rules.referencedBy) return [];
    const rows = await this.products.findRootsMentioning(db, [...new Set(names)]);
    const holders = rows.filter(
      ({ name, provider, record }) =>
        (only ?? provider) === provider &&
        referencesOfLine(record, this.knowledge.of(provider).rules).some(({ value }) => value === name),
    );
    return Array.from(groupBy(holders, ({ provider, name }) => `${provider} ${name}`).values()).flatMap((namesakes) => {
      const roots = namesakes.map(({ record }) => record);
      const [live, otherLive] = roots.filter(isLive);
      const meant = otherLive ? undefined : (live ?? latestOf(roots));
      return namesakes.flatMap(({ name, provider, record }) =>
        record === meant ? { name, provider, product: record } : [],
      );
    });
  }
}
