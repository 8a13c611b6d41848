import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '#rig';
import type { Bench } from '../bench.js';
import { report, whole } from '../report.js';
import { OTHER_PROVIDER, Stage } from '../stage.js';
import { median, millis, quantile } from '../statistics.js';
import { overConnections, Traffic, wireOrder } from '../traffic.js';

const PER_SECOND = 20;
const BATCH = { orders: 2500, states: ['inProgress', 'held', 'inProgress', 'completed'] };
const UNPROCESSED = 'SELECT FROM notification WHERE provider = $1 AND due_at IS NOT NULL LIMIT 1';

/** In milliseconds. */
interface Waits {
  toProvider: number[];
  toSubscriber: number[];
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

  const drained = millis(async () => {
    for (const state of BATCH.states) await overConnections(waiting, (id) => other.notifyState(id, state));
    await other.untilNone(UNPROCESSED, [OTHER_PROVIDER]);
  });
  const amount = whole(BATCH.orders * BATCH.states.length);
  show(`while ${amount} drain`, await steadily(stage, own, notified, drained), 500);
  report(`  another provider’s ${amount} notifications took`, `${((await drained) / 1000).toFixed(1)} s`);
  await Promise.all([own.close(), other.close()]);
  await stage.close();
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

  const waits = async (of: 'arrivals' | 'states', since: Map<string, number>): Promise<number[]> => {
    let found: number[] = [];
    await until(120_000, async () => {
      const times = await stage.times(of);
      found = [...since].map(([id, at]) => (times.get(id) ?? Infinity) - at);
      return !found.includes(Infinity);
    });
    return found;
  };
  return { toProvider: await waits('arrivals', accepted), toSubscriber: await waits('states', notified) };
}

function show(when: string, { toProvider, toSubscriber }: Waits, atMost: number): void {
  for (const [leg, waits] of Object.entries({ '201 to the provider': toProvider, 'Webhook to event': toSubscriber })) {
    const value = quantile(waits, 0.95);
    report(`${leg} ${when}, p95`, `${value} ms (median ${median(waits)}, longest ${Math.max(...waits)})`, {
      value,
      atMost,
    });
  }
}
