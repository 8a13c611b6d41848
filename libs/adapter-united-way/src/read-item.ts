import { numeric, object, objects, text, wordTable } from '#adapter';
import {
  isObject,
  ITEM_ACTIONS,
  RELATIONSHIP_TYPES,
  unlessEmpty,
  type Characteristic,
  type ItemReport,
  type JsonObject,
  type Ref,
  type Term,
} from '#model';
import { orderState, productStatus } from './states.js';

const action = wordTable(Object.fromEntries(ITEM_ACTIONS.map((name) => [name, name])));
const relationshipType = wordTable(Object.fromEntries(RELATIONSHIP_TYPES.map((name) => [name, name])));

export function readItem(id: string, item: JsonObject): ItemReport {
  const product = object(item.product);
  const characteristics = objects(product.productCharacteristic ?? product.productCharacteristics);
  const report = {
    id,
    state: orderState(item.state)?.state,
    productId: text(product.id),
    productStatus: productStatus(product.status),
    characteristics: unlessEmpty(characteristics.flatMap(readCharacteristic)),
    appointment: readRef(item.appointment),
    terms: unlessEmpty(objects(item.itemTerm).map(readTerm)),
  };
  return { ...report, item: describe(item, report) };
}

function describe(item: JsonObject, { productId, characteristics }: ItemReport): ItemReport['item'] {
  const product = object(item.product);
  const itemAction = action(item.action);
  const productOffering = readRef(product.productOffering) ?? readRef(item.productOffering);
  if (!itemAction || !productOffering) return undefined;

  const relatedItems = objects(item.productOrderItemRelationship).flatMap((related) => {
    const [id, type] = [text(related.id), relationshipType(related.relationshipType)];
    return id && type ? { id, relationshipType: type } : [];
  });
  const relatedProducts = objects(product.productRelationship).flatMap((related) => {
    const [id, type] = [text(object(related.product).id), relationshipType(related.relationshipType)];
    return id && type ? { relationshipType: type, product: { id } } : [];
  });
  return {
    action: itemAction,
    productOffering,
    productOrderItemRelationship: unlessEmpty(relatedItems),
    product: {
      id: productId,
      productSpecification: readRef(product.productSpecification),
      productCharacteristic: characteristics,
      productRelationship: unlessEmpty(relatedProducts),
    },
  };
}

function readCharacteristic(characteristic: JsonObject): Characteristic[] {
  const id = text(characteristic.id);
  const name = text(characteristic.name) ?? id;
  const { value } = characteristic;
  if (name === undefined || value === undefined || value === null) return [];
  const isChoice = isObject(value) && text(value.id) !== undefined;
  return [{ id, name, value: isChoice ? { id: text(value.id), name: text(value.name) } : value }];
}

function readTerm(term: JsonObject): Term {
  // The document's table has `@name`, and `@duration` as a count of months. Its sample has a quantity.
  const said = term.duration ?? term['@duration'];
  const duration = isObject(said) ? said : { amount: said };
  const amount = numeric(duration.amount);
  return {
    name: text(term.name ?? term['@name']),
    description: text(term.description),
    duration: amount === undefined ? undefined : { amount, units: text(duration.units) ?? 'month' },
  };
}

function readRef(value: unknown): Ref | undefined {
  const ref = object(value);
  const id = text(ref.id);
  return id === undefined ? undefined : { id, href: text(ref.href), name: text(ref.name) };
}
