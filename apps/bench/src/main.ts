import 'reflect-metadata';
import { availableParallelism, cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { InvalidArgumentError, Option, program } from 'commander';
import { StartError } from '#platform';
import { Rig } from '#rig';
import type { Bench, Options } from './bench.js';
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
import { upgrade, upgradeLines } from './measures/upgrade.js';
import { waiting } from './measures/waiting.js';
import { PROFILING } from './profile.js';

/** These run for each backend. */
const QUEUED = { latency, memory };
/** These run once, with the first backend. */
const OTHERS = { api, completing, items, flood, importing, waiting, scale, desk, upgrade, upgradeLines };
const MEANINGS: Record<'lives' | keyof typeof QUEUED | keyof typeof OTHERS, string> = {
  lives: 'whole lives a second beside both baselines, and the bytes that one stores (--orders)',
  latency: 'waits at 20 a second, alone and while 10,000 notifications drain',
  memory: 'memory of one process, in a burst and at a steady rate (--soak)',
  api: 'orders and webhooks accepted a second, beside one INSERT (--seconds)',
  completing: 'orders completed against a simulator, with one worker and with two',
  items: 'an order of 500 items, its products and its notifications',
  flood: 'memory with callers that send too much or read nothing',
  importing: 'importing and comparing 20,000 lines from CSV and .xlsx',
  waiting: 'a sweep beside orders that wait for their date (--stored)',
  scale: 'reading, searching and accepting, in a large database against a small one (--stored)',
  desk: 'the console’s lists, likewise (--stored)',
  upgrade: 'upgrading a database of an earlier release (--stored)',
  upgradeLines: 'upgrading the lines of release 0.3.0 (--stored)',
};
const MEASURES = Object.keys(MEANINGS);
const BACKENDS = ['redis', 'postgres'];
/** Enough that the fill of the large database is not one long checkpoint. Commits stay durable. */
const POSTGRES = { shared_buffers: '1GB', max_wal_size: '4GB' };

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

function profiledAs(measure: string, bench: Bench): Bench {
  return { ...bench, profile: bench.profile && join(bench.profile, `${measure}-${bench.backend}`) };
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
  .option(
    '--profile <folder>',
    'write CPU profiles of the gateway and the costliest SQL there, in a folder for each measure',
    (path) => resolve(path),
  )
  .addHelpText(
    'after',
    ['\nMeasures:', ...Object.entries(MEANINGS).map(([name, meaning]) => `  ${name.padEnd(14)}${meaning}`)].join('\n'),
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
    if (index === 0 && only.includes('lives'))
      await lives(
        profiledAs('lives', bench),
        benches.slice(1).map((other) => profiledAs('lives', other)),
      );
    for (const [name, measure] of Object.entries(index === 0 ? { ...QUEUED, ...OTHERS } : QUEUED))
      if (only.includes(name)) await measure(profiledAs(name, bench));
  }
} catch (error) {
  console.error(error instanceof StartError ? error.message : error);
  process.exitCode = 1;
}
await rig.close();
process.exit();
