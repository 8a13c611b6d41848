import { describe, expect, it } from 'vitest';
import { newId } from '#platform';
import { recover } from '../src/commands/recover.js';
import { finish, finishInProcess } from './support/command.js';
import { API, forAll, ownHarness, PROVIDERS, type Harness } from './support/harness.js';
import { newDatabase } from './support/resources.js';

const API_ONLY = { ROLE: 'api' };
const WORKING = { ROLE: 'all' };

/** With an order at each provider, so that FIT's filter can be tested, and with no poll unless `recover` asks for one. */
async function started() {
  const gateway = await ownHarness({ env: forAll('POLL_MS', 3_600_000) });
  await Promise.all(PROVIDERS.map(async (provider) => gateway.atRest(await gateway.play(provider, '', 'completed'))));
  return gateway;
}

/** Copies the database, and starts the workers. The function that it returns goes back to the copy. */
async function backUp(gateway: Harness) {
  await gateway.stop();
  const DATABASE_URL = await newDatabase(gateway.env.DATABASE_URL);
  await gateway.restart(WORKING);
  return async () => {
    await expect.poll(() => PROVIDERS.every((provider) => gateway.simulator(provider).idle())).toBe(true);
    await gateway.stop();
    const recovered = await finishInProcess(recover, { DATABASE_URL });
    expect(recovered.code, recovered.output).toBe(0);
    await gateway.restart({ ...API_ONLY, DATABASE_URL });
    return recovered.output;
  };
}

const again = (gateway: Harness, resource: string, body: object, id: string, headers = {}) =>
  gateway.call('POST', `${API}/${resource}`, body, { as: 'crm', headers: { 'Original-Id': id, ...headers } });

async function asked(gateway: Harness, order: { id: string }) {
  await expect.poll(() => gateway.flags(order)).toEqual(['unknownOutcome']);
  return (await gateway.attention(`orderId=${order.id}`))[0];
}

describe('after recover', () => {
  it('an order that left after the backup is not sent again, and cannot be cancelled behind its provider’s back', async () => {
    const gateway = await started();
    await gateway.restart(API_ONLY);
    const place = (story: string) =>
      Promise.all(PROVIDERS.map((provider) => gateway.place(gateway.example(provider, story))));
    const orders = await place('slow');
    const restore = await backUp(gateway);
    for (const order of orders) await gateway.until(order, 'inProgress');
    expect((await restore()).match(/1 order\(s\) and 0 task\(s\) may have left/g)).toHaveLength(3);

    for (const { id } of orders) {
      await gateway.cancel(id);
      expect(await gateway.order(id)).toMatchObject({
        state: expect.not.stringMatching('cancelled'),
        providerOrder: { submission: 'unknown' },
      });
    }
    await gateway.restart(WORKING);
    const [opl] = orders;
    expect((await asked(gateway, opl)).message).toMatch(/restored[^]*link, resend or abandon/);
    await gateway.resolve(opl, { resolution: 'link', providerOrderId: gateway.copies(opl)[0].id });
    for (const order of orders) {
      await gateway.until(order, { state: 'cancelled', providerOrder: { submission: 'confirmed' } });
      expect(gateway.copies(order)).toMatchObject([{ state: expect.stringMatching(/^cancelled/i) }]);
    }
    expect(await gateway.flags()).toEqual(['databaseRestored']);
  });

  it('an order that had not left is sent once that is proven, or withdrawn if it was cancelled', async () => {
    const gateway = await started();
    await gateway.restart(API_ONLY);
    const place = () => Promise.all(PROVIDERS.map((provider) => gateway.place(gateway.example(provider))));
    const [wanted, unwanted] = [await place(), await place()];
    const recoverSince = async () =>
      /since (\S+Z)/.exec((await finish('recover', { DATABASE_URL: gateway.env.DATABASE_URL })).output)![1];
    const since = await recoverSince();
    expect(Date.parse(wanted[0].orderDate) - Date.parse(since)).toBeGreaterThan(10 * 60_000);
    for (const { id } of unwanted) await gateway.cancel(id);
    await gateway.cancel((await gateway.place(gateway.example('opl'))).id);
    expect(await recoverSince()).toBe(since);
    await gateway.restart(WORKING);

    for (const order of [wanted[0], unwanted[0]]) {
      await asked(gateway, order);
      expect(gateway.copies(order)).toEqual([]);
      await gateway.resolve(order, { resolution: 'resend' });
    }
    for (const order of wanted) await gateway.until(order, 'completed');
    for (const order of unwanted)
      await gateway.until(order, { state: 'cancelled', providerOrder: { submission: 'withdrawn' } });
    expect([...wanted, ...unwanted].map((order) => gateway.copies(order).length)).toEqual([1, 1, 1, 0, 0, 0]);
  });

  it('a task that left after the backup is not sent again, and lost notifications are made up for by a poll', async () => {
    const gateway = await started();
    const play = () => Promise.all(PROVIDERS.map((provider) => gateway.play(provider, 'slow', 'inProgress')));
    const [cancelled, completed] = [await play(), await play()];
    await gateway.restart(API_ONLY);
    const tasks = await Promise.all(cancelled.map(({ id }) => gateway.cancel(id)));
    const { headers } = await gateway.call('GET', `${API}/productOrder/${completed[0].id}`);
    const restore = await backUp(gateway);
    for (const task of tasks) await gateway.until(task, 'done');
    for (const order of completed) {
      gateway.simulator(order.provider).advance(order.id);
      await gateway.until(order, 'completed');
    }
    const lastTag = (await gateway.call('GET', `${API}/productOrder/${completed[0].id}`)).headers.get('ETag')!;
    expect(await restore()).toMatch(/opl: 0 order\(s\) and 1 task\(s\) may have left; 2 order\(s\) were under way/);
    const tag = (await gateway.call('GET', `${API}/productOrder/${completed[0].id}`)).headers.get('ETag')!;
    expect([headers.get('ETag')!, lastTag].every((old) => Number(JSON.parse(old)) < Number(JSON.parse(tag)))).toBe(
      true,
    );

    await gateway.restart(WORKING);
    for (const task of tasks.slice(1)) await gateway.until(task, 'done');
    for (const order of completed.slice(1)) await gateway.until(order, 'completed');
    expect(await asked(gateway, cancelled[0])).toMatchObject({ taskId: tasks[0].id });
    expect(cancelled.map((order) => gateway.copies(order)[0].tasks.length)).toEqual([1, 1, 1]);
    expect((await gateway.flags()).sort()).toEqual(['databaseRestored', 'unknownOutcome']);
  });
});

describe('what was accepted after the backup', () => {
  it('comes back under its Original-Id, and leaves only if it had not', async () => {
    const gateway = await started();
    const restore = await backUp(gateway);
    const post = (story: string[]) =>
      Promise.all(
        PROVIDERS.map(async (provider) => {
          const body = gateway.example(provider, ...story);
          return { body, ...(await gateway.place(body)) };
        }),
      );
    const sent = await post(['slow']);
    for (const order of sent) await gateway.until(order, 'inProgress');
    const tasks = await Promise.all(sent.map(({ id }) => gateway.cancel(id)));
    for (const task of tasks) await gateway.until(task, 'done');
    await gateway.restart(API_ONLY);
    const unsent = await post([]);
    await restore();

    for (const { body, id } of [...sent, ...unsent]) {
      expect(await again(gateway, 'productOrder', body, id)).toMatchObject({
        status: 201,
        body: { id, providerOrder: { submission: 'unknown' } },
      });
      expect((await again(gateway, 'productOrder', body, id)).headers.get('Idempotent-Replayed')).toBe('true');
      expect(await gateway.place(body)).toMatchObject({ id });
    }
    const cancelAgain = async ({ id, productOrder }: any) =>
      expect(await again(gateway, 'cancelProductOrder', { productOrder: { id: productOrder.id } }, id)).toMatchObject({
        status: 201,
        body: { id },
      });
    await cancelAgain(tasks[0]);
    await cancelAgain(tasks[1]);
    await gateway.restart(WORKING);
    // This one comes when a look-up has already shown its order cancelled.
    await gateway.until(sent[2], 'cancelled');
    await cancelAgain(tasks[2]);
    await cancelAgain(tasks[2]);

    for (const task of tasks.slice(1)) await gateway.until(task, 'done');
    for (const order of unsent.slice(1)) await gateway.until(order, 'completed');
    for (const order of [sent[0], unsent[0]]) await asked(gateway, order);
    expect([...sent, ...unsent].map((order) => gateway.copies(order).map(({ tasks }) => tasks.length))).toEqual([
      [1],
      [1],
      [1],
      [],
      [0],
      [0],
    ]);
  });

  it('is named when its provider writes about it, until it is adopted or posted again', async () => {
    const gateway = await started();
    const restore = await backUp(gateway);
    const bodies = [...PROVIDERS, ...PROVIDERS].map((provider) => gateway.example(provider, 'slow'));
    const orders = await Promise.all(
      bodies.map(async (body) => gateway.until(await gateway.place(body), 'inProgress')),
    );
    await restore();
    await gateway.restart(WORKING);
    for (const { provider, id } of orders) gateway.simulator(provider).advance(id);
    const items = () => gateway.attention('kind=notificationUnmatched');
    for (const { id, providerOrder } of orders) {
      const message = expect.stringMatching(`a reference of ours, ${id}.*adopt it as ${providerOrder.id}`);
      await expect.poll(items).toContainEqual(expect.objectContaining({ message }));
    }

    for (const [index, { id, providerOrder }] of orders.entries()) {
      const { body } = await (index < 3
        ? again(gateway, 'productOrder', bodies[index], id)
        : gateway.call('POST', '/gateway/v1/orders/adopt', { ...bodies[index], providerOrderId: providerOrder.id }));
      await gateway.until(body, { state: 'completed', providerOrder: { id: providerOrder.id } });
    }
    await expect.poll(items).toEqual([]);
    expect(orders.map((order) => gateway.copies(order).length)).toEqual([1, 1, 1, 1, 1, 1]);
  });

  it('is never sent if it was adopted, or comes with its provider’s id', async () => {
    const gateway = await started();
    const restore = await backUp(gateway);
    const bodies = [...PROVIDERS, ...PROVIDERS].map((provider) => gateway.example(provider, 'slow'));
    const orders = await Promise.all(
      bodies.map(async (body) => gateway.until(await gateway.place(body), 'inProgress')),
    );
    await restore();
    // These ids are no reference that a provider has, as is so for an adopted order.
    const ids = orders.map(() => newId());
    for (const [index, { providerOrder }] of orders.entries()) {
      const [path, given] =
        index < 3
          ? ['/gateway/v1/orders/adopt', { providerOrderId: providerOrder.id }]
          : [`${API}/productOrder`, { providerOrder }];
      expect(
        await gateway.call('POST', path, { ...bodies[index], ...given }, { headers: { 'Original-Id': ids[index] } }),
      ).toMatchObject({
        status: 201,
        body: { id: ids[index], providerOrder: { id: providerOrder.id, submission: 'confirmed' } },
      });
    }
    const taken = { ...gateway.example('opl'), providerOrderId: orders[0].providerOrder.id };
    expect((await again(gateway, 'productOrder', taken, newId())).body.code).toBe('providerIdTaken');
  });

  it.each(PROVIDERS)('takes a repeated edit at %s, and no new one', async (provider) => {
    const gateway = await ownHarness({ env: API_ONLY });
    const [id, body] = [newId(), gateway.example(provider)];
    await again(gateway, 'productOrder', body, id);
    const date = '2031-04-09T10:00:00.000Z';
    const patch = provider === 'united-way' ? { description: 'Corrected' } : { requestedCompletionDate: date };
    const edit = (headers = {}) => gateway.call('PATCH', `${API}/productOrder/${id}`, patch, { headers });
    expect([(await edit()).status, (await edit({ 'Original-Id': newId() })).status]).toEqual([409, 409]);
    expect((await edit({ 'Original-Id': id })).body).toMatchObject({
      ...patch,
      providerOrder: { submission: 'unknown' },
    });
  });

  it('is refused under an id that is malformed, another’s or erased, and if it was posted anew meanwhile', async () => {
    const gateway = await ownHarness({ env: API_ONLY });
    const [body, other] = [gateway.example('fit'), gateway.example('fit')];
    const lostId = newId(Date.now() - 60_000);
    const { id } = await gateway.place(body);
    const codeOf = async (...args: [string, object, string]) => (await again(gateway, ...args)).body.code;
    for (const wrong of ['', 'CRM-1', newId(Date.now() + 7 * 86_400_000)])
      expect(await codeOf('productOrder', other, wrong)).toBe('invalidInput');
    expect(await codeOf('productOrder', other, id)).toBe('originalIdTaken');
    expect((await again(gateway, 'productOrder', body, lostId)).body).toMatchObject({
      code: 'orderExists',
      message: expect.stringMatching(id),
    });

    const task = await gateway.cancel(id);
    const second = await gateway.place(other);
    expect(await codeOf('cancelProductOrder', { productOrder: { id: second.id } }, task.id)).toBe('originalIdTaken');
    expect(await codeOf('productOrder', gateway.example('fit'), task.id)).toBe('originalIdTaken');
    expect(await codeOf('cancelProductOrder', { productOrder: { id: second.id } }, second.id)).toBe('originalIdTaken');
    await gateway.call('DELETE', `${API}/productOrder/${id}`);
    expect(await codeOf('productOrder', body, id)).toBe('orderDeleted');
  });
});

it('recover will not work on an embedded database by mistake', async () => {
  expect(await finish('recover', { DATABSE_URL: await newDatabase() })).toEqual({
    code: 1,
    output: expect.stringMatching(/Did you mean DATABASE_URL\?\nNothing was recovered/),
  });
});
