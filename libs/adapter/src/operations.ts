import { isObject, type Report } from '#model';
import type { ProviderReply, ProviderRequest } from './contract/exchange.js';
import type { Listed, Operation, SendResult } from './contract/operation.js';
import type { OutgoingOrder, OutgoingTask, PlacedOrder } from './contract/outgoing.js';
import { isResource, numeric, object, word } from './read.js';

// The operations that all dialects build in the same way.

type Reader<Result> = (body: unknown, headers?: ProviderReply['headers']) => Result | undefined;

/** An id has a digit, which tells it from a page such as `/productOrder/status`. */
const CREATED_AT = /\/(?:\w*productOrder\w*|hub)\/((?=[\w-]*\d)[\w-]+)\/?$/i;

/** Places an order. The reply counts only if it has an id, and does not carry another order's reference. */
export function placing(
  order: OutgoingOrder,
  request: ProviderRequest,
  readOrder: Reader<Report>,
): Operation<SendResult> {
  return {
    effect: 'write',
    request,
    read(reply) {
      const report = readOrder(createdIn(reply), reply.headers);
      // No line is delivered at once, so without our reference this is something else, such as the job that queued it.
      const isJob = report?.reference === undefined && (report?.state?.state === 'completed' || isOtherType(reply));
      return report && !isJob && isSameReference(report.reference, order.id) ? { report } : undefined;
    },
  };
}

/** Posts a task as a resource of its own. The reply counts only if it is a task, and is not another order's or task's. */
export function postingTask(
  task: OutgoingTask,
  order: PlacedOrder,
  request: ProviderRequest,
  readTask: Reader<Report>,
): Operation<SendResult> {
  return {
    effect: 'write',
    request,
    read(reply) {
      const report = readTask(createdIn(reply));
      const { providerOrderId = order.providerOrderId } = report ?? {};
      const isOurs = providerOrderId === order.providerOrderId && isSameReference(report?.task?.reference, task.id);
      const { productOrderItem, orderItem } = object(reply.body);
      const isAnOrder = report?.providerOrderId === undefined && (productOrderItem ?? orderItem) !== undefined;
      return report && isOurs && !isAnOrder && !isOtherType(reply) ? { report } : undefined;
    },
  };
}

export function getting<Result>(path: string, read: Reader<Result>): Operation<Result> {
  return { effect: 'read', request: { method: 'GET', path }, read: ({ body, headers }) => read(body, headers) };
}

export function listing<Row>(path: string, readRow: Reader<Row>): Operation<Listed<Row>> {
  return getting(path, (body, headers) => {
    const rows = rowsIn(body)?.map((raw) => ({ raw, read: readRow(raw) }));
    return rows && { rows, total: numeric(headers?.['x-total-count']) };
  });
}

/** One resource where a list belongs counts as a list of one. A wrapper or a list of messages is no list of resources. */
function rowsIn(body: unknown): unknown[] | undefined {
  if (!Array.isArray(body)) return isResource(body) ? [body] : undefined;
  const rows: unknown[] = body;
  return rows.length === 0 || rows.some((row) => object(row).id !== undefined) ? rows : undefined;
}

/** A list that orders nothing, to test a base URL. The provider may well refuse it. */
export function probe(path: string, base?: string): Operation<unknown> {
  const read = ({ body }: ProviderReply): unknown => (Array.isArray(body) ? body : undefined);
  return { effect: 'read', request: { method: 'GET', base, path }, read };
}

/** The new resource in a reply. If the body has no id, it is taken from `Location`. */
export function createdIn({ body, headers }: ProviderReply): unknown {
  const id = CREATED_AT.exec(headers.location ?? '')?.[1];
  if (id === undefined) return body;
  return isObject(body) ? { ...body, id: body.id ?? id } : { id };
}

/** Every dialect's orders and tasks have "order" in their `@type`. TM Forum's `Monitor` of a request has an id and a state too. */
function isOtherType({ body }: ProviderReply): boolean {
  return word(object(body)['@type'])?.includes('order') === false;
}

function isSameReference(echoed: string | undefined, ours: string): boolean {
  return echoed === undefined || echoed.toUpperCase() === ours.toUpperCase();
}
