import { customersEverOn } from '../applying/former-customers.js';
import { allItems, fullName, type Party, type Place, type Product } from '../order/content.js';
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

export function searchableOrder({ plan, progress }: Pick<Order, 'plan' | 'progress'>, view: OrderView): Searchable {
  const items = allItems(view.productOrderItem);
  const products = items.flatMap(({ product }) => product ?? []);
  return searchableIn(
    [view, plan.onLine ?? {}, ...products].flatMap(({ relatedParty }) => relatedParty ?? []),
    [plan.onLine ?? {}, ...products].flatMap(({ place }) => place ?? []),
    [
      ...[view.id, view.externalId, view.providerOrder.id, view.billingAccount?.id],
      ...progress.tasks.flatMap(({ id, providerTaskId }) => [id, providerTaskId]),
      ...items.flatMap(({ productOffering, appointment }) => [productOffering?.id, appointment?.id]),
      ...products.flatMap(idsOfProduct),
      ...customersEverOn({ plan, progress }).map(({ id }) => id),
      ...(plan.otherProducts ?? []),
      ...(plan.lines ?? []).map(({ rootId }) => rootId),
    ],
  );
}
