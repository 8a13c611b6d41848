import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import { Providers } from '#providers';
import type { LineKnowledge } from '../lines/parts.js';

/** The lines of a provider that is no longer configured are still kept, with no rules and no offers. */
const NOTHING: LineKnowledge = { rules: {}, offerings: [] };

@Injectable()
export class LineKnowledgeService {
  private readonly known: Map<string, LineKnowledge>;

  constructor(providers: Providers, catalog: Catalog) {
    this.known = new Map(
      providers.all.map((provider) => [
        provider.id,
        { rules: provider.dialect.lines, offerings: catalog.offeringsAt(provider) },
      ]),
    );
  }

  of(provider: string): LineKnowledge {
    return this.known.get(provider) ?? NOTHING;
  }
}
