import { sql, type Bench } from '../bench.js';
import { load } from '../load.js';
import { ORDER } from '../orders.js';
import { report, whole } from '../report.js';
import { KEY, ORDERS, SLOW_STEP_MS, Stage } from '../stage.js';
import { alternate, median } from '../statistics.js';

/** A worker's sweep with no orders, and with a tenth of `--stored` that wait for a start date. */
export async function waiting(bench: Bench): Promise<void> {
  const amount = Math.ceil(bench.stored / 10);
  const [empty, full] = [await Stage.open(bench, SLOW_STEP_MS), await Stage.open(bench, SLOW_STEP_MS)];
  for (const stage of [empty, full]) await stage.gateway('all', { SWEEP_MS: '100' });
  await load(full.url + ORDERS, KEY, { ...ORDER, requestedStartDate: '2099-01-01' }, { amount });
  await sql(full.databaseUrl, 'VACUUM ANALYZE');

  const turns = [empty, full].map((stage) => () => stage.sweepMs());
  const [without = 0, withThem = 0] = (await alternate(bench.rounds, turns)).map(median);
  report(
    `A sweep with no orders and with ${whole(amount)} that wait`,
    `${without.toFixed(2)} and ${withThem.toFixed(2)} ms`,
  );
  for (const stage of [empty, full]) await stage.close();
}
