import type { Bench } from '../bench.js';
import { perRequest, since } from '../cpu.js';
import { report, whole } from '../report.js';
import { Stage } from '../stage.js';
import { millis } from '../statistics.js';
import { reportStorage } from '../storage.js';

const WARM_UP = 200;
const ORDERS = 2000;

/** From the first POST until every order is completed, with the simulator's seven notifications and no time between them. */
export async function completing(bench: Bench): Promise<void> {
  for (const workers of [1, 2]) {
    const stage = await Stage.open(bench, 1);
    await stage.gateway('api');
    for (let started = 0; started < workers; started++) await stage.gateway('worker');
    await stage.complete(WARM_UP);
    const before = stage.cpuTime();
    const ms = await millis(() => stage.complete(ORDERS));
    const usage = since(before, stage.cpuTime());
    report(`Orders completed a second, ${workers} worker${workers > 1 ? 's' : ''}`, whole((ORDERS * 1000) / ms));
    report('  CPU for each, µs', perRequest([{ requests: ORDERS, usage }]));
    if (workers === 2) await reportStorage('Bytes stored for such an order', stage, WARM_UP + ORDERS);
    await stage.close();
  }
}
