import { Injectable } from '@nestjs/common';
import { Conflict, NotFound, same, type JsonObject } from '#model';
import { Clock, Database, newId, Settings, type Role } from '#platform';
import { Providers } from '#providers';
import { factId, type Fact } from '../lines/fact.js';
import { lineWith, linesOf } from '../lines/fold-line.js';
import { holderOf, type InstalledProduct } from '../lines/installed-product.js';
import { LineKnowledgeService } from '../reading/line-knowledge.service.js';
import { LineResolver } from '../reading/line.resolver.js';
import { documentOf, presentedProduct } from '../reading/product-document.js';
import { LineStore } from '../storing/line.store.js';
import { correctedMentions } from './correction-fact.js';
import { readCorrection } from './read-correction.js';

/** `PATCH /product/{id}`: corrects our record of a line. The provider is not told. */
@Injectable()
export class LineCorrectionService {
  constructor(
    private readonly store: LineStore,
    private readonly resolver: LineResolver,
    private readonly knowledge: LineKnowledgeService,
    private readonly providers: Providers,
    private readonly database: Database,
    private readonly settings: Settings,
    private readonly clock: Clock,
  ) {}

  /** Returns the product as it now is. */
  async correct(
    name: string,
    atProvider: unknown,
    body: unknown,
    by: { name: string; role: Role },
  ): Promise<JsonObject> {
    const {
      provider,
      product: { id },
    } = await this.resolver.getProduct(name, atProvider);
    const dialect = this.providers.find(provider)?.dialect;
    if (!dialect)
      throw new Conflict('providerRemoved', `${provider} is no longer configured.`, { params: { provider } });
    const knowledge = this.knowledge.of(provider);
    const show = (product: InstalledProduct): JsonObject =>
      presentedProduct(this.settings.publicUrl, documentOf(provider, product));

    return this.database.transaction(async (transaction) => {
      const held = await this.store.lock(transaction, provider, { names: [id] });
      const line = lineWith(id, linesOf(held.facts));
      const product = line && holderOf(id, line.products);
      if (!product) throw new NotFound('There is no product with this id.');
      const now = this.clock.date();
      const partOf = product === line.root ? undefined : line.root.id;
      const correction = readCorrection(
        body,
        { shown: show(product), partOf, dialect, knowledge },
        by.role,
        now.getTime(),
      );
      const { note } = correction.values;
      const fact: Fact = {
        id: factId('correction', newId()),
        source: 'correction',
        // It must come after all that the line has, even if a provider's clock is ahead of ours.
        at: Math.max(now.getTime(), (line.entries.at(-1)?.at ?? 0) + 1),
        noticedAt: now.getTime(),
        actor: by.name,
        note,
        mentions: correctedMentions(correction, product, line, knowledge, now),
      };
      // A patch that changes nothing is kept only for its note, and only once, so that it can safely be sent again.
      const shownWith = (facts: readonly Fact[]): unknown => linesOf(facts).map(({ products }) => products.map(show));
      const changesNothing = same(shownWith([...held.facts, fact]), shownWith(held.facts));
      const lastNote = line.entries.findLast((entry) => entry.fact.source === 'correction')?.fact.note;
      if (changesNothing && (note ?? lastNote) === lastNote) return show(product);
      const revised = await this.store.save(transaction, provider, held, [fact]);
      return show(holderOf(id, revised?.products ?? []) ?? product);
    });
  }
}
