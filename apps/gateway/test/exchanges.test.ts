import { expect, it } from 'vitest';
import { adjustmentsFile } from './support/adjustments.js';
import { ownHarness, useHarness, type Harness } from './support/harness.js';

const gateway = useHarness();

const entriesOf = async (from: Harness, { id }: { id: string }): Promise<any[]> =>
  (await from.get(`/gateway/v1/orders/${id}/exchanges`)).log.entries;
const lines = (entries: any[]) =>
  entries.map(({ request, response }) => `${request.method} ${request.url} ${response.status}`);

it('gives each request with its own reply and whole URL, and each notification, in the form of HAR 1.2', async () => {
  const order = await gateway.play('opl', 'failed-visit', { requiredAction: [{}] });
  await gateway.answer(order, 'book a new visit');
  await gateway.atRest(await gateway.until(order, 'completed'));
  const { log } = await gateway.get(`/gateway/v1/orders/${order.id}/exchanges`);
  expect(log).toMatchObject({ version: '1.2', creator: { name: 'order-gateway', version: expect.any(String) } });

  const orders = `${gateway.env.OPL_BASE_URL}/productOrder`;
  const notified = `POST ${gateway.url}/webhooks/opl 204`;
  expect(lines(log.entries).filter((line) => line !== notified)).toEqual([
    `POST ${orders} 202`,
    `PATCH ${orders}/${order.providerOrder.id} 412`,
    `PATCH ${orders}/${order.providerOrder.id} 200`,
  ]);
  expect(JSON.parse(log.entries[0].request.postData.text)).toEqual(gateway.copies(order)[0].body);
  const states = log.entries.map(({ request }: any) => JSON.parse(request.postData.text).event?.whProductOrder?.state);
  expect(states).toEqual(expect.arrayContaining(['inprogress', 'pending', 'completed']));
  // The attributes that the HAR 1.2 specification requires.
  const [text, number, list] = [String, Number, Array].map((type) => expect.any(type));
  const message = { httpVersion: text, cookies: list, headers: list, headersSize: number, bodySize: number };
  for (const entry of log.entries) {
    expect(entry).toMatchObject({
      startedDateTime: text,
      cache: {},
      request: { ...message, queryString: list },
      response: { ...message, statusText: text, redirectURL: text, content: { size: number, mimeType: text } },
    });
    expect(entry.time).toBe(entry.timings.send + entry.timings.wait + entry.timings.receive);
  }
  expect((await gateway.call('GET', '/gateway/v1/orders/none/exchanges')).status).toBe(404);
});

it('shows a lost reply as one with no status, and the look-up with its query', async () => {
  const order = await gateway.play('fit', 'lost-reply', { providerOrder: { submission: 'confirmed' } });
  const [sent, lookup] = await entriesOf(gateway, order);
  expect(sent).toMatchObject({ response: { status: 0 }, comment: expect.stringContaining('unknown') });
  expect(lookup.request.queryString).toEqual([{ name: 'externalId.id', value: order.id }]);
});

it('keeps the URL that a request went to, holds no secret, and outlives the bodies', async () => {
  const key = 'a-key-that-only-the-provider-gets';
  const UNITED_WAY_ADJUSTMENTS_FILE = adjustmentsFile('headers:\n  X-Api-Key: ${THE_KEY}');
  const own = await ownHarness({ env: { UNITED_WAY_ADJUSTMENTS_FILE, THE_KEY: key } });
  const order = await own.play('united-way', '', 'completed');
  await own.atRest(order);
  const { UNITED_WAY_BASE_URL, UNITED_WAY_WEBHOOK_SECRET, UNITED_WAY_CLIENT_SECRET } = own.env;
  await own.restart({ UNITED_WAY_BASE_URL: UNITED_WAY_BASE_URL!.replace('127.0.0.1', 'localhost') });
  const entries = await entriesOf(own, order);
  expect(new Set(lines(entries))).toEqual(
    new Set([`POST ${UNITED_WAY_BASE_URL}/productOrder 201`, `POST ${own.url}/webhooks/united-way 204`]),
  );
  for (const secret of [key, UNITED_WAY_WEBHOOK_SECRET, UNITED_WAY_CLIENT_SECRET, 'Bearer'])
    expect(JSON.stringify(entries)).not.toContain(secret);

  await own.sql('UPDATE timeline_entry SET detail = NULL');
  expect((await entriesOf(own, order)).find(({ request }) => request.url.endsWith('/productOrder'))).toMatchObject({
    request: { method: 'POST', comment: 'Its headers and body have been erased.' },
    response: { status: 201 },
  });
});
