import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { providers, ROOT } from './support/command.js';
import { API, ownHarness, PROVIDERS, useHarness } from './support/harness.js';
import { temporaryFolder } from './support/programs.js';
import { TcpProxy } from './support/tcp-proxy.js';
import { freePort } from '#rig';

const gateway = useHarness({ env: { LOG_LEVEL: 'debug' } });

it('logs ids, and keeps secrets and personal data out of the log and secrets out of the timeline', async () => {
  const orders = await Promise.all(
    PROVIDERS.map(async (provider) => gateway.until(await gateway.place(gateway.example(provider)), 'completed')),
  );
  await gateway.call('GET', `${API}/productOrder?q=Mustermann`, undefined, {
    headers: { 'X-Request-Id': 'from-the-crm' },
  });

  await expect
    .poll(() => gateway.logs)
    .toContainEqual(expect.objectContaining({ requestId: 'from-the-crm', caller: 'operator', status: 200 }));
  expect(gateway.logs).toContainEqual(
    expect.objectContaining({ method: 'POST', status: 201, resourceId: orders[0].id }),
  );
  expect(gateway.logs).toContainEqual(
    expect.objectContaining({
      orderId: orders[0].id,
      provider: 'opl',
      providerOrderId: orders[0].providerOrder.id,
      state: 'completed',
    }),
  );

  const secrets = Object.entries(gateway.env).flatMap(([name, value]) =>
    /SECRET|PASSWORD/.test(name) ? [value!] : [],
  );
  const timelines = JSON.stringify(await Promise.all(orders.map(({ id }) => gateway.timeline(id))));
  for (const secret of [...secrets, 'operator-key', 'Bearer', 'Basic'])
    expect(JSON.stringify(gateway.logs) + timelines).not.toContain(secret);
  expect(JSON.stringify(gateway.logs)).not.toMatch(/Mustermann|Przykładowa|example\.org|\+48|Gartenstra/);
});

it('has metrics for attempts, latency, the queue, webhooks and attention', async () => {
  await gateway.until(await gateway.place(gateway.example('fit')), 'completed');
  await gateway.call('POST', '/gateway/v1/providers/opl/pause');
  await gateway.place(gateway.example('opl'));
  await gateway.notify('fit', 'not json');
  await expect.poll(() => gateway.attention()).toHaveLength(1);

  const metrics = await gateway.get('/metrics');
  for (const line of [
    /attempts_total\{provider="fit",purpose="order",outcome="accepted"\} [1-9]/,
    /attempt_seconds_count\{provider="fit",purpose="order"\} [1-9]/,
    /queue_depth\{provider="opl"\} 1\n/,
    /queue_oldest_seconds\{provider="opl"\} \d/,
    /provider_paused\{provider="opl"\} 1\n/,
    /webhook_lag_seconds_count\{provider="fit"\} [1-9]/,
    /attention_open\{kind="notificationUnreadable"\} 1\n/,
  ]) {
    expect(metrics).toMatch(line);
  }
});

it('carries the CRM’s trace across the queue to the provider’s door', async () => {
  const spans: any[] = [];
  const collector = createServer(async (request, response) => {
    const { resourceSpans }: any = await json(request);
    spans.push(...resourceSpans.flatMap(({ scopeSpans }) => scopeSpans.flatMap((scope) => scope.spans)));
    response.end('{}');
  });
  const port = await freePort();
  collector.listen(port, '127.0.0.1');
  onTestFinished(() => void collector.close());
  const traced = await ownHarness({ env: { ROLE: 'api', OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${port}` } });
  await traced.addWorker();

  const traceId = 'ab'.repeat(16);
  await traced.call('POST', `${API}/productOrder`, traced.example('opl'), {
    headers: { traceparent: `00-${traceId}-${'cd'.repeat(8)}-01` },
  });
  await expect
    .poll(() => spans.filter((span) => span.traceId === traceId).map(({ name }) => name))
    .toEqual(expect.arrayContaining([`POST ${API}/productOrder`, 'command send', 'request opl']));
});

it('gives no gauge a value while Postgres is away, and counts and explains each notification that it refuses', async () => {
  const relay = new TcpProxy();
  const own = await ownHarness({ env: async (env) => ({ DATABASE_URL: await relay.before(env.DATABASE_URL!) }) });
  relay.cut();
  const { status, headers } = await own.notify('opl', {});
  await own.call('POST', '/webhooks/opl/a/wrong/path', {});
  const metrics = await own.get('/metrics');
  relay.mend();

  expect(metrics).not.toMatch(/^order_gateway_(webhook_oldest|attention_open|queue_|breaker_open|provider_paused)/m);
  expect(metrics).toMatch('route="/webhooks/:provider",status="503"');
  expect(metrics).toMatch('route="/webhooks/*",status="404"');
  expect([status, own.logs.find(({ requestId }) => requestId === headers.get('x-request-id'))]).toMatchObject([
    503,
    { level: 'warn', problem: expect.stringMatching(/ECONNRESET|terminated|EPIPE/) },
  ]);
});

it.skipIf(!existsSync('/dev/full'))(
  'works on and stops cleanly when its log’s disk is full, and counts the lost lines',
  async () => {
    const [{ env }, PORT] = [await providers(), await freePort()];
    const full = openSync('/dev/full', 'w');
    const main = join(ROOT, 'dist/apps/gateway/src/main.js');
    const child = spawn(process.execPath, [main, 'serve'], {
      cwd: temporaryFolder(),
      env: { ...env, PORT: String(PORT) },
      stdio: ['ignore', full, full],
    });
    closeSync(full);
    onTestFinished(() => void child.kill('SIGKILL'));

    const read = async (path: string) =>
      (await fetch(`http://127.0.0.1:${PORT}${path}`, { headers: { Authorization: 'Bearer secret' } })).text();
    const lost = async () => (
      await read('/gateway/v1/me'),
      Number(/^order_gateway_log_lines_lost_total (.*)/m.exec(await read('/metrics'))?.[1])
    );
    await expect.poll(lost).toBeGreaterThan(20);
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([0, null]);
  },
);
