import 'reflect-metadata';
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';
import { StartError } from '#platform';
import { Rig } from '#rig';
import type { Bench, Options } from './bench.js';
import { api, split, worker } from './measures/accepting.js';
import { completing } from './measures/completing.js';
import { desk } from './measures/desk.js';
import { flood } from './measures/flood.js';
import { importing } from './measures/importing.js';
import { items } from './measures/items.js';
import { latency } from './measures/latency.js';
import { memory } from './measures/memory.js';
import { scale } from './measures/scale.js';
import { PROFILING } from './profile.js';

const MEASURES: Record<string, (bench: Bench) => Promise<void>> = {
  api,
  worker,
  split,
  latency,
  items,
  completing,
  memory,
  flood,
  importing,
  scale,
  desk,
};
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
  .addOption(new Option('--only <measures...>', 'what to measure').choices(Object.keys(MEASURES)))
  .option('--rounds <count>', 'measured rounds', count, 5)
  .option('--seconds <count>', 'the length of a round', count, 4)
  .option('--orders <count>', 'orders taken to completion', count, 1000)
  .option('--soak <seconds>', 'how long memory is watched', count, 90)
  .option('--stored <count>', 'orders in the large database; the small one has a tenth', count, 1_000_000)
  .option('--profile <folder>', 'write CPU profiles of the gateway and the costliest SQL there', (path) =>
    resolve(path),
  )
  .parse()
  .opts<Options & { queue: string[]; only?: string[] }>();

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown CPU'}, Node ${process.versions.node}`,
);
const rig = new Rig();
try {
  const redis = queue.includes('redis') ? await rig.startRedis() : undefined;
  const postgres = await rig.startPostgres({ ...POSTGRES, ...(options.profile && PROFILING) });
  for (const backend of queue) {
    console.log(`\nQueues on ${backend}`);
    const bench = { ...options, rig, postgres, redis: backend === 'redis' ? redis : undefined };
    for (const name of only ?? Object.keys(MEASURES)) await MEASURES[name]?.(bench);
  }
} catch (error) {
  console.error(error instanceof StartError ? error.message : error);
  process.exitCode = 1;
}
await rig.close();
process.exit();
