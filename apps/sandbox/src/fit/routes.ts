import type { z } from 'zod';
import { FORM, readFields, type Call, type Client, type Reply, type Route } from '../kit/index.js';
import { changeProblems, orderProblems } from './conformance.js';
import { errorReply, refuse } from './errors.js';
import { list, select, type Collection, type Row } from './lists.js';
import { API_PATH, type FitOrder, type Resource, type Seller, type Task } from './model.js';
import { placeOrder } from './orders.js';
import { cancelSchema, changeSchema, orderSchema, type TaskRequest } from './schemas.js';
import { plays } from './stories.js';
import { takeTask, taskIndex, tasksOf } from './tasks.js';

export const TOKEN_PATH = '/oauth2/token/';

/** Each seller has its own credentials for the buyer. */
export function clientOf(sellerId: string): Client {
  return {
    id: `sandbox-${sellerId}-client`,
    secret: `sandbox-${sellerId}-client-secret-not-for-production`,
    scopes: ['read', 'write'],
    lifetimeMs: 3_600_000,
  };
}

function read<Request>(
  schema: z.ZodType<Request>,
  body: unknown,
  problemsOf?: (request: Request) => string[],
): Request {
  const request = readFields(schema, body, ({ missing, message }) =>
    errorReply(missing ? 'missingField' : 'invalidField', message),
  );
  const problems = problemsOf?.(request) ?? [];
  return problems.length > 0 ? refuse('invalidField', problems.join('; ')) : request;
}

function created(resource: Resource<string>): Reply {
  return { status: 201, headers: { location: resource.href }, body: resource };
}

function createOrder(seller: Seller, { body, receivedAt }: Call): Reply {
  const request = read(orderSchema, body, orderProblems);
  const tags = seller.tags(request.description);
  if (plays({ tags }, 'refuse')) refuse('invalidField', 'locationA: the address is outside the network');
  const order = placeOrder(seller, request, { body, receivedAt, tags });
  return { ...created(order.data.resource), createdOrderId: order.id };
}

function createTask(seller: Seller, request: TaskRequest, { receivedAt }: Call): Reply {
  const { id } = request.entity;
  const order = seller.orders.get(id) ?? refuse('invalidField', `entity.id: there is no order ${id}`);
  return created(takeTask(seller, order, request, receivedAt).resource);
}

function orderCollection({ orders }: Seller): Collection {
  const row = ({ receivedAt, data }: FitOrder): Row => ({ receivedAt, resource: data.resource });
  return {
    get(id) {
      const order = orders.get(id);
      return order && row(order);
    },
    rows: (reference) => (reference === null ? orders.all() : orders.withReference(reference)).map(row),
  };
}

function taskCollection(seller: Seller, type: TaskRequest['@type']): Collection {
  const get = (id: string): Task | undefined => {
    const task = tasksOf(seller).get(id);
    return task?.request['@type'] === type ? task : undefined;
  };
  return {
    get,
    rows(reference) {
      const ids = reference === null ? [...tasksOf(seller).keys()] : (taskIndex(seller).get(reference) ?? []);
      return ids.flatMap((id) => get(id) ?? []);
    },
  };
}

function resourceRoutes(seller: Seller, name: string, collection: Collection, create: Route['handle']): Route[] {
  const path = `${API_PATH}/${name}`;
  const scoped = (kind: 'read' | 'write'): Pick<Route, 'kind' | 'guard'> => ({
    kind,
    guard: (headers) => seller.tokens.require(headers, kind),
  });
  const retrieve = ({ params: { id = '' }, query }: Call): Reply => {
    const row = collection.get(id) ?? refuse('notFound', `There is no ${name} ${id}`);
    return { status: 200, body: select(row.resource, query) };
  };
  return [
    { method: 'POST', path, ...scoped('write'), handle: create },
    { method: 'GET', path, ...scoped('read'), handle: ({ query }) => list(seller, collection, query) },
    { method: 'GET', path: `${path}/:id`, ...scoped('read'), handle: retrieve },
  ];
}

export function routes(seller: Seller): Route[] {
  return [
    {
      method: 'POST',
      path: TOKEN_PATH,
      kind: 'setup',
      accepts: FORM,
      handle: (call) => seller.tokens.grant(call, clientOf(seller.definition.id)),
    },
    ...resourceRoutes(seller, 'productOrder', orderCollection(seller), (call) => createOrder(seller, call)),
    ...resourceRoutes(seller, 'cancelProductOrder', taskCollection(seller, 'CancelProductOrder'), (call) =>
      createTask(seller, read(cancelSchema, call.body), call),
    ),
    ...resourceRoutes(
      seller,
      'inflightChangeProductOrder',
      taskCollection(seller, 'InflightChangeProductOrder'),
      (call) => createTask(seller, read(changeSchema, call.body, changeProblems), call),
    ),
  ];
}
