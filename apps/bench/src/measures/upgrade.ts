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
const LINES = 'SELECT count(*) FILTER (WHERE parent_id IS NULL)::int AS lines, count(*)::int AS products FROM product';
const UNSEEN = 'SELECT FROM command WHERE deadline_at <= now() LIMIT 1';

const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;

type Census = Record<'orders' | 'open' | 'products' | 'unwatched', number>;

/** How long the gateway is away for the upgrade, and how long it then takes to work out every open order's deadlines. */
export async function upgrade(bench: Bench): Promise<void> {
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  const { databaseUrl } = stage;
  const census = async (): Promise<Census | undefined> => (await sql<Census>(databaseUrl, CENSUS))[0];
  await fillAsReleased(databaseUrl, `released/${FROM}.json.gz`, Math.ceil(bench.stored / 10), 'orders');
  await sql(databaseUrl, PAUSE);
  const { orders = 0, open = 0, products = 0 } = (await census()) ?? {};
  report(`Upgrading from ${FROM}`, `${whole(orders)} orders, ${whole(open)} of them open; ${whole(products)} products`);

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

/** How long it takes to give the lines of release 0.3.0 their facts. They are lines with long histories. */
export async function upgradeLines(bench: Bench): Promise<void> {
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  const { databaseUrl } = stage;
  await fillAsReleased(databaseUrl, 'released-lines/0.3.0.json.gz', Math.ceil(bench.stored / 10), 'lines');
  const [{ lines, products } = { lines: 0, products: 0 }] = await sql<Record<'lines' | 'products', number>>(
    databaseUrl,
    LINES,
  );
  const ms = await millis(() => bench.rig.command('migrate', { DATABASE_URL: databaseUrl }));
  report(`Upgrading ${whole(lines)} lines from 0.3.0, with ${whole(products)} products`, seconds(ms));
  await stage.close();
}
