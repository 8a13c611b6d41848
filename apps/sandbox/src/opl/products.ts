import { eventTime, nextId } from '../kit/index.js';
import { BUYER, CATALOGUE, isService } from './catalogue.js';
import { activeOf, activeProducts, type Line, parentOf, type Product } from './lines.js';
import type { OplKit } from './order.js';
import { type Characteristic, valueOf, withValue } from './schema.js';

export const INVENTORY_PATH = '/productInventoryManagement/v1';

const HOUR_MS = 3_600_000;

/** The inventory writes Polish winter time, where the ordering API writes UTC. */
function localTime(time: Date): string {
  return new Date(time.getTime() + HOUR_MS).toISOString().replace('Z', '+01:00');
}

function relationships(line: Line, product: Product): object[] {
  if (product.status === 'terminated') return [];
  const link = (type: string, { id }: Product): object => ({
    '@type': 'ProductRelationship',
    type,
    product: { id, '@referredType': 'Product' },
  });
  const parent = parentOf(line, product);
  const dependants = activeProducts(line).filter((other) => parentOf(line, other) === product);
  return [...(parent ? [link('RELIES_ON', parent)] : []), ...dependants.map((other) => link('TARGETS', other))];
}

/** Another operator's ACCESS does not lead to its broadband service, so it shows that one's remoteId itself. */
function shownCharacteristics(line: Line, { kind, characteristic }: Product): Characteristic[] {
  const remoteId = valueOf(activeOf(line, 'broadband')?.characteristic, 'remoteId');
  const adopts = line.owner !== BUYER && kind === 'access' && remoteId;
  return adopts ? withValue(characteristic, 'remoteId', remoteId) : characteristic;
}

/** The product as the buyer sees it: the offering, orders and related products are shown only to its owner. */
export function representProduct(kit: OplKit, line: Line, product: Product): Record<string, unknown> {
  const ours = line.owner === BUYER;
  return {
    '@type': 'Product',
    id: product.id,
    href: `${kit.url}${INVENTORY_PATH}/product/${product.id}`,
    isBundle: false,
    isCustomerVisible: true,
    startDate: localTime(new Date(product.startDate)),
    status: product.status,
    productSpecification: {
      id: product.specification,
      version: '1',
      productSpecificationType: CATALOGUE[product.kind].type,
      '@referredType': 'WHProductSpecification',
    },
    characteristic: shownCharacteristics(line, product).map(({ name, value }) => ({
      '@type': 'ProductCharacteristic',
      name,
      value,
    })),
    relatedParty: [
      { id: line.owner, name: ours ? 'Example ISP' : 'Inny Operator', role: 'owner', '@referredType': 'Organization' },
    ],
    ...(isService(product.kind) && {
      place: { id: line.placeId, role: 'installationAddress', '@referredType': 'TerytAddress' },
    }),
    ...(ours && {
      productOffering: { id: product.offering, name: `Oferta ${product.offering}`, '@referredType': 'ProductOffering' },
      productOrderItem: product.orderItems.map((item) => ({ ...item, '@referredType': 'WHProductOrder' })),
      productRelationship: relationships(line, product),
    }),
  };
}

export interface LineChange {
  line: Line;
  created: Product[];
  removed: Product[];
  modified: Product[];
}

/** Sends the inventory's notifications, in the queue of the order that caused them if one did. */
export function publish(kit: OplKit, { line, created, removed, modified }: LineChange, queue = line.id): void {
  // A product changes too when one that relies on it comes or goes.
  const parents = [...created, ...removed].flatMap((product) => parentOf(line, product) ?? []);
  const changed = [...new Set([...modified, ...parents])].filter((product) => !created.includes(product));
  const events: [string, Product[]][] = [
    ['ProductCreationNotification', created],
    ['ProductRemoveNotification', removed],
    ['ProductAttributeValueChangeNotification', changed],
  ];
  for (const [eventType, products] of events) {
    for (const product of products) {
      const event = { product: representProduct(kit, line, product) };
      kit.webhooks.toGateway(queue, { eventId: nextId(), eventTime: localTime(eventTime(line)), eventType, event });
    }
  }
}
