import { Webhook } from 'standardwebhooks';
import { describe, expect, it, onTestFinished } from 'vitest';
import { check } from '../src/commands/check.js';
import { catalogWithDevices } from './support/catalogs.js';
import { finishInProcess } from './support/command.js';
import { API, ownHarness, PROVIDERS, useHarness } from './support/harness.js';
import {
  COUNTRIES,
  deliver,
  liveLine,
  moveTo,
  newLine,
  on,
  option,
  postRows,
  preview,
  PRODUCTS,
  tell,
} from './support/lines.js';
import { listen } from './support/listener.js';

const gateway = useHarness();
const HUB = '/tmf-api/productInventory/v4/hub';
const product = (id: string) => gateway.get(`${PRODUCTS}/${id}`);
const patch = (id: string, body: unknown, as: any = 'operator') =>
  gateway.call('PATCH', `${PRODUCTS}/${id}`, body, { as });
const history = (provider: string, id: string) => gateway.get(`/gateway/v1/providers/${provider}/lines/${id}/history`);
const lineAt = (provider: string) => deliver(gateway, newLine(gateway, COUNTRIES[provider]));
const row = (productId: string, more = {}) => ({
  productId,
  offer: 'fibre-300',
  name: 'Anna Vogt',
  phone: '0341 1234567',
  postcode: '04109',
  streetName: 'Altweg',
  streetNr: '3',
  ...more,
});
const CUSTOMER = { role: 'customer', givenName: 'Nora', familyName: 'Nachfolger', phone: '+493411112222' };

describe('a correction', () => {
  it.each(PROVIDERS)('records that a line at %s ended elsewhere, and can take that back', async (provider) => {
    const { productId } = await lineAt(provider);
    const before = await liveLine(gateway, productId);
    const ending = { status: 'terminated', terminationDate: '2026-11-30T10:00:00Z', note: 'Said by their desk' };
    expect((await patch(productId, ending)).body).toMatchObject({
      status: 'terminated',
      terminationDate: '2026-11-30T10:00:00.000Z',
    });
    await patch(productId, ending);
    expect(await gateway.get(`${PRODUCTS}?status=active&id=${before.map(({ id }) => id).join()}`)).toEqual([]);
    expect((await gateway.call('POST', `${API}/productOrder`, on(productId, 'delete'))).body.code).toBe(
      'productTerminated',
    );
    expect((await history(provider, productId)).filter(({ source }) => source === 'correction')).toMatchObject([
      {
        actor: 'operator',
        note: ending.note,
        changes: expect.arrayContaining([{ productId, attribute: 'status', from: 'active', to: 'terminated' }]),
      },
    ]);

    await patch(productId, { status: 'active' });
    expect(await liveLine(gateway, productId)).toEqual(before);
  });

  it.each(PROVIDERS)('that ends a line at %s keeps a queued order on it from being sent', async (provider) => {
    const [changed, ending] = [await lineAt(provider), await lineAt(provider)];
    await gateway.call('POST', `/gateway/v1/providers/${provider}/pause`);
    const orders = [
      await gateway.place(moveTo(changed.productId, 'fibre-1000')),
      await gateway.place(on(ending.productId, 'delete')),
    ];
    const previews = [changed, ending].map(({ productId }) => preview(gateway, moveTo(productId, 'fibre-1000')));
    expect((await Promise.all(previews)).map(({ code }) => code)).toEqual([undefined, 'productBusy']);

    for (const { productId } of [changed, ending]) await patch(productId, { status: 'terminated' });
    await gateway.call('POST', `/gateway/v1/providers/${provider}/resume`);
    for (const order of orders) {
      expect((await gateway.until(order, 'rejected')).stateReason).toMatchObject([{ code: 'productTerminated' }]);
      expect(gateway.copies(order)).toEqual([]);
    }
  });

  it.each(PROVIDERS)('of the offer at %s makes the next move order the difference', async (provider) => {
    const { productId } = await lineAt(provider);
    expect((await patch(productId, { offer: { id: 'fibre-1000' } })).body.offer).toEqual({ id: 'fibre-1000' });
    expect((await preview(gateway, moveTo(productId, 'fibre-1000'))).details).toMatchObject([{ code: 'noChange' }]);
    expect(JSON.stringify((await preview(gateway, moveTo(productId, 'fibre-300'))).request)).toMatch(
      /300M\/50M|300M\/300M|FTTH 300000/,
    );
  });

  it('of the customer is open to the CRM, goes out with the next order, and outlasts an order that was open', async () => {
    const { productId } = await lineAt('fit');
    const open = await gateway.until(
      await gateway.place({ ...moveTo(productId, 'fibre-1000'), description: '[sandbox:slow]' }),
      'inProgress',
    );
    const read = await product(productId);
    const relatedParty = [CUSTOMER, ...read.relatedParty.filter(({ role }) => role !== 'customer')];
    expect((await patch(productId, { ...read, relatedParty }, 'crm')).status).toBe(200);
    expect((await patch(productId, { billingAccount: { id: 'K-1' } }, 'crm')).status).toBe(403);
    expect((await patch(productId, { relatedParty }, 'viewer')).status).toBe(403);
    gateway.simulator('fit').advance(open.id);
    await gateway.until(open, 'completed');
    const sent = JSON.stringify((await preview(gateway, on(productId, 'delete'))).request);
    expect([sent.includes('Nachfolger'), sent.includes('Erika'), sent.includes('-party-')]).toEqual([
      true,
      false,
      false,
    ]);
  });

  it('replaces the address, and removes what it sets to null', async () => {
    await postRows(gateway, 'fit', 'import', row('fix-1', { billingAccount: 'K-1' }));
    const place = [{ role: 'installationAddress', city: 'Halle' }];
    const { body } = await patch('fix-1', { place, billingAccount: null, agreement: [{ id: '77' }] });
    expect([body.place, body.billingAccount, body.agreement]).toEqual([place, undefined, [{ id: '77' }]]);
    const { warning } = (await postRows(gateway, 'fit', 'import', row('fix-1', { billingAccount: 'K-2' }))).body;
    expect(warning.map(({ code, column }) => `${code} ${column}`)).toEqual(
      ['postcode', 'streetName', 'streetNr', 'billingAccount'].map((column) => `kept ${column}`),
    );
    expect(await product('fix-1')).toEqual(body);
  });

  it.each<[unknown, string, string]>([
    [[{ op: 'remove', path: '/place' }], '', 'isObject'],
    [{ status: 'gone' }, '/status', 'isIn'],
    [{ status: null }, '/status', 'required'],
    [{ terminationDate: '2026-11-30' }, '/status', 'required'],
    [{ status: 'terminated', terminationDate: '2099-01-01' }, '/terminationDate', 'outOfRange'],
    [{ offer: { id: 'fiber-1000' } }, '/offer/id', 'unknownOffer'],
    [{ productOffering: { id: 'FTTH 500000' } }, '/productOffering', 'notAllowed'],
    [{ relatedPary: [CUSTOMER] }, '/relatedPary', 'unknownAttribute'],
    [{ relatedParty: [{ ...CUSTOMER, phone: 'none' }] }, '/relatedParty/0/phone', 'invalidPhone'],
    [{ relatedParty: [{ name: 'Nora' }] }, '/relatedParty/0/role', 'required'],
    [{ place: [{ role: 'installationAddress', country: 'PL' }] }, '/place/0/country', 'wrongCountry'],
  ])('is refused for %j, and stores nothing', async (body, path, code) => {
    await postRows(gateway, 'fit', 'import', row('fix-2'));
    const refused = await patch(
      'fix-2',
      Array.isArray(body) ? body : { note: 'Tried', billingAccount: { id: 'K-9' }, ...(body as object) },
    );
    expect([refused.status, refused.body.details]).toMatchObject([400, [{ path, code }]]);
    expect(await history('fit', 'fix-2')).toHaveLength(1);
  });

  it('of a part can only end it', async () => {
    const { productId } = await lineAt('opl');
    const [, part] = await liveLine(gateway, productId);
    expect((await patch(part.id, { relatedParty: [CUSTOMER] })).body.details).toMatchObject([
      { code: 'notALine', params: { lineId: productId } },
    ]);
    await patch(part.id, { status: 'terminated' });
    expect(await liveLine(gateway, productId)).toHaveLength(2);
  });
});

it('tells a line’s history by any of its names: when, from which source, by whom, and what changed', async () => {
  const first = await lineAt('fit');
  const second = await deliver(gateway, moveTo(first.productId, 'fibre-1000'));
  const { alias } = await product(first.productId);
  const entries = await history('fit', alias[0].id);
  expect(entries).toMatchObject([
    { at: expect.any(String), source: 'order', orderId: first.id, actor: 'operator' },
    { source: 'order', orderId: second.id },
  ]);
  expect(entries[1].changes).toContainEqual({
    productId: first.productId,
    attribute: 'offer',
    from: { id: 'fibre-300' },
    to: { id: 'fibre-1000' },
  });
  expect(await gateway.get(`/gateway/v1/providers/fit/lines/${first.productId}/history?offset=1`)).toEqual([
    entries[1],
  ]);
  expect((await gateway.call('GET', '/gateway/v1/providers/opl/lines/nothing/history')).status).toBe(404);
});

describe('an import', () => {
  it('says where it was overruled, and still corrects what no other source has said', async () => {
    await postRows(gateway, 'fit', 'import', row('over-1', { streetNr: '99' }));
    await patch('over-1', { relatedParty: [CUSTOMER] });
    const { body } = await postRows(gateway, 'fit', 'import', row('over-1', { streetNr: '9' }));
    expect(body).toMatchObject({
      updated: 1,
      warning: [
        { row: 2, column: 'name', code: 'kept' },
        { row: 2, column: 'phone' },
      ],
    });
    expect(await product('over-1')).toMatchObject({ place: [{ streetNr: '9' }], relatedParty: [CUSTOMER] });
  });

  it('names a line that two rows disagree on once', async () => {
    await postRows(gateway, 'fit', 'import', row('twice-1'));
    const { body } = await postRows(gateway, 'fit', 'import', row('twice-1'), row('twice-1', { streetNr: '4' }));
    expect(body.details).toMatchObject([{ row: 3, code: 'duplicate' }]);
  });

  it('remembers a part that the line lacks when a later file has no column for it', async () => {
    const line = { productId: 'lack-1', offer: 'fibre-300' };
    await postRows(gateway, 'united-way', 'import', { ...line, 'part.access': 'none' });
    expect((await postRows(gateway, 'united-way', 'import', line)).body).toMatchObject({ unchanged: 1, warning: [] });
  });
});

it('compares the inventory with a provider’s list, and stores nothing', async () => {
  const own = await ownHarness();
  await postRows(own, 'fit', 'import', ...['same', 'DEU.NORD.C1', 'faster', 'ended', 'unlisted'].map((id) => row(id)));
  await own.call('PATCH', `${PRODUCTS}/ended`, { status: 'terminated' });
  const stored = () => own.sql('SELECT (SELECT json_agg(f) FROM line_fact f), (SELECT count(*) FROM line_event)');
  const before = await stored();
  const blank = Object.fromEntries(Object.keys(row('')).map((name) => [name, '']));
  const listed = [
    row('same', { name: 'Vogt, Anna' }),
    { ...blank, productId: 'deu.nord.c1' },
    row('faster', { offer: 'fibre-1000', streetNr: '4' }),
    row('ended'),
    row('new'),
  ];
  expect((await postRows(own, 'fit', 'compare', ...listed)).body).toEqual({
    lines: 5,
    same: 2,
    differences: [
      {
        productId: 'faster',
        kind: 'differs',
        row: 4,
        ours: { offer: 'fibre-300', streetNr: '3' },
        theirs: { offer: 'fibre-1000', streetNr: '4' },
      },
      {
        productId: 'ended',
        kind: 'endedButListed',
        row: 5,
        ours: { status: 'terminated', terminationDate: expect.any(String) },
        theirs: { status: 'active' },
      },
      { productId: 'new', kind: 'onlyTheirs', row: 6 },
      { productId: 'unlisted', kind: 'onlyOurs', ours: { status: 'active', offer: 'fibre-300' } },
    ],
  });
  expect((await postRows(own, 'fit', 'compare', { productId: 'same' })).body).toMatchObject({ lines: 1, same: 1 });
  expect((await postRows(own, 'fit', 'compare', { productId: '3,001E+11' })).body.details).toMatchObject([
    { row: 2, column: 'productId' },
  ]);
  expect((await postRows(own, 'fit', 'compare', { line: 'same' })).body.details).toMatchObject([{ code: 'noHeader' }]);
  expect(await stored()).toEqual(before);
});

it.each([
  ['fit', ({ agreement }) => agreement.find(({ name }) => name === 'singleContract').id],
  ['opl', ({ productCharacteristic }) => productCharacteristic.find(({ name }) => name === 'linkId').value],
])(
  'knows a line at %s by its reference in a comparison, and does not import it again under that',
  async (provider, referenceOf) => {
    const order = await lineAt(provider);
    await gateway.atRest(order);
    const linked = { id: order.productId, characteristic: [{ name: 'linkId', value: 'LINK-7' }] };
    if (provider === 'opl')
      await tell(gateway, 'opl', 'ProductAttributeValueChangeNotification', { product: linked }, Date.now() + 1000);
    const listed = { productId: referenceOf(await product(order.productId)), offer: 'fibre-300' };
    expect((await postRows(gateway, provider, 'compare', listed)).body).toMatchObject({ lines: 1, same: 1 });
    expect((await postRows(gateway, provider, 'import', listed)).body.details).toMatchObject([
      { row: 2, code: 'productIdTaken', params: { lineId: order.productId } },
    ]);
  },
);

describe('the inventory’s hub', () => {
  async function subscribe(hub: string, query?: string) {
    const listener = await listen();
    const { body } = await gateway.call('POST', hub, { callback: listener.url, query }, { as: 'crm' });
    onTestFinished(async () => void (await gateway.call('DELETE', `${hub}/${body.id}`)));
    const about = (id: string) => listener.taken.filter(({ event }) => event.product?.id === id);
    const drained = () => expect.poll(async () => (await gateway.get(`${hub}/${body.id}`)).pending).toBe(0);
    return { ...body, listener, about, drained };
  }

  it('tells of each line once for each change, whatever its cause, signed and apart from the orders’ events', async () => {
    const [billing, crm, ended] = [
      await subscribe(HUB),
      await subscribe(`${API}/hub`),
      await subscribe(HUB, 'status=terminated'),
    ];
    const { productId } = await lineAt('united-way');
    await deliver(gateway, moveTo(productId, 'fibre-1000'));
    await patch(productId, { status: 'terminated' });
    await postRows(gateway, 'fit', 'import', row('hub-1'));
    await postRows(gateway, 'fit', 'import', row('hub-1'));
    await gateway.call('DELETE', '/gateway/v1/providers/fit/products/hub-1');
    for (const { drained } of [billing, crm, ended]) await drained();

    const types = (id: string) => billing.about(id).map(({ eventType }) => eventType);
    expect(types(productId)).toEqual([
      'ProductCreateEvent',
      'ProductAttributeValueChangeEvent',
      'ProductStateChangeEvent',
    ]);
    expect(billing.about(productId)[1].fieldPath).toBe('offer,productOrderItem,parts');
    expect(types('hub-1')).toEqual(['ProductCreateEvent', 'ProductDeleteEvent']);
    expect(billing.listener.taken).toHaveLength(5);
    expect(billing.about(productId).at(-1).event.product).toEqual(await product(productId));
    expect(ended.listener.taken).toHaveLength(1);
    expect(crm.listener.taken.filter(({ event }) => event.product)).toEqual([]);
    for (const { body, headers } of billing.listener.tries)
      expect(() => new Webhook(billing.secret).verify(body, headers)).not.toThrow();
    expect([await gateway.get(HUB), await gateway.get(`${API}/hub`)]).toMatchObject([
      [{ id: billing.id }, { id: ended.id }],
      [{ id: crm.id }],
    ]);
  });

  it('tells of a line that OPL starts, changes and ends with no order of ours, and not of its parts', async () => {
    const billing = await subscribe(HUB);
    const said = (id: string, kind: string, more = {}) => ({
      product: { id, productOffering: { id: kind }, productSpecification: { id: kind }, ...more },
    });
    const box = said('own-2', 'STB', { productRelationship: [{ type: 'RELIES_ON', product: { id: 'own-1' } }] });
    const at = Date.now();
    await tell(gateway, 'opl', 'ProductCreationNotification', box, at);
    await tell(gateway, 'opl', 'ProductCreationNotification', said('own-1', 'ACCESS'), at);
    await tell(gateway, 'opl', 'ProductRemoveNotification', box, at + 1);
    for (let times = 0; times < 2; times++)
      await tell(gateway, 'opl', 'ProductRemoveNotification', said('own-1', 'ACCESS'), at + 2);
    await tell(gateway, 'opl', 'ProductCreationNotification', said('own-1', 'ACCESS'), at + 3);
    await billing.drained();
    expect(billing.listener.taken.map(({ eventType, event }) => `${event.product.id} ${eventType}`)).toEqual(
      ['Create', 'AttributeValueChange', 'StateChange', 'Create'].map((type) => `own-1 Product${type}Event`),
    );
  });

  it('retries and replays an event under its id, without a customer who has been erased since', async () => {
    const billing = await subscribe(HUB);
    billing.listener.answer = () => (billing.listener.tries.length === 0 ? 503 : 204);
    const from = new Date().toISOString();
    const body = newLine(gateway, 'France');
    body.relatedParty[0].familyName = 'Oubliée';
    const order = await deliver(gateway, body);
    await billing.drained();
    await gateway.atRest(order);
    await gateway.call('DELETE', `${API}/productOrder/${order.id}`);
    await billing.drained();
    expect((await gateway.call('POST', `/gateway/v1/hub/${billing.id}/replay`, { from })).body).toEqual({ queued: 2 });
    await billing.drained();

    const [created, , replayed] = billing.about(order.productId);
    expect(replayed.eventId).toBe(created.eventId);
    expect([created, replayed].map((event) => JSON.stringify(event).includes('Oubliée'))).toEqual([true, false]);
    expect(JSON.stringify(await history('united-way', order.productId))).not.toContain('Oubliée');
    expect(await gateway.get(`/gateway/v1/hub/${billing.id}/deliveries`)).toContainEqual(
      expect.objectContaining({ eventType: 'ProductCreateEvent', attempts: 2 }),
    );
  });

  it('refuses a query for the events of orders', async () => {
    const { body } = await gateway.call('POST', HUB, {
      callback: 'http://127.0.0.1:1/',
      query: 'eventType=ProductOrderCreateEvent',
    });
    expect(body.details).toMatchObject([{ path: '/query', code: 'invalidQuery' }]);
  });
});

it('keeps a line’s customer when an order is deleted, as long as another order names them', async () => {
  const body = newLine(gateway, 'France');
  const first = await deliver(gateway, { ...body, relatedParty: [CUSTOMER] });
  const second = await deliver(gateway, { ...moveTo(first.productId, 'fibre-1000'), relatedParty: [CUSTOMER] });
  const hasCustomer = [];
  for (const order of [first, second]) {
    await gateway.atRest(order);
    await gateway.call('DELETE', `${API}/productOrder/${order.id}`);
    const facts = await gateway.sql('SELECT fact FROM line_fact WHERE $1 = ANY(names)', [first.productId]);
    hasCustomer.push(
      [await product(first.productId), facts].map((held) => JSON.stringify(held).includes('Nachfolger')),
    );
  }
  const [change, erasure] = (await history('united-way', first.productId)).slice(-2);
  expect([erasure.source, erasure.at > change.at]).toEqual(['erasure', true]);
  expect(hasCustomer).toEqual([
    [true, true],
    [false, false],
  ]);
});

it('erases an earlier customer from a line that has passed to another, and from a line that was undone', async () => {
  const holding = async (name: string) =>
    gateway.sql(
      'SELECT FROM line_fact WHERE fact::text LIKE $1 UNION ALL SELECT FROM line_event WHERE resource::text LIKE $1',
      [`%${name}%`],
    );
  const lineOf = (familyName: string, phone: string) =>
    deliver(gateway, {
      ...newLine(gateway, 'France'),
      relatedParty: [{ role: 'customer', givenName: 'Léa', familyName, phone }],
    });
  const [passedOn, undone] = [await lineOf('Ancienne', '+33145670001'), await lineOf('Annulée', '+33145670002')];
  await patch(passedOn.productId, { relatedParty: [CUSTOMER], note: 'Taken over from Léa Ancienne' });
  await gateway.resolve(undone, { resolution: 'setState', state: 'failed', note: 'It never happened' });
  for (const order of [passedOn, undone]) {
    await gateway.atRest(order);
    await gateway.call('DELETE', `${API}/productOrder/${order.id}`);
  }
  expect([await holding('Ancienne'), await holding('Annulée')]).toEqual([[], []]);
  expect((await product(passedOn.productId)).relatedParty).toMatchObject([CUSTOMER]);
});

describe('an offer', () => {
  const unsold = catalogWithDevices((offers) => (offers['fibre-300'].sellable = false));
  const removed = catalogWithDevices((offers) => {
    delete offers['fibre-300'];
    delete offers['fibre-1000'].options.fastRepair;
    for (const build of Object.values<any>(offers['fibre-1000'].providers))
      build.items = build.items.filter(({ when }) => when !== 'fastRepair');
  });

  it('that is no longer sold takes no new line or move, and one that is removed never reaches a provider', async () => {
    const own = await ownHarness();
    const refusal = async (order: object) => (await preview(own, order)).details?.map(({ code }) => code);
    const ids = [];
    for (const provider of PROVIDERS) ids.push((await deliver(own, newLine(own, COUNTRIES[provider]))).productId);
    const { productId: faster } = await deliver(own, newLine(own, 'Germany', 'fibre-1000'));
    await own.call('POST', '/gateway/v1/providers/fit/pause');
    const body = newLine(own, 'Germany');
    const open = await own.place(body);

    await own.restart({ CATALOG_FILE: unsold });
    expect(await own.get('/gateway/v1/offers')).toContainEqual(
      expect.objectContaining({ id: 'fibre-300', sellable: false }),
    );
    expect([await refusal(newLine(own, 'Poland')), await refusal(moveTo(faster, 'fibre-300'))]).toEqual([
      ['notSellable'],
      ['notSellable'],
    ]);
    expect(
      await refusal(on(ids[2], 'modify', { productOffering: { id: 'fibre-300' }, ...option('fastRepair', true) })),
    ).toBeUndefined();
    expect((await own.place(body)).id).toBe(open.id);
    expect((await own.call('PATCH', `${API}/productOrder/${open.id}`, { description: 'Ring twice' })).status).toBe(200);

    await own.restart({ CATALOG_FILE: removed });
    for (const [index, id] of ids.entries()) {
      const provider = PROVIDERS[index];
      const { productOffering } = await own.get(`${PRODUCTS}/${id}`);
      expect(await refusal({ ...newLine(own, COUNTRIES[provider]), provider })).toEqual(['offerRetired']);
      expect(await refusal(moveTo(id, 'fibre-300'))).toEqual(['offerRetired']);
      expect(await refusal(on(id, 'modify', option('fastRepair', true)))).toEqual(['offerRetired']);
      expect(
        await refusal({ provider, ...on(id, 'modify', { productOffering, ...option('fastRepair', true) }) }),
      ).toEqual(['notInOffer']);
      for (const order of [
        on(id, 'delete'),
        on(id, 'delete', { productOffering: { id: 'fibre-300' } }),
        moveTo(id, 'fibre-1000'),
      ])
        expect(JSON.stringify((await preview(own, order)).request)).toMatch(/^(?!.*fibre-)\{/);
    }
    const listed = [ids[2], faster].map((productId) => ({ productId, offer: 'fibre-300' }));
    expect((await postRows(own, 'fit', 'compare', ...listed)).body).toMatchObject({
      same: 1,
      differences: [{ productId: faster, ours: { offer: 'fibre-1000' }, theirs: { offer: 'fibre-300' } }],
    });
    await deliver(own, on(ids[1], 'delete'));
    const { output } = await finishInProcess(check, own.env);
    expect(output.match(/^note +offer fibre-300 at \S+: .* 1 live line is on it/gm)).toHaveLength(2);
  });
});
