import { CancelProductOrder, ChangeProductOrder, ProductOrder } from '#dto';
import { pathsOf } from '#input';
import { defineResource, keysMatch, type Resource } from '#query';
import { KEY_PATHS } from './order-columns.js';

// What can be filtered and sorted by, and which of it an index answers.

const nullable = (sql: string): { sql: string; nullable: true } => ({ sql, nullable: true });

/** An `href` is not stored, but it ends in an id. */
const byHref =
  (column: string) =>
  (value: string, bind: (value: unknown) => string): string =>
    `${column} = ANY(${bind(value.split(',').map((href) => href.trim().split('/').at(-1)))}::text[])`;

export const ORDERS = defineResource({
  document: 'document',
  tiebreak: 'id',
  defaultSort: 'id',
  paths: pathsOf(ProductOrder),
  columns: {
    id: 'id',
    state: 'state',
    provider: 'provider',
    origin: 'origin',
    orderDate: 'order_date',
    externalId: nullable('external_id'),
    'providerOrder.id': nullable('provider_order_id'),
    requestedCompletionDate: nullable('requested_completion_date'),
    expectedCompletionDate: nullable('expected_completion_date'),
    completionDate: nullable('completion_date'),
  },
  keys: { column: 'keys', paths: KEY_PATHS },
  extra: {
    href: byHref('id'),
    q: (value, bind) => {
      const text = value.trim();
      if (!text) return 'TRUE';
      const exact = bind(text);
      const byKeys = keysMatch(text, Object.values(KEY_PATHS), bind);
      return `id = ${bind(text.toUpperCase())} OR external_id = ${exact} OR provider_order_id = ${exact} OR ${byKeys}`;
    },
  },
});

function tasks(shape: typeof ChangeProductOrder): Resource {
  return defineResource({
    document: 'document',
    tiebreak: 'id',
    defaultSort: 'id',
    paths: pathsOf(shape),
    columns: {
      id: 'id',
      state: 'state',
      provider: 'provider',
      requestDate: 'request_date',
      'productOrder.id': 'order_id',
      'providerTask.id': nullable('provider_task_id'),
    },
    extra: { href: byHref('id'), 'productOrder.href': byHref('order_id') },
  });
}

export const TASKS = { cancel: tasks(CancelProductOrder), change: tasks(ChangeProductOrder) };
