import { object, text, wordTable } from '#adapter';
import { unlessEmpty, type ItemAction, type ItemReport, type JsonObject, type RelationshipType } from '#model';
import { readEach, readProduct, readIdAndName, serialNumber } from './read-product.js';
import { orderState } from './states.js';
import { ITEM_RELATIONSHIPS } from './wire.js';

export const itemAction = wordTable<ItemAction>({
  add: 'add',
  modify: 'modify',
  delete: 'delete',
  noChange: 'noChange',
});

export const relationshipType = wordTable<RelationshipType>({
  [ITEM_RELATIONSHIPS.reliesOn]: 'reliesOn',
  [ITEM_RELATIONSHIPS.replaces]: 'replaces',
});

export function readItem(item: JsonObject): ItemReport | undefined {
  const id = text(item.id);
  if (id === undefined) return undefined;
  const product = readProduct(object(item.product));
  const { id: productId, productCharacteristic, place, productRelationship, ...described } = product;
  const productOffering = readIdAndName(item.productOffering);
  const booked = readIdAndName(item.appointment);
  const appointment = booked && { ...booked, description: text(object(item.appointment).description) };
  const action = itemAction(item.action);
  const state = orderState(item.state);
  const relationships = readEach(item.orderItemRelationship, (link) => {
    const [target, type] = [text(link.id), relationshipType(link.type)];
    return target && type ? { id: target, relationshipType: type } : undefined;
  });
  return {
    id,
    relationships,
    state,
    productId,
    characteristics: productCharacteristic,
    appointment,
    attributes: { productOffering },
    product: {
      ...described,
      // The country is our own addition, and an echo of the address must add nothing to what the CRM wrote.
      place: unlessEmpty(place?.map(({ country, ...address }) => address)),
      productRelationship: unlessEmpty(productRelationship),
      // Before delivery it can only be the echo of a characteristic that we sent.
      productSerialNumber: state === 'completed' ? serialNumber(product) : undefined,
    },
    item: action && {
      action,
      productOffering,
      product,
      appointment,
      productOrderItemRelationship: relationships,
    },
  };
}
