import { mkdtempSync, rmSync, writeFileSync, existsSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startSandbox, type Faults, type SandboxOptions } from '#sandbox';
import { describe, expect, it, onTestFinished } from 'vitest';
import { acquisition, connect, contract, item, order } from './united-way-client.js';

const LIFE = ['acknowledged.accepted', 'inProgress', 'completed'];

async function open(faults: Faults = {}, options: Partial<SandboxOptions> = {}) {
  const client = await connect(options);
  onTestFinished(() => client.close());
  client.simulator.setFaults(faults);
  return client;
}

function stateFile() {
  const folder = mkdtempSync(join(tmpdir(), 'sandbox-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'state.jsonl');
}

const outcome = (reply: Promise<{ status: number }>) =>
  reply.then(
    ({ status }) => status,
    () => 'no reply',
  );

describe('a fault on a write', () => {
  it.each([
    ['takeThenReset', 'no reply', 1],
    ['takeThen502', 502, 1],
    ['failBeforeTaking', 500, 0],
    ['resetBeforeTaking', 'no reply', 0],
    ['unavailable', 503, 0],
    ['throttle', 403, 0],
  ])('%s answers %s and stores %i, once when times is 1', async (fault, answer, stored) => {
    const client = await open({ [fault]: 1, times: 1 });
    expect(await outcome(client.post(acquisition()))).toBe(answer);
    expect(client.simulator.ledger()).toHaveLength(stored);
    expect(await outcome(client.post(acquisition()))).toBe(201);
  });

  it('takeThenHang delivers the order while the caller still waits', async () => {
    const client = await open({ takeThenHang: 1 });
    const patience = new AbortController();
    const reply = outcome(client.call('POST', '/productOrder', acquisition(), {}, patience.signal));
    await expect.poll(() => client.simulator.ledger()[0]?.state).toBe('completed');
    patience.abort();
    expect(await reply).toBe('no reply');
    expect(client.simulator.requests().at(-1)).toMatchObject({ method: 'POST', status: 0 });
  });

  it('earlyWebhook notifies before the reply', async () => {
    const client = await open({ earlyWebhook: 1 });
    const { body } = await client.post(acquisition());
    expect(client.eventsOf(body.id)[0].eventType).toBe('ProductOrderCreateEvent');
  });

  it('falls on the same requests for the same seed', async () => {
    const run = async (seed: number) => {
      const client = await open({ failBeforeTaking: 0.5 }, { seed });
      const statuses = [];
      for (let sent = 0; sent < 16; sent++) statuses.push((await client.post(acquisition())).status);
      return statuses;
    };
    const first = await run(7);
    expect(new Set(first)).toEqual(new Set([201, 500]));
    expect(await run(7)).toEqual(first);
    expect(await run(8)).not.toEqual(first);
  });

  it('must be one that exists', async () => {
    const client = await open();
    expect(() => client.simulator.setFaults({ throtle: 1 } as Faults)).toThrow(/throtle/);
  });
});

describe('a fault on a read', () => {
  it.each([
    ['unavailable', 5],
    ['throttle', 53],
  ])('%s says when to come back', async (fault, code) => {
    const { body, headers } = await (await open({ [fault]: 1 })).get('/productOrder');
    expect([body.code, headers.get('retry-after')]).toEqual([code, '1']);
  });

  it('expireTokens kills the token until a new one is fetched', async () => {
    const client = await open({ expireTokens: 1, times: 1 });
    expect(await client.get('/productOrder')).toMatchObject({ status: 401, body: { code: 42 } });
    expect((await client.get('/productOrder')).status).toBe(401);
    client.token = (await client.askToken()).body.access_token;
    expect((await client.get('/productOrder')).status).toBe(200);
  });

  it('tokenLifetimeMs shortens new tokens', async () => {
    const client = await open({ tokenLifetimeMs: 20 });
    client.token = (await client.askToken()).body.access_token;
    await expect.poll(async () => (await client.get('/productOrder')).body.code).toBe(42);
  });

  it('lookupLagMs hides a fresh order from lists only, and ignoreFilter shows every order', async () => {
    const client = await open({ lookupLagMs: 600_000 });
    const id = await client.play(acquisition());
    expect((await client.get('/productOrder')).body).toEqual([]);
    expect((await client.get(`/productOrder/${id}`)).status).toBe(200);
    client.simulator.setFaults({ ignoreFilter: true });
    expect((await client.get('/productOrder?externalIdentifier.id=other')).body).toMatchObject([{ id }]);
  });
});

describe('webhooks', () => {
  it('are retried, in order, until the listener is back', async () => {
    const client = await open();
    client.listener.up = false;
    const { body } = await client.post(acquisition());
    await expect.poll(() => client.listener.refused).toBeGreaterThan(1);
    expect(client.simulator.idle()).toBe(false);
    client.listener.up = true;
    await client.idle();
    expect(client.statesOf(body.id)).toEqual(LIFE);
  });

  it.each<[Faults, string[]]>([
    [{ dropWebhooks: 1 }, []],
    [{ doubleWebhooks: 1 }, LIFE.flatMap((state) => [state, state])],
    [{ delayWebhooks: 1, webhookDelayMs: 30 }, LIFE],
  ])('under %j arrive as %j', async (faults, states) => {
    const client = await open(faults);
    expect(client.statesOf(await client.play(acquisition()))).toEqual(states);
  });

  it('overtake one that is reordered', async () => {
    const client = await open({ reorderWebhooks: 1, times: 1 }, { stepMs: 600_000 });
    const { body } = await client.post(acquisition());
    client.simulator.advance(body.id);
    await expect.poll(() => client.eventsOf(body.id)).toMatchObject([{ eventType: 'ProductOrderStateChangeEvent' }]);
  });

  it('of a lost reply wait until the order is advanced', async () => {
    const client = await open();
    expect(await outcome(client.post(acquisition('lost-reply')))).toBe('no reply');
    await client.idle();
    const { id, reference } = client.simulator.ledger()[0]!;
    expect(client.eventsOf(id)).toEqual([]);
    client.simulator.advance(reference);
    await client.idle();
    expect(client.statesOf(id)).toEqual(LIFE);
  });
});

describe('a state file', () => {
  it('carries orders, products, the hub, tokens, steps and undelivered webhooks over a restart', async () => {
    const client = await open({}, { stateFile: stateFile() });
    const line = await client.finish(acquisition());
    const request = acquisition('slow');
    const slow = await client.play(request);
    client.listener.up = false;
    const unheard = (await client.post(acquisition())).body.id;
    await expect.poll(() => client.listener.refused).toBeGreaterThan(0);

    await client.restart();
    client.listener.up = true;
    client.simulator.advance(slow);
    await client.idle();
    expect([client.statesOf(slow), client.statesOf(unheard)]).toEqual([LIFE, LIFE]);
    expect((await client.post(request)).body.message).toMatch(/^PRO_0005_A/);
    const product = { id: line.productOrderItem[0].product.id, ...contract() };
    const termination = order('Termination', [item('1', 'delete', 'GOC40140084001', [], product)]);
    expect((await client.finish(termination)).state).toBe('completed');
  });

  it('is written while the sandbox runs', async () => {
    const file = stateFile();
    const id = await (await open({}, { stateFile: file })).play(acquisition());
    await expect.poll(() => existsSync(file) && readFileSync(file, 'utf8')).toContain(id);
  });

  it('that is damaged is named in the error', async () => {
    const file = stateFile();
    writeFileSync(file, '{"half');
    await expect(startSandbox({ gatewayUrl: 'http://127.0.0.1', stateFile: file })).rejects.toThrow(file);
  });
});
