import { Injectable } from '@nestjs/common';
import type { LineRules } from '#adapter';
import { Conflict, productsOf, same, sentContent, viewOrder, type Order, type OrderView } from '#model';
import type { Transaction } from '#platform';
import { namesIn, type Fact } from '../lines/fact.js';
import { holderOf, isLive } from '../lines/installed-product.js';
import type { Holdings, Revised } from '../lines/revise.js';
import { LineKnowledgeService } from '../reading/line-knowledge.service.js';
import { referencesOf } from '../reading/line-references.js';
import { LineResolver } from '../reading/line.resolver.js';
import { LineAttentionService } from '../storing/line-attention.service.js';
import { LineStore } from '../storing/line.store.js';
import { isDelivered, isDeliveredAsOrdered, orderFact } from './order-fact.js';
import { placed, withFormerIds } from './placed-fact.js';

interface Change {
  before: Order;
  after: Order;
  /** How `after` is shown. */
  view: OrderView;
}

/** Keeps each order's fact in step with the order, in the same commit. */
@Injectable()
export class OrderDeliveryService {
  constructor(
    private readonly store: LineStore,
    private readonly resolver: LineResolver,
    private readonly knowledge: LineKnowledgeService,
    private readonly attention: LineAttentionService,
  ) {}

  /** For changes to locked orders of one provider. All their lines share one lock step and one write. */
  async record(transaction: Transaction, all: readonly Change[]): Promise<void> {
    for (const change of all) await this.checkRefusal(transaction, change);
    const drafts: (Change & { fact: Fact })[] = [];
    for (const change of oneForEachOrder(all).filter(changesFact))
      drafts.push({ ...change, fact: await this.draft(transaction, change) });
    const provider = drafts[0]?.after.provider;
    if (provider === undefined) return;

    const leads = { names: drafts.flatMap(({ fact }) => namesIn(fact)), factIds: drafts.map(({ fact }) => fact.id) };
    const held = await this.store.lock(transaction, provider, leads);
    const facts: Fact[] = [];
    for (const draft of drafts) facts.push(placed(await this.complete(transaction, draft, held), held.facts));
    const revised = await this.store.save(transaction, provider, held, facts);
    if (revised) await this.reportOffers(transaction, drafts, revised);
  }

  private async draft(transaction: Transaction, { after, view }: Change): Promise<Fact> {
    const found = isDelivered(after) ? await this.resolver.findReferredTo(transaction, after) : undefined;
    return orderFact(after, view, this.knowledge.of(after.provider).rules, found);
  }

  /** Adds what only the order's stored fact still knows. */
  private async complete(
    transaction: Transaction,
    { before, after, view, fact }: Change & { fact: Fact },
    held: Holdings,
  ): Promise<Fact> {
    const earlier = held.facts.find(({ id }) => id === fact.id);
    const [reference] = isDelivered(after) ? referencesOf(after, this.knowledge.of(after.provider).rules) : [];
    if (reference) {
      // A reference finds only a live line, so it no longer finds the line that this very order has ended.
      const ending = [earlier, fact].find((each) =>
        each?.mentions.some(({ id, status }) => id && status === 'terminated'),
      );
      await this.attention.endedUnknownLine(transaction, after, ending ? undefined : reference.value);
      const rootId = ending?.mentions.find(({ status, parent }) => status === 'terminated' && !parent)?.id;
      if (rootId === undefined || ending === fact) return fact;
      return orderFact(after, view, this.knowledge.of(after.provider).rules, new Map([[reference.wireId, rootId]]));
    }
    const [was, ruling] = [before, after].map(({ progress }) => progress.status.final?.ruling);
    // An id that the provider replaces is another name for the product. One that was typed in may simply have been wrong.
    if (!ruling) return earlier ? withFormerIds(fact, earlier, formerIdsOf(before, after)) : fact;
    if (!same(ruling, was)) refuseTakenIds(before, fact, held);
    return fact;
  }

  /** A line may well leave its offer by our own order. A person is told if it then matches none, or if we asked for something else. */
  private async reportOffers(
    transaction: Transaction,
    changes: readonly Change[],
    { mismatched }: Revised,
  ): Promise<void> {
    for (const line of mismatched) {
      const order = changes.find(({ after }) => line.entries.some(({ fact }) => fact.orderId === after.id))?.after;
      if (order && (!line.root.offer || !isDeliveredAsOrdered(order)))
        await this.attention.offerDiffers(transaction, order.provider, line, order.id);
    }
  }

  /** A provider may refuse an order because its line has already ended, and say so in no other way. */
  private async checkRefusal(transaction: Transaction, { before, after }: Change): Promise<void> {
    const { rules } = this.knowledge.of(after.provider);
    const code = endedCodeOf(after, rules);
    if (code === undefined || endedCodeOf(before, rules) !== undefined) return;
    const named = await this.resolver.findLines(productsOf(after), after.provider, transaction);
    for (const root of new Set(named.map(({ line }) => line.root).filter(isLive)))
      await this.attention.mayHaveEnded(transaction, after, root.id, code);
  }
}

function endedCodeOf(order: Order, rules: Pick<LineRules, 'endedCodeIn'>): string | undefined {
  const { plan, progress } = order;
  const state = progress.status.final?.state;
  if (state !== 'rejected' && state !== 'failed') return undefined;
  return rules.endedCodeIn?.(viewOrder(order).stateReason ?? [], { ...sentContent(plan), orderType: plan.orderType });
}

/** Several notifications about one order can share a commit. */
function oneForEachOrder(changes: readonly Change[]): Change[] {
  const byId = new Map<string, Change>();
  for (const { before, after, view } of changes)
    byId.set(after.id, { before: byId.get(after.id)?.before ?? before, after, view });
  return [...byId.values()];
}

/** Ids, dates and agreements may come after the completion, and the CRM may still correct the customer. */
function changesFact({ before, after }: Change): boolean {
  if (isDelivered(before) !== isDelivered(after)) return true;
  const inputs = ({ plan, progress: { items, attributes, dates, status, tasks } }: Order): unknown[] => [
    ...[plan, items, attributes, dates, status.final?.state, status.final?.at, status.final?.ruling],
    tasks.filter(({ state, kind }) => state === 'done' && kind !== 'close').length,
  ];
  return isDelivered(after) && !same(inputs(before), inputs(after));
}

/** The ids that the provider has replaced in this change, each by the id that took its place. */
function formerIdsOf(before: Order, after: Order): Map<string, string> {
  const was = new Map(before.progress.items?.map(({ wireId, productId }) => [wireId, productId?.value]));
  return new Map(
    after.progress.items?.flatMap(({ wireId, productId }) => {
      const former = was.get(wireId);
      return productId && former !== undefined && former !== productId.value ? [[productId.value, former]] : [];
    }),
  );
}

/** A mistyped id must not hand another customer's line to this order. The provider's own ids are not in doubt. */
function refuseTakenIds({ id: orderId, progress }: Order, { mentions }: Fact, held: Holdings): void {
  const known = new Set(progress.items?.map(({ productId }) => productId?.value));
  for (const { id, isNew } of mentions) {
    const product = isNew && id !== undefined && !known.has(id) ? holderOf(id, held.products) : undefined;
    const owner = product?.orders?.find(({ productOrderId }) => productOrderId !== orderId)?.productOrderId;
    if (!product || (!owner && (!product.parties || product.parties.orderId === orderId))) continue;
    const message = `Product ${product.id} is already in the inventory, from ${owner ? `order ${owner}` : 'an import'}.`;
    throw new Conflict('productIdTaken', message, {
      path: '/products',
      params: { productId: product.id, orderId: owner },
    });
  }
}
