import { Injectable } from '@nestjs/common';
import { Catalog, type Offering } from '#catalog';
import { providerItems, unlessBlank, viewOrder, type Order, type OrderView } from '#model';
import { OrderStore, possibleResolutions } from '#orders';
import { Providers, ProviderStateRepository, type Provider } from '#providers';
import { addressOf, nameOffer, offeringsOf, partName, valueText } from '../describe.js';
import type { OrderDetails, OrderPart, OrderSummary, Proposal } from './order-summary.dto.js';
import { OrderSummaryService } from './order-summary.service.js';
import { suggestedFor } from './proposal.js';
import { summariseTask } from './task-summary.js';

const CAME_TO_NOTHING = ['rejected', 'failed', 'cancelled'];

@Injectable()
export class OrderDetailsService {
  constructor(
    private readonly store: OrderStore,
    private readonly summaries: OrderSummaryService,
    private readonly providers: Providers,
    private readonly providerStates: ProviderStateRepository,
    private readonly catalog: Catalog,
  ) {}

  async get(id: string): Promise<OrderDetails> {
    const order = await this.store.get(id);
    const view = viewOrder(order);
    const [summary] = (await this.summaries.summarise([order], [view])) as [OrderSummary];
    const provider = this.providers.find(order.provider);
    const paused = (await this.providerStates.pausedBy()).has(order.provider);
    return Object.assign(summary, {
      tasks: order.progress.tasks.map((task) =>
        Object.assign(summariseTask(task, provider), { resolutions: possibleResolutions(order, task, paused) }),
      ),
      parts: partsOf(order, view, offeringsOf(provider, this.catalog)),
      resolutions: possibleResolutions(order, undefined, paused),
      proposal: this.proposalFor(view, provider),
      successor: await this.successorOf(order, summary),
    });
  }

  /** Nothing ties a new order to a rejected one, and the CRM places them too, so it is known by its likeness. */
  private async successorOf({ progress }: Order, summary: OrderSummary): Promise<OrderSummary | undefined> {
    if (progress.followUpId !== undefined) return (await this.summaries.list({ id: progress.followUpId })).rows[0];
    const { id, provider, state, orderType, customer, address, isProviders } = summary;
    const q = customer?.phone ?? address?.key ?? summary.lineId;
    if (isProviders || q === undefined || !CAME_TO_NOTHING.includes(state)) return undefined;
    const later = await this.summaries.list({ q, provider, 'id.gt': id, sort: '-id', limit: '10' });
    const isAlike = (other: OrderSummary): boolean =>
      other.orderType === orderType && other.customer?.name === customer?.name;
    return later.rows.find((other) => isAlike(other) && !CAME_TO_NOTHING.includes(other.state));
  }

  private proposalFor(view: OrderView, provider: Provider | undefined): Proposal | undefined {
    const { offering, offerId = offering, place, retryDate } = suggestedFor(view, provider, this.catalog);
    return unlessBlank({
      alternative: offerId === undefined ? undefined : nameOffer({ id: offerId }, this.catalog),
      correctedAddress: addressOf(place, provider?.dialect.country),
      retryDate,
    });
  }
}

function partsOf(order: Order, { state: orderState }: OrderView, offerings: readonly Offering[]): OrderPart[] {
  const items = providerItems(order, orderState);
  // An order that the provider opened has a placeholder until its real items are known.
  const real = order.origin === 'provider' ? items.filter(({ added }) => added) : items;
  return real.map(({ ordered, current: { productOffering, action, product }, state }) => ({
    itemId: ordered.id,
    name: partName(productOffering?.id, offerings),
    offering: productOffering?.name ?? productOffering?.id,
    action,
    state,
    productId: product?.id,
    values: product?.productCharacteristic?.map(({ name, value }) => ({ name, value: valueText(value) })) ?? [],
  }));
}
