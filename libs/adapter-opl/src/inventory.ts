import {
  object,
  objects,
  text,
  word,
  type InventoryOperation,
  type ProductQuery,
  type ProviderRequest,
} from '#adapter';
import { InvalidInput, type JsonObject, type ProductReport } from '#model';
import {
  operatorId,
  readIdAndName,
  readIdOrHref,
  readList,
  readParty,
  readProduct,
  readRelatedProducts,
  serialNumber,
} from './read-product.js';
import { productStatus } from './states.js';
import { wireObject } from './wire.js';

/** OPL's search by characteristic must also name the product specification that has that characteristic. */
const SEARCHED_SPECIFICATION = { linkId: 'ACCESS', remoteId: 'DATA2' };

export function inventory(buyerId: string): InventoryOperation {
  return (query) => ({
    effect: 'read',
    // A pause holds orders back. It must not stop the CRM from placing one that needs the ids of a line's parts.
    ignoresPause: true,
    request: request(query),
    read({ body }) {
      const rows = Array.isArray(body) ? body.map(object) : [object(body)];
      const products = rows.flatMap((row) => readInstalledProduct(row, isShownAsOurs(row, buyerId)) ?? []);
      return products.length === rows.length ? products : undefined;
    },
  });
}

function request(query: ProductQuery): ProviderRequest {
  const get = { method: 'GET', base: 'INVENTORY_URL' } as const;
  if ('productId' in query) {
    // An empty id, `.` or `..` would address another URL path, however it is encoded.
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
  return owner === buyerId && (hasOrders || text(object(product.productOffering).id) !== undefined);
}

export function readInstalledProduct(body: JsonObject, ours: boolean): ProductReport | undefined {
  const product = wireObject(body);
  const id = readIdOrHref(product, 'id', 'href');
  if (id === undefined) return undefined;
  // OPL fills these two with the same values on every product.
  product.expect('isBundle', 'false');
  product.expect('isCustomerVisible', 'true');
  const described = readProduct(product);
  return {
    ...described,
    id,
    ours,
    status: product.state('status', productStatus),
    productSerialNumber: serialNumber(described),
    startDate: product.instant('startDate'),
    productOffering: readIdAndName(product.object('productOffering')),
    relatedParty: readList(product, 'relatedParty', readParty),
    dependants: readRelatedProducts(product, 'targets')?.map((dependant) => dependant.id),
    orders: readList(product, 'productOrderItem', (entry) => {
      const [providerOrderId, itemId] = [readIdOrHref(entry, 'orderId', 'orderHref'), entry.text('orderItemId')];
      const said = entry.text('orderItemAction');
      const action = word(said) === 'change' ? 'modify' : said;
      return providerOrderId && itemId ? { providerOrderId, itemId, action } : undefined;
    }),
    unmapped: product.unread('product').unmapped,
  };
}
