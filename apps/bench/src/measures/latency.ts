import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '#rig';
import type { Bench } from '../bench.js';
import { perRequest, since } from '../cpu.js';
import { report, whole } from '../report.js';
import { OTHER_PROVIDER, Stage } from '../stage.js';
import { median, quantile } from '../statistics.js';
import { overConnections, Traffic, wireOrder } from '../traffic.js';

const PER_SECOND = 20;
const BATCH = { orders: 2500, states: ['inProgress', 'held', 'inProgress', 'completed'] };
const UNPROCESSED = 'SELECT FROM notification WHERE provider = $1 AND due_at IS NOT NULL LIMIT 1';

interface Wait {
  from: number;
  ms: number;
}

interface Waits {
  toProvider: Wait[];
  toSubscriber: Wait[];
}

/** The api and the worker are separate processes, so everything crosses the queue. There is one subscriber. */
export async function latency(bench: Bench): Promise<void> {
  const stage = await Stage.withPeers(bench);
  await stage.gateway('api');
  await stage.gateway('worker');
  const wire = await wireOrder(stage);
  const [own, other] = [new Traffic(stage, wire), new Traffic(stage, wire, OTHER_PROVIDER)];
  const waiting = await other.placeAll(BATCH.orders);
  const notified = await own.placeAll(BATCH.orders);
  await stage.subscribe();

  await steadily(stage, own, notified, sleep(2000));
  show(
    `at ${PER_SECOND} a second`,
    await steadily(stage, own, notified, sleep(bench.seconds * bench.rounds * 1000)),
    100,
  );

  const [start, before] = [Date.now(), stage.cpuTime()];
  const draining = sendBatch(other, waiting).then((times) => ({ ...times, usage: since(before, stage.cpuTime()) }));
  const waits = await steadily(stage, own, notified, draining);
  const { arrivedAt, appliedAt, usage } = await draining;
  const requests = BATCH.orders * BATCH.states.length;
  show(`while ${whole(requests)} drain`, waits, 500);
  const phase = (name: string, from: number, to: number): void => {
    const [first, second] = [waits.toProvider, waits.toSubscriber].map((all) =>
      quantile(
        all.flatMap((wait) => (wait.from >= from && wait.from < to ? wait.ms : [])),
        0.95,
      ),
    );
    report(`  in the ${((to - from) / 1000).toFixed(1)} s ${name}`, `${first} and ${second} ms`);
  };
  phase('in which they arrive', start, arrivedAt);
  phase('until the last is applied', arrivedAt, appliedAt);
  report('  CPU for each, with the other traffic, µs', perRequest([{ requests, usage }]));
  await Promise.all([own.close(), other.close()]);
  await stage.close();
}

/** As fast as the gateway takes them. */
async function sendBatch(traffic: Traffic, ids: string[]): Promise<{ arrivedAt: number; appliedAt: number }> {
  for (const state of BATCH.states) await overConnections(ids, (id) => traffic.notifyState(id, state));
  const arrivedAt = Date.now();
  await traffic.untilNone(UNPROCESSED, [OTHER_PROVIDER]);
  return { arrivedAt, appliedAt: Date.now() };
}

/** Until `end`, places new orders and notifies of `placed` ones, each at the steady rate. */
async function steadily(stage: Stage, traffic: Traffic, placed: string[], end: Promise<unknown>): Promise<Waits> {
  const [accepted, notified] = [new Map<string, number>(), new Map<string, number>()];
  const requests: Promise<unknown>[] = [];
  const timer = setInterval(() => {
    requests.push(traffic.place().then((id) => accepted.set(id, Date.now())));
    const id = placed.pop();
    if (id === undefined) return;
    notified.set(id, Date.now());
    requests.push(traffic.notifyState(id, 'inProgress'));
  }, 1000 / PER_SECOND);
  await end;
  clearInterval(timer);
  await Promise.all(requests);

  const waits = async (of: 'arrivals' | 'states', starts: Map<string, number>): Promise<Wait[]> => {
    let found: Wait[] = [];
    await until(120_000, async () => {
      const times = await stage.times(of);
      found = [...starts].map(([id, from]) => ({ from, ms: (times.get(id) ?? Infinity) - from }));
      return found.every(({ ms }) => ms < Infinity);
    });
    return found;
  };
  return { toProvider: await waits('arrivals', accepted), toSubscriber: await waits('states', notified) };
}

function show(when: string, { toProvider, toSubscriber }: Waits, atMost: number): void {
  for (const [leg, all] of Object.entries({ '201 to the provider': toProvider, 'Webhook to event': toSubscriber })) {
    const waits = all.map(({ ms }) => ms);
    const value = quantile(waits, 0.95);
    report(`${leg} ${when}, p95`, `${value} ms (median ${median(waits)}, longest ${Math.max(...waits)})`, {
      value,
      atMost,
    });
  }
}
