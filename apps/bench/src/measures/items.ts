import type { Bench } from '../bench.js';
import { orderOf } from '../orders.js';
import { report } from '../report.js';
import { SLOW_STEP_MS, Stage } from '../stage.js';
import { alternate, median, millis } from '../statistics.js';

export async function items(bench: Bench): Promise<void> {
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  await stage.gateway('api');
  const turns = [orderOf(50), orderOf(500)].map((order) => () => millis(() => stage.order(order)));
  const [small = 0, large = 0] = (await alternate(bench.rounds * 20, turns)).map(median);
  const value = large / small;
  report('An order of 500 items', `${large.toFixed(1)} ms, ${value.toFixed(1)} times one of 50`, { value, atMost: 12 });
  await stage.close();
}
