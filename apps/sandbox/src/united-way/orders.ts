import { randomUUID } from 'node:crypto';
import type { Call, Reply } from '../kit/index.js';
import { API_PATH } from './account.js';
import { refuse } from './errors.js';
import { announce } from './hub.js';
import { readOrder } from './intake.js';
import { DELETED, type HeldOrder, type ProductOrder, type UnitedWay } from './model.js';
import { matches, page, readFilters, selectFields } from './query.js';
import type { OrderRequest } from './schema.js';
import { plays, script } from './stories.js';
import { itemView, orderView, parisTime } from './view.js';

const LEAD_DAYS = 10;
const REFERENCE_PATH = 'externalIdentifier.id';

const FILTERS = new Map([
  ['id', 'id'],
  ['description', 'description'],
  ['state', 'state'],
  ['productOrderSpecification', 'productOrderSpecification'],
  ['href', 'href'],
  ['orderDate', 'orderDate'],
  ['agreement.id', 'productOrderItem.product.agreement.id'],
  ['agreement.href', 'productOrderItem.product.agreement.href'],
  ['productOrderItem', 'productOrderItem.id'],
  ['productOrderItem.id', 'productOrderItem.id'],
  ['productOrderItem.product.productOffering.id', 'productOrderItem.product.productOffering.id'],
  ['externalIdentifier', REFERENCE_PATH],
  ['externalIdentifier.id', REFERENCE_PATH],
]);

export function createOrder(kit: UnitedWay, { body, receivedAt }: Call): Reply {
  const { request, reference } = readOrder(body);
  const tags = kit.tags(request.description);
  if (kit.orders.withReference(reference).length > 0) {
    refuse('invalidField', `PRO_0005_A The ExternalIdentifier [${reference}] already exists`);
  }
  if (plays({ tags }, 'refuse')) refuse('invalidField', 'ELI_0003_A The address is in a form that cannot be checked');

  const resource = newResource(request, receivedAt);
  const { id, state } = resource;
  const order = kit.orders.add({ id, reference, state, receivedAt, body, tags, data: { resource } });
  kit.steps.plan(order, script(order, kit.stepMs));
  announce(kit, order, 'Create');
  return {
    status: 201,
    headers: { location: `/productOrder/${id}` },
    body: orderView(order, 'created'),
    createdOrderId: id,
  };
}

function newResource(request: OrderRequest, receivedAt: number): ProductOrder {
  const id = randomUUID();
  const state = 'acknowledged.init';
  const earliest = parisTime(receivedAt, LEAD_DAYS);
  const requested = request.requestedCompletionDate ?? earliest;
  return {
    ...request,
    id,
    href: `${API_PATH}/productOrder/${id}`,
    state,
    orderDate: parisTime(receivedAt),
    expectedFulfillmentStartDate: parisTime(receivedAt),
    requestedCompletionDate: requested,
    expectedCompletionDate: requested,
    productOrderItem: request.productOrderItem.map((item) => ({
      ...item,
      state,
      milestone: [],
      errorMessage: [],
      jeopardyAlert: [],
      itemTotalPrice: [],
      '@type': 'ProductOrderItem',
    })),
    '@type': 'ProductOrder',
  };
}

export function findOrder(kit: UnitedWay, id = ''): HeldOrder {
  const order = kit.orders.get(id);
  return order && order.state !== DELETED ? order : refuse('notFound', `No productOrder has the id ${id}`);
}

export function getOrder(kit: UnitedWay, { params, query }: Call): Reply {
  return { status: 200, body: selectFields(orderView(findOrder(kit, params.id), 'read'), query) };
}

export function getItem(kit: UnitedWay, { params: { id, itemId = '' }, query }: Call): Reply {
  const order = findOrder(kit, id);
  const item = order.data.resource.productOrderItem.find((each) => each.id === itemId);
  if (!item) refuse('notFound', `The productOrder has no item ${itemId}`);
  return { status: 200, body: selectFields(itemView(order, item, 'item'), query) };
}

export function listOrders(kit: UnitedWay, { query }: Call): Reply {
  const filters = kit.ignoresFilter ? [] : readFilters(query, FILTERS);
  const reference = filters.find(({ path, operator }) => path === REFERENCE_PATH && operator === 'eq')?.value;
  const candidates =
    reference === undefined
      ? kit.orders.all()
      : [...new Set([reference, ...reference.split(',')])].flatMap((each) => kit.orders.withReference(each));
  const rows = candidates.filter(
    (order) => order.state !== DELETED && kit.listed(order) && matches(order.data.resource, filters),
  );
  return page(rows, query, { stored: (order) => order.data.resource, view: (order) => orderView(order, 'read') });
}
