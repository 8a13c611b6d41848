import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import { isLive, ProductRepository, type InstalledProduct } from '#inventory';
import { distinct, InvalidInput, sentContent, type Order, type OrderContent, type Plan } from '#model';
import { Clock } from '#platform';
import { Providers, type Provider } from '#providers';
import { dateWarnings } from './date-warnings.js';
import { draftOrder, type Draft } from './draft-order.js';
import type { ExpansionProposal } from './expansion/expansion.js';
import { ExpansionService } from './expansion/expansion.service.js';
import { refuseIfFaulty, withLikelyCauses } from './findings.js';
import { NamedLines, productsNamedBy } from './named-lines.js';
import { planPatchAfterSending } from './patch/after-sending.js';
import type { Patch } from './patch/read-patch.js';
import { planOrder } from './plan-order.js';
import { planTask, type NewTask, type TaskDraft } from './plan-task.js';
import { mistypedOffers, strangeOffers, withStrangeOffers } from './unknown-offers.js';

/** Turns the CRM's request into a plan that the provider will accept, or throws all its faults. It stores nothing. */
@Injectable()
export class PlanningService {
  constructor(
    private readonly providers: Providers,
    private readonly products: ProductRepository,
    private readonly expansion: ExpansionService,
    private readonly catalog: Catalog,
    private readonly clock: Clock,
  ) {}

  /** `isAdopted` means that the provider already has the order, so the inventory may already show its effect. */
  async plan(id: string, draft: Draft, { isAdopted = false } = {}): Promise<{ provider: Provider; plan: Plan }> {
    const { reading } = draft;
    const content = reading.value;
    const strange = content.provider === undefined ? strangeOffers(content.productOrderItem, this.catalog) : [];
    try {
      const { provider, plan } = await this.planInFull(id, draft, isAdopted);
      const due = sentContent(plan).requestedCompletionDate;
      const dated = isAdopted ? [] : dateWarnings(content, due, provider.dialect, this.clock.now());
      return { provider, plan: { ...plan, warning: [...strange, ...plan.warning, ...reading.remarks, ...dated] } };
    } catch (error) {
      throw withLikelyCauses(withStrangeOffers(error, strange), reading);
    }
  }

  /** A patched order that has not been sent is planned and checked like a new order. */
  async planPatchBeforeSending(order: Order, patch: Patch): Promise<Plan> {
    const provider = this.providers.of(order);
    const { plan } = await this.plan(order.id, draftOrder({ ...patch.content, provider: provider.id }));
    return { ...plan, warning: distinct([...plan.warning, ...patch.warnings]) };
  }

  /** Throws if the patch would have changed the request that the provider got. */
  planPatchAfterSending(order: Order, patch: Patch): Plan {
    return planPatchAfterSending(order, patch, this.providers.of(order), this.catalog, this.clock.now());
  }

  /** Checks a task against its order and the provider's rules. Throws all faults, or why it is not allowed now. */
  planTask(draft: TaskDraft, order: Order): NewTask {
    try {
      return planTask(draft, order, this.providers.of(order), this.catalog, this.clock.now());
    } catch (error) {
      throw withLikelyCauses(error, draft.reading);
    }
  }

  private async planInFull(id: string, draft: Draft, isAdopted: boolean): Promise<{ provider: Provider; plan: Plan }> {
    const proposal = await this.propose(draft.reading, isAdopted);
    const installed = await this.installed(draft.reading.value);
    const { provider, plan } = planOrder(id, draft, this.providers, proposal, installed);
    const items = sentContent(plan).productOrderItem;
    const isOnOffer = !plan.lines?.length && installed.get(provider.id)?.rootOf(items)?.offer;
    return { provider, plan: isOnOffer ? { ...plan, movesTo: this.expansion.offerOf(provider, items) } : plan };
  }

  /** The installed lines that the order's items name, by provider id. */
  private async installed({ productOrderItem }: OrderContent): Promise<Map<string, NamedLines>> {
    const found = new Map<string, InstalledProduct[]>();
    for (const { provider, record } of await this.products.findByNames(productsNamedBy(productOrderItem))) {
      const products = found.get(provider) ?? [];
      if (products.some(({ id }) => id === record.id)) continue;
      found.set(provider, [...products, ...(await this.products.findLine(provider, record.id)).filter(isLive)]);
    }
    return new Map(Array.from(found, ([provider, products]) => [provider, new NamedLines(products)]));
  }

  private async propose(
    { value, faults }: Draft['reading'],
    isAdopted: boolean,
  ): Promise<ExpansionProposal | undefined> {
    const mistyped = mistypedOffers(value.productOrderItem, this.catalog);
    if (mistyped.length > 0) refuseIfFaulty(faults, mistyped);
    try {
      return await this.expansion.propose(value, isAdopted);
    } catch (error) {
      if (error instanceof InvalidInput) refuseIfFaulty(faults, error.faults);
      throw error;
    }
  }
}
