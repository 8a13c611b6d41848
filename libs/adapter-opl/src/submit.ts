import { text, type OutgoingOrder, type ProviderRequest } from '#adapter';
import {
  fullName,
  isObject,
  unlessEmpty,
  type Note,
  type OrderContent,
  type OrderItem,
  type OrderType,
  type Party,
  type Product,
} from '#model';
import { wireKey } from './address.js';
import { documentIds, optionText, orderCharacteristics } from './options.js';
import {
  ITEM_RELATIONSHIPS,
  JSON_CONTENT,
  reference,
  type WireItem,
  type WireNote,
  type WireOrder,
  type WireParty,
  type WireProduct,
} from './wire.js';

/** What tells OPL which process is meant. `providerOptions.characteristics` overrides these. */
const PROCESS_CHARACTERISTICS: Partial<Record<OrderType, [name: string, value: string][]>> = {
  switch: [['additionalCategory', 'OWNER_CHANGE']],
  terminate: [['deactivationType', '1']],
};

export function submit(order: OutgoingOrder, buyerId: string, now: Date): ProviderRequest {
  return { method: 'POST', path: '/productOrder', headers: JSON_CONTENT, body: wireOrder(order, buyerId, now) };
}

export function wireOrder({ id, orderType, content }: OutgoingOrder, buyerId: string, now: Date): WireOrder {
  const options = content.providerOptions;
  const characteristics = new Map([...(PROCESS_CHARACTERISTICS[orderType] ?? []), ...orderCharacteristics(options)]);
  const wireIds = new Map(content.productOrderItem.map((item, index) => [item.id, wireItemId(item, index)]));
  return {
    '@type': 'WHProductOrder',
    '@baseType': 'ProductOrder',
    category: 'WHOLESALE',
    externalId: id,
    description: content.description,
    requestedCompletionDate: content.requestedCompletionDate,
    productOrderSpecification: reference(
      'ProductOrderSpecification',
      optionText(options, 'specification') ?? 'FTTHORD_001',
      optionText(options, 'specificationName'),
    ),
    productOrderCharacteristic: unlessEmpty(
      Array.from(characteristics, ([name, value]) => ({ '@type': 'ProductOrderCharacteristic', name, value })),
    ),
    note: unlessEmpty(content.note?.map((note) => wireNote(note, now))),
    orderItem: content.productOrderItem.map((item) => wireItem(item, wireIds)),
    relatedParty: wireParties(content, buyerId),
    documents: unlessEmpty(documentIds(options).map((documentId) => reference('Document', documentId))),
  };
}

export function wireItemId(_item: OrderItem, index: number): string {
  return String(index + 1);
}

export function wireNote(note: Note, now: Date): WireNote {
  return { '@type': 'Note', text: note.text, author: note.author ?? 'CRM', date: note.date ?? now.toISOString() };
}

/** An id that is not in `wireIds` is OPL's already. */
export function wireItem(item: OrderItem, wireIds?: ReadonlyMap<string, string>): WireItem {
  const { productOffering: offering, appointment } = item;
  const onWire = (id: string): string => wireIds?.get(id) ?? id;
  return {
    '@type': 'OrderItem',
    id: onWire(item.id),
    action: item.action,
    quantity: '1',
    productOffering: offering && reference('ProductOffering', offering.id, offering.name),
    appointment: appointment && reference('Appointment', appointment.id),
    orderItemRelationship: unlessEmpty(
      item.productOrderItemRelationship?.flatMap(({ id, relationshipType }) =>
        relationshipType === 'bundles'
          ? []
          : { '@type': 'OrderItemRelationship', id: onWire(id), type: ITEM_RELATIONSHIPS[relationshipType] },
      ),
    ),
    product: wireProduct(item.product ?? {}),
  };
}

function wireProduct(product: Product): WireProduct {
  const specification = product.productSpecification;
  const addressId = product.place?.find(({ role }) => role === 'installationAddress')?.id;
  return {
    '@type': 'Product',
    id: product.id,
    name: product.name,
    productSpecification: specification && {
      ...reference('ProductSpecification', specification.id, specification.name),
      version: specification.version,
    },
    characteristic: unlessEmpty(
      product.productCharacteristic?.map(({ name, value }) => ({
        '@type': 'ProductCharacteristic',
        name,
        value: wireValue(value) ?? '',
      })),
    ),
    place: addressId ? { ...reference('OPLAddress', wireKey(addressId)), role: 'installationAddress' } : undefined,
    productRelationship: unlessEmpty(
      product.productRelationship?.flatMap(({ relationshipType, product: { id, name } }) =>
        relationshipType === 'reliesOn' && id
          ? { '@type': 'ProductRelationship', type: 'RELIES_ON', product: reference('Product', id, name) }
          : [],
      ),
    ),
  };
}

/** OPL takes only text. A choice goes by its id, or else its name. */
export function wireValue(value: unknown): string | undefined {
  return isObject(value) ? (text(value.id) ?? text(value.name)) : text(value);
}

function wireParties(content: OrderContent, buyerId: string): WireParty[] {
  const first = (role: string): Party | undefined => content.relatedParty?.find((party) => party.role === role);
  const customer = first('customer') ?? {};
  const donor = first('donor');
  return [
    {
      '@type': 'Person',
      '@baseType': 'Party',
      role: 'customer',
      name: fullName(customer),
      number: customer.phone ?? customer.mobile,
      emailAddress: customer.email,
    },
    { ...reference('Organization', buyerId, first('owner')?.name), role: 'owner' },
    ...(donor?.id ? [{ ...reference('Organization', donor.id, donor.name), role: 'donor' as const }] : []),
  ];
}
