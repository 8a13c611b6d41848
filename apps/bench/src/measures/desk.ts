import { randomInt, randomUUID } from 'node:crypto';
import { DAY_MS } from '#model';
import { ORDERING_API } from '#orders';
import { sql, type Bench } from '../bench.js';
import { storedId, typedFor } from '../fill.js';
import { CATALOG_FILE, linesOf } from '../lines.js';
import { ORDER, orderOf } from '../orders.js';
import { report, whole } from '../report.js';
import { bothSizes, compareSizes, type Filled } from '../sizes.js';
import { millis } from '../statistics.js';

const API = '/gateway/v1';
const ORDERS_FOR_A_LINE = 50;
const SUBSCRIBER = storedId(1);
const LARGE = 'large';

/** Each order has a notification and a delivery, and each open one a date. */
const HISTORY = `
  UPDATE product_order SET requested_completion_date = now() + interval '1 day' * (abs(hashtext(id)) % 100 + 1)
  WHERE state <> 'completed';
  INSERT INTO notification (id, provider, hash, status, order_id, event_type)
  SELECT id, provider, id, 'applied', id, 'ProductOrderStateChangeEvent' FROM product_order;
  INSERT INTO subscription (id, callback, secret, created_by) VALUES ('${SUBSCRIBER}', 'https://crm.example', '', 'bench');
  INSERT INTO delivery (subscription_id, order_id, event_seq, status) SELECT '${SUBSCRIBER}', order_id, seq, 'delivered' FROM order_event`;

/** A bad day for one open order in `oneIn`. Of those, one in ten is late and one in twenty waits for an answer. */
const trouble = (oneIn: number): string => `
  UPDATE product_order SET requested_completion_date = now() - interval '1 day' * (abs(hashtext(id)) % 10 + 2)
  WHERE state <> 'completed' AND abs(hashtext(id || 'late')) % ${oneIn * 10} = 0;
  INSERT INTO attention (id, key, kind, message, provider, order_id)
  SELECT id, id, 'orderOverdue', 'The order is late.', provider, id FROM product_order
  WHERE state <> 'completed' AND requested_completion_date < now() ON CONFLICT DO NOTHING;
  UPDATE product_order SET keys = keys || 'r:information'::text
  WHERE state <> 'completed' AND abs(hashtext(id || 'asks')) % ${oneIn * 20} = 0`;

const OFFER = `productOrderItem.productOffering.id=${ORDER.productOrderItem[0]?.productOffering?.id ?? ''}`;
const OPEN = 'state=acknowledged,inProgress,pending';
const list = (query: string): string => `orders?limit=25&count=capped&${query}`;
const any = ({ orders }: Filled): number => randomInt(1, orders + 1);

type Reads = Record<string, (filled: Filled) => string>;

/** These grow with the work that waits for the desk. */
const OF_TROUBLE: Reads = {
  'the inbox': () => 'inbox?limit=25',
  'its counts': () => 'inbox/counts',
  'late orders': () => list(`dueDate.lte=${new Date(Date.now() - DAY_MS).toISOString()}&sort=dueDate`),
  'orders that wait for an answer': () => list('awaitsAnswer=true&sort=-orderDate'),
  'late orders by days': () => 'statistics/lateness',
};

const OTHERS: Reads = {
  'the newest orders': () => list('sort=-orderDate'),
  'the oldest open orders': () => list(`${OPEN}&sort=orderDate`),
  'open orders by due date': () => list(`${OPEN}&sort=dueDate`),
  'all orders by due date, latest first': () => list('sort=-dueDate'),
  'orders of an offer that all have': () => list(`${OFFER}&sort=-orderDate`),
  'open orders of that offer': () => list(`${OPEN}&${OFFER}&sort=-orderDate`),
  'orders of an offer that none has': () => list(`${OFFER}-gone&sort=-orderDate`),
  'a provider’s orders since a day': () =>
    list(
      `provider=${ORDER.provider}&orderDate.gte=${new Date(Date.now() - 90 * DAY_MS).toISOString()}&sort=-orderDate`,
    ),
  'orders by name': (filled) => list(`q=${encodeURIComponent(typedFor(any(filled)).name)}&sort=-orderDate`),
  'one order': (filled) => `orders/${storedId(any(filled))}`,
  'an order of 500 items, by its reference': () => list(`q=${LARGE}`),
  'the newest lines': () => 'lines?limit=25&count=capped',
  'lines by name': ({ orders }) =>
    `lines?limit=25&count=capped&q=numero${randomInt(Math.ceil(orders / ORDERS_FOR_A_LINE))}`,
  'the newest notifications': () => 'notifications?limit=25&count=capped',
  'ignored notifications': () => 'notifications?limit=25&count=capped&status=ignored',
  'unmatched notifications': () => 'notifications?limit=25&status=unmatched',
  'a subscriber’s deliveries': () => `hub/${SUBSCRIBER}/deliveries?limit=25&count=capped`,
  'its failed deliveries': () => `hub/${SUBSCRIBER}/deliveries?limit=25&count=capped&status=failed`,
  'the subscribers': () => `../..${ORDERING_API}/hub`,
  'orders by state and by day': () => 'statistics',
  'rejections by reason': () => 'statistics/rejections',
};

/** What each of the console's pages asks for. */
export async function desk(bench: Bench): Promise<void> {
  const both = await bothSizes(bench, { CATALOG_FILE });
  const compare = async (title: string, reads: Reads): Promise<void> => {
    for (const { stage } of both) await sql(stage.databaseUrl, 'VACUUM ANALYZE');
    report(title, '');
    for (const [name, path] of Object.entries(reads))
      await compareSizes(both, name, bench.rounds * 4, (filled) =>
        millis(() => filled.stage.call(`${API}/${path(filled)}`)),
      );
  };

  for (const [index, filled] of both.entries()) await addHistory(filled, index === 0 ? 1 : 10);
  const sizes = both.map(({ orders }) => whole(orders)).join(' and ');
  await compare(`The console with ${sizes} orders and the same trouble, ms`, { ...OF_TROUBLE, ...OTHERS });
  for (const { stage } of both.slice(1)) await sql(stage.databaseUrl, trouble(1));
  await compare('With ten times the trouble in the large one, ms', OF_TROUBLE);
  for (const { stage } of both) await stage.close();
}

async function addHistory({ stage, orders }: Filled, troubleForOneIn: number): Promise<void> {
  await sql(stage.databaseUrl, HISTORY);
  await sql(stage.databaseUrl, trouble(troubleForOneIn));
  const file = linesOf(Math.ceil(orders / ORDERS_FOR_A_LINE)).map((cells) => cells.join(';'));
  await stage.call(`${API}/providers/${ORDER.provider}/products/import`, Buffer.from(file.join('\n')));
  await stage.call(`${API}/orders/adopt`, { ...orderOf(500), externalId: LARGE, providerOrderId: randomUUID() });
}
