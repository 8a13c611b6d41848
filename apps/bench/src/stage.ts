import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JsonObject } from '#model';
import { ORDERING_API, type Statistics } from '#orders';
import { StartError, type Env, type Settings } from '#platform';
import { freePort, GATEWAY, until, type Process } from '#rig';
import { sql, type Bench } from './bench.js';
import { cpuTime, since, type Usage } from './cpu.js';
import { load, type Extent } from './load.js';
import { ORDER } from './orders.js';
import { profileFlags, saveStatements } from './profile.js';
import type { Rate } from './report.js';

export const ORDERS = `${ORDERING_API}/productOrder`;
/** A provider takes days over an order, so within a measure it takes the order and does no more. */
export const SLOW_STEP_MS = 3_600_000;

export const KEY = 'bench';
/** A second account on the dialect of the benchmark's order. */
export const OTHER_PROVIDER = 'other';

const PREFIX = `${ORDER.provider.toUpperCase().replaceAll('-', '_')}_`;
const PATIENCE_MS = 900_000;
const SWEEPS_WATCHED_MS = 2500;

const SCRATCH = 'scratch_';

export interface Server {
  url: string;
  process: Process;
}

type Role = Settings['role'];

/** A database and a provider of its own, for the gateways of one measure. */
export class Stage {
  private readonly servers: [part: string, server: Server][] = [];
  private providerEnv: Env = {};
  private providerUrl = '';

  private constructor(
    private readonly bench: Bench,
    private readonly database: string,
    private readonly port: number,
  ) {}

  /** A database that is given a name is kept for later stages. */
  static async open(bench: Bench, stepMs: number, name = `${SCRATCH}${randomUUID().slice(0, 8)}`): Promise<Stage> {
    const { url } = bench.postgres;
    if ((await sql(url, 'SELECT FROM pg_database WHERE datname = $1', [name])).length === 0)
      await sql(url, `CREATE DATABASE ${name}`);
    const stage = new Stage(bench, name, await freePort());
    const env = { GATEWAY_URL: stage.url, STEP_MS: String(stepMs) };
    stage.providerUrl = (await stage.serve('provider', [server('provider')], env)).url;
    stage.providerEnv = (await (await fetch(`${stage.providerUrl}/env`)).json()) as Env;
    return stage;
  }

  /** The simulator only gives out tokens. Orders go to a provider that answers at once and sends nothing by itself. */
  static async withPeers(bench: Bench): Promise<Stage> {
    const stage = await Stage.open(bench, SLOW_STEP_MS);
    stage.providerUrl = (await stage.serve('peers', [server('peers')], {})).url;
    const env: Record<string, string | undefined> = {
      ...stage.providerEnv,
      [`${PREFIX}BASE_URL`]: stage.providerUrl,
      HUB_ALLOWED_CIDRS: '127.0.0.0/8',
    };
    for (const [name, value] of Object.entries(env))
      env[name.replace(PREFIX, `${OTHER_PROVIDER.toUpperCase()}_`)] = value;
    stage.providerEnv = { ...env, PROVIDERS: `${env.PROVIDERS ?? ''},${OTHER_PROVIDER}:${ORDER.provider}` };
    return stage;
  }

  get databaseUrl(): string {
    return new URL(this.database, this.bench.postgres.url).href;
  }

  /** Of the gateway that takes requests. */
  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  get webhookSecret(): string {
    return this.providerEnv[`${PREFIX}WEBHOOK_SECRET`] ?? '';
  }

  gateway(role: Role, env: Env = {}): Promise<Server> {
    const settings = { ...this.providerEnv, ROLE: role, API_KEYS: `bench:operator:${KEY}`, PUBLIC_URL: this.url };
    const port = role === 'worker' ? undefined : this.port;
    return this.serve(role === 'all' ? 'gateway' : role, [GATEWAY, 'serve'], { ...settings, ...env }, port);
  }

  insertBaseline(): Promise<Server> {
    return this.serve('baseline', [server('baseline')], {});
  }

  /** In the gateway's place. */
  livesBaseline(name: 'floor' | 'textbook'): Promise<Server> {
    const env = { BUILD: name, PROVIDER_URL: `${this.providerUrl}/productOrder` };
    return this.serve('baseline', [server('lives')], env, this.port);
  }

  /** Has the peers' subscriber sent every event. */
  async subscribe(): Promise<void> {
    await this.call(`${ORDERING_API}/hub`, { callback: `${this.providerUrl}/events` });
  }

  /** By the order's id: when the peers' provider got it, or their subscriber the last change of its state. */
  async times(of: 'arrivals' | 'states'): Promise<Map<string, number>> {
    return new Map((await (await fetch(`${this.providerUrl}/${of}`)).json()) as [string, number][]);
  }

  async call(path: string, body?: JsonObject | Buffer, url = this.url): Promise<string> {
    const isFile = Buffer.isBuffer(body);
    const reply = await fetch(url + path, {
      method: body ? 'POST' : 'GET',
      headers: {
        authorization: `Bearer ${KEY}`,
        'content-type': isFile ? 'application/octet-stream' : 'application/json',
      },
      body: isFile ? body : body && JSON.stringify(body),
    });
    if (!reply.ok) throw new StartError(`${path}: ${await reply.text()}`);
    return reply.text();
  }

  /** Returns the order's id. */
  async order(body: JsonObject = ORDER): Promise<string> {
    return (JSON.parse(await this.call(ORDERS, { ...body, externalId: randomUUID() })) as { id: string }).id;
  }

  async orders(): Promise<{ completed: number; others: number }> {
    const { byState } = JSON.parse(await this.call('/gateway/v1/statistics')) as Statistics;
    const counts = { completed: 0, others: 0 };
    for (const { state, orders } of byState) counts[state === 'completed' ? state : 'others'] += orders;
    return counts;
  }

  /** Places orders and waits until all are completed. */
  async complete(amount: number): Promise<void> {
    await this.load(this.url + ORDERS, { amount });
    if (!(await until(PATIENCE_MS, async () => (await this.orders()).others === 0)))
      throw new StartError('The orders did not complete.');
  }

  /** The sum of a metric's series. */
  async metric(name: string, url = this.url): Promise<number> {
    const series = (await this.call('/metrics', undefined, url)).split('\n').filter((line) => line.startsWith(name));
    return series.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
  }

  /** The mean of a worker's own timings of its sweeps, over a few seconds. */
  async sweepMs(url = this.url): Promise<number> {
    const read = async (): Promise<number[]> => {
      await sleep(SWEEPS_WATCHED_MS);
      const series = (part: string): string =>
        `order_gateway_sweep_seconds_${part}{queue="provider-${ORDER.provider}"}`;
      return Promise.all(['sum', 'count'].map((part) => this.metric(series(part), url)));
    };
    const [[sumBefore = 0, countBefore = 0], [sum = 0, count = 0]] = [await read(), await read()];
    return ((sum - sumBefore) * 1000) / (count - countBefore);
  }

  async load(url: string, extent: Extent, secret = KEY): Promise<Rate> {
    const before = this.cpuTime();
    return { ...(await load(url, secret, ORDER, extent)), usage: since(before, this.cpuTime()) };
  }

  cpuTime(): Usage {
    const { postgres, redis } = this.bench;
    return cpuTime({
      ...Object.fromEntries(this.servers.map(([part, { process }]) => [part, process.child?.pid])),
      Postgres: postgres.pid,
      Redis: redis?.redis.child?.pid,
      load: process.pid,
    });
  }

  async close(): Promise<void> {
    if (this.bench.profile) await saveStatements(this.databaseUrl, this.bench.profile, `sql-${this.port}`);
    for (const [part, { process }] of this.servers.toReversed()) {
      // Node writes its profile only on an orderly exit.
      const orderly = this.bench.profile && !['provider', 'peers', 'baseline'].includes(part);
      await process.kill(orderly ? 'SIGTERM' : 'SIGKILL');
    }
    if (this.database.startsWith(SCRATCH))
      await sql(this.bench.postgres.url, `DROP DATABASE ${this.database} WITH (FORCE)`);
  }

  private async serve(part: string, args: string[], env: Env, givenPort?: number): Promise<Server> {
    const { rig, redis, profile } = this.bench;
    const port = givenPort ?? (await freePort());
    const flags = profile ? profileFlags(profile, `${part}-${port}`) : [];
    const shared = { DATABASE_URL: this.databaseUrl, REDIS_URL: redis?.url, PORT: String(port) };
    const started = {
      url: `http://127.0.0.1:${port}`,
      process: await rig.serve([...flags, ...args], { ...shared, ...env }),
    };
    const again = this.servers.some(([name]) => name === part);
    this.servers.push([again ? `second ${part}` : part, started]);
    return started;
  }
}

function server(name: string): string {
  return join(import.meta.dirname, 'servers', `${name}.js`);
}
