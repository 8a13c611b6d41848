import { CancelProductOrder, ChangeProductOrder, ProductOrder } from '#dto';
import { pathsOf, tidyCapitals } from '#input';
import { ACTION_KINDS } from '#model';
import { defineResource, hasId, matchesSearch, type Bind, type Resource } from '#query';
import { KEY_PATHS } from './order-columns.js';

// The attributes by which orders and tasks can be filtered and sorted, and the indexed columns that serve some of them.

const nullable = (sql: string): { sql: string; nullable: true } => ({ sql, nullable: true });

const OUR_ID = { type: 'string', tidy: tidyCapitals } as const;

/** An `href` is not stored, so a filter on it compares the id at the end of the URL. */
const byHref =
  (column: string) =>
  (value: string, bind: (value: unknown) => string): string =>
    `${column} = ANY(${bind(value.split(',').map((href) => href.trim().split('/').at(-1)))}::text[])`;

export const IS_OPEN = "state NOT IN ('completed', 'partial', 'cancelled', 'rejected', 'failed')";

/**
 * Whether an order has an open question. The partial index `product_order_asking_idx` has this condition word for word,
 * so a new entry in `ACTION_KINDS` needs a migration that rebuilds that index.
 */
export const AWAITS_ANSWER = `(keys && '{${ACTION_KINDS.map((kind) => KEY_PATHS['requiredAction.kind'] + kind).join()}}')`;

/**
 * An order's `dueDate`, by the same rule as in `presented`. The expression indexes `product_order_due_idx` and
 * `product_order_due_last_idx` are used only while this matches their definition.
 */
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
    q: search([]),
  },
});

/** As `ORDERS`, with a search that also finds the orders that have one of `ids`. */
export function ordersAlsoFoundBy(ids: readonly string[]): Resource {
  return { ...ORDERS, extra: new Map([...ORDERS.extra, ['q', search(ids)]]) };
}

// The planner expects thousands of matches for any search term. `ANY(ARRAY(…))` keeps that estimate from choosing the
// plan: the search runs first, and the matching orders are then fetched by id.
function search(ids: readonly string[]): (value: string, bind: Bind) => string {
  return (value, bind) => {
    if (!value.trim()) return 'TRUE';
    const searches = [matchesSearch('terms', value.trim(), bind), ...ids.map((id) => hasId('terms', id, bind))];
    return `id = ANY(ARRAY(${searches.map((where) => `SELECT order_id FROM order_search WHERE ${where}`).join(' UNION ')}))`;
  };
}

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
