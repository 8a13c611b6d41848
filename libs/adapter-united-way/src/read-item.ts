import { instant, numeric, object, readRef, text, word, wordTable } from '#adapter';
import {
  isObject,
  ITEM_ACTIONS,
  RELATIONSHIP_TYPES,
  unlessBlank,
  type Characteristic,
  type ItemReport,
  type JsonObject,
  type OrderItem,
  type Party,
  type Product,
} from '#model';
import { ZONE } from './buyer.js';
import { readPlace } from './read-place.js';
import { readEach, readPrice, readRefs, readRefWith, readTerm } from './read-values.js';
import type { Roles } from './roles.js';
import { orderState, productStatus } from './states.js';

export const itemAction = wordTable(Object.fromEntries(ITEM_ACTIONS.map((name) => [name, name])));
const relationshipType = wordTable(Object.fromEntries(RELATIONSHIP_TYPES.map((name) => [name, name])));

export function readItem(id: string, item: JsonObject, roles: Roles): ItemReport {
  const product = object(item.product);
  const report: ItemReport = {
    id,
    state: orderState(item.state)?.state,
    productId: text(product.id),
    productStatus: productStatus(product.status),
    characteristics: readEach(product.productCharacteristic ?? product.productCharacteristics, readCharacteristic),
    appointment: readRefWith('description', item.appointment),
    terms: readEach(item.itemTerm, readTerm),
    relationships: readEach(item.productOrderItemRelationship, readRelatedItem),
    attributes: unlessBlank({
      quantity: numeric(item.quantity),
      productOffering: readRef(product.productOffering) ?? readRef(item.productOffering),
      itemPrice: readEach(item.itemPrice, readPrice),
      itemTotalPrice: readEach(item.itemTotalPrice, readPrice),
      billingAccount: readRef(item.billingAccount),
    }),
    product: readProduct(product, roles),
  };
  report.item = describe(item, report);
  return report;
}

function readProduct(product: JsonObject, roles: Roles): ItemReport['product'] {
  return unlessBlank({
    name: text(product.name),
    description: text(product.description),
    productSerialNumber: text(product.productSerialNumber),
    startDate: instant(product.startDate, ZONE),
    terminationDate: instant(product.terminationDate, ZONE),
    billingAccount: readRef(product.billingAccount),
    agreement: readRefs(product.agreement),
    productSpecification: readRefWith('version', product.productSpecification),
    productPrice: readEach(product.productPrice, readPrice),
    productTerm: readEach(product.productTerm, readTerm),
    productRelationship: readEach(product.productRelationship, readRelatedProduct),
    realizingResource: readRefs(product.realizingResource),
    realizingService: readRefs(product.realizingService),
    place: readEach(product.place, readPlace),
    relatedParty: readOrangesParties(product.relatedParty, roles),
  });
}

/** Counts only for an item that Orange added, so nothing in it is an echo. */
function describe(item: JsonObject, report: ItemReport): ItemReport['item'] {
  const product = object(item.product);
  const action = itemAction(item.action);
  const productOffering = report.attributes?.productOffering;
  if (!action || !productOffering) return undefined;
  return {
    action,
    quantity: numeric(item.quantity),
    productOffering,
    productOrderItemRelationship: report.relationships,
    product: {
      id: report.productId,
      productCharacteristic: report.characteristics,
      agreement: readRefs(product.agreement),
      relatedParty: readEach(product.relatedParty, readParty),
    },
  };
}

/** In a role that we can send, only an id tells one of Orange's from the echo of ours, which the core then drops. */
export function readOrangesParties(value: unknown, roles: Roles): Party[] | undefined {
  return readEach(value, (party) =>
    word(party.role) === 'buyer' || (roles.find(party.role) && !text(party.id)) ? undefined : readParty(party),
  );
}

function readParty(party: JsonObject): Party | undefined {
  const role = text(party.role);
  if (role === undefined) return undefined;
  return { role, id: text(party.id), name: text(party.name), '@referredType': text(party['@referredType']) };
}

export function readRelatedItem(
  related: JsonObject,
): NonNullable<OrderItem['productOrderItemRelationship']>[number] | undefined {
  const [id, type] = [text(related.id), relationshipType(related.relationshipType)];
  return id && type ? { id, relationshipType: type } : undefined;
}

export function readRelatedProduct(
  related: JsonObject,
): NonNullable<Product['productRelationship']>[number] | undefined {
  const product = object(related.product);
  const [id, type] = [text(product.id), relationshipType(related.relationshipType)];
  return id && type ? { relationshipType: type, product: { id, name: text(product.name) } } : undefined;
}

export function readCharacteristic(characteristic: JsonObject): Characteristic | undefined {
  const id = text(characteristic.id);
  const name = text(characteristic.name) ?? id;
  const { value } = characteristic;
  if (name === undefined || value === undefined || value === null) return undefined;
  return { id, name, value: isChoice(value) ? { id: text(value.id), name: text(value.name) } : value };
}

export function isChoice(value: unknown): value is JsonObject {
  return isObject(value) && text(value.id) !== undefined;
}
