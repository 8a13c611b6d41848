import { setTimeout as sleep } from 'node:timers/promises';
import type { Bench } from '../bench.js';
import { report, whole } from '../report.js';
import { ORDERS, Stage } from '../stage.js';
import { median } from '../statistics.js';

const STEP_MS = 1000;

/** One process does everything: it takes orders as fast as it can, sends them and applies their notifications. */
export async function memory(bench: Bench): Promise<void> {
  const stage = await Stage.open(bench, STEP_MS);
  await stage.gateway('all');
  const samples: number[] = [];
  const sample = async (): Promise<void> => {
    for (const end = Date.now() + bench.soak * 1000; Date.now() < end; await sleep(1000))
      samples.push((await stage.metric('process_resident_memory_bytes')) / 1e6);
  };
  const [{ requests }] = await Promise.all([stage.load(stage.url + ORDERS, { duration: bench.soak }), sample()]);

  const quarter = samples.length / 4;
  const quarters = [0, 1, 2, 3].map((index) => median(samples.slice(index * quarter, (index + 1) * quarter)));
  const value = Math.max(...samples);
  report(`Memory over ${bench.soak} s and ${whole(requests)} orders, peak`, `${whole(value)} MB`, {
    value,
    atMost: 300,
  });
  report('  median of each quarter', quarters.map(whole).join(', '));
  await stage.close();
}
