import type { Call, Reply } from '../kit/index.js';
import { isHardware, kindOfSpecification } from './catalogue.js';
import { refusal } from './errors.js';
import { activeOf, activeProducts, chooseLine, findLine, install, openOrders, type Product } from './lines.js';
import type { OplKit } from './order.js';
import { publish, representProduct } from './products.js';
import { valueOf } from './schema.js';

/** `fields` may name only first-level values, not sub-resources or references. */
const FIELDS = [
  'id',
  'href',
  'description',
  'isBundle',
  'isCustomerVisible',
  'name',
  'startDate',
  'status',
  '@type',
  '@baseType',
];

function select(product: Record<string, unknown>, query: URLSearchParams): Record<string, unknown> {
  const fields = query.get('fields')?.split(',');
  if (!fields) return product;
  const unknown = fields.find((field) => !FIELDS.includes(field));
  if (unknown !== undefined) throw refusal(28, `fields: "${unknown}" is not one of ${FIELDS.join(', ')}`);
  return Object.fromEntries(fields.map((field) => [field, product[field]]));
}

function parameter(query: URLSearchParams, name: string): string {
  const value = query.get(name) ?? query.get(`${name}.eq`);
  if (!value) throw refusal(27, `The query parameter ${name} is required`);
  return value;
}

export function retrieveProduct(kit: OplKit, { params: { id }, query }: Call): Reply {
  const line = findLine(kit, 'id', id);
  const product = line?.products.find((each) => each.id === id);
  if (!line || !product) throw refusal(60, `There is no product ${id ?? ''}`);
  return { status: 200, body: select(representProduct(kit, line, product), query) };
}

export function searchProducts(kit: OplKit, { headers, query }: Call): Reply {
  const assent = headers.x_client_assent ?? 'FALSE';
  if (assent === 'FALSE') throw refusal(50, "A search needs the customer's consent: X_CLIENT_ASSENT: TRUE");
  if (assent !== 'TRUE') throw refusal(26, 'X_CLIENT_ASSENT must be TRUE or FALSE');

  const kind = kindOfSpecification(parameter(query, 'productSpecification.id'));
  const name = parameter(query, 'characteristic.name');
  const value = parameter(query, 'characteristic.value');
  if (!kind) throw refusal(28, 'productSpecification.id is not in the catalogue');
  if (name !== 'linkId' && name !== 'remoteId') throw refusal(28, 'characteristic.name must be linkId or remoteId');

  const line = findLine(kit, name, value);
  const products = line ? activeProducts(line).filter((product) => product.kind === kind) : [];
  if (!line || products.length === 0) throw refusal(60, `There is no such product with ${name} ${value}`);
  if (valueOf(activeOf(line, 'access')?.characteristic, 'technology') !== 'FTTH') {
    throw refusal(70, `The line with ${name} ${value} is not fibre`);
  }
  if (line.quirk === 'busy' || openOrders(kit, line).length > 0) {
    throw refusal(71, `An order is under way on the line with ${name} ${value}`);
  }
  const found = products.map((product) => select(representProduct(kit, line, product), query));
  return { status: 200, body: found.length > 1 || line.quirk === 'listed' ? found : found[0] };
}

export interface Swap {
  removedId: string;
  createdId: string;
}

/** A repair, with no order: replaces that device, or the newest one on that line, or on the newest line with any. */
export function swapDevice(kit: OplKit, productId?: string): Swap {
  const isDevice = ({ kind }: Product): boolean => isHardware(kind);
  const line = chooseLine(kit, productId, (each) => activeProducts(each).some(isDevice));
  const named = line?.products.find((product) => product.id === productId && isDevice(product));
  const old = named ?? (line && activeProducts(line).findLast(isDevice));
  if (!line || old?.status !== 'active') {
    throw new Error(`The buyer has no active OPL device to swap${productId ? ` for product ${productId}` : ''}`);
  }
  old.status = 'terminated';
  const { kind, offering, specification } = old;
  const characteristic = old.characteristic.filter(({ name }) => name !== 'serialNumber');
  const created = install(kit, line, { kind, offering, specification, characteristic });
  publish(kit, { line, created: [created], removed: [old], modified: [] });
  kit.changed();
  return { removedId: old.id, createdId: created.id };
}
