import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import { LineResolver, type InstalledProduct } from '#inventory';
import {
  allItems,
  chunks,
  groupBy,
  isFinal,
  lateFrom,
  promisedDate,
  viewOrder,
  type JsonObject,
  type Order,
  type OrderView,
} from '#model';
import { OrderQueryService, OrderRepository } from '#orders';
import { Clock } from '#platform';
import { Providers } from '#providers';
import type { Page } from '#query';
import { addressOf, customerIn, nameOffer, offeringsOf, offerNow, siteIn } from '../describe.js';
import type { OrderSummary } from './order-summary.dto.js';
import { waitsFor } from './waits-for.js';

/** A summary stays small, however many items its order has. */
const MOST_EACH = 10;
/** A summary is made from the whole order, so only this many orders are in memory at a time. */
export const ORDERS_AT_ONCE = 25;

/** Orders as a desk lists them: who, where, what, when, and what each waits for. */
@Injectable()
export class OrderSummaryService {
  constructor(
    private readonly orders: OrderRepository,
    private readonly query: OrderQueryService,
    private readonly resolver: LineResolver,
    private readonly providers: Providers,
    private readonly catalog: Catalog,
    private readonly clock: Clock,
  ) {}

  async list(query: JsonObject): Promise<Page<OrderSummary>> {
    const page = await this.query.listOrderIds(query);
    const rows: OrderSummary[] = [];
    for (const ids of chunks(page.rows, ORDERS_AT_ONCE))
      rows.push(...(await this.summarise(await this.orders.findMany(ids))));
    return { ...page, rows };
  }

  async summarise(orders: readonly Order[], views = orders.map(viewOrder)): Promise<OrderSummary[]> {
    const named = views.map((view, index) => productsNamedBy(orders[index], view));
    const found = groupBy(
      await this.resolver.findProducts(named.flat()),
      ({ provider, name }) => `${provider} ${name}`,
    );
    return orders.flatMap((order, index) => {
      const products = (named[index] ?? []).flatMap((name) => found.get(`${order.provider} ${name}`) ?? []);
      const line = products.find(({ product }) => product.offer ?? !product.parent) ?? products[0];
      return views[index] ? this.summary(order, views[index], line?.product) : [];
    });
  }

  private summary(order: Order, view: OrderView, line: InstalledProduct | undefined): OrderSummary {
    const { id, externalId, provider, orderType, state, stateReason, orderDate } = view;
    const { onLine, lines } = order.plan;
    const items = allItems(view.productOrderItem);
    const products = items.flatMap(({ product }) => product ?? []);
    const own = siteIn(products.flatMap(({ place }) => place ?? []));
    const ofLine = siteIn(onLine?.place ?? line?.place);
    const dueDate = isFinal(state) ? undefined : promisedDate(order);
    const [first] = items;
    const isOnLine = orderType === 'terminate' || order.origin === 'provider';
    const offerings = offeringsOf(this.providers.find(provider), this.catalog);
    const ofItem = first?.product?.productOffering ?? first?.productOffering;
    const offering =
      isOnLine && line?.offer
        ? offerNow(line.offer, line.productOffering, offerings)
        : offerNow(lines?.[0]?.offer, ofItem, offerings);
    return {
      ...{ id, externalId, provider, orderType, state, stateReason, orderDate },
      providerOrderId: view.providerOrder.id,
      isProviders: order.origin === 'provider',
      isHeld: order.progress.hold !== undefined,
      isFollowUp: order.plan.follows !== undefined,
      customer:
        customerIn([view, ...products].flatMap(({ relatedParty }) => relatedParty ?? [])) ??
        customerIn(onLine?.relatedParty ?? line?.parties?.list),
      // A provider may know an address by its key alone, where we have the street.
      address: addressOf(
        own && (own.streetName ?? !ofLine) ? own : ofLine,
        this.providers.find(provider)?.dialect.country,
      ),
      offer: nameOffer(offering, this.catalog),
      lineId: line?.id,
      sendAt: view.providerOrder.sendAt,
      dueDate,
      isLate: dueDate !== undefined && lateFrom(order) <= this.clock.now(),
      endDate: view.completionDate ?? view.cancellationDate,
      waitsFor: waitsFor(order, view),
      requiredAction: view.requiredAction.slice(0, MOST_EACH).map((action) => ({ fields: [], ...action })),
    };
  }
}

function productsNamedBy(order: Order | undefined, view: OrderView): string[] {
  const roots = order?.plan.lines?.flatMap(({ rootId }) => rootId ?? []) ?? [];
  const named = allItems(view.productOrderItem).flatMap(({ product }) => product?.id ?? []);
  return [...roots, ...named].slice(0, MOST_EACH);
}
