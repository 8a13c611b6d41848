import { Injectable } from '@nestjs/common';
import { Catalog, type Offering } from '#catalog';
import { LineResolver } from '#inventory';
import {
  Conflict,
  InvalidInput,
  mayHaveBeenSent,
  viewOrder,
  type OrderContent,
  type OrderType,
  type Party,
  type Params,
} from '#model';
import { OrderStore } from '#orders';
import { Clock } from '#platform';
import { Providers, type Provider } from '#providers';
import { LineService } from '../lines/line.service.js';
import { suggestedFor } from '../orders/proposal.js';
import type { DerivedFormQuery, OrderForm, OrderFormQuery } from './form.dto.js';
import { fieldsFor } from './filled-fields.js';
import { orderAgain, withOptions } from './order-again.js';
import { orderFields } from './order-fields.js';

/** Describes the fields of an order form, so that the console needs no knowledge of any dialect. */
@Injectable()
export class OrderFormService {
  constructor(
    private readonly providers: Providers,
    private readonly catalog: Catalog,
    private readonly lines: LineService,
    private readonly resolver: LineResolver,
    private readonly store: OrderStore,
    private readonly clock: Clock,
  ) {}

  async blank({ provider: providerId, orderType, offer, productId }: OrderFormQuery): Promise<OrderForm> {
    const ids = this.providers.ids();
    const provider =
      this.providers.find(providerId) ?? refuse('provider', `There are: ${ids.join(', ')}.`, { allowed: ids });
    const kinds = Object.keys(provider.dialect.forms.orders);
    if (!kinds.includes(orderType))
      refuse('orderType', `${provider.id} has forms for: ${kinds.join(', ')}.`, {
        provider: provider.id,
        allowed: kinds,
      });

    if (orderType === 'new' || orderType === 'switch') {
      const offering = this.offeringAt(provider, offer);
      const product = { place: [{ role: 'installationAddress', country: provider.dialect.country }] };
      const item = { id: '1', action: 'add', productOffering: { id: offering.offer.id }, product } as const;
      return this.form(provider, orderType, { productOrderItem: [item] }, offering);
    }

    const { root } = await this.resolver.getLine(provider.id, productId ?? refuse('productId', 'Name the line.'));
    const ends = orderType === 'terminate';
    const offering =
      offer === undefined || ends
        ? this.find(provider, this.lines.offerOf(provider.id, root)?.id)
        : this.offeringAt(provider, offer);
    const item = {
      id: '1',
      action: ends ? ('delete' as const) : ('modify' as const),
      productOffering: ends || !offering ? undefined : { id: offering.offer.id },
      product: { id: root.id },
    };
    return this.form(provider, orderType, { productOrderItem: [item] }, offering, root.parties?.list);
  }

  async derived(orderId: string, { purpose, offer }: DerivedFormQuery): Promise<OrderForm> {
    const order = await this.store.get(orderId);
    const { plan, progress } = order;
    if (order.origin === 'provider')
      throw new Conflict('wrongMoment', 'The provider opened this order, so it has no form.');
    const provider = this.providers.of(order);
    const rootId = plan.lines?.[0]?.rootId;
    // The line may have been removed from the inventory since the order was placed.
    const root = (await this.resolver.findProducts(rootId === undefined ? [] : [rootId], provider.id))[0]?.product;
    const formOf = (content: OrderContent): OrderForm => {
      const offering = this.find(provider, content.productOrderItem[0]?.productOffering?.id ?? root?.offer?.id);
      const form = this.form(provider, plan.orderType, content, offering, root?.parties?.list);
      return Object.assign(form, { fields: fieldsFor(content, form.fields) });
    };

    const view = viewOrder(order);
    if (purpose === 'edit') {
      const form = formOf(view);
      const fields = mayHaveBeenSent(order) ? form.fields.filter(({ isKeptOnly }) => isKeptOnly) : form.fields;
      return Object.assign(form, { fields, revision: order.revision });
    }
    const suggested = purpose === 'again' ? suggestedFor(view, provider, this.catalog) : {};
    const other = offer === undefined ? this.find(provider, suggested.offerId) : this.offeringAt(provider, offer);
    const content = orderAgain(plan, suggested, other, this.clock.now());
    if (purpose === 'again') return formOf(content);
    const options = progress.providerOrderId && provider.dialect.forms.followUp?.(progress.providerOrderId);
    if (!options) throw new Conflict('wrongMoment', 'This order takes no follow-up order.');
    return formOf(withOptions({ ...content, requestedCompletionDate: undefined }, options));
  }

  private form(
    provider: Provider,
    orderType: OrderType,
    content: OrderContent,
    offering: Offering | undefined,
    partiesOfLine?: readonly Party[],
  ): OrderForm {
    return {
      provider: provider.id,
      orderType,
      offer: content.productOrderItem[0]?.productOffering?.id,
      body: { provider: provider.id, orderType, ...content },
      fields: orderFields(provider, orderType, offering, partiesOfLine),
    };
  }

  private find(provider: Provider, offerId: string | undefined): Offering | undefined {
    return this.catalog.offeringsAt(provider).find(({ offer }) => offer.id === offerId);
  }

  private offeringAt(provider: Provider, offerId: string | undefined): Offering {
    const known = this.catalog.offeringsAt(provider).map(({ offer }) => offer.id);
    const advice = `${provider.id} delivers: ${known.join(', ') || 'no offer'}.`;
    return this.find(provider, offerId) ?? refuse('offer', advice, { provider: provider.id, allowed: known });
  }
}

function refuse(parameter: keyof OrderFormQuery, advice: string, params?: Params): never {
  const message = `There is no form for this ${parameter}. ${advice}`;
  throw new InvalidInput([{ path: `?${parameter}`, code: 'invalidValue', params, message }]);
}
