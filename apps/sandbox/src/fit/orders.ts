import { randomUUID } from 'node:crypto';
import { nextId } from '../kit/index.js';
import { BUYER } from './catalogue.js';
import { notify } from './events.js';
import { Inventory } from './inventory.js';
import { API_PATH, germanTime, type FitOrder, type OrderResource, type Seller } from './model.js';
import type { Agreement, OrderRequest } from './schemas.js';
import { LEAVING, script } from './stories.js';

const DAYS_TO_LEAVE = 14;
const DAYS_TO_RESPOND = 2;

interface Arrival {
  body: unknown;
  receivedAt: number;
  tags: string[];
}

function open(seller: Seller, request: OrderRequest, arrival: Arrival, openedBySeller: boolean): FitOrder {
  const id = randomUUID();
  const now = germanTime(new Date(arrival.receivedAt));
  const state = 'acknowledged';
  const resource: OrderResource = {
    ...request,
    id,
    href: `${seller.url}${API_PATH}/productOrder/${id}`,
    creationDate: now,
    state,
    stateChangeDate: now,
    productOrderItem: request.productOrderItem.map((item) => ({ ...item })),
  };
  const reference = request.externalId?.[0]?.id ?? '';
  const order = seller.orders.add({ ...arrival, id, reference, state, data: { resource, openedBySeller } });
  notify(seller, order, 'Create');
  return order;
}

export function placeOrder(seller: Seller, request: OrderRequest, arrival: Arrival): FitOrder {
  const order = open(seller, request, arrival, false);
  seller.steps.plan(order, script(order, seller.stepMs));
  return order;
}

/** Another operator has ordered one of the buyer's lines, so the seller opens a termination for it. */
export function leave(seller: Seller, productId?: string): { orderId: string } {
  const inventory = new Inventory(seller);
  const line =
    productId === undefined
      ? inventory.newestActive()
      : (inventory.lineOf({ id: productId }) ?? inventory.line(productId));
  if (!line?.active) {
    throw new Error(`The fit simulator has no active line ${productId ?? 'without an open order'}. Order one first.`);
  }
  const busyWith = inventory.openOrderOn(line);
  if (busyWith) throw new Error(`The line ${line.accessLineId} already has the open order ${busyWith.id}`);

  const now = new Date();
  const request: OrderRequest = {
    '@type': 'ProductOrder',
    category: 'termination',
    orderPostedDate: germanTime(now),
    requestedCompletionDate: germanTime(now, { days: DAYS_TO_LEAVE }),
    agreement: [
      {
        ...agreement('buyerServiceContract', BUYER.contractId),
        engagedParty: [{ '@type': 'Organization', businessId: BUYER.id }],
      },
      agreement('providerChangeAgreement', `DEU.OTHER.V${nextId().slice(-9)}`),
    ],
    providerChangeInfo: { '@type': 'ProviderChangeInfo', respondTime: germanTime(now, { days: DAYS_TO_RESPOND }) },
    relatedParty: line.customer && [line.customer],
    productOrderItem: [
      {
        '@type': 'ProductOrderItem',
        id: '1',
        action: 'delete',
        productOffering: line.offering === undefined ? undefined : { '@type': 'ProductOffering', name: line.offering },
        product: {
          '@type': 'BitstreamAccessProduct',
          id: line.productId,
          accessLineId: line.accessLineId,
          relatedPlace: line.relatedPlace,
        },
      },
    ],
  };
  const arrival = { body: request, receivedAt: now.getTime(), tags: line.stories ?? [] };
  const order = open(seller, structuredClone(request), arrival, true);
  order.data.question = 'approval';
  inventory.reserve(order, line.accessLineId);
  seller.steps.plan(order, LEAVING);
  return { orderId: order.id };
}

function agreement(agreementType: string, businessId: string): Agreement {
  return { '@type': 'Agreement', name: agreementType, agreementType, businessId };
}
