import 'reflect-metadata';
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';
import { StartError } from '#platform';
import { Rig } from '#rig';
import type { Options } from './bench.js';
import { api } from './measures/accepting.js';
import { completing } from './measures/completing.js';
import { desk } from './measures/desk.js';
import { flood } from './measures/flood.js';
import { importing } from './measures/importing.js';
import { items } from './measures/items.js';
import { latency } from './measures/latency.js';
import { lives } from './measures/lives.js';
import { memory } from './measures/memory.js';
import { scale } from './measures/scale.js';
import { upgrade } from './measures/upgrade.js';
import { PROFILING } from './profile.js';

/** These run for each backend. */
const QUEUED = { latency, memory };
/** These run once, with the first backend. */
const OTHERS = { api, completing, items, flood, importing, scale, desk, upgrade };
const MEASURES = ['lives', ...Object.keys({ ...QUEUED, ...OTHERS })];
const BACKENDS = ['redis', 'postgres'];
/** Enough that the fill of the large database is not one long checkpoint. Commits stay durable. */
const POSTGRES = { shared_buffers: '1GB', max_wal_size: '4GB' };

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

const { queue, only, ...options } = program
  .description('Measures the gateway beside two baselines, on real processes and durable commits.')
  .addOption(new Option('--queue <backends...>', 'where BullMQ keeps its jobs').choices(BACKENDS).default(BACKENDS))
  .addOption(new Option('--only <measures...>', 'what to measure').choices(MEASURES).default(MEASURES))
  .option('--rounds <count>', 'measured rounds', count, 5)
  .option('--seconds <count>', 'the length of a round', count, 4)
  .option('--orders <count>', 'lives in a round', count, 600)
  .option('--soak <seconds>', 'how long memory is watched', count, 90)
  .option(
    '--stored <count>',
    'orders in the large database; the small and the upgraded one have a tenth',
    count,
    1_000_000,
  )
  .option('--profile <folder>', 'write CPU profiles of the gateway and the costliest SQL there', (path) =>
    resolve(path),
  )
  .parse()
  .opts<Options & { queue: string[]; only: string[] }>();

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}, Node ${process.versions.node}`,
);
const rig = new Rig();
try {
  const redis = queue.includes('redis') ? await rig.startRedis() : undefined;
  const postgres = await rig.startPostgres({ ...POSTGRES, ...(options.profile && PROFILING) });
  const benches = queue.map((backend) => ({
    ...options,
    rig,
    postgres,
    backend,
    redis: backend === 'redis' ? redis : undefined,
  }));
  for (const [index, bench] of benches.entries()) {
    console.log(`\nQueues on ${bench.backend}`);
    if (index === 0 && only.includes('lives')) await lives(bench, benches.slice(1));
    for (const [name, measure] of Object.entries(index === 0 ? { ...QUEUED, ...OTHERS } : QUEUED))
      if (only.includes(name)) await measure(bench);
  }
} catch (error) {
  console.error(error instanceof StartError ? error.message : error);
  process.exitCode = 1;
}
await rig.close();
process.exit();
