import { text } from '#adapter';
import { isObject, pointerTo, type Characteristic, type OrderItem, type Place, type Product } from '#model';
import { checkPostcode, checkTerytKey } from './address.js';
import type { Checks } from './checks.js';
import { wireValue } from './submit.js';

const ONLY_RELIES_ON = { variant: 'otherRelationship', allowed: ['reliesOn'] };

/** The rules that OPL's document gives for any item of a new order, whatever the order's type. */
export function checkItem(checks: Checks, item: OrderItem, path: string): void {
  const { productOffering: offering, product = {} } = item;
  const specification = product.productSpecification;

  if (item.quantity !== undefined && item.quantity !== 1) {
    checks.fault(`${path}/quantity`, 'notAllowed', 'OPL takes only a quantity of 1. Give each unit its own item.', {
      limit: 1,
    });
  }
  checks.need(`${path}/productOffering`, offering, "the id of the item's offering");
  if (item.action === 'add' || item.action === 'modify') {
    checks.need(`${path}/product/productSpecification`, specification, "the id of the product's specification");
  }
  if (item.action === 'modify' || item.action === 'delete') {
    checks.need(`${path}/product/id`, product.id, `the id of the installed product to ${item.action}`, {
      action: item.action,
    });
  }
  if (item.action === 'modify') {
    checks.need(`${path}/product/productCharacteristic`, product.productCharacteristic?.[0], 'the values to change');
  }

  checks.maxLength(`${path}/productOffering/id`, offering?.id, 50);
  checks.maxLength(`${path}/productOffering/name`, offering?.name, 50);
  checks.maxLength(`${path}/product/id`, product.id, 50);
  checks.maxLength(`${path}/product/name`, product.name, 50);
  checks.maxLength(`${path}/product/productSpecification/id`, specification?.id, 50);
  checks.maxLength(`${path}/product/productSpecification/name`, specification?.name, 128);
  checks.maxLength(`${path}/product/productSpecification/version`, specification?.version, 10);

  item.productOrderItemRelationship?.forEach(({ relationshipType }, index) => {
    if (relationshipType !== 'bundles') return;
    const message = 'OPL has no bundles. Relate items with reliesOn.';
    checks.notSent(`${path}/productOrderItemRelationship/${index}`, message, ONLY_RELIES_ON);
  });
  product.productCharacteristic?.forEach((characteristic, index) =>
    checkCharacteristic(checks, characteristic, `${path}/product/productCharacteristic/${index}`),
  );
  checkPlaces(checks, product.place ?? [], `${path}/product/place`);
  checkProductRelationships(checks, product, `${path}/product/productRelationship`);
}

function checkCharacteristic(checks: Checks, { name, value }: Characteristic, path: string): void {
  const sent = wireValue(value);
  checks.maxLength(`${path}/name`, name, 256);
  checks.maxLength(`${path}/value`, sent, 256);
  if (sent === undefined) {
    checks.fault(`${path}/value`, 'wrongType', 'OPL takes text, a number, true or false, or a choice with an id.');
  } else if (isObject(value)) {
    const used = text(value.id) === undefined ? 'name' : 'id';
    for (const key of Object.keys(value)) {
      if (key !== used)
        checks.notSent(pointerTo(`${path}/value`, key), `OPL gets only the ${used} of this choice.`, {
          allowed: [used],
        });
    }
  }
}

function checkPlaces(checks: Checks, places: readonly Place[], listPath: string): void {
  const sent = places.findIndex(({ role }) => role === 'installationAddress');
  places.forEach((place, index) => {
    const path = `${listPath}/${index}`;
    if (place.country && place.country.toUpperCase() !== 'PL') {
      checks.fault(`${path}/country`, 'wrongCountry', 'OPL serves only addresses in Poland (PL).', { country: 'PL' });
    } else checkPostcode(checks, place, path);
    if (index === sent) checkTerytKey(checks, place, path);
    else
      checks.notSent(path, 'OPL takes one place for a product: its first installationAddress.', {
        variant: 'onePlace',
      });
  });
}

function checkProductRelationships(checks: Checks, { productRelationship }: Product, listPath: string): void {
  productRelationship?.forEach(({ relationshipType, product }, index) => {
    const path = `${listPath}/${index}`;
    if (relationshipType !== 'reliesOn') {
      checks.notSent(path, 'OPL relates installed products only with reliesOn.', ONLY_RELIES_ON);
      return;
    }
    checks.need(`${path}/product/id`, product.id, 'the id of the installed product that this one relies on');
    checks.maxLength(`${path}/product/id`, product.id, 50);
    checks.maxLength(`${path}/product/name`, product.name, 256);
  });
}
