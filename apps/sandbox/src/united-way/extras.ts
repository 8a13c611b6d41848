import { nextId } from '../kit/index.js';
import { ONT } from './catalogue.js';
import { announce } from './hub.js';
import { offeringOf, type HeldOrder, type Item, type UnitedWay } from './model.js';
import { liveLeaves, workItem } from './progress.js';

// What Orange may put on an order although its document shows none of it.

export function addAttributes(kit: UnitedWay, order: HeldOrder): void {
  const item = workItem(order);
  const price = { taxRate: 20, dutyFreeAmount: { unit: 'EUR', value: 70 } };
  item.itemTotalPrice = [{ name: 'Mise en service', priceType: 'nonRecurring', price, '@type': 'OrderPrice' }];
  item.product.opticalNode = 'NRO-33063-07';
  order.data.resource.deliveryUnit = { region: 'Sud-Ouest' };
  announce(kit, order, 'AttributeValueChange');
}

export function shipDevice(kit: UnitedWay, order: HeldOrder): void {
  device(order).product.productSerialNumber = `ONT-A-${nextId()}`;
  announce(kit, order, 'AttributeValueChange');
}

export function replaceDevice(kit: UnitedWay, order: HeldOrder): void {
  device(order).product.productSerialNumber = `ONT-B-${nextId()}`;
  announce(kit, order, 'AttributeValueChange');
}

function device(order: HeldOrder): Item {
  const leaves = liveLeaves(order);
  return leaves.find((item) => offeringOf(item) === ONT) ?? leaves.at(-1) ?? workItem(order);
}
