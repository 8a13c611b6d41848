import { api, type Api } from '../../api/client.js';
import { CAPPED } from '../../api/queries.js';
import type { Filters } from '../../components/use-filters.js';
import { DAY_MS, readDay } from '../../words/dates.js';
import { OPEN_STATES } from '../../words/vocabulary.js';

export const VIEWS = { open: 'Open', waiting: 'Waiting for our answer', late: 'Late' };
const SORTS = ['-orderDate', 'orderDate', 'dueDate', '-dueDate'] as const;

export type OrderQuery = Partial<Record<string, string | number>>;

export function viewOf(filters: Filters): keyof typeof VIEWS | undefined {
  return filters.oneOf('view', Object.keys(VIEWS) as (keyof typeof VIEWS)[]);
}

export function sortOf(filters: Filters): string {
  return filters.oneOf('sort', SORTS) ?? (viewOf(filters) === 'late' ? 'dueDate' : '-orderDate');
}

/** The start of a day in the reader's time zone, as the list shows its dates. */
function startOf(day: string | undefined, daysLater = 0): string | undefined {
  const iso = readDay(day ?? '');
  if (!iso) return undefined;
  const start = new Date(`${iso}T00:00`);
  start.setDate(start.getDate() + daysLater);
  return start.toISOString();
}

/** The URL's filters in the API's terms. */
export function queryOf(filters: Filters): OrderQuery {
  const view = viewOf(filters);
  return {
    q: filters.get('q'),
    state: filters.get('state') ?? (view === 'open' ? OPEN_STATES.join() : undefined),
    provider: filters.get('provider'),
    'productOrderItem.productOffering.id': filters.get('offer'),
    awaitsAnswer: view === 'waiting' ? 'true' : undefined,
    'dueDate.lte': view === 'late' ? new Date(Date.now() - DAY_MS).toISOString() : undefined,
    'orderDate.gte': startOf(filters.get('from')),
    'orderDate.lt': startOf(filters.get('to'), 1),
  };
}

export function listOrders(
  query: OrderQuery,
  signal?: AbortSignal,
): Promise<{ data?: Api['OrderSummary'][]; response: Response }> {
  return api.GET('/gateway/v1/orders', { params: { query: { ...CAPPED, ...query } }, signal });
}
