import { randomInt, randomUUID } from 'node:crypto';
import { DAY_MS } from '#model';
import { sql, type Bench } from '../bench.js';
import { fill, storedId, typedFor } from '../fill.js';
import { CATALOG_FILE, linesOf } from '../lines.js';
import { ORDER, orderOf } from '../orders.js';
import { report, whole } from '../report.js';
import { SLOW_STEP_MS, Stage } from '../stage.js';
import { alternate, median, millis } from '../statistics.js';

const API = '/gateway/v1';
const LINES = 20_000;
const AIM_MS = 250;

/** A bad day. Of the open orders, one in ten is late and one in twenty waits for an answer. Each order has three notifications. */
const TROUBLE = `
  UPDATE product_order SET requested_completion_date = now() + interval '1 day' * (abs(hashtext(id)) % 100 - 10)
  WHERE state <> 'completed';
  INSERT INTO attention (id, key, kind, message, provider, order_id)
  SELECT id, id, 'orderOverdue', 'The order is late.', provider, id FROM product_order
  WHERE state <> 'completed' AND requested_completion_date < now() - interval '1 hour';
  UPDATE product_order SET keys = keys || 'r:information'::text WHERE state <> 'completed' AND id::int % 20 = 0;
  INSERT INTO notification (id, provider, hash, status, order_id, event_type)
  SELECT id || copy, provider, id || copy, 'applied', id, 'ProductOrderStateChangeEvent' FROM product_order, generate_series(1, 3) AS copy`;

/** What each of the console's pages asks for. */
export async function desk(bench: Bench): Promise<void> {
  const orders = Math.ceil(bench.stored / 10);
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  await stage.gateway('api', { CATALOG_FILE });
  await fill(bench, stage, orders);
  await sql(stage.databaseUrl, TROUBLE);
  const file = linesOf(LINES).map((cells) => cells.join(';'));
  await stage.call(`${API}/providers/${ORDER.provider}/products/import`, Buffer.from(file.join('\n')));
  await sql(stage.databaseUrl, 'VACUUM ANALYZE');
  const adoption = { ...orderOf(500), externalId: randomUUID(), providerOrderId: randomUUID() };
  const large = (JSON.parse(await stage.call(`${API}/orders/adopt`, adoption)) as { id: string }).id;

  const any = (): number => randomInt(1, orders + 1);
  const list = (query: string): string => `orders?limit=25&${query}`;
  const reads: Record<string, () => string> = {
    'the inbox': () => 'inbox?limit=25',
    'its counts': () => 'inbox/counts',
    'the newest orders': () => list('sort=-orderDate'),
    'open orders by due date': () => list('state=acknowledged,inProgress,pending&sort=dueDate'),
    'all orders by due date, latest first': () => list('sort=-dueDate'),
    'late orders': () => list(`dueDate.lte=${new Date(Date.now() - DAY_MS).toISOString()}&sort=dueDate`),
    'orders that wait for an answer': () => list('awaitsAnswer=true&sort=-orderDate'),
    'orders by name': () => list(`q=${encodeURIComponent(typedFor(any()).name)}&sort=-orderDate`),
    'one order': () => `orders/${storedId(any())}`,
    'an order of 500 items': () => `orders/${large}`,
    'the newest lines': () => 'lines?limit=25',
    'lines by name': () => `lines?limit=25&q=numero${randomInt(LINES)}`,
    'the newest notifications': () => 'notifications?limit=25',
    'late orders by days': () => 'statistics/lateness',
    'rejections by reason': () => 'statistics/rejections',
  };
  report(
    `The console with ${whole(orders)} orders and ${whole(LINES)} lines, ms`,
    await stage.call(`${API}/inbox/counts`),
  );
  for (const [name, path] of Object.entries(reads)) {
    const [times = []] = await alternate(bench.rounds * 4, [() => millis(() => stage.call(`${API}/${path()}`))]);
    report(`  ${name}`, median(times).toFixed(1), { value: median(times), atMost: AIM_MS });
  }
  await stage.close();
}
