import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '#rig';
import type { Bench } from '../bench.js';
import { report } from '../report.js';
import { SLOW_STEP_MS, Stage } from '../stage.js';
import { median, quantile } from '../statistics.js';

const PER_SECOND = 20;
const WARM_UP = 2 * PER_SECOND;

/** The api and the worker are separate processes, so every order crosses the queue. */
export async function latency(bench: Bench): Promise<void> {
  const stage = await Stage.open(bench, SLOW_STEP_MS);
  await stage.gateway('api');
  await stage.gateway('worker');
  const length = WARM_UP + PER_SECOND * bench.seconds * bench.rounds;
  const accepted = await Promise.all(
    Array.from({ length }, async (_, index) => {
      await sleep((index * 1000) / PER_SECOND);
      return { id: await stage.order(), at: Date.now() };
    }),
  );
  await until(30_000, async () => (await stage.arrivals()).size === length);
  const arrivals = await stage.arrivals();
  const waits = accepted.slice(WARM_UP).map(({ id, at }) => (arrivals.get(id) ?? Infinity) - at);
  const value = quantile(waits, 0.95);
  const figure = `${value} ms (median ${median(waits)}, longest ${Math.max(...waits)})`;
  report(`201 to the provider at ${PER_SECOND} a second, p95`, figure, { value, atMost: 100 });
  await stage.close();
}
