import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import pg from 'pg';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { Providers } from '#providers';
import { freePort } from '#rig';
import { startSandbox, type Sandbox } from '#sandbox';
import { readConfig } from '../../src/config.js';
import { SandboxModule } from '../../src/controllers/sandbox.controller.js';
import { startGateway, type Gateway } from '../../src/gateway.js';
import { eventually } from './eventually.js';
import { migratedDatabase } from './resources.js';

export { eventually };

export const API = '/tmf-api/productOrderingManagement/v4';
export const PROVIDERS = ['opl', 'united-way', 'fit'];

type Env = Record<string, string | undefined>;

interface Options {
  /** Settings over the harness's own. A function is given those, to build on. */
  env?: Env | ((env: Env) => Env | Promise<Env>);
  stepMs?: number;
}

interface Call {
  /** A role, which is also its key's name; `null` for no key. */
  as?: 'viewer' | 'crm' | 'operator' | null;
  headers?: Record<string, string>;
}

/**
 * For a test that waits for housekeeping, which runs once in 10 or 60 sweeps. It is not the harness's default because
 * an idle gateway makes about twenty queries in each sweep.
 */
export const QUICK_SWEEPS = { SWEEP_MS: '50' };

/** An order's warnings, but for those that depend on today's date or on other tests' orders and lines. */
export function ownWarnings({ warning }: any): any[] {
  return warning.filter(
    ({ code, params }) =>
      !['pastDate', 'pastTimeSlot', 'lineAtAddress'].includes(code) && params?.variant !== 'sameAddress',
  );
}

/** The same setting for every provider. */
export function forAll(name: string, value: string | number): Env {
  return Object.fromEntries(PROVIDERS.map((id) => [`${id.toUpperCase().replace('-', '_')}_${name}`, String(value)]));
}

/** The real gateway, on a database of its own, with the three simulators. With `TEST_REDIS_URL`, its queue is on Redis. */
export class Harness {
  url!: string;
  env!: Env;
  sandbox!: Sandbox;
  /** Every line that any of its gateways has logged. */
  readonly logs: any[] = [];
  gateway!: Gateway;
  private readonly started: Gateway[] = [];
  /** The test's own connections to the gateway's database. */
  private pool?: pg.Pool;

  async start({ env, stepMs = 20 }: Options = {}) {
    const port = await freePort();
    this.url = `http://127.0.0.1:${port}`;
    this.sandbox = await startSandbox({ gatewayUrl: this.url, stepMs });
    const own: Env = {
      ...this.sandbox.env,
      ...forAll('SETTLE_MS', 300),
      PORT: String(port),
      PUBLIC_URL: this.url,
      DATABASE_URL: await migratedDatabase(),
      REDIS_URL: process.env.TEST_REDIS_URL,
      API_KEYS: 'viewer:viewer:viewer-key,crm:crm:crm-key,operator:operator:operator-key',
      HUB_ALLOWED_CIDRS: '127.0.0.0/8',
      CATALOG_FILE: join(import.meta.dirname, '../../../sandbox/catalog.yaml'),
      SWEEP_MS: '500',
    };
    this.env = { ...own, ...(typeof env === 'function' ? await env(own) : env) };
    this.gateway = await this.launch({});
    return this;
  }

  /** Stops the gateway cleanly, and closes the test's own connections to its database. */
  async stop() {
    await this.gateway.close();
    await this.disconnect();
  }

  /** Stops the gateway and starts it again, with these settings changed. */
  async restart(changes: Env = {}) {
    await this.stop();
    Object.assign(this.env, changes);
    this.gateway = await this.launch({});
  }

  /** A further gateway on the same database and queue. */
  async addWorker(changes: Env = {}) {
    return this.launch({ ROLE: 'worker', PORT: String(await freePort()), ...changes });
  }

  async close() {
    await Promise.all(this.started.map((gateway) => gateway.close()));
    await this.disconnect();
    await this.sandbox.close();
  }

  /** A string or a buffer is sent as it is, anything else as JSON. The caller is an operator unless said. */
  async call(method: string, path: string, body?: unknown, { as = 'operator', headers }: Call = {}) {
    const raw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const reply = await fetch(this.url + path, {
      method,
      headers: {
        ...(as && { Authorization: `Bearer ${as}-key` }),
        ...(body !== undefined && { 'Content-Type': 'application/json' }),
        ...headers,
      },
      body: (raw ? body : JSON.stringify(body)) as any,
      redirect: 'manual',
    });
    const text = await reply.text();
    const json = reply.headers.get('content-type')?.includes('json') && text;
    return { status: reply.status, headers: reply.headers, body: json ? JSON.parse(text) : text };
  }

  /** The body of a GET that must succeed. */
  async get(path: string): Promise<any> {
    return this.expecting(200, 'GET', path);
  }

  /** A provider's example of a new line, with an `externalId` of its own and the sandbox stories given. */
  example(provider: string, ...stories: string[]): any {
    const { dialect } = this.gateway.app.get(Providers).get(provider);
    const body: any = structuredClone(dialect.examples.order[0]!.body);
    const description = stories.length > 0 ? stories.map((tag) => `[sandbox:${tag}]`).join(' ') : body.description;
    return { provider, ...body, externalId: `CRM-${randomUUID()}`, description };
  }

  /** One of the examples that Swagger shows, with its words in capitals filled in. */
  documented(provider: string, summary: string, ids: Record<string, string> = {}): any {
    const examples = Object.values(this.gateway.app.get(Providers).get(provider).dialect.examples).flat();
    const { body } = examples.find((example) => example.summary === summary)!;
    const filled = JSON.parse(JSON.stringify(body).replace(/\b[A-Z]+_ID\b/g, (word) => ids[word]));
    return body.productOrder ? filled : { ...filled, provider, externalId: `CRM-${randomUUID()}` };
  }

  /** Posts a documented change task for an order. */
  answer({ id, provider }: { id: string; provider: string }, summary: string) {
    return this.expecting(
      201,
      'POST',
      `${API}/changeProductOrder`,
      this.documented(provider, summary, { ORDER_ID: id }),
    );
  }

  /** Places a provider's example with these stories, and waits until it matches. */
  async play(provider: string, stories: string, wanted: string | object) {
    return this.until(await this.place(this.example(provider, ...stories.split(' ').filter(Boolean))), wanted);
  }

  /** Makes the customer of a line leave, and returns the order that the provider opens. */
  async leave(provider: string, productId: string) {
    // A customer cannot leave before the provider has closed the line's order, which FIT does a step after completing it.
    await this.quiet(provider);
    const { providerOrderId } = await this.expecting(202, 'POST', `/sandbox/providers/${provider}/leave`, {
      productId,
    });
    const find = () => this.get(`${API}/productOrder?providerOrder.id=${providerOrderId}`);
    await eventually(async () => expect(await find()).toHaveLength(1));
    return (await find())[0];
  }

  place(order: unknown) {
    return this.expecting(201, 'POST', `${API}/productOrder`, order);
  }

  cancel(id: string, more: object = {}) {
    return this.expecting(201, 'POST', `${API}/cancelProductOrder`, { productOrder: { id }, ...more });
  }

  change(id: string, kind: string, more: object = {}) {
    return this.expecting(201, 'POST', `${API}/changeProductOrder`, { productOrder: { id }, kind, ...more });
  }

  order(id: string) {
    return this.get(`${API}/productOrder/${id}`);
  }

  /** Waits until an order or task matches, and returns it as it then was. A string is a state. */
  async until({ id, href }: { id: string; href?: string }, wanted: string | object): Promise<any> {
    let last: any;
    const read = async () => (last = await (href ? this.get(new URL(href).pathname) : this.order(id)));
    await eventually(async () =>
      expect(await read()).toMatchObject(typeof wanted === 'string' ? { state: wanted } : wanted),
    );
    return last;
  }

  timeline(id: string): Promise<any[]> {
    return this.get(`/gateway/v1/orders/${id}/timeline`);
  }

  attention(query = ''): Promise<any[]> {
    return this.get(`/gateway/v1/attention?${query}`);
  }

  /** The kinds of the open items, or of one order's. */
  async flags(order?: { id: string }): Promise<string[]> {
    return (await this.attention(order && `orderId=${order.id}`)).map(({ kind }) => kind);
  }

  resolve({ id }: { id: string }, body: object, headers?: Record<string, string>) {
    return this.call('POST', `/gateway/v1/orders/${id}/resolve`, body, { headers });
  }

  dismiss({ id }: { id: string }) {
    return this.expecting(200, 'POST', `/gateway/v1/attention/${id}/dismiss`, { note: 'Asked the provider' });
  }

  /** Posts a state change in the order's dialect, as its provider would. */
  async tell({ id, provider, providerOrder }: any, state: string, eventTime = new Date().toISOString()) {
    const [eventType, event] =
      provider === 'opl'
        ? ['ProductOrderStateChangeNotification', { whProductOrder: { id: providerOrder.id, externalId: id, state } }]
        : ['ProductOrderStateChangeEvent', { productOrder: { id: providerOrder.id, state } }];
    expect((await this.notify(provider, { eventId: randomUUID(), eventTime, eventType, event })).status).toBe(204);
  }

  /** Waits until every notification has been read. */
  async digested() {
    await eventually(async () =>
      expect(await this.sql('SELECT FROM notification WHERE due_at IS NOT NULL')).toEqual([]),
    );
  }

  /**
   * Waits until a simulator has nothing more to say for now, and the gateway has read all that it said. An order can
   * show the state that a test waits for while further notifications about it are still on their way.
   */
  async quiet(provider: string) {
    await eventually(() => expect(this.simulator(provider).idle()).toBe(true));
    await this.digested();
  }

  /** Waits until nothing more will happen to a finished order: no notification is to come, and no command is left. */
  async atRest({ id, provider }: { id: string; provider: string }) {
    await this.quiet(provider);
    await eventually(async () => expect(await this.sql('SELECT FROM command WHERE order_id = $1', [id])).toEqual([]));
  }

  simulator(provider: string) {
    return this.sandbox.providers[provider]!;
  }

  /** The provider's own copies of an order. */
  copies({ id, provider }: { id: string; provider: string }): any[] {
    return this.simulator(provider)
      .ledger()
      .filter(({ reference }) => reference === id);
  }

  /** Posts a notification as the provider would. */
  notify(provider: string, body: unknown, headers: Record<string, string> = {}) {
    const secret = this.env[`${provider.toUpperCase().replace('-', '_')}_WEBHOOK_SECRET`]!.split(',')[0];
    return this.call('POST', `/webhooks/${provider}`, body, {
      headers: { Authorization: `Bearer ${secret}`, ...headers },
    });
  }

  async sql(text: string, values?: unknown[]): Promise<any[]> {
    // Some tests cut the connections to Postgres. The pool then reports an error, and opens new ones.
    this.pool ??= new pg.Pool({ connectionString: this.env.DATABASE_URL }).on('error', () => undefined);
    return (await this.pool.query(text, values)).rows;
  }

  private async disconnect() {
    const { pool } = this;
    this.pool = undefined;
    await pool?.end();
  }

  private async expecting(status: number, method: string, path: string, body?: unknown): Promise<any> {
    const reply = await this.call(method, path, body);
    if (reply.status !== status)
      throw new Error(`${method} ${path} gave ${reply.status}: ${JSON.stringify(reply.body)}`);
    return reply.body;
  }

  private async launch(changes: Env) {
    const write = (line: string) => {
      const entry = JSON.parse(line);
      this.logs.push(entry);
      if (entry.level === 'error') console.error(line);
    };
    const config = readConfig({ ...this.env, ...changes });
    const modules = config.settings.role === 'worker' ? [] : [SandboxModule.for(this.sandbox)];
    const gateway = await startGateway(config, { modules, logTo: { write } });
    this.started.push(gateway);
    return gateway;
  }
}

/** One harness for the tests of a file or a `describe`. */
export function useHarness(options?: Options): Harness {
  const harness = new Harness();
  beforeAll(async () => void (await harness.start(options)));
  afterAll(() => harness.close());
  return harness;
}

/** A harness for one test alone. */
export async function ownHarness(options?: Options): Promise<Harness> {
  const harness = await new Harness().start(options);
  onTestFinished(() => harness.close());
  return harness;
}
