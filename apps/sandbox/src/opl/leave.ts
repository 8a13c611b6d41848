import { MANUAL, nextId } from '../kit/index.js';
import { BUYER, RIVAL } from './catalogue.js';
import { activeProducts, chooseLine, openOrders } from './lines.js';
import { open, type OplKit } from './order.js';
import type { OrderRequest } from './schema.js';
import { planOf } from './stories.js';

/** Another operator migrates one of the buyer's lines. A donor sees only the deleted items: no notes, no documents. */
export function leave(kit: OplKit, productId?: string): { orderId: string } {
  const line = chooseLine(kit, productId, (each) => !openOrders(kit, each).some(({ data }) => data.foreign));
  if (!line) {
    const which = productId ? ` with product ${productId}` : '';
    throw new Error(`The buyer has no active OPL line${which} that is not leaving already`);
  }
  const first = kit.orders.get(line.firstOrderId ?? '');
  const customer = first?.data.resource.relatedParty.find(({ role }) => role === 'customer');
  const id = nextId();
  const request: OrderRequest = {
    '@type': 'WHProductOrder',
    category: 'WHOLESALE',
    externalId: `INNY-${id}`,
    productOrderSpecification: { id: 'FTTHORD_001', '@referredType': 'ProductOrderSpecification' },
    productOrderCharacteristic: [
      { '@type': 'ProductOrderCharacteristic', name: 'additionalCategory', value: 'OWNER_CHANGE' },
    ],
    relatedParty: [
      customer ?? {
        '@type': 'Person',
        '@baseType': 'Party',
        role: 'customer',
        name: 'Olga Testowa',
        number: '+48220000077',
      },
      { '@referredType': 'Organization', role: 'owner', id: RIVAL },
      { '@referredType': 'Organization', role: 'donor', id: BUYER },
    ],
    orderItem: activeProducts(line).map((product, index) => ({
      '@type': 'OrderItem',
      id: String(index + 1),
      action: 'delete',
      productOffering: { id: product.offering, '@referredType': 'ProductOffering' },
      product: {
        '@type': 'Product',
        id: product.id,
        characteristic: product.characteristic,
        place:
          product.kind === 'access'
            ? { id: line.placeId, role: 'installationAddress', '@referredType': 'OPLAddress' }
            : undefined,
        productSpecification: { id: product.specification, '@referredType': 'ProductSpecification' },
      },
    })),
  };
  const isManual = first?.tags.includes(MANUAL.tag);
  const arrival = { id, body: request, receivedAt: Date.now(), tags: isManual ? [MANUAL.tag] : [] };
  const order = open(kit, request, arrival, { process: 'migration', lineId: line.id, foreign: true });
  line.orderIds.push(id);
  kit.steps.plan(order, planOf(first?.tags.includes('slow-leaving') ? ['slow', 'stalled'] : [], kit.stepMs));
  // The donor first hears of the order with this step, and could not ask for it.
  if (isManual) kit.steps.runNext(id);
  return { orderId: id };
}
