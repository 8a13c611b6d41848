import type { Env } from '#platform';
import type { Bench } from './bench.js';
import { fill } from './fill.js';
import { report } from './report.js';
import { SLOW_STEP_MS, Stage } from './stage.js';
import { alternate, median } from './statistics.js';

export interface Filled {
  stage: Stage;
  orders: number;
}

/** An api on the small database, and one on the large. The databases are kept for the next measure. */
export async function bothSizes(bench: Bench, env: Env = {}): Promise<Filled[]> {
  const both: Filled[] = [];
  for (const orders of [Math.ceil(bench.stored / 10), bench.stored]) {
    const stage = await Stage.open(bench, SLOW_STEP_MS, `stored_${orders}`);
    await stage.gateway('api', env);
    await fill(bench, stage, orders);
    both.push({ stage, orders });
  }
  return both;
}

export async function compareSizes(
  both: readonly Filled[],
  name: string,
  rounds: number,
  time: (filled: Filled) => Promise<number>,
): Promise<void> {
  const turns = both.map((filled) => () => time(filled));
  const [small = 0, large = 0] = (await alternate(rounds, turns)).map(median);
  const value = large / small;
  report(`  ${name}`, `${small.toFixed(2)} and ${large.toFixed(2)}, ${value.toFixed(2)} times`, { value, atMost: 2 });
}
