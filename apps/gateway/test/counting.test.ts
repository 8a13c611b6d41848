import { beforeAll, expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';

const gateway = useHarness({ env: { ROLE: 'api' } });
const ROWS = 1040;
const lists: Record<string, string> = {};

beforeAll(async () => {
  const { body: hub } = await gateway.call('POST', `${API}/hub`, { callback: 'http://127.0.0.1:9/' });
  const example = gateway.example('united-way');
  for (let placed = 0; placed < ROWS; placed += 40)
    await Promise.all(
      Array.from({ length: 40 }, (_, index) => gateway.place({ ...example, externalId: `C-${placed + index}` })),
    );
  await gateway.sql(
    `INSERT INTO notification (id, provider, hash, status) SELECT id, provider, id, 'ignored' FROM product_order`,
  );
  const offering = `productOrderItem.productOffering.id=${example.productOrderItem[0].productOffering.id}`;
  Object.assign(lists, {
    orders: `${API}/productOrder?${offering}&fields=none`,
    summaries: `/gateway/v1/orders?origin=crm&sort=-dueDate`,
    notifications: '/gateway/v1/notifications?status=ignored',
    deliveries: `/gateway/v1/hub/${hub.id}/deliveries?status=pending`,
  });
});

async function read(path: string) {
  const { headers, body } = await gateway.call('GET', path);
  return {
    ids: body.map(({ id }) => id),
    total: headers.get('x-total-count'),
    capped: headers.get('x-total-count-capped'),
  };
}

it.each(['orders', 'summaries', 'notifications', 'deliveries'])(
  'counts %s exactly, unless it is asked to stop',
  async (name) => {
    const exact = await read(`${lists[name]}&limit=10&offset=5`);
    expect(exact).toMatchObject({ ids: { length: 10 }, total: '1040', capped: null });
    expect(await read(`${lists[name]}&limit=10&offset=5&count=exact`)).toEqual(exact);
    expect(await read(`${lists[name]}&limit=10&offset=5&count=capped`)).toEqual({
      ids: exact.ids,
      total: '1015',
      capped: 'true',
    });
    for (const offset of [30, 1035, 5000])
      expect(await read(`${lists[name]}&limit=10&offset=${offset}&count=capped`)).toEqual(
        await read(`${lists[name]}&limit=10&offset=${offset}`),
      );

    const { status, body } = await gateway.call('GET', `${lists[name]}&count=roughly`);
    expect([status, body.details]).toMatchObject([
      400,
      [{ path: '?count', message: expect.stringContaining('capped') }],
    ]);
  },
);

it('gives the exact count all the same where that costs nothing', async () => {
  expect(await read(`${API}/productOrder?state=acknowledged&limit=1&count=capped`)).toMatchObject({
    total: '1040',
    capped: null,
  });
});
