import { setTimeout as sleep } from 'node:timers/promises';
import type { Bench } from '../bench.js';
import { report, whole } from '../report.js';
import { ORDERS, Stage } from '../stage.js';
import { median } from '../statistics.js';

const STEP_MS = 1000;
const FLAT = 1.1;
/** A burst fills the database faster than the worker empties it. At the steady rate, orders go all the way. */
const LOADS = { 'a burst': undefined, 'a steady 10 a second': 10 };

/** Of one process that does everything. */
export async function memory(bench: Bench): Promise<void> {
  for (const [title, overallRate] of Object.entries(LOADS)) {
    const stage = await Stage.open(bench, STEP_MS);
    await stage.gateway('all');
    const [{ requests }, samples] = await Promise.all([
      stage.load(stage.url + ORDERS, { duration: bench.soak, overallRate }),
      sample(stage, bench.soak),
    ]);
    const quarter = samples.length / 4;
    const quarters = [0, 1, 2, 3].map((index) => median(samples.slice(index * quarter, (index + 1) * quarter)));
    const value = Math.max(...samples);
    report(`Peak memory in ${title}`, `${whole(value)} MB`, { value, atMost: 300 });
    report(`  median of each quarter of ${bench.soak} s`, quarters.map(whole).join(', '));
    const growth = (quarters[3] ?? NaN) / (quarters[1] ?? NaN);
    report('  the last against the second', `${growth.toFixed(2)} times`, { value: growth, atMost: FLAT });
    report('  orders accepted, completed', `${whole(requests)}, ${whole((await stage.orders()).completed)}`);
    await stage.close();
  }
}

async function sample(stage: Stage, seconds: number): Promise<number[]> {
  const megabytes: number[] = [];
  const end = Date.now() + seconds * 1000;
  while (Date.now() < end || megabytes.length < 4) {
    megabytes.push((await stage.metric('process_resident_memory_bytes')) / 1e6);
    await sleep(1000);
  }
  return megabytes;
}
