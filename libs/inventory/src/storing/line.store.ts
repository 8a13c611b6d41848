import { Injectable } from '@nestjs/common';
import { same } from '#model';
import { Clock, Database, type Transaction } from '#platform';
import { namesOf } from '../lines/installed-product.js';
import { revise, type Holdings, type Revised, type Revision } from '../lines/revise.js';
import { LineKnowledgeService } from '../reading/line-knowledge.service.js';
import { LineAttentionService } from './line-attention.service.js';
import { changesBetween } from './line-changes.js';
import { LineEventRepository } from './line-event.repository.js';
import { LineRepository, type Leads } from './line.repository.js';

/** The only writer of lines. Every change replaces or removes facts, and folds the lines again under their locks. */
@Injectable()
export class LineStore {
  constructor(
    private readonly lines: LineRepository,
    private readonly events: LineEventRepository,
    private readonly knowledge: LineKnowledgeService,
    private readonly attention: LineAttentionService,
    private readonly database: Database,
    private readonly clock: Clock,
  ) {}

  find(provider: string, leads: Leads): Promise<Holdings> {
    return this.lines.find(this.database, provider, leads);
  }

  /** The leads must have every name of the facts that will be saved. Lock orders first, and lines after them. */
  lock(transaction: Transaction, provider: string, leads: Leads): Promise<Holdings> {
    return this.lines.lock(transaction, provider, leads);
  }

  /** What `save` would make of a revision. It writes nothing. */
  preview(provider: string, before: Holdings, revision: Revision): Revised {
    return revise(before, revision, this.knowledge.of(provider), this.clock.now());
  }

  /** `before` must have come from `lock` in this transaction. Returns undefined if the revision changes no fact. */
  async save(
    transaction: Transaction,
    provider: string,
    before: Holdings,
    revision: Revision,
  ): Promise<Revised | undefined> {
    const held = new Map(before.facts.map((fact) => [fact.id, fact]));
    if (revision.every((fact) => (fact.mentions.length > 0 ? same(fact, held.get(fact.id)) : !held.has(fact.id))))
      return undefined;
    const after = this.preview(provider, before, revision);
    const changes = changesBetween(provider, before, after, this.knowledge.of(provider));
    await this.lines.write(transaction, provider, changes);
    // No order leads to a line that has left the inventory, so its events could not be erased later.
    const gone = changes.events.filter(({ type }) => type === 'ProductDeleteEvent').map(({ resource }) => resource.id);
    const names = before.products.filter(({ id }) => gone.includes(id)).flatMap(namesOf);
    if (names.length > 0) await this.events.erase(transaction, provider, names, () => true);
    await this.attention.follow(transaction, provider, before, after, changes);
    return after;
  }
}
