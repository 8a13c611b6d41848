import type { Cell } from 'write-excel-file/browser';
import type { Api } from '../../api/client.js';
import type { Provider } from '../../api/reference-data.js';
import { isoDay } from '../../words/dates.js';
import { kindOfOrder, stateOf, waitText } from '../../words/vocabulary.js';
import { listOrders, type OrderQuery } from './order-query.js';

// A CSV file has no separator, encoding or date form that Polish, French and German Excel agree on, and cannot say that
// +48221234567 or =A1 is text. A workbook says what each cell is.

type Order = Api['OrderSummary'];

export const MOST_EXPORTED = 100_000;
const AT_ONCE = 1000;

/** A workbook reads `_x000D_` as a character, unless its first underscore is written in the same way. */
function text(value: string | undefined): Cell {
  return value ? { type: String, value: value.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_'), format: '@' } : null;
}

function date(instant: string | undefined, timeZone?: string): Cell {
  return instant ? { type: Date, value: new Date(isoDay(instant, timeZone)), format: 'yyyy-mm-dd' } : null;
}

const COLUMNS: [title: string, width: number, cell: (order: Order, provider: Provider) => Cell][] = [
  ['Customer', 26, ({ customer }) => text(customer?.name)],
  ['Phone', 17, ({ customer }) => text(customer?.phone)],
  ['Address', 40, ({ address }) => text(address?.text)],
  ['Address key', 22, ({ address }) => text(address?.key)],
  ['Offer', 14, ({ offer }) => text(offer?.name)],
  ['Kind', 16, (order) => text(kindOfOrder(order))],
  ['State', 18, (order) => text(stateOf(order).label)],
  ['Due', 12, ({ dueDate }, { timeZone }) => date(dueDate, timeZone)],
  ['Waits for', 26, (order) => text(waitText(order))],
  ['Placed', 12, ({ orderDate }) => date(orderDate)],
  ['Provider', 20, (_order, { name }) => text(name)],
  ['CRM reference', 18, ({ externalId }) => text(externalId)],
  ['Provider’s number', 38, ({ providerOrderId }) => text(providerOrderId)],
  ['Our reference', 30, ({ id }) => text(id)],
];

/** Each page goes on from the last id, so that orders which come or change meanwhile shift no row. */
export async function readAll(
  query: OrderQuery,
  onProgress: (read: number) => void,
  signal: AbortSignal,
): Promise<Order[]> {
  const orders: Order[] = [];
  for (;;) {
    const { data = [] } = await listOrders(
      { ...query, sort: '-id', 'id.lt': orders.at(-1)?.id, limit: AT_ONCE },
      signal,
    );
    orders.push(...data);
    onProgress(orders.length);
    if (data.length < AT_ONCE) return orders;
  }
}

export async function toWorkbook(orders: Order[], sort: string, providerOf: (id: string) => Provider): Promise<Blob> {
  const [by, sign] = [sort.endsWith('dueDate') ? 'dueDate' : 'orderDate', sort.startsWith('-') ? -1 : 1] as const;
  const rank = (order: Order): number => (order[by] ? sign * Date.parse(order[by]) : Number.MAX_SAFE_INTEGER);
  const rows = orders
    .toSorted((a, b) => rank(a) - rank(b))
    .map((order) => COLUMNS.map(([, , cell]) => cell(order, providerOf(order.provider))));
  const header = COLUMNS.map(([value]): Cell => ({ value, fontWeight: 'bold' }));
  const { default: write } = await import('write-excel-file/browser');
  return write([header, ...rows], {
    sheet: 'Orders',
    stickyRowsCount: 1,
    columns: COLUMNS.map(([, width]) => ({ width })),
  }).toBlob();
}
