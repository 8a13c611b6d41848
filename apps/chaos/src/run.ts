import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { OrderView, TaskView } from '#model';
import { ORDERING_API } from '#orders';
import { DIALECTS } from '../../gateway/src/adapters.js';
import { freePort, GATEWAY, until, type Process, type Rig } from '#rig';
import { startSandbox, type Sandbox } from '#sandbox';
import { Crm, KEY } from './crm.js';
import { audit, type Evidence, type AuditResult } from './audit.js';
import { backUpAndRestore, failOver, type Restored } from './restore.js';
import { placeAll, probe, type Placed } from './placing.js';
import { draw, FAULTS, TIMING } from './plan.js';

export interface Options {
  orders: number;
  ahead: number;
  seed: number;
  queue: 'redis' | 'postgres';
  blindRetry?: boolean;
  ignoreFilter?: boolean;
  skipRecover?: boolean;
}

export interface Result {
  findings: AuditResult;
  evidence: Evidence;
  blows: Map<string, number>;
  restored: Restored;
  /** How many orders and tasks the promoted replica lacked. */
  lostInFailover: number;
  /** How many orders the providers had when the faults stopped. */
  sentUnderFaults: number;
  /** From then until the gateway was at rest. Undefined if it was still busy at the deadline. */
  restMs?: number;
  crm: Crm;
}

const ORDER_EVERY_MS = 50;
const BLOW_EVERY_MS = 5000;
/** About how long the restore and the failover take. */
const RESTORE_MS = 30_000;
const REST_DEADLINE_MS = 240_000;
/** Longer than a lease and two settle times, so that its orders are taken over while it sleeps. */
const FREEZE_MS = 16_000;
const CLOCK_SKEW_MS = 6 * 60_000;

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
    const preload = ['wrong-clock.js', ...(options.blindRetry ? ['blind-retry.js'] : [])].flatMap((file) => [
      '--import',
      join(import.meta.dirname, file),
    ]);
    const worker = async (skewMs: number): Promise<Process> => {
      const own = { ROLE: 'worker', PORT: String(await freePort()), CLOCK_SKEW_MS: String(skewMs) };
      return rig.serve([...preload, GATEWAY, 'serve'], { ...env, ...own });
    };
    const [api, first, second] = await Promise.all([
      rig.serve([GATEWAY, 'serve'], { ...env, ROLE: 'api', PORT: String(port) }),
      worker(-CLOCK_SKEW_MS),
      worker(CLOCK_SKEW_MS),
    ]);

    const restart = (target: Process) => async (): Promise<void> => {
      await target.kill();
      target.start();
    };
    let thawed: Promise<unknown> = Promise.resolve();
    const freeze = (): Promise<void> => {
      const { child } = first;
      child?.kill('SIGSTOP');
      thawed = sleep(FREEZE_MS).then(() => child?.kill('SIGCONT'));
      return Promise.resolve();
    };
    const blows: [string, () => Promise<void>][] = [
      ['workers frozen', freeze],
      ['workers killed', () => thawed.then(restart(first))],
      ['workers killed', restart(second)],
      ['api killed', restart(api)],
      ['Postgres crashes', () => rig.crashPostgres()],
    ];
    if (redis) blows.push(['Redis wipes', restart(redis.redis)]);
    // A process whose start is cut short by a crash of Postgres gives up, and its supervisor starts it again.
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
    const progress = { placing: true, struck: 0 };
    const simulated = DIALECTS.filter(({ name }) => name in sandbox.providers);
    // A short run is spread out, so that the restore and every kind of blow land among its orders.
    const everyMs = Math.max(ORDER_EVERY_MS, (RESTORE_MS + blows.length * BLOW_EVERY_MS) / options.orders);
    const placing = placeAll(crm, simulated, { ...options, everyMs, ledger: () => ledgerOf(sandbox) });
    placing.finally(() => (progress.placing = false)).catch(() => undefined);
    // These come before the other blows, so that even a short run has orders on both sides of them.
    await until(60_000, () => Promise.resolve(crm.posted.length >= Math.min(options.orders / 10, 150)));
    const gateway = { api, workers: [first, second], env, skipRecover: options.skipRecover };
    const restored = await backUpAndRestore(rig, crm, gateway);
    const lostInFailover = mustDuplicate(options) ? 0 : await failOver(rig, crm, gateway);
    while (progress.placing || progress.struck < blows.length) {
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
    const calmSince = performance.now();
    const sentUnderFaults = ledgerOf(sandbox).length;
    await thawed;
    let placed = await placing;
    let rest = await atRest(crm, sandbox, placed, options);
    const restMs = rest.reachedAt && rest.reachedAt - calmSince;
    if (!mustDuplicate(options)) {
      placed = await probe(crm, simulated, placed);
      rest = await atRest(crm, sandbox, placed, options);
    }
    const result = { ...rest, blows: struck, restored, lostInFailover, sentUnderFaults, restMs, crm };
    await report(result).finally(() => clearInterval(supervisor));
  } finally {
    await sandbox.close();
  }
}

/** Whether a safeguard has been taken out, to show that the audit would notice. */
export function mustDuplicate({ blindRetry, skipRecover }: Options): boolean {
  return blindRetry === true || skipRecover === true;
}

const AUDITED = 'state,provider,providerOrder,orderDate,requestedStartDate,productOrderRelationship';

function ledgerOf({ providers }: Sandbox): Evidence['ledger'] {
  return Object.values(providers).flatMap((simulator) => simulator.ledger());
}

/** Waits until nothing is left that time could mend, or until the deadline. */
async function atRest(
  crm: Crm,
  sandbox: Sandbox,
  placed: Placed,
  options: Options,
): Promise<Pick<Result, 'findings' | 'evidence'> & { reachedAt?: number }> {
  const simulators = Object.values(sandbox.providers);
  const look = async (): Promise<Pick<Result, 'findings' | 'evidence'>> => {
    const evidence: Evidence = {
      ...placed,
      orders: await crm.all<OrderView>(`${ORDERING_API}/productOrder?fields=${AUDITED}`),
      tasks: await crm.all<TaskView>(`${ORDERING_API}/cancelProductOrder`),
      attention: await crm.all('/gateway/v1/attention'),
      ledger: ledgerOf(sandbox),
    };
    return { evidence, findings: audit(evidence) };
  };
  const reached = await until(
    REST_DEADLINE_MS,
    async () => {
      if (!simulators.every((simulator) => simulator.idle())) return false;
      if ((await crm.get<unknown[]>('/gateway/v1/notifications?status=received&limit=1')).length > 0) return false;
      const { findings, evidence } = await look();
      if (mustDuplicate(options)) return findings.duplicated.length > 0;
      // Until a healthy order has followed them, the last bad ones cannot be told from an outage.
      const excused = placed.probes.length === 0 ? placed.bad : [];
      return (
        findings.stuck.every((id) => excused.includes(id)) &&
        (options.ignoreFilter === true || (await neededDespiteLookup(crm, { findings, evidence })).length === 0)
      );
    },
    1000,
  );
  return { reachedAt: reached ? performance.now() : undefined, ...(await look()) };
}

/** The orders that wait for a person although their provider can be asked. */
export async function neededDespiteLookup(
  crm: Crm,
  { findings, evidence }: Pick<Result, 'findings' | 'evidence'>,
): Promise<string[]> {
  const providers = await crm.get<{ id: string; capabilities: { lookup: boolean } }[]>('/gateway/v1/providers');
  const askable = new Set(providers.filter(({ capabilities }) => capabilities.lookup).map(({ id }) => id));
  const waiting = new Set(findings.needsPerson);
  return evidence.orders.filter(({ id, provider }) => waiting.has(id) && askable.has(provider)).map(({ id }) => id);
}
