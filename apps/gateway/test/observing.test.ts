import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { API, ownHarness, PROVIDERS, useHarness } from './support/harness.js';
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
