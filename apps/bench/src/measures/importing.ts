import { setTimeout as sleep } from 'node:timers/promises';
import writeWorkbook from 'write-excel-file/node';
import type { Bench } from '../bench.js';
import { CATALOG_FILE, linesOf } from '../lines.js';
import { ORDER } from '../orders.js';
import { report, whole } from '../report.js';
import { SLOW_STEP_MS, Stage } from '../stage.js';
import { quantile } from '../statistics.js';

const BETWEEN_ORDERS_MS = 200;

const FORMATS = {
  CSV: (rows: string[][]) => Promise.resolve(Buffer.from(rows.map((cells) => cells.join(';')).join('\r\n'))),
  '.xlsx': (rows: string[][]) => writeWorkbook(rows).toBuffer(),
};
const RUNS = [
  ['CSV', 5000],
  ['CSV', 20_000],
  ['.xlsx', 20_000],
] as const;

/** Lines of six products each go into a new process that does everything, while it takes orders. */
export async function importing(bench: Bench): Promise<void> {
  for (const [format, count] of RUNS) {
    const file = await FORMATS[format](linesOf(count));
    const stage = await Stage.open(bench, SLOW_STEP_MS);
    await stage.gateway('all', { CATALOG_FILE });
    await stage.order();
    const { seconds, waits, megabytes } = await whileOrdering(stage, 'import', file);
    report(`Importing ${whole(count)} lines from ${format}`, `${seconds.toFixed(1)} s`, { value: seconds, atMost: 60 });
    report('  peak memory', `${whole(megabytes)} MB`, { value: megabytes, atMost: 400 });
    report(
      '  accepting an order meanwhile, p95 and longest',
      `${whole(quantile(waits, 0.95))}, ${whole(Math.max(...waits))} ms`,
    );
    report('  the same file again', `${(await whileOrdering(stage, 'import', file)).seconds.toFixed(1)} s`);
    const compared = await whileOrdering(stage, 'compare', file);
    report('  comparing with it', `${compared.seconds.toFixed(1)} s`, { value: compared.seconds, atMost: 60 });
    report('  peak memory', `${whole(compared.megabytes)} MB`, { value: compared.megabytes, atMost: 400 });
    await stage.close();
  }
}

async function whileOrdering(
  stage: Stage,
  route: 'import' | 'compare',
  file: Buffer,
): Promise<{ seconds: number; waits: number[]; megabytes: number }> {
  const start = performance.now();
  const measured = { seconds: 0, waits: [] as number[], megabytes: 0 };
  const imported = stage.call(`/gateway/v1/providers/${ORDER.provider}/products/${route}`, file);
  const stop = (): number => (measured.seconds = (performance.now() - start) / 1000);
  void imported.then(stop, stop);
  while (measured.seconds === 0) {
    const sent = performance.now();
    await stage.order();
    measured.waits.push(performance.now() - sent);
    measured.megabytes = Math.max(measured.megabytes, (await stage.metric('process_resident_memory_bytes')) / 1e6);
    await sleep(BETWEEN_ORDERS_MS);
  }
  await imported;
  return measured;
}
