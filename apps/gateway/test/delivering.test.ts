import { createServer, type RequestListener } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { freePort } from '#rig';
import { API, ownHarness, type Harness } from './support/harness.js';
import { listen } from './support/listener.js';

const QUIET = { stepMs: 3_600_000 };

async function subscribe(gateway: Harness, callback: string) {
  const { body } = await gateway.call('POST', `${API}/hub`, { callback, query: 'eventType=ProductOrderCreateEvent' });
  const delivered = (count: number) =>
    expect
      .poll(() => gateway.get(`/gateway/v1/hub/${body.id}/deliveries`))
      .toMatchObject(Array(count).fill({ status: 'delivered', attempts: 1 }));
  return { delivered };
}

async function serve(answer: RequestListener) {
  const port = await freePort();
  const server = createServer(answer);
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${port}`;
}

it('sends one provider’s event ahead of another’s backlog', async () => {
  const gateway = await ownHarness({ ...QUIET, env: { ROLE: 'api' } });
  const listener = await listen();
  await subscribe(gateway, listener.url);
  await Promise.all(Array.from({ length: 50 }, () => gateway.place(gateway.example('fit'))));
  const last = await gateway.place(gateway.example('united-way'));
  await gateway.addWorker();

  await expect.poll(() => listener.taken).toHaveLength(51);
  expect(listener.taken.findIndex(({ correlationId }) => correlationId === last.id)).toBeLessThan(16);
});

it('keeps connections, and counts no failure when the subscriber has closed one', async () => {
  const gateway = await ownHarness({ ...QUIET, env: { ROLE: 'api' } });
  const used = new WeakSet();
  let resets = 0;
  const host = await serve(({ socket }, response) => {
    if (!used.has(socket)) return void (used.add(socket), response.end('ok'));
    resets++;
    socket.resetAndDestroy();
  });
  const { delivered } = await subscribe(gateway, `http://${host}/`);
  await Promise.all(Array.from({ length: 40 }, () => gateway.place(gateway.example('fit'))));
  await gateway.addWorker();

  await delivered(40);
  expect(resets).toBeGreaterThan(0);
});

it('sends the URL’s path and query as they are, and its name and password as Basic authentication', async () => {
  const gateway = await ownHarness(QUIET);
  const listener = await listen();
  await subscribe(gateway, `http://crm%40isp:100%sure@localhost:${listener.port}/a%20b?token=x%2Fy#here`);
  await gateway.place(gateway.example('fit'));

  const authorization = `Basic ${btoa('crm@isp:100%sure')}`;
  await expect.poll(() => listener.tries).toMatchObject([{ path: '/a%20b?token=x%2Fy', headers: { authorization } }]);
  expect(listener.tries[0].headers['content-length']).toBe(String(Buffer.byteLength(listener.tries[0].body)));
});
