import { describe, expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';
import { COUNTRIES, deliver, newLine, on, option, preview } from './support/lines.js';

// What is refused, queried or completed before it leaves.

const gateway = useHarness();
const SLOT = { startDateTime: '2040-10-04T07:00:00Z', endDateTime: '2040-10-04T11:00:00Z' };
const post = async (route: string, body: object) => (await gateway.call('POST', `${API}/${route}`, body)).body;

/** The catalogue's new line at a provider, after an edit to the order, its item or its product. */
function edited(provider: string, edit: (order: any, item: any, product: any) => unknown) {
  const order = newLine(gateway, COUNTRIES[provider]);
  edit(order, order.productOrderItem[0], order.productOrderItem[0].product);
  return order;
}

async function remarkOn(path: RegExp, order: object) {
  const { details, warning } = await preview(gateway, order);
  const found = (details ?? warning).find((each) => path.test(each.path));
  return found && `${details ? 'refused' : 'warned'} ${found.code}`;
}

it.each<[string, RegExp, string | undefined, Parameters<typeof edited>[1]]>([
  [
    'united-way',
    /relatedParty/,
    'warned keptOnly',
    (order) => (order.relatedParty = [{ role: 'customer', phone: '+33612345678' }]),
  ],
  [
    'united-way',
    /relatedParty/,
    'warned notSent',
    (order) => (order.relatedParty = [{ role: 'installationContact', name: 'Gardien' }]),
  ],
  [
    'united-way',
    /requestedCompletionDate/,
    'warned notSent',
    (order) => (order.requestedCompletionDate = '2040-10-04'),
  ],
  ['opl', /channel/, 'warned keptOnly', (order) => (order.channel = [{ id: 'shop' }])],
  ['opl', /priority/, 'warned notSent', (order) => (order.priority = '0')],
  ['opl', /streetName/, 'warned keptOnly', (_, __, { place }) => (place[0].streetName = 'Polna')],
  ['fit', /floor/, 'warned notSent', (_, __, { place }) => (place[0].floor = '3')],
  [
    'opl',
    /requestedTimeSlot/,
    'refused notCarried',
    (_, item) => Object.assign(item, { requestedTimeSlot: SLOT, appointment: undefined }),
  ],
  [
    'united-way',
    /requestedTimeSlot/,
    'refused notCarried',
    (_, item) => Object.assign(item, { requestedTimeSlot: SLOT, appointment: undefined }),
  ],
  [
    'opl',
    /requestedTimeSlot/,
    'warned keptOnly',
    (_, item) => Object.assign(item, { requestedTimeSlot: SLOT, appointment: { id: '4711' } }),
  ],
  ['fit', /startDate/, 'refused notCarried', (_, __, product) => (product.startDate = '2040-10-04')],
  ['fit', /status/, 'refused notCarried', (_, __, product) => (product.status = 'suspended')],
  [
    'opl',
    /place/,
    'warned sentDifferently',
    (_, __, { place }) => (place[0] = { role: 'installationAddress', country: 'PL', id: '0950463#01234#8' }),
  ],
  ['opl', /place/, 'warned doubtfulAddress', (_, __, { place }) => (place[0].id = '0950463#01234')],
  ['opl', /place/, 'warned doubtfulAddress', (_, __, { place }) => (place[0].id = '0950463#01234#8#3#')],
  [
    'fit',
    /^.productOrderItem$/,
    'warned severalLines',
    ({ productOrderItem }, item) => productOrderItem.push({ ...item, id: '2' }),
  ],
  ['fit', /^.productOrderItem$/, undefined, () => undefined],
])('at %s, for %s: %s', async (provider, path, expected, edit) => {
  expect(await remarkOn(path, edited(provider, edit))).toBe(expected);
});

it('closes an OPL key that has no flat', async () => {
  const { request } = await preview(
    gateway,
    edited('opl', (_, __, { place }) => (place[0].id = '0950463#01234#8')),
  );
  expect(request.body.orderItem[0].product.place.id).toBe('0950463#01234#8#');
});

it('checks a FIT item in the seller’s terms for its quantity, its offering and its hours', async () => {
  const inOwnTerms = (more: object) => {
    const order = gateway.example('fit');
    return { ...order, productOrderItem: [{ ...order.productOrderItem[0], ...more }] };
  };
  const begun = { startDateTime: new Date(Date.now() - 60_000), endDateTime: new Date(Date.now() + 3_600_000) };
  expect([
    await remarkOn(/quantity/, inOwnTerms({ quantity: 2 })),
    await remarkOn(/productOffering/, inOwnTerms({ productOffering: { id: 'winter-promo' } })),
    await remarkOn(/requestedTimeSlot/, inOwnTerms({ requestedTimeSlot: begun })),
  ]).toEqual(['refused notAllowed', 'warned unknownOffer', 'warned pastTimeSlot']);
});

it.each(Object.keys(COUNTRIES))(
  'does not end a line at %s today that is dated only on its product',
  async (provider) => {
    const { productId } = await deliver(gateway, newLine(gateway, COUNTRIES[provider]));
    const ending = on(productId, 'delete', { product: { terminationDate: '2040-10-04' } });
    expect(await remarkOn(/terminationDate/, ending)).toBe('refused notCarried');
    expect(await remarkOn(/terminationDate/, { ...ending, requestedCompletionDate: '2040-10-04' })).toBe(
      'warned notSent',
    );
  },
);

it.each(['opl', 'fit'])('does not cancel at %s today what is to be cancelled later', async (provider) => {
  const { id } = await gateway.play(provider, 'slow', 'inProgress');
  const refusal = await post('cancelProductOrder', { productOrder: { id }, requestedCancellationDate: '2040-10-04' });
  expect(refusal.details).toMatchObject([{ code: 'notCarried', params: { variant: 'laterCancellation' } }]);
});

describe('an amendment at FIT', () => {
  const sentTasks = async ({ id }: any) =>
    (await gateway.timeline(id)).flatMap(
      ({ kind, taskId, detail }) => (kind === 'request' && taskId && detail.body) || [],
    );
  const at = (address: object) => ({ product: { place: [{ role: 'installationAddress', ...address }] } });

  async function inFlight(...options: string[]) {
    const body = edited('fit', (order, _, product) => {
      order.description = '[sandbox:slow]';
      product.productCharacteristic = options.map((name) => ({ name, value: true }));
    });
    const order = await gateway.until(await gateway.place(body), 'inProgress');
    const amend = (...productOrderItem: object[]) =>
      post('changeProductOrder', { productOrder: { id: order.id }, kind: 'amend', productOrderItem });
    const sent = async (more: object) => {
      await gateway.until(await amend({ id: '1', action: 'modify', ...more }), 'done');
      return (await sentTasks(order)).at(-1).productOrderItem;
    };
    return { order, amend, sent, requests: () => sentTasks(order) };
  }

  it('orders an option as the seller’s item, once, and takes it out again', async () => {
    const { amend, sent } = await inFlight();
    const [added, ...others] = await sent(option('fastRepair', true));
    expect([added, others]).toMatchObject([
      {
        action: 'add',
        productOffering: { name: 'Expressentstörung' },
        productOrderItemRelationship: [{ id: '1', relationshipType: 'dependsOn' }],
      },
      [],
    ]);
    const again = [
      await amend({ id: '1', action: 'modify', ...option('fastRepair', true) }),
      await amend({ id: '9', action: 'add', productOffering: { id: 'Expressentstörung' } }),
      await amend({ id: '1', action: 'modify', ...option('fastRepair', 'perhaps') }),
    ];
    expect(again.map(({ details }) => details[0].code)).toEqual(['noChange', 'alreadyOrdered', 'notInOffer']);
    expect(await sent(option('fastRepair', false))).toMatchObject([{ id: added.id, action: 'delete' }]);
  });

  it('moves the order to another offer, which keeps its option', async () => {
    const { order, sent } = await inFlight('fastRepair');
    expect(await sent({ productOffering: { id: 'fibre-1000' } })).toMatchObject([
      { id: '1', action: 'modify', productOffering: { name: 'FTTH 1000000' } },
    ]);
    await sent(option('fastRepair', false));
    expect((await gateway.order(order.id)).productOrderItem[0]).toMatchObject({
      productOffering: { id: 'fibre-1000' },
      product: { productCharacteristic: expect.arrayContaining([{ name: 'fastRepair', value: false }]) },
    });
  });

  it('sends a corrected house number with the rest of its address', async () => {
    const { sent } = await inFlight();
    const [{ product }] = await sent(at({ streetNr: '99' }));
    const { postcode, city, streetName } = newLine(gateway, 'Germany').productOrderItem[0].product.place[0];
    expect(product.relatedPlace[0].place).toMatchObject({ postcode, city, streetName, streetNr: '99' });
  });

  it('builds on an amendment that was granted while it waited, and is not sent for a time that has passed', async () => {
    const { order, amend, requests } = await inFlight();
    await gateway.call('POST', '/gateway/v1/providers/fit/pause', {});
    await amend({ id: '1', action: 'modify', ...at({ streetNr: '99' }) });
    const second = await amend({ id: '1', action: 'modify', ...at({ postcode: '04229' }) });
    const start = Date.now() + 500;
    const late = await post('changeProductOrder', {
      productOrder: { id: order.id },
      kind: 'reschedule',
      requestedTimeSlot: { startDateTime: new Date(start), endDateTime: new Date(start + 1000) },
    });
    await expect.poll(() => Date.now(), { timeout: 5000 }).toBeGreaterThan(start);
    await gateway.call('POST', '/gateway/v1/providers/fit/resume', {});
    await gateway.until(second, 'done');
    expect(await gateway.until(late, 'terminatedWithError')).toMatchObject({ stateReason: [{ code: 'pastTimeSlot' }] });
    expect(
      (await requests()).map(({ productOrderItem }) => productOrderItem[0].product.relatedPlace[0].place),
    ).toMatchObject([
      { postcode: '04109', streetNr: '99' },
      { postcode: '04229', streetNr: '99' },
    ]);
  });

  it.each<[string, object]>([
    ['refused notInOffer', { id: '1', action: 'modify', ...option('fastRepiar', true) }],
    ['refused notAllowed', { id: '1', action: 'modify', quantity: 2, ...option('fastRepair', true) }],
    [
      'refused notCarried',
      { id: '1', action: 'modify', product: { ...at({ streetNr: '2' }).product, status: 'suspended' } },
    ],
    [
      'refused required',
      { id: '1', action: 'modify', ...at({ postcode: '10115', streetName: 'Ring', streetNr: '1' }) },
    ],
    ['warned unknownOffer', { id: '2', action: 'add', productOffering: { id: 'winter-promo' } }],
    ['warned severalLines', { id: '2', action: 'add', productOffering: { id: 'FTTH 1000000' } }],
  ])('is %s as an order would be', async (expected, item) => {
    const { details, warning } = await (await inFlight()).amend(item);
    expect(`${details ? 'refused' : 'warned'} ${(details ?? warning)[0]?.code}`).toBe(expected);
  });
});
