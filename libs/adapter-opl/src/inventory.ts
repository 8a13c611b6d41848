import {
  instant,
  object,
  objects,
  text,
  unmappedIn,
  word,
  type InventoryOperations,
  type ProductQuery,
  type ProviderRequest,
} from '#adapter';
import { InvalidInput, type JsonObject, type ProductReport } from '#model';
import { INSTALLED_PRODUCT } from './known-attributes.js';
import {
  idOrHref,
  operatorId,
  readEach,
  readIdAndName,
  readParties,
  readProduct,
  relatedProducts,
  serialNumber,
} from './read-product.js';
import { productStatus } from './states.js';
import { WIRE_ZONE } from './wire.js';

/** A search must name the specification that has the characteristic. */
const SEARCHED_SPECIFICATION = { linkId: 'ACCESS', remoteId: 'DATA2' };

export function inventory(buyerId: string): InventoryOperations {
  return {
    request,
    read(body) {
      const rows = Array.isArray(body) ? body.map(object) : [object(body)];
      const products = rows.flatMap((row) => readInstalledProduct(row, isShownAsOurs(row, buyerId)) ?? []);
      return products.length === rows.length ? products : undefined;
    },
  };
}

function request(query: ProductQuery): ProviderRequest {
  const get = { method: 'GET', base: 'INVENTORY_URL' } as const;
  if ('productId' in query) {
    // No encoding keeps these from being read as a step up the path.
    if (/^\.{0,2}$/.test(query.productId)) {
      throw new InvalidInput([{ path: '?productId', code: 'invalid', message: 'This is not the id of a product.' }]);
    }
    return { ...get, path: `/product/${encodeURIComponent(query.productId)}` };
  }
  const filters = [
    `productSpecification.id.eq=${SEARCHED_SPECIFICATION[query.key]}`,
    `characteristic.name.eq=${query.key}`,
    `characteristic.value.eq=${encodeURIComponent(query.value)}`,
  ];
  const headers = query.consent ? { X_CLIENT_ASSENT: 'TRUE' } : undefined;
  return { ...get, path: `/product?${filters.join('&')}`, headers };
}

/** OPL shows a product's orders and offering only to its owner. */
function isShownAsOurs(product: JsonObject, buyerId: string): boolean {
  const owner = operatorId(product, 'owner');
  const hasOrders = objects(product.productOrderItem).length > 0;
  if (owner === undefined) return hasOrders;
  return owner === buyerId && (hasOrders || readIdAndName(product.productOffering) !== undefined);
}

export function readInstalledProduct(product: JsonObject, ours: boolean): ProductReport | undefined {
  const id = idOrHref(product.id, product.href);
  if (id === undefined) return undefined;
  const described = readProduct(product);
  return {
    ...described,
    id,
    ours,
    status: productStatus(product.status),
    productSerialNumber: serialNumber(described),
    startDate: instant(product.startDate, WIRE_ZONE),
    productOffering: readIdAndName(product.productOffering),
    relatedParty: readParties(product.relatedParty),
    dependants: relatedProducts(product, 'targets')?.map((dependant) => dependant.id),
    unmapped: unmappedIn(product, INSTALLED_PRODUCT, 'product'),
    orders: readEach(product.productOrderItem, (entry) => {
      const [providerOrderId, itemId] = [idOrHref(entry.orderId, entry.orderHref), text(entry.orderItemId)];
      const action = word(entry.orderItemAction) === 'change' ? 'modify' : text(entry.orderItemAction);
      return providerOrderId && itemId ? { providerOrderId, itemId, action } : undefined;
    }),
  };
}
