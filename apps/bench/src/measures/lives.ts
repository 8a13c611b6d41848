import type { Bench } from '../bench.js';
import { since } from '../cpu.js';
import { reportRates, reportRatio, type Rate } from '../report.js';
import { Stage } from '../stage.js';
import { alternate, millis } from '../statistics.js';
import { reportStorage } from '../storage.js';
import { Traffic, wireOrder, type WireOrder } from '../traffic.js';

const WAVES = ['inProgress', 'held', 'inProgress', 'completed'];
const UNDELIVERED = `SELECT FROM delivery WHERE status = 'pending' LIMIT 1`;

interface Build {
  stage: Stage;
  hasSubscriber?: boolean;
}

/** The headline: orders from POST to completed, in turns with both baselines. The first backend is the one to compare with. */
export async function lives(bench: Bench, others: readonly Bench[]): Promise<void> {
  const [gateway, subscribed] = [await started(bench), await started(bench)];
  await subscribed.subscribe();
  const builds: Build[] = [
    { stage: await baseline(bench, 'floor') },
    { stage: await baseline(bench, 'textbook') },
    { stage: gateway },
    { stage: subscribed, hasSubscriber: true },
  ];
  for (const other of others) builds.push({ stage: await started(other) });

  const wire = await wireOrder(gateway);
  const turns = builds.map((build) => () => live(build, wire, bench.orders));
  const [floor = [], textbook = [], own = [], withSubscriber = [], ...elsewhere] = await alternate(bench.rounds, turns);
  reportRates('The floor, lives a second', floor);
  reportRates('The textbook build', textbook);
  reportRates(`The gateway, queues on ${bench.backend}`, own);
  reportRatio('  against the textbook build', own, textbook, 1.5);
  reportRatio('  against the floor', own, floor, 0.5);
  reportRates('The gateway with one subscriber', withSubscriber);
  reportRatio('  against none', withSubscriber, own, 0.8);
  for (const [index, rounds] of elsewhere.entries()) {
    reportRates(`The gateway, queues on ${others[index]?.backend ?? ''}`, rounds);
    reportRatio(`  against ${bench.backend}`, rounds, own, 0.8);
  }
  await reportStorage('Bytes stored for such a life', gateway, bench.orders * (bench.rounds + 1));
  for (const { stage } of builds) await stage.close();
}

async function started(bench: Bench): Promise<Stage> {
  const stage = await Stage.withPeers(bench);
  await stage.gateway('all');
  return stage;
}

async function baseline(bench: Bench, name: 'floor' | 'textbook'): Promise<Stage> {
  const stage = await Stage.withPeers(bench);
  await stage.livesBaseline(name);
  return stage;
}

async function live({ stage, hasSubscriber }: Build, wire: WireOrder, orders: number): Promise<Rate> {
  const traffic = new Traffic(stage, wire);
  const before = stage.cpuTime();
  const ms = await millis(async () => {
    const ids = await traffic.placeAll(orders);
    for (const state of WAVES) await traffic.wave(ids, state);
    if (hasSubscriber) await traffic.untilNone(UNDELIVERED);
  });
  const usage = since(before, stage.cpuTime());
  await traffic.close();
  return { requests: orders, perSecond: (orders * 1000) / ms, usage };
}
