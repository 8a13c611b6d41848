import { postcodeReader, text, type Checks } from '#adapter';
import type { AddressForms, OrderItem, Product, TimeSlot } from '#model';
import { lineAttribute, lineFields, locationOf } from './product.js';

export const address: AddressForms = { postcode: postcodeReader('99999', 1) };

const ADDRESS = { postcode: 'postcode', city: 'city', streetName: 'street', streetNr: 'house number' } as const;

/** The rules for any item, whether it is in an order or in a task. */
export function checkItem(item: OrderItem, path: string, checks: Checks): void {
  if (item.action === 'add') {
    checks.need(
      `${path}/productOffering`,
      item.productOffering,
      "the offering to add, with the seller's name for it as id",
    );
  }
  if ((item.quantity ?? 1) !== 1) {
    checks.fault(`${path}/quantity`, 'notAllowed', 'FIT orders one of each item. Repeat the item to order more.', {
      limit: 1,
    });
  }
  item.productOrderItemRelationship?.forEach(({ relationshipType }, index) => {
    if (relationshipType !== 'replaces') return;
    checks.notSent(
      `${path}/productOrderItemRelationship/${index}`,
      'FIT has no such relationship: an added product replaces the deleted one by itself.',
    );
  });
  checkSlot(item.requestedTimeSlot, `${path}/requestedTimeSlot`, checks);
  if (item.product) {
    checkPlaces(item.product, `${path}/product/place`, checks);
    checkAttributes(item.product, `${path}/product/productCharacteristic`, checks);
  }
}

export function checkSlot(slot: TimeSlot | undefined, path: string, checks: Checks): void {
  if (slot && Date.parse(slot.endDateTime) <= Date.parse(slot.startDateTime)) {
    checks.fault(`${path}/endDateTime`, 'invalid', 'A time slot must end after it starts.');
  }
}

/** An address that has neither the seller's id nor an outlet's must be spelt out. */
export function checkWholeAddress({ product }: OrderItem, itemPath: string, checks: Checks): void {
  const place = locationOf(product);
  if (!place || place.id !== undefined || lineFields(product).homeId) return;
  const path = `${itemPath}/product/place/${product?.place?.indexOf(place) ?? 0}`;
  for (const [field, what] of Object.entries(ADDRESS)) {
    checks.need(`${path}/${field}`, place[field as keyof typeof ADDRESS], `the ${what} of the installation address`);
  }
}

function checkPlaces(product: Product, path: string, checks: Checks): void {
  const location = locationOf(product);
  product.place?.forEach((place, index) => {
    if (place !== location)
      checks.notSent(`${path}/${index}`, 'FIT takes one place, the installationAddress.', { variant: 'onePlace' });
    if (place.country && !/^DEU?$/i.test(place.country)) {
      checks.fault(`${path}/${index}/country`, 'invalid', 'A FIT seller delivers in Germany (DE) only.', {
        country: 'DE',
      });
    } else if (place.postcode !== undefined && !address.postcode(place.postcode)) {
      checks.fault(`${path}/${index}/postcode`, 'invalid', 'A German postcode has five digits, as in 04109.');
    }
  });
}

function checkAttributes(product: Product, path: string, checks: Checks): void {
  const seen = new Set<string>();
  product.productCharacteristic?.forEach(({ id, name, value }, index) => {
    const attribute = lineAttribute(name);
    if (!attribute) return;
    if (seen.has(attribute))
      checks.fault(`${path}/${index}/name`, 'duplicate', `Give ${attribute} only once.`, { name: attribute });
    if (text(value) === undefined)
      checks.fault(`${path}/${index}/value`, 'invalid', `${attribute} must be text.`, { name: attribute });
    if (id !== undefined)
      checks.notSent(`${path}/${index}/id`, `FIT knows ${attribute} by its name alone.`, { name: attribute });
    seen.add(attribute);
  });
}
