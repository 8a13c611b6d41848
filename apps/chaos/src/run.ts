import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { OrderView, TaskView } from '#model';
import { ORDERING_API } from '#orders';
import { DIALECTS, type Dialect } from '#providers';
import { freePort, GATEWAY, until, type Process, type Rig } from '#rig';
import { startSandbox, type Sandbox } from '#sandbox';
import { Crm, KEY } from './crm.js';
import { judge, type Evidence, type Verdict } from './judge.js';
import { draw, FAULTS, storyOf, TIMING } from './plan.js';

export interface Options {
  orders: number;
  seed: number;
  queue: 'redis' | 'postgres';
  blindRetry?: boolean;
  ignoreFilter?: boolean;
}

export interface Result {
  verdict: Verdict;
  evidence: Evidence;
  blows: Map<string, number>;
  crm: Crm;
}

const ORDER_EVERY_MS = 50;
const BLOW_EVERY_MS = 5000;
const REST_DEADLINE_MS = 240_000;

/** `report` runs while the gateway is still up, so that it can ask for timelines. */
export async function runChaos(rig: Rig, options: Options, report: (result: Result) => Promise<void>): Promise<void> {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const sandbox = await startSandbox({ gatewayUrl: url, stepMs: 400, seed: options.seed });
  try {
    const redis = options.queue === 'redis' ? await rig.startRedis() : undefined;
    const timing = Object.keys(sandbox.providers).flatMap((id) =>
      Object.entries(TIMING).map(
        ([name, value]) => [`${id.toUpperCase().replaceAll('-', '_')}_${name}`, value] as const,
      ),
    );
    const env = {
      ...sandbox.env,
      ...Object.fromEntries(timing),
      DATABASE_URL: (await rig.startPostgres()).url,
      REDIS_URL: redis?.url,
      PUBLIC_URL: url,
      API_KEYS: `chaos:operator:${KEY}`,
      LEASE_MS: '3000',
      SWEEP_MS: '500',
      LOG_LEVEL: 'error',
    };
    const preload = options.blindRetry ? ['--import', join(import.meta.dirname, 'blind-retry.js')] : [];
    const worker = async (): Promise<Process> =>
      rig.serve([...preload, GATEWAY, 'serve'], { ...env, ROLE: 'worker', PORT: String(await freePort()) });
    const [api, first, second] = await Promise.all([
      rig.serve([GATEWAY, 'serve'], { ...env, ROLE: 'api', PORT: String(port) }),
      worker(),
      worker(),
    ]);

    const restart = (target: Process) => async (): Promise<void> => {
      await target.kill();
      target.start();
    };
    const blows: [string, () => Promise<void>][] = [
      ['workers killed', restart(first)],
      ['workers killed', restart(second)],
      ['api killed', restart(api)],
      ['Postgres crashes', () => rig.crashPostgres()],
    ];
    if (redis) blows.push(['Redis wipes', restart(redis.redis)]);
    // A process that starts while Postgres is away gives up, and its supervisor starts it again.
    const supervisor = setInterval(
      () => [api, first, second].forEach((each) => each.child?.exitCode === 1 && each.start()),
      500,
    );

    const crm = new Crm(url);
    const setFaults = (faults: typeof FAULTS): void =>
      Object.values(sandbox.providers).forEach((simulator) =>
        simulator.setFaults({ ...faults, ignoreFilter: options.ignoreFilter }),
      );
    setFaults(FAULTS);
    const struck = new Map<string, number>();
    const progress = { placed: 0, struck: 0 };
    const simulated = DIALECTS.filter(({ name }) => name in sandbox.providers);
    const accepted = Promise.all(
      Array.from({ length: options.orders }, (_, index) =>
        place(crm, simulated, options, index, blows.length).finally(() => progress.placed++),
      ),
    );
    accepted.catch(() => undefined);
    while (progress.placed < options.orders || progress.struck < blows.length) {
      const round = Math.floor(progress.struck / blows.length);
      const shuffled = blows
        .map((blow, index) => ({ blow, at: draw(options.seed, `blow ${round} ${index}`) }))
        .sort((a, b) => a.at - b.at);
      const [name, strike] = shuffled[progress.struck++ % blows.length]?.blow ?? [];
      await sleep(BLOW_EVERY_MS);
      await strike?.();
      struck.set(name ?? '', (struck.get(name ?? '') ?? 0) + 1);
    }
    setFaults({});
    await report({ ...(await atRest(crm, sandbox, await accepted, options)), blows: struck, crm }).finally(() =>
      clearInterval(supervisor),
    );
  } finally {
    await sandbox.close();
  }
}

async function place(
  crm: Crm,
  dialects: Dialect[],
  { seed, orders }: Options,
  index: number,
  blows: number,
): Promise<string> {
  // A short run is spread out, so that every kind of blow lands among its orders.
  await sleep(index * Math.max(ORDER_EVERY_MS, (blows * BLOW_EVERY_MS) / orders));
  const dialect = dialects[index % dialects.length];
  const { tag, cancelAfterMs } = storyOf(seed, index);
  const order = {
    ...dialect?.examples.order[0]?.body,
    provider: dialect?.name,
    externalId: `CHAOS-${index}`,
    description: tag && `[sandbox:${tag}]`,
  };
  const id = (await crm.post('productOrder', `order ${index}`, order)) ?? `order ${index}`;
  if (cancelAfterMs !== undefined)
    await sleep(cancelAfterMs).then(() => crm.post('cancelProductOrder', `cancel ${index}`, { productOrder: { id } }));
  return id;
}

/** Waits until nothing is left that time could mend, or until the deadline. */
async function atRest(
  crm: Crm,
  sandbox: Sandbox,
  accepted: string[],
  options: Options,
): Promise<Pick<Result, 'verdict' | 'evidence'>> {
  const simulators = Object.values(sandbox.providers);
  const look = async (): Promise<Pick<Result, 'verdict' | 'evidence'>> => {
    const evidence: Evidence = {
      accepted,
      orders: await crm.all<OrderView>(`${ORDERING_API}/productOrder?fields=state,provider,providerOrder`),
      tasks: await crm.all<TaskView>(`${ORDERING_API}/cancelProductOrder`),
      attention: await crm.all('/gateway/v1/attention'),
      ledger: simulators.flatMap((simulator) => simulator.ledger()),
    };
    return { evidence, verdict: judge(evidence) };
  };
  await until(
    REST_DEADLINE_MS,
    async () => {
      if (!simulators.every((simulator) => simulator.idle())) return false;
      if ((await crm.get<unknown[]>('/gateway/v1/notifications?status=received&limit=1')).length > 0) return false;
      const { verdict, evidence } = await look();
      if (options.blindRetry) return verdict.duplicated.length > 0;
      return (
        verdict.stuck.length === 0 &&
        (options.ignoreFilter === true || (await neededDespiteLookup(crm, { verdict, evidence })).length === 0)
      );
    },
    1000,
  );
  return look();
}

/** The orders that wait for a person although their provider can be asked. */
export async function neededDespiteLookup(
  crm: Crm,
  { verdict, evidence }: Pick<Result, 'verdict' | 'evidence'>,
): Promise<string[]> {
  const providers = await crm.get<{ id: string; capabilities: { lookup: boolean } }[]>('/gateway/v1/providers');
  const askable = new Set(providers.filter(({ capabilities }) => capabilities.lookup).map(({ id }) => id));
  const waiting = new Set(verdict.needsPerson);
  return evidence.orders.filter(({ id, provider }) => waiting.has(id) && askable.has(provider)).map(({ id }) => id);
}
