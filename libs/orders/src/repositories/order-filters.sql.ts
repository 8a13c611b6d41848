import { CancelProductOrder, ChangeProductOrder, ProductOrder } from '#dto';
import { pathsOf, tidyCapitals } from '#input';
import { ACTION_KINDS } from '#model';
import { defineResource, matchesSearch, type Resource } from '#query';
import { KEY_PATHS } from './order-columns.js';

// What can be filtered and sorted by, and which of it an index answers.

const nullable = (sql: string): { sql: string; nullable: true } => ({ sql, nullable: true });

const OUR_ID = { type: 'string', tidy: tidyCapitals } as const;

/** An `href` is not stored, but it ends in an id. */
const byHref =
  (column: string) =>
  (value: string, bind: (value: unknown) => string): string =>
    `${column} = ANY(${bind(value.split(',').map((href) => href.trim().split('/').at(-1)))}::text[])`;

export const IS_OPEN = "state NOT IN ('completed', 'partial', 'cancelled', 'rejected', 'failed')";

/** A new kind needs a migration, since an index has this condition word for word. */
export const AWAITS_ANSWER = `(keys && '{${ACTION_KINDS.map((kind) => KEY_PATHS['requiredAction.kind'] + kind).join()}}')`;

/** As `presented` has it, and word for word as its indexes do. */
export const DUE_DATE = `(CASE WHEN ${IS_OPEN}
  THEN coalesce(expected_completion_date, requested_completion_date) END)`;

export const ORDERS = defineResource({
  document: 'document',
  tiebreak: 'id',
  defaultSort: 'id',
  paths: { ...pathsOf(ProductOrder), id: OUR_ID },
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
    dueDate: nullable(DUE_DATE),
    awaitsAnswer: nullable(AWAITS_ANSWER),
  },
  keys: { column: 'keys', paths: KEY_PATHS },
  extra: {
    href: byHref('id'),
    // Postgres expects thousands of matches for any term. As an array, they are simply looked up by their ids.
    q: (value, bind) =>
      value.trim()
        ? `id = ANY(ARRAY(SELECT order_id FROM order_search WHERE ${matchesSearch('terms', value.trim(), bind)}))`
        : 'TRUE',
  },
});

function tasks(shape: typeof ChangeProductOrder): Resource {
  return defineResource({
    document: 'document',
    tiebreak: 'id',
    defaultSort: 'id',
    paths: { ...pathsOf(shape), id: OUR_ID, 'productOrder.id': OUR_ID },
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
