import { wordTable, type WireObject } from '#adapter';
import { unlessEmpty, type ItemAction, type ItemReport, type RelationshipType } from '#model';
import { readIdAndName, readList, readProduct, serialNumber } from './read-product.js';
import { orderState } from './states.js';
import { ITEM_RELATIONSHIPS } from './wire.js';

const itemAction = wordTable<ItemAction>({
  add: 'add',
  modify: 'modify',
  delete: 'delete',
  noChange: 'noChange',
});

const relationshipType = wordTable<RelationshipType>({
  [ITEM_RELATIONSHIPS.reliesOn]: 'reliesOn',
  [ITEM_RELATIONSHIPS.replaces]: 'replaces',
});

export function readItem(item: WireObject): ItemReport | undefined {
  const id = item.text('id');
  if (id === undefined) return undefined;
  // OPL takes no other quantity.
  item.expect('quantity', '1');
  const product = readProduct(item.object('product'));
  const { id: productId, productCharacteristic, place, productRelationship, ...described } = product;
  const productOffering = readIdAndName(item.object('productOffering'));
  const booked = readIdAndName(item.object('appointment'));
  const appointment = booked && { ...booked, description: item.object('appointment').text('description') };
  const action = item.read('action', itemAction);
  const state = item.state('state', orderState);
  const relationships = readList(item, 'orderItemRelationship', (link) => {
    const [target, type] = [link.text('id'), link.read('type', relationshipType)];
    return target && type ? { id: target, relationshipType: type } : undefined;
  });
  return {
    id,
    relationships,
    state,
    // OPL cancels its own ONT where the line needs none, as in its sample of a completed order.
    isUnneeded: (state === 'cancelled' && productOffering?.id === 'ACCESS_TERMINAL') || undefined,
    productId,
    characteristics: productCharacteristic,
    appointment,
    attributes: { productOffering },
    product: {
      ...described,
      // Drop the country, which our reader adds: an address that OPL only echoes must add nothing to what the CRM
      // wrote.
      place: unlessEmpty(place?.map(({ country, ...address }) => address)),
      productRelationship: unlessEmpty(productRelationship),
      // Before delivery, a serial number can only be OPL's echo of a characteristic that we sent.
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
