import { StartError } from '#platform';
import { until } from '#rig';
import { sql, type Bench } from '../bench.js';
import { fillAsReleased } from '../released.js';
import { report, whole } from '../report.js';
import { SLOW_STEP_MS, Stage } from '../stage.js';
import { millis, quantile } from '../statistics.js';

const FROM = '0.2.0';
const PATIENCE_MS = 1_800_000;

const OPEN = `state NOT IN ('completed', 'cancelled')`;
const CENSUS = `
  SELECT count(*)::int AS orders, count(*) FILTER (WHERE ${OPEN})::int AS open, (SELECT count(*)::int FROM product) AS products,
    count(*) FILTER (WHERE ${OPEN} AND NOT EXISTS (SELECT FROM command WHERE order_id = id))::int AS unwatched
  FROM product_order`;
/** The simulators have never heard of these orders. */
const PAUSE = `INSERT INTO provider_state (provider, paused_by) SELECT DISTINCT provider, 'bench' FROM order_tally`;
const UNSEEN = 'SELECT FROM command WHERE deadline_at <= now() LIMIT 1';

type Census = Record<'orders' | 'open' | 'products' | 'unwatched', number>;

/** How long the gateway is away for the upgrade, and how long it then takes to work out every open order's deadlines. */
export async function upgrade(bench: Bench): Promise<void> {
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  const { databaseUrl } = stage;
  const census = async (): Promise<Census | undefined> => (await sql<Census>(databaseUrl, CENSUS))[0];
  await fillAsReleased(databaseUrl, FROM, Math.ceil(bench.stored / 10));
  await sql(databaseUrl, PAUSE);
  const { orders = 0, open = 0, products = 0 } = (await census()) ?? {};
  report(`Upgrading from ${FROM}`, `${whole(orders)} orders, ${whole(open)} of them open; ${whole(products)} products`);

  const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;
  report('  migrating', seconds(await millis(() => bench.rig.command('migrate', { DATABASE_URL: databaseUrl }))));
  report('  starting', seconds(await millis(() => stage.gateway('all'))));
  const waits: number[] = [];
  const isCaughtUp = async (): Promise<boolean> => {
    waits.push(await millis(() => stage.order()));
    return (await sql(databaseUrl, UNSEEN)).length === 0;
  };
  report(
    '  until every open order has its deadlines',
    seconds(await millis(() => until(PATIENCE_MS, isCaughtUp, 500))),
  );
  report('  accepting an order meanwhile, p95', `${whole(quantile(waits, 0.95))} ms`);

  const after = await census();
  if (after?.orders !== orders + waits.length || after.unwatched > 0 || !(await isCaughtUp()))
    throw new StartError(`The upgrade left ${JSON.stringify(after)}.`);
  await stage.close();
}
