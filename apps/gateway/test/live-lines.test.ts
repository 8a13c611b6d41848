import { describe, expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';
import { catalogWithDevices, WITH_DOCUMENT } from './support/catalogs.js';
import { deliver, liveLine, moveTo, newLine, on, option, preview, PRODUCTS, tell } from './support/lines.js';

const gateway = useHarness({ env: { CATALOG_FILE: catalogWithDevices() } });
const request = async (order: object) => (await preview(gateway, order)).request.body;
const actions = async (order: object) =>
  (await request(order)).orderItem.map((item) => `${item.action} ${item.productOffering.id}`);

const delivered = (order: any, ...stories: string[]) => deliver(gateway, order, ...stories);
const notify = (provider: string, eventType: string, event: object) => tell(gateway, provider, eventType, event);

describe('at OPL', () => {
  it('a change of speed leaves the device and the class of service that OPL has changed', async () => {
    const { productId } = await delivered(newLine(gateway, 'Poland'), 'replaced-device');
    const data = (await liveLine(gateway, productId)).find(
      ({ productSpecification }) => productSpecification.id === 'BITSTREAML2',
    );
    const characteristic = [{ name: 'classOfService', value: 'C1' }];
    await notify('opl', 'ProductAttributeValueChangeNotification', { product: { id: data.id, characteristic } });
    expect((await request(moveTo(productId, 'fibre-1000'))).orderItem).toMatchObject([
      { action: 'modify', product: { id: data.id, characteristic: [{ value: '1G/300M' }, { value: 'C1' }] } },
    ]);
    expect((await preview(gateway, moveTo(productId, 'fibre-300'))).details).toMatchObject([{ code: 'noChange' }]);
    expect((await actions(on(productId, 'delete'))).sort()).toEqual([
      'delete ACCESS',
      'delete BITSTREAML2_KOM_2016_K1',
      'delete POE_INJECTOR',
    ]);
  });

  it('ids that only the inventory gives reach the order, and tie the line to it', async () => {
    const { id, productId } = await delivered(newLine(gateway, 'Poland'), 'inventory-ids');
    const line = await liveLine(gateway, productId);
    expect(line.map(({ productOrderItem }) => productOrderItem[0].productOrderId)).toEqual([id, id, id]);
    expect(line[0]).toMatchObject({
      offer: { id: 'fibre-300' },
      relatedParty: [{ role: 'customer' }, { role: 'owner' }],
    });
  });

  it('a line keeps its offer when the order completes without the change', async () => {
    const { productId } = await delivered(newLine(gateway, 'Poland'));
    const { id, providerOrder } = await gateway.until(
      await gateway.place({ ...moveTo(productId, 'fibre-1000'), description: '[sandbox:slow]' }),
      'inProgress',
    );
    const whProductOrder = { id: providerOrder.id, state: 'completed', orderItem: [{ id: '1', state: 'cancelled' }] };
    await notify('opl', 'ProductOrderStateChangeNotification', { whProductOrder });
    expect(await gateway.order(id)).toMatchObject({ state: 'completed' });
    expect(await actions(moveTo(productId, 'fibre-1000'))).toEqual(['modify BITSTREAML2_KOM_2016_K1']);
  });

  it('an option belongs to the line although the change that it came with was dropped', async () => {
    const { productId } = await delivered(newLine(gateway, 'Poland', 'home-basic'));
    const both = on(productId, 'modify', { productOffering: { id: 'home-plus' }, ...option('tv', true) });
    const { providerOrder } = await gateway.until(
      await gateway.place({ ...both, ...WITH_DOCUMENT, description: '[sandbox:slow]' }),
      'inProgress',
    );
    const orderItem = [
      { id: '1', state: 'cancelled' },
      { id: '2', state: 'cancelled' },
      { id: '3', state: 'cancelled' },
      { id: '4', product: { id: 'box-1' } },
    ];
    await notify('opl', 'ProductOrderStateChangeNotification', {
      whProductOrder: { id: providerOrder.id, state: 'completed', orderItem },
    });
    expect(await actions(on(productId, 'delete'))).toContain('delete STB');
    expect(await gateway.get(`${PRODUCTS}/${productId}`)).toMatchObject({ offer: { id: 'home-basic' } });
  });

  it('a line whose id is used again has none of the earlier line’s parts', async () => {
    const { productId } = await delivered(newLine(gateway, 'Poland'));
    await notify('opl', 'ProductRemoveNotification', { product: { id: productId } });
    const { providerOrder } = await gateway.until(
      await gateway.place({ ...newLine(gateway, 'Poland'), description: '[sandbox:slow]' }),
      'inProgress',
    );
    const ids = [productId, 'again-2', 'again-3'];
    const orderItem = ids.map((id, index) => ({ id: String(index + 1), product: { id } }));
    await notify('opl', 'ProductOrderStateChangeNotification', {
      whProductOrder: { id: providerOrder.id, state: 'completed', orderItem },
    });
    expect((await liveLine(gateway, productId)).map(({ id }) => id).sort()).toEqual(ids.sort());
  });

  it('a line that another operator takes over by its linkId ends', async () => {
    const { productId } = await delivered(newLine(gateway, 'Poland'));
    const characteristic = [{ name: 'linkId', value: productId }];
    const whProductOrder = {
      ...{
        id: 'theirs-1',
        state: 'completed',
        relatedParty: [
          { id: '19', role: 'owner' },
          { id: '4', role: 'donor' },
        ],
      },
      orderItem: [
        { id: '1', action: 'add', productOffering: { id: 'ACCESS' }, product: { id: 'theirs', characteristic } },
      ],
    };
    await notify('opl', 'ProductOrderStateChangeNotification', { whProductOrder });
    expect((await gateway.get(`${PRODUCTS}?parentId=${productId}`)).map(({ status }) => status)).toEqual([
      'terminated',
      'terminated',
    ]);
  });

  it('a device for a live line is a change', async () => {
    const product = {
      productSpecification: { id: 'POE_INJECTOR' },
      productRelationship: [{ relationshipType: 'reliesOn', product: { id: '300100000010' } }],
    };
    const productOrderItem = [{ id: '1', action: 'add', productOffering: { id: 'POE_INJECTOR' }, product }];
    const { relatedParty } = gateway.example('opl');
    expect(await gateway.place({ provider: 'opl', relatedParty, productOrderItem })).toMatchObject({
      orderType: 'change',
    });
  });

  it('a look-up has the owner and the related services', async () => {
    const [line] = await gateway.get('/gateway/v1/providers/opl/products?productId=300100000010');
    expect(line).toMatchObject({ relatedParty: [{ role: 'owner', id: '4' }], productPrice: [] });
    expect(line.productRelationship).toContainEqual({ relationshipType: 'targets', product: { id: '300100000011' } });
  });
});

describe('at United Way', () => {
  it('later orders go under the line’s agreement, without the installation’s people', async () => {
    const order = gateway.example('united-way');
    order.relatedParty.push({ role: 'deliveryWorkOrder', id: 'party-9' });
    const { id, productId } = await delivered(order);
    const { providerOrder } = await gateway.order(id);
    const price = { priceType: 'recurring', price: { dutyFreeAmount: { unit: 'EUR', value: 31 } } };
    const contract = {
      id: 'contract',
      itemPrice: [price],
      product: { agreement: [{ id: 'AGR-OLD' }], startDate: '2027-02-01T00:00:00Z' },
    };
    await notify('united-way', 'ProductOrderAttributeValueChangeEvent', {
      productOrder: { id: providerOrder.id, productOrderItem: [contract] },
    });

    expect(await gateway.get(`${PRODUCTS}/${productId}`)).toMatchObject({
      productPrice: [price],
      startDate: '2027-02-01T00:00:00.000Z',
    });
    const inOwnTerms = {
      provider: 'united-way',
      relatedParty: order.relatedParty.slice(0, -1),
      ...on(productId, 'delete', { productOffering: { id: 'GOC40140084001' } }),
    };
    const upgrade = await request(moveTo(productId, 'fibre-1000'));
    expect(upgrade.productOrderItem.filter(({ action }) => action !== 'noChange')).toHaveLength(1);
    for (const later of [on(productId, 'delete'), moveTo(productId, 'fibre-1000'), inOwnTerms]) {
      expect((await request(later)).productOrderItem[0].product).toMatchObject({
        agreement: [{ id: 'AGR-OLD' }],
        relatedParty: [{ role: 'operatorInterlocutor' }],
      });
    }
    const named = await request({ ...on(productId, 'delete'), agreement: [{ id: 'AGR-NEW' }] });
    expect(named.productOrderItem[0].product.agreement).toMatchObject([{ id: 'AGR-NEW' }]);
  });

  it('a partial order delivers the items that Orange calls completed, and no others', async () => {
    const { id, providerOrder } = await gateway.play('united-way', 'slow', 'inProgress');
    const productOrderItem = [
      { id: 'contract', state: 'completed', product: { id: 'half-1' } },
      { id: 'play', product: { id: 'half-2' } },
    ];
    await notify('united-way', 'ProductOrderAttributeValueChangeEvent', {
      productOrder: { id: providerOrder.id, productOrderItem },
    });
    await gateway.resolve({ id }, { resolution: 'setState', state: 'partial', note: 'Orange rang' });
    expect(await gateway.get(`${PRODUCTS}?productOrderItem.productOrderId=${id}`)).toMatchObject([{ id: 'half-1' }]);
  });

  it('a termination that is posted again once it has completed is still a repeat', async () => {
    const ending = { ...on((await delivered(newLine(gateway, 'France'))).productId, 'delete') };
    const post = () =>
      gateway.call('POST', `${API}/productOrder`, ending, { headers: { 'Idempotency-Key': 'ending' } });
    const { id } = await gateway.until((await post()).body, 'completed');
    expect((await post()).body.id).toBe(id);
  });
});

describe('at FIT', () => {
  it('a line has one open order by either of its names', async () => {
    const { productId } = await delivered(newLine(gateway, 'Germany'), 'line-id-first');
    const [{ id: lineId }] = (await gateway.get(`${PRODUCTS}/${productId}`)).alias;
    expect(await gateway.get(`${PRODUCTS}?q=${lineId.toLowerCase()}`)).toMatchObject([{ id: productId }]);
    await gateway.place({ ...moveTo(productId, 'fibre-1000'), description: '[sandbox:slow]' });
    const inOwnTerms = {
      provider: 'fit',
      requestedCompletionDate: '2027-10-04',
      ...on(lineId, 'delete', { productOffering: { id: 'FTTH 300000' } }),
    };
    expect((await gateway.call('POST', `${API}/productOrder`, inOwnTerms)).body).toMatchObject({ code: 'productBusy' });
  });

  it('a change resends the contract and the account, but not the installation’s contact or outlet', async () => {
    const order = newLine(gateway, 'Germany');
    order.relatedParty.push({ role: 'installationContact', familyName: 'Hausmeister', phone: '+493411112222' });
    Object.assign(order.productOrderItem[0].product, option('outletId', 'HOME-4711').product);
    const { productId } = await delivered({
      ...order,
      billingAccount: { id: 'K-17' },
      agreement: [{ id: '700022', name: 'buyerServiceContract' }],
    });
    const change = await request(moveTo(productId, 'fibre-1000'));
    expect(change).toMatchObject({ billingAccount: { id: 'K-17' }, agreement: [{ businessId: '700022' }] });
    expect(JSON.stringify(change)).not.toMatch(/Hausmeister|HOME-4711/);
  });

  it('a line goes on under the product that the seller puts in its place', async () => {
    const order = newLine(gateway, 'Germany');
    Object.assign(order.productOrderItem[0].product, option('fastRepair', true).product);
    const { productId } = await delivered(order);
    const { providerOrder } = await gateway.until(
      await gateway.place({ ...moveTo(productId, 'fibre-1000'), description: '[sandbox:slow]' }),
      'inProgress',
    );
    const productOrderItem = [
      { id: '8', action: 'delete', product: { id: productId } },
      { id: '9', action: 'add', productOffering: { name: 'FTTH 1000000' }, product: { id: 'successor' } },
    ];
    await notify('fit', 'ProductOrderStateChangeEvent', {
      productOrder: { id: providerOrder.id, state: 'completed', productOrderItem },
    });
    expect(await liveLine(gateway, 'successor')).toMatchObject([
      { offer: { id: 'fibre-1000' }, place: [{ city: 'Beispielstadt' }] },
      { parentId: 'successor' },
    ]);
    expect(await liveLine(gateway, productId)).toEqual([]);
  });

  it('a termination that names only the line shows its customer, and holds the line by its line id', async () => {
    const file = 'productId;offer;name;city\ndeu.nord.n1;fibre-300;Anna Vogt;Halle';
    await gateway.call('POST', '/gateway/v1/providers/fit/products/import', file, {
      headers: { 'Content-Type': 'text/csv' },
    });
    const productOrderItem = [
      { id: '1', action: 'delete', product: { id: 'unheard-of', accessLineId: 'DEU.NORD.N1' } },
    ];
    await notify('fit', 'ProductOrderCreateEvent', {
      productOrder: { id: 'S-bare', category: 'termination', state: 'acknowledged', productOrderItem },
    });
    expect(await gateway.get(`${API}/productOrder?providerOrder.id=S-bare`)).toMatchObject([
      { relatedParty: [{ name: 'Anna Vogt' }], productOrderItem: [{ product: { place: [{ city: 'Halle' }] } }] },
    ]);
    expect((await gateway.call('POST', `${API}/productOrder`, moveTo('deu.nord.n1', 'fibre-1000'))).body.code).toBe(
      'productBusy',
    );
  });

  it('a termination from before the line began was of an earlier customer', async () => {
    const { productId } = await delivered(newLine(gateway, 'Germany'));
    const productOrderItem = [{ id: '1', action: 'delete', product: { id: productId } }];
    const productOrder = {
      id: 'S-old',
      category: 'termination',
      state: 'closed',
      completionDate: '2020-03-02T10:00:00Z',
      productOrderItem,
    };
    await notify('fit', 'ProductOrderCreateEvent', { productOrder });
    expect(await gateway.get(`${API}/productOrder?providerOrder.id=S-old`)).toMatchObject([{ state: 'completed' }]);
    expect(await liveLine(gateway, productId)).toHaveLength(1);
  });

  it('a line takes no order while its customer is leaving', async () => {
    const { productId } = await delivered(newLine(gateway, 'Germany'));
    const leaving = await gateway.until(await gateway.leave('fit', productId), 'pending');
    const { body } = await gateway.call('POST', `${API}/productOrder`, moveTo(productId, 'fibre-1000'));
    expect(body).toMatchObject({ code: 'productBusy', message: expect.stringContaining(leaving.id) });
  });

  it('a line that was moved in the seller’s terms can be brought back to its offer', async () => {
    const { productId } = await delivered(newLine(gateway, 'Germany'));
    const { relatedParty } = gateway.example('fit');
    await delivered({
      provider: 'fit',
      relatedParty,
      requestedCompletionDate: '2027-10-04',
      ...on(productId, 'modify', { productOffering: { id: 'FTTH 500000' } }),
    });
    expect((await request(on(productId, 'modify', option('fastRepair', true)))).category).toBe('productModification');
    expect((await request(moveTo(productId, 'fibre-300'))).productOrderItem).toMatchObject([
      { productOffering: { name: 'FTTH 300000' } },
    ]);
  });
});

it('a line stays under the contract that was configured when it was bought', async () => {
  const [french, german] = [await delivered(newLine(gateway, 'France')), await delivered(newLine(gateway, 'Germany'))];
  const { UNITED_WAY_CONTRACT_ID: id, FIT_CONTRACT_ID: businessId } = gateway.env;
  await gateway.restart({ UNITED_WAY_CONTRACT_ID: 'AGR-NEXT', FIT_CONTRACT_ID: '800000' });
  expect((await request(on(french.productId, 'delete'))).productOrderItem[0].product.agreement).toMatchObject([{ id }]);
  expect((await request(on(german.productId, 'delete'))).agreement).toMatchObject([{ businessId }]);
});
