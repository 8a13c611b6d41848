import { hash, randomInt } from 'node:crypto';
import { sql, type Bench } from '../bench.js';
import { ORDERS_OF_A_CUSTOMER, storedId, typedFor } from '../fill.js';
import { ORDER } from '../orders.js';
import { report, whole } from '../report.js';
import { bothSizes, compareSizes, type Filled } from '../sizes.js';
import { ORDERS, type Stage } from '../stage.js';
import { millis } from '../statistics.js';

const DUE = 100;
/** Few, so that the small database stays small. */
const ACCEPTED_IN_A_ROUND = 2000;

const daysAgo = (days: number): string => new Date(Date.now() - days * 86_400_000).toISOString();

/** Each is given the number of a stored order, picked at random. */
const READS: Record<string, (order: number) => string> = {
  get: (order) => `${ORDERS}/${storedId(order)}`,
  'list by externalId': (order) => `${ORDERS}?externalId=${hash('md5', String(order))}`,
  'list by customer': (order) => `${ORDERS}?relatedParty.id=customer-${Math.floor(order / ORDERS_OF_A_CUSTOMER)}`,
  'search by id': (order) => `${ORDERS}?q=${hash('md5', String(order))}&sort=-id&limit=20`,
  'search by the start of a name': (order) =>
    `${ORDERS}?q=${encodeURIComponent(typedFor(order).name)}&sort=-id&limit=20`,
  'search by phone': (order) => `${ORDERS}?q=${encodeURIComponent(typedFor(order).phone)}&sort=-id&limit=20`,
  'list by state and provider': () => `${ORDERS}?state=acknowledged&provider=${ORDER.provider}&limit=20`,
  'list by several states': () => `${ORDERS}?state=acknowledged,inProgress,pending&limit=20`,
  'list by state and date': () => `${ORDERS}?state=completed&orderDate.gte=${daysAgo(365)}&sort=-orderDate&limit=20`,
  'the providers’ health': () => '/gateway/v1/providers',
};
/** Every order matches, and `X-Total-Count` has to count them. */
const BROAD = `?productOrderItem.productOffering.id=${ORDER.productOrderItem[0]?.productOffering?.id ?? ''}&limit=20`;

export async function scale(bench: Bench): Promise<void> {
  const both = await bothSizes(bench);
  report(`With ${both.map(({ orders }) => whole(orders)).join(' and ')} orders stored, ms`, '');
  for (const [name, path] of Object.entries(READS)) {
    await compareSizes(both, name, bench.rounds * 40, ({ stage, orders }) =>
      millis(() => stage.call(path(randomInt(1, orders + 1)))),
    );
  }
  await compareSizes(both, 'list by an offering that all have', bench.rounds, ({ stage }) =>
    millis(() => stage.call(ORDERS + BROAD)),
  );
  await compareSizes(both, '  with a capped count', bench.rounds * 4, ({ stage }) =>
    millis(() => stage.call(`${ORDERS}${BROAD}&count=capped`)),
  );
  await compareSizes(both, `sweep that finds ${DUE} due`, bench.rounds, sweepMs);
  await compareSizes(both, 'accept, for each order under load', bench.rounds, async ({ stage }) => {
    return 1000 / (await stage.load(stage.url + ORDERS, { amount: ACCEPTED_IN_A_ROUND })).perSecond;
  });

  for (const { stage, orders } of both) {
    await stage.close();
    await forgetAccepted(stage, orders);
  }
}

/** The next measure gets the database as it was filled. */
async function forgetAccepted({ databaseUrl }: Stage, orders: number): Promise<void> {
  for (const table of ['command', 'order_event', 'order_search', 'open_order_key'])
    await sql(databaseUrl, `DELETE FROM ${table} WHERE order_id > $1`, [storedId(orders)]);
  await sql(databaseUrl, 'DELETE FROM product_order WHERE id > $1', [storedId(orders)]);
  await sql(databaseUrl, 'VACUUM ANALYZE');
}

/** The orders themselves are not due, so their jobs do nothing and are found again. */
async function sweepMs({ stage, orders }: Filled): Promise<number> {
  await sql(stage.databaseUrl, 'UPDATE command SET due_at = now() WHERE order_id > $1', [storedId(orders - DUE)]);
  const worker = await stage.gateway('worker', { SWEEP_MS: '250' });
  const ms = await stage.sweepMs(worker.url);
  await worker.process.kill();
  return ms;
}
