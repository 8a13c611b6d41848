import { text, type OutgoingOrder, type ProviderRequest } from '#adapter';
import { groupBy, isObject, unlessEmpty, type Characteristic, type OrderItem, type Ref } from '#model';
import type { Buyer } from './buyer.js';
import { optionsOf } from './options.js';
import { routeParties, wireParty } from './parties.js';
import { routePlaces, wirePlace } from './places.js';
import { childIds, isBundle, treeOf, type Routed, type Tree } from './tree.js';
import type { WireCharacteristic, WireItem, WireOrder, WireProduct } from './wire.js';

export function submit(buyer: Buyer, order: OutgoingOrder, now: Date): ProviderRequest {
  const { content } = order;
  const options = optionsOf(order);
  const tree = treeOf(content);
  const parties = byItem(routeParties(content, tree, buyer.roles));
  const places = byItem(routePlaces(tree, options));
  const contract = unlessEmpty(content.agreement) ?? [{ id: buyer.contractId }];

  const body: WireOrder = {
    productOrderSpecification: options.specification ?? '',
    description: content.description,
    instantSyncProductOrder: options.instantSync,
    externalIdentifier: [
      {
        '@type': 'ExternalIdentifier',
        id: order.id,
        externalIdentifierType: 'customerIdentifier',
        owner: buyer.buyerName,
      },
    ],
    relatedParty: [{ id: buyer.buyerId, role: 'buyer', '@referredType': 'organization' }],
    note: unlessEmpty(content.note)?.map((note) => ({
      '@type': 'OrderTakingNote',
      author: note.author ?? buyer.buyerName,
      date: note.date ?? now.toISOString(),
      text: note.text,
    })),
    productOrderItem: content.productOrderItem.map((item) => {
      const isContract = item === tree.root?.item;
      const agreements = unlessEmpty(item.product?.agreement) ?? (isContract ? contract : undefined);
      return wireItem(item, tree, {
        agreement: agreements?.map(({ id }) => ({ '@type': 'AgreementItemRef', id })),
        relatedParty: parties.get(item.id)?.map(({ value }) => wireParty(value)),
        place: places.get(item.id)?.map(({ value }) => wirePlace(value, options.address)),
      });
    }),
  };
  return { method: 'POST', path: '/productOrder', body };
}

function wireItem(
  item: OrderItem,
  tree: Tree,
  routed: Pick<WireProduct, 'agreement' | 'relatedParty' | 'place'>,
): WireItem {
  const { appointment, product = {} } = item;
  return {
    id: item.id,
    action: item.action,
    quantity: item.quantity,
    appointment: appointment && { '@type': 'AppointmentRef', id: appointment.id, href: appointment.href },
    productOrderItemRelationship: unlessEmpty(childIds(item))?.map((id) => ({ id, relationshipType: 'bundles' })),
    product: {
      id: product.id,
      isBundle: isBundle(item, tree),
      productOffering: wireRef(item.productOffering),
      productSpecification: wireRef(product.productSpecification),
      productCharacteristic: unlessEmpty(product.productCharacteristic)?.map(wireCharacteristic),
      productRelationship: unlessEmpty(product.productRelationship)?.map((related) => ({
        relationshipType: related.relationshipType,
        product: { id: related.product.id },
      })),
      ...routed,
    },
  };
}

function wireCharacteristic({ id, name, value }: Characteristic): WireCharacteristic {
  if (!isObject(value)) return { id, name, valueType: 'string', value: text(value) };
  return {
    id,
    name,
    valueType: 'object',
    value: { '@type': 'CharacteristicChoiceValue', id: text(value.id), name: text(value.name) },
  };
}

function wireRef(ref: Ref | undefined): Ref | undefined {
  return ref && { id: ref.id, href: ref.href, name: ref.name };
}

function byItem<T>(routed: Routed<T>[]): Map<string, Routed<T>[]> {
  const sent = routed.filter((entry) => entry.to !== undefined);
  return groupBy(sent, ({ to }) => to);
}
