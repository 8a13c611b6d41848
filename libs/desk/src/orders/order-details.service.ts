import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import { providerItems, unlessBlank, viewOrder, type Order, type OrderView, type Task } from '#model';
import { OrderStore, possibleResolutions } from '#orders';
import { Providers, ProviderStateRepository } from '#providers';
import { addressOf, nameOffer, valueText } from '../describe.js';
import type { OrderDetails, OrderPart, OrderSummary, Proposal, TaskSummary } from './order-summary.dto.js';
import { OrderSummaryService } from './order-summary.service.js';
import { suggestedFor } from './proposal.js';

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
    const paused = (await this.providerStates.pausedBy()).has(order.provider);
    return Object.assign(summary, {
      tasks: order.progress.tasks.map((task) => summariseTask(task, possibleResolutions(order, task, paused))),
      parts: partsOf(order, view),
      resolutions: possibleResolutions(order, undefined, paused),
      proposal: this.proposalFor(view),
    });
  }

  private proposalFor(view: OrderView): Proposal | undefined {
    const provider = this.providers.find(view.provider);
    const { offering, offerId = offering, place, retryDate } = suggestedFor(view, provider, this.catalog);
    return unlessBlank({
      alternative: offerId === undefined ? undefined : nameOffer({ id: offerId }, this.catalog),
      correctedAddress: addressOf(place, provider?.dialect.country),
      retryDate,
    });
  }
}

export function summariseTask(task: Task, resolutions?: string[]): TaskSummary {
  const { id, kind, state, requestDate, content } = task;
  return {
    ...{ id, kind, state, requestDate, resolutions },
    submission: task.sending.status,
    stateReason: task.reasons,
    text: content.cancellationReason ?? content.reason?.text ?? content.reason?.code ?? content.note?.[0]?.text,
    answered: task.question?.value.value,
    requestedCompletionDate: content.requestedCompletionDate,
    requestedTimeSlot: content.requestedTimeSlot,
    appointmentId: content.appointment?.id,
  };
}

function partsOf(order: Order, { state: orderState }: OrderView): OrderPart[] {
  const items = providerItems(order, orderState);
  // An order that the provider opened has a placeholder until its real items are known.
  const real = order.origin === 'provider' ? items.filter(({ added }) => added) : items;
  return real.map(({ ordered, current: { productOffering, action, product }, state }) => ({
    itemId: ordered.id,
    offering: productOffering?.name ?? productOffering?.id,
    action,
    state,
    productId: product?.id,
    settings: product?.productCharacteristic?.map(({ name, value }) => `${name}: ${valueText(value)}`) ?? [],
  }));
}
