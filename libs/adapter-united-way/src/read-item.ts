import { characteristicsWithValues, readEach, readRef, text, word, wordTable, type WireObject } from '#adapter';
import {
  ITEM_ACTIONS,
  RELATIONSHIP_TYPES,
  unlessBlank,
  unlessEmpty,
  type Characteristic,
  type ItemReport,
  type OrderItem,
  type Party,
  type Product,
  type Ref,
} from '#model';
import { readPlace } from './read-place.js';
import { readPrices, readRefs, readRefWith, readTerms } from './read-values.js';
import type { Roles } from './roles.js';
import { findOrderState, productStatus } from './states.js';

type RelatedItem = NonNullable<OrderItem['productOrderItemRelationship']>[number];
type RelatedProduct = NonNullable<Product['productRelationship']>[number];

const itemAction = wordTable(Object.fromEntries(ITEM_ACTIONS.map((name) => [name, name])));
const relationshipType = wordTable(Object.fromEntries(RELATIONSHIP_TYPES.map((name) => [name, name])));

export function readItem(id: string, item: WireObject, roles: Roles): ItemReport {
  const product = item.object('product');
  // Whether an item is a bundle follows from the tree of items.
  item.skip('isBundle');
  product.skip('isBundle');
  const report: ItemReport = {
    id,
    state: item.state('state', findOrderState)?.state,
    productId: product.text('id'),
    productStatus: product.read('status', productStatus),
    characteristics: readCharacteristics(product),
    appointment: readRefWith('description', item.object('appointment')),
    terms: readTerms(item, 'itemTerm'),
    relationships: unlessEmpty(readEach(item.list('productOrderItemRelationship'), readRelatedItem)),
    attributes: unlessBlank({
      quantity: item.number('quantity'),
      productOffering: readOffering(item, product),
      itemPrice: readPrices(item, 'itemPrice'),
      itemTotalPrice: readPrices(item, 'itemTotalPrice'),
      billingAccount: readRef(item.object('billingAccount')),
    }),
    product: readProduct(product, roles),
  };
  report.item = describe(item, report);
  return report;
}

function readProduct(product: WireObject, roles: Roles): ItemReport['product'] {
  return unlessBlank({
    name: product.text('name'),
    description: product.text('description'),
    productSerialNumber: product.text('productSerialNumber'),
    startDate: product.instant('startDate'),
    terminationDate: product.instant('terminationDate'),
    billingAccount: readRef(product.object('billingAccount')),
    agreement: readRefs(product, 'agreement'),
    productSpecification: readRefWith('version', product.object('productSpecification')),
    productPrice: readPrices(product, 'productPrice'),
    productTerm: readTerms(product, 'productTerm'),
    productRelationship: unlessEmpty(readEach(product.list('productRelationship'), readRelatedProduct)),
    realizingResource: readRefs(product, 'realizingResource'),
    realizingService: readRefs(product, 'realizingService'),
    place: unlessEmpty(readEach(product.list('place'), readPlace, ({ role }) => role)),
    relatedParty: orangesParties(readEach(product.list('relatedParty'), readParty), roles),
  });
}

/** The offering may be on the product, the item or both. If they differ, the item's goes to `unmapped`. */
function readOffering(item: WireObject, product: WireObject): Ref | undefined {
  const [ofProduct, ofItem] = [product.object('productOffering'), item.object('productOffering')];
  const offering = readRef(ofProduct) ?? readRef(ofItem);
  ofItem.expect('id', offering?.id);
  ofItem.expect('name', offering?.name);
  // The type, such as contract or atomic offer, is the offering's level in the tree of items.
  ofProduct.skip('productOfferingType');
  ofItem.skip('productOfferingType');
  return offering;
}

/** The item's full content. The model uses it only for an item that Orange added, so all its parties are Orange's. */
function describe(item: WireObject, report: ItemReport): ItemReport['item'] {
  const action = item.read('action', itemAction);
  const { productOffering, quantity } = report.attributes ?? {};
  if (!action || !productOffering) return undefined;
  return {
    action,
    quantity,
    productOffering,
    productOrderItemRelationship: report.relationships,
    product: {
      id: report.productId,
      productCharacteristic: report.characteristics,
      agreement: report.product?.agreement,
      relatedParty: unlessEmpty(readEach(item.object('product').list('relatedParty'), readParty)),
    },
  };
}

/**
 * Keeps the parties that Orange added. It drops the buyer, which is us. A party in a role that we can send is kept only
 * if it has an id, because the model needs the id to tell Orange's party from an echo of ours.
 */
export function orangesParties(parties: readonly Party[], roles: Roles): Party[] | undefined {
  return unlessEmpty(
    parties.filter(({ role, id }) => word(role) !== 'buyer' && (id !== undefined || !roles.find(role))),
  );
}

export function readParty(party: WireObject): Party | undefined {
  const role = party.text('role');
  if (role === undefined) return undefined;
  return { role, id: party.text('id'), name: party.text('name'), '@referredType': party.text('@referredType') };
}

function readRelatedItem(related: WireObject): RelatedItem | undefined {
  const [id, type] = [related.text('id'), related.read('relationshipType', relationshipType)];
  return id && type ? { id, relationshipType: type } : undefined;
}

function readRelatedProduct(related: WireObject): RelatedProduct | undefined {
  const product = related.object('product');
  const [id, type] = [product.text('id'), related.read('relationshipType', relationshipType)];
  return id && type ? { relationshipType: type, product: { id, name: product.text('name') } } : undefined;
}

function readCharacteristics(product: WireObject): Characteristic[] | undefined {
  const entries = product.list(product.spelling('productCharacteristic', 'productCharacteristics'));
  return unlessEmpty(readEach(characteristicsWithValues(entries), readCharacteristic, ({ name }) => name));
}

/** A value with an id is a choice from Orange's catalogue. Any other value stays as it came. */
function readCharacteristic(characteristic: WireObject): Characteristic | undefined {
  const id = characteristic.text('id');
  const name = characteristic.text('name') ?? id;
  if (name === undefined) return undefined;
  // The type follows from the value.
  characteristic.skip('valueType');
  const choice = characteristic.object('value');
  if (text(choice.raw.id) === undefined) return { id, name, value: characteristic.read('value', (value) => value) };
  return { id, name, value: { id: choice.text('id'), name: choice.text('name') } };
}
