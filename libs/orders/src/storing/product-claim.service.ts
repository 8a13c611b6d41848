import { Injectable } from '@nestjs/common';
import {
  LineAttentionService,
  LineKnowledgeService,
  lineNamesIn,
  LineRepository,
  LineResolver,
  namesOf,
  ProductClaimRepository,
  referencesOf,
  valuesOf,
} from '#inventory';
import {
  Conflict,
  distinct,
  groupBy,
  latestCharacteristics,
  productsOf,
  sentContent,
  type ItemProgress,
  type Order,
} from '#model';
import { locateItems, PlanningService } from '#planning';
import type { Queryable, Transaction } from '#platform';
import { OrderRepository } from '../repositories/order.repository.js';
import { refersToOthers } from './follow-up.service.js';

/** A line changed between the planning of an order and its acceptance. Planning the order again settles it. */
export class LineChanged extends Conflict {
  constructor() {
    super('concurrentRequest', 'The line is changing at this moment. Try again.');
  }
}

/**
 * Accepts one open order for each product, and none on a line that is leaving. It decides under the line's lock, so two
 * concurrent requests cannot both pass.
 */
@Injectable()
export class ProductClaimService {
  constructor(
    private readonly claims: ProductClaimRepository,
    private readonly orders: OrderRepository,
    private readonly lines: LineRepository,
    private readonly resolver: LineResolver,
    private readonly knowledge: LineKnowledgeService,
    private readonly attention: LineAttentionService,
    private readonly planning: PlanningService,
  ) {}

  /**
   * An order frees its products when it ends or is held, and claims them again if an operator reopens it. An order that the provider
   * opened claims what its reports name. Neither can be refused, since the provider has them already.
   */
  async update(transaction: Transaction, before: Order, after: Order): Promise<void> {
    const [claimed, claims] = [before, after].map(({ progress }) => !progress.status.final && !progress.hold);
    const isProviders = after.origin === 'provider';
    if (isProviders ? !claimed && !claims : claimed === claims || !refersToOthers(after)) return;
    await this.claims.replace(transaction, after, claims ? await this.namesClaimedBy(transaction, after) : []);
    if (!claims) await this.attention.orderEnded(transaction, after.id);
  }

  /** For a new or edited plan. Throws if its lines are no longer as it saw them, or if it collides with an open order. */
  async claim(transaction: Transaction, order: Order): Promise<void> {
    const names = await this.namesClaimedBy(transaction, order);
    if (!order.plan.adopted) {
      await this.lines.lockNames(transaction, order.provider, { names });
      if (!(await this.planning.isUpToDate(transaction, order))) throw new LineChanged();
      // An order that is held takes its turn later, so only a line that is leaving stands in its way.
      await this.refuseIfBusy(transaction, order, names, order.progress.hold ? endsLine : collide);
    }
    await this.claims.replace(transaction, order, order.progress.hold ? [] : names);
  }

  /** For a preview, which claims nothing. */
  async refuseIfLeaving(db: Queryable, order: Order): Promise<void> {
    await this.refuseIfBusy(db, order, await this.namesClaimedBy(db, order), endsLine);
  }

  private async refuseIfBusy(db: Queryable, order: Order, names: readonly string[], blocks: Blocks): Promise<void> {
    const { provider } = order;
    const named = await this.resolver.withLines(await this.resolver.findProducts(names, provider, db), db);
    const products = [...new Set(named.map(({ line }) => line))].flatMap((line) => line.products);
    const ids = new Map([
      ...products.flatMap((product) => namesOf(product).map((name) => [name, product.id] as const)),
      ...named.map(({ name, product }) => [name, product.id] as const),
    ]);
    const actedOnBy = (each: Order): string[] => this.namesActedOnBy(each).map((name) => ids.get(name) ?? name);
    const ofLines = distinct(named, ({ line }) => line.root.id).flatMap((each) => this.resolver.allNamesOf(each));
    const claims = await this.claims.find(db, provider, [...names, ...ids.keys(), ...ofLines]);
    for (const [orderId, own] of groupBy(claims, (claim) => claim.orderId)) {
      const other = orderId === order.id ? undefined : await this.orders.find(db, orderId);
      if (other && blocks(other, order, actedOnBy))
        throw busy(
          order,
          orderId,
          own.map(({ productId }) => productId),
        );
    }
  }

  /** The products that the order itself changes. It claims more, such as the root of a line whose part it changes. */
  private namesActedOnBy({ plan, provider }: Order): string[] {
    const content = sentContent(plan);
    return [
      ...content.productOrderItem.flatMap(({ product }) => product?.id ?? []),
      ...plan.links.flatMap(({ productId }) => productId ?? []),
      ...(plan.lines ?? []).flatMap(({ rootId }) => rootId ?? []),
      ...lineNamesIn(content, this.knowledge.of(provider).rules),
    ];
  }

  private async namesClaimedBy(db: Queryable, order: Order): Promise<string[]> {
    const { rules } = this.knowledge.of(order.provider);
    const namesIn = ({ productId, characteristics = [] }: ItemProgress): string[] => [
      ...(productId ? [productId.value] : []),
      ...valuesOf(rules.identifiedBy, latestCharacteristics(characteristics)),
    ];
    const ended = order.progress.items?.filter(({ added }) => added?.value.action === 'delete') ?? [];
    const referredTo = await this.resolver.findReferredTo(db, order);
    return distinct([
      ...productsOf(order),
      ...this.namesActedOnBy(order),
      ...ended.flatMap(namesIn),
      ...referredTo.values(),
      // The inventory may learn only later which line has this reference.
      ...referencesOf(order, rules).map(({ value }) => value),
    ]);
  }
}

/** Whether an open order on the same line stands in the way of `order`. */
type Blocks = (open: Order, order: Order, actedOnBy: (order: Order) => string[]) => boolean;

function endsLine({ origin, plan }: Order): boolean {
  return origin === 'provider' || plan.orderType === 'terminate';
}

/** Two orders on one line may both be open only if they act on different parts of it, and neither ends it. */
function collide(open: Order, order: Order, actedOnBy: (order: Order) => string[]): boolean {
  if (endsLine(order) || endsLine(open)) return true;
  const taken = new Set(actedOnBy(open));
  return actedOnBy(order).some((id) => taken.has(id));
}

/** Names the product as the CRM did, which may be by another name than the open order has for it. */
function busy({ plan }: Order, orderId: string, claimed: readonly string[]): Conflict {
  const naming = locateItems(plan.content.productOrderItem).filter(({ item }) => item.product?.id !== undefined);
  const located = naming.find(({ item }) => claimed.includes(item.product?.id ?? '')) ?? naming[0];
  const productId = located?.item.product?.id ?? claimed[0] ?? '';
  const message = `Order ${orderId} is still open on product ${productId}. Wait for it to end, or cancel it.`;
  const path = located ? `${located.path}/product/id` : '/productOrderItem';
  return new Conflict('productBusy', message, { path, params: { orderId, productId } });
}
