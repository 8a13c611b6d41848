import { customersEverOn } from '../applying/former-customers.js';
import { allItems, fullName, type OrderItem, type Party, type Place, type Product } from '../order/content.js';
import type { Order } from '../order/order.js';
import { isCustomer } from '../viewing/parties.js';
import type { OrderView } from '../viewing/view.js';

type Values = (string | undefined)[];

/** What a search finds a thing by: each id whole, the words of each text, and each phone number in any form. */
export interface Searchable {
  ids: Values;
  texts: Values;
  phones: Values;
}

/** A value that may be a reference, such as an outlet's or a line id, and not a speed or a sentence. */
const REFERENCE = /^[\w.#-]{3,100}$/;

export function searchableIn(parties: readonly Party[], places: readonly Place[], ids: Values): Searchable {
  const customers = parties.filter(isCustomer);
  return {
    ids: [
      ...ids,
      ...parties.flatMap((party) => [party.id, party.name, party.familyName, party.email]),
      ...places.map(({ id }) => id),
    ],
    texts: [
      ...customers.flatMap((party) => [fullName(party), party.givenName, party.familyName]),
      ...places.flatMap((at) => [at.name, at.city, at.locality, at.streetType, at.streetName, at.tradingName]),
      ...places.flatMap(({ postcode, streetNr = '', streetNrSuffix = '' }) => [
        ...[postcode, postcode?.replace('-', '')],
        ...[streetNr.replace(/\d+/g, ' $& '), streetNrSuffix, (streetNr + streetNrSuffix).replaceAll(' ', '')],
      ]),
    ],
    phones: customers.flatMap(({ phone, mobile }) => [phone, mobile]),
  };
}

/** The ids by which a product is found: its own, its parts', and values that look like one, such as a serial number. */
export function idsOfProduct(product: Product): Values {
  const { id, productOffering, productSerialNumber, agreement = [], productCharacteristic = [] } = product;
  return [
    ...[id, productOffering?.id, productSerialNumber],
    ...agreement.map((each) => each.id),
    ...productCharacteristic.flatMap(({ value }) => (typeof value === 'string' && REFERENCE.test(value) ? value : [])),
    ...(product.product ?? []).flatMap(idsOfProduct),
  ];
}

/** The parts of an order that it is found by. They are quick to collect and compare, so a change of state costs no new terms. */
interface SearchedParts {
  ids: Values;
  parties: Party[];
  items: Pick<OrderItem, 'productOffering' | 'appointment' | 'product'>[];
  plan: Order['plan'];
  tasks: Order['progress']['tasks'];
}

export function searchedPartsOf({ plan, progress }: Pick<Order, 'plan' | 'progress'>, view: OrderView): SearchedParts {
  return {
    ids: [view.id, view.externalId, view.providerOrder.id, view.billingAccount?.id],
    parties: view.relatedParty ?? [],
    items: allItems(view.productOrderItem).map(({ productOffering, appointment, product }) => ({
      productOffering,
      appointment,
      product,
    })),
    plan,
    tasks: progress.tasks,
  };
}

export function searchableOrder(order: Pick<Order, 'plan' | 'progress'>, view: OrderView): Searchable {
  const { ids, parties, items, plan, tasks } = searchedPartsOf(order, view);
  const products = items.flatMap(({ product }) => product ?? []);
  return searchableIn(
    [...parties, ...[plan.onLine ?? {}, ...products].flatMap(({ relatedParty }) => relatedParty ?? [])],
    [plan.onLine ?? {}, ...products].flatMap(({ place }) => place ?? []),
    [
      ...ids,
      ...tasks.flatMap(({ id, providerTaskId }) => [id, providerTaskId]),
      ...items.flatMap(({ productOffering, appointment }) => [productOffering?.id, appointment?.id]),
      ...products.flatMap(idsOfProduct),
      ...customersEverOn(order).map(({ id }) => id),
      ...(plan.otherProducts ?? []),
      ...(plan.lines ?? []).map(({ rootId }) => rootId),
    ],
  );
}
