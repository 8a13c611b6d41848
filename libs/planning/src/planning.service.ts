import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import { LineKnowledgeService, LineResolver, type NamedLine } from '#inventory';
import { Conflict, InvalidInput, productsOf, sentContent, type Order, type OrderContent, type Plan } from '#model';
import { Clock, type Queryable } from '#platform';
import { Providers, type Provider } from '#providers';
import { dateWarnings } from './date-warnings.js';
import type { Draft } from './draft-order.js';
import type { ExpansionProposal } from './expansion/expansion.js';
import { ExpansionService } from './expansion/expansion.service.js';
import { refuseIfFaulty, withLikelyCauses } from './findings.js';
import { refuseEndedProducts } from './line-checks.js';
import { NamedLines, namesUsedBy } from './named-lines.js';
import { ourNameFaults, unsellableFaults } from './offer-checks.js';
import { planOrder } from './plan-order.js';
import { planTask, type NewTask, type TaskDraft } from './plan-task.js';
import { documentedOfferings, mistypedOffers, strangeOffers, withStrangeOffers } from './unknown-offers.js';

interface Standing {
  /** The provider already has the order, so the inventory may already show its effect. */
  isAdopted?: boolean;
  /** Whether the order was accepted with this offer before. It then goes on, even if the offer is no longer sold. */
  isAccepted?: (offerId: string) => boolean;
  /** The time from which an offer's lead time counts, if that is not now. */
  readyAt?: number;
}

/** Turns the CRM's request into a plan that the provider will accept, or throws all its faults. It stores nothing. */
@Injectable()
export class PlanningService {
  private readonly documented: string[];

  constructor(
    private readonly providers: Providers,
    private readonly resolver: LineResolver,
    private readonly knowledge: LineKnowledgeService,
    private readonly expansion: ExpansionService,
    private readonly catalog: Catalog,
    private readonly clock: Clock,
  ) {
    this.documented = providers.all.flatMap(documentedOfferings);
  }

  async plan(id: string, draft: Draft, standing: Standing = {}): Promise<{ provider: Provider; plan: Plan }> {
    const { reading } = draft;
    const content = reading.value;
    const strange = standing.isAdopted ? [] : strangeOffers(content.productOrderItem, this.catalog, this.documented);
    try {
      const { provider, plan } = await this.planInFull(id, draft, standing);
      const due = sentContent(plan).requestedCompletionDate;
      const dated = standing.isAdopted ? [] : dateWarnings(content, due, provider.dialect, this.clock.now());
      return { provider, plan: { ...plan, warning: [...strange, ...plan.warning, ...reading.remarks, ...dated] } };
    } catch (error) {
      throw withLikelyCauses(content.provider ? error : withStrangeOffers(error, strange), reading);
    }
  }

  /** Checks a task against its order and the provider's rules. Throws all faults, or why it is not allowed now. */
  planTask(draft: TaskDraft, order: Order): NewTask {
    try {
      return planTask(draft, order, this.providers.of(order), this.catalog, this.clock.now());
    } catch (error) {
      throw withLikelyCauses(error, draft.reading);
    }
  }

  /** Whether the lines that an order names are still as its plan saw them. That lasts only while the caller holds their locks. */
  async isUpToDate(db: Queryable, order: Order): Promise<boolean> {
    return (await this.linesOf(db, order)).fingerprint === order.plan.linesSeen;
  }

  /** Throws if a product that an accepted order acts on has ended since, also if a later line has the same id. */
  async refuseIfEnded(db: Queryable, order: Order): Promise<void> {
    const { content, tenancies } = order.plan;
    const lines = await this.linesOf(db, order);
    refuseEndedProducts(content, lines);
    if (!tenancies || (lines.tenancies ?? []).every((each) => tenancies.includes(each))) return;
    const message = 'The line that this order was placed for has ended, and its id now belongs to another line.';
    throw new Conflict('productTerminated', message, { params: { productId: productsOf(order)[0] } });
  }

  private async linesOf(db: Queryable, { plan, provider }: Order): Promise<NamedLines> {
    return this.linesAt(provider, plan.content, await this.findLines(plan.content, db));
  }

  private async planInFull(id: string, draft: Draft, standing: Standing): Promise<{ provider: Provider; plan: Plan }> {
    const { isAdopted = false, isAccepted = () => isAdopted, readyAt = this.clock.now() } = standing;
    const content = draft.reading.value;
    const named = await this.findLines(content);
    const { provider, plan } = planOrder(id, draft, this.providers, {
      proposal: await this.propose(draft.reading, named, isAdopted),
      linesAt: (chosen) => this.linesAt(chosen.id, content, named),
      checkItems: ({ productOrderItem }) => ourNameFaults(productOrderItem, this.catalog),
      isAdopted,
      readyAt,
    });
    refuseIfFaulty(unsellableFaults(plan, this.linesAt(provider.id, content, named), this.catalog, isAccepted));
    return { provider, plan };
  }

  private findLines(content: OrderContent, db?: Queryable): Promise<NamedLine[]> {
    const rules = this.providers.all.map(({ dialect }) => dialect.lines);
    return this.resolver.findLines(namesUsedBy(content, rules), undefined, db);
  }

  private linesAt(provider: string, content: OrderContent, named: readonly NamedLine[]): NamedLines {
    return new NamedLines(
      content,
      named.filter((each) => each.provider === provider),
      this.knowledge.of(provider),
    );
  }

  private async propose(
    { value, faults }: Draft['reading'],
    named: readonly NamedLine[],
    isAdopted: boolean,
  ): Promise<ExpansionProposal | undefined> {
    const mistyped = mistypedOffers(value.productOrderItem, this.catalog);
    if (mistyped.length > 0) refuseIfFaulty(faults, mistyped);
    try {
      return await this.expansion.propose(value, named, isAdopted);
    } catch (error) {
      if (error instanceof InvalidInput) refuseIfFaulty(faults, error.faults);
      throw error;
    }
  }
}
