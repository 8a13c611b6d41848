import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import * as opl from './opl-buyer.js';

const { item, on, order, valuesOf } = opl;
const OWN = { access: '300100000010', broadband: '300100000011', terminal: '300100000012', cpe: '300100000013' };
const THEIRS = '300100000020';

let buyer: opl.Buyer;
beforeEach(async () => void (buyer = await opl.startBuyer()));
afterEach(() => buyer.close());

const product = async (id: string) => (await buyer.call('GET', `/product/${id}`)).body;
const get = (query: string, assent?: string) =>
  buyer.call('GET', `/product?${query}`, undefined, assent ? { X_CLIENT_ASSENT: assent } : {});
const byLink = (id: string) => `productSpecification.id=ACCESS&characteristic.name=linkId&characteristic.value=${id}`;
const told = () =>
  buyer.events.flatMap(({ eventType, event }) =>
    event.product ? `${/^Product(.*)Notification$/.exec(eventType)![1]} ${event.product.productSpecification.id}` : [],
  );

describe("looking up OPL's inventory", () => {
  it('shows the owner a line that predates any order, with what relies on it', async () => {
    expect(await product(OWN.broadband)).toMatchObject({
      status: 'active',
      productSpecification: { productSpecificationType: 'VLAN_BROADBAND' },
      relatedParty: [{ id: '4', role: 'owner' }],
      place: { '@referredType': 'TerytAddress' },
      productRelationship: [
        { type: 'RELIES_ON', product: { id: OWN.access } },
        { type: 'TARGETS', product: { id: OWN.cpe } },
      ],
    });
    expect(await product(`${OWN.cpe}?fields=id,status`)).toEqual({ id: OWN.cpe, status: 'active' });
  });

  it("hides the orders and related products of another operator's line", async () => {
    const { body } = await get(byLink(THEIRS), 'TRUE');
    expect(body).toMatchObject({ id: THEIRS, relatedParty: [{ id: '77' }] });
    expect([body.productOffering, body.productOrderItem, body.productRelationship].filter(Boolean)).toEqual([]);
  });

  it("shows the remoteId on another operator's access line", async () => {
    const { body } = await get(byLink(THEIRS), 'TRUE');
    expect(valuesOf(body.characteristic)).toEqual({ technology: 'FTTH', linkId: THEIRS, remoteId: '300100000021' });
  });

  it('searches by remoteId, and may answer with a list', async () => {
    const query = 'productSpecification.id.eq=DATA2&characteristic.name.eq=remoteId&characteristic.value.eq=';
    expect((await get(query + OWN.broadband, 'TRUE')).body.id).toBe(OWN.broadband);
    expect((await get(byLink('300100000030'), 'TRUE')).body).toMatchObject([{ id: '300100000030' }]);
  });

  it.each([
    [byLink(THEIRS), undefined, 403, 50],
    [byLink(THEIRS), 'FALSE', 403, 50],
    [byLink(THEIRS), 'yes', 400, 26],
    ['productSpecification.id=ACCESS', 'TRUE', 400, 27],
    [byLink(THEIRS).replace('linkId', 'serialNumber'), 'TRUE', 400, 28],
    [`${byLink(THEIRS)}&fields=place`, 'TRUE', 400, 28],
    [byLink('1'), 'TRUE', 404, 60],
    [byLink('300100000070'), 'TRUE', 422, 70],
    [byLink('300100000080'), 'TRUE', 422, 71],
  ])('answers %s with consent %s by %i, code %i', async (query, assent, status, code) => {
    expect(await get(query, assent)).toMatchObject({ status, body: { code } });
  });
});

describe("OPL's installed lines", () => {
  it('follow a new line, its upgrade and its termination', async () => {
    const ids = await buyer.install();
    await buyer.play(opl.optionChange('', ids));
    const upgraded = await product(ids.broadband);
    expect(valuesOf(upgraded.characteristic).serviceOption).toBe('1G/300M');
    expect(upgraded.productOrderItem).toMatchObject([{ orderItemAction: 'add' }, { orderItemAction: 'change' }]);
    await buyer.play(opl.termination('', ids));
    expect((await product(ids.cpe)).status).toBe('terminated');
    const each = (event: string) => ['ACCESS', 'BITSTREAML2', 'CPE'].map((id) => `${event} ${id}`);
    expect(told()).toEqual([...each('Creation'), 'AttributeValueChange BITSTREAML2', ...each('Remove')]);
    expect((await buyer.call('POST', '/productOrder', opl.optionChange('', ids))).status).toBe(422);
  });

  it('may be announced before their order completes', async () => {
    await buyer.play(opl.newLine('inventory-first'));
    expect(buyer.events.map(({ event }) => 'product' in event)).toEqual([false, true, true, true, false]);
  });

  it('have a device swapped by an order', async () => {
    const replacement = item('2', 'add', 'CPE', { modelCode: 'MODTMPLPREMIUM' }, on(OWN.broadband));
    replacement.orderItemRelationship = [{ '@type': 'OrderItemRelationship', id: '1', type: 'IS_TARGETED' }];
    await buyer.play(order('', [item('1', 'delete', 'CPE', {}, { id: OWN.cpe }), replacement]));
    expect(told()).toEqual(['Creation CPE', 'Remove CPE', 'AttributeValueChange BITSTREAML2']);
  });

  it('have no device swapped without IS_TARGETED', async () => {
    const replacement = item('2', 'add', 'CPE', { modelCode: 'MODTMPLPREMIUM' }, on(OWN.broadband));
    const swap = order('', [item('1', 'delete', 'CPE', {}, { id: OWN.cpe }), replacement]);
    expect(await buyer.call('POST', '/productOrder', swap)).toMatchObject({
      status: 400,
      body: { code: 23, message: expect.stringContaining('IS_TARGETED') },
    });
  });

  it('lose a device that is given as a reference', async () => {
    await buyer.play(
      order('', [{ ...item('1', 'delete', 'CPE'), product: { id: OWN.cpe, '@referredType': 'Product' } }]),
    );
    expect((await product(OWN.cpe)).status).toBe('terminated');
  });

  it('have a device swapped with no order', async () => {
    const { removedId, createdId } = buyer.opl.swapDevice!(OWN.terminal);
    await buyer.settled();
    expect(told()).toEqual(['Creation ACCESS_TERMINAL', 'Remove ACCESS_TERMINAL', 'AttributeValueChange ACCESS']);
    expect([(await product(removedId)).status, (await product(createdId)).status]).toEqual(['terminated', 'active']);
    expect(() => buyer.opl.swapDevice!(OWN.terminal)).toThrow('no active OPL device');
    expect(buyer.opl.swapDevice!().removedId).toBe(createdId);
  });

  it('take one order at a time for a product, and cannot be searched meanwhile', async () => {
    await buyer.play(opl.optionChange('slow', OWN));
    expect((await buyer.play(opl.termination('', OWN))).last.additionalState.code).toBe('1009');
    expect((await get(byLink(OWN.access), 'TRUE')).body.code).toBe(71);
  });

  it('are not terminated in part, or without a deactivationType', async () => {
    const whole = opl.termination('', OWN);
    const partial = { ...whole, orderItem: whole.orderItem.slice(0, 1) };
    expect((await buyer.play(partial)).last.additionalState.code).toBe('1016');
    expect((await buyer.call('POST', '/productOrder', { ...whole, productOrderCharacteristic: [] })).body.code).toBe(
      23,
    );
  });

  it('become ours by a migration', async () => {
    await buyer.play(opl.migration('', { linkId: THEIRS }, (await product(THEIRS)).place.id));
    expect((await get(byLink(THEIRS), 'TRUE')).body.relatedParty).toMatchObject([{ id: '4' }]);
  });

  it("become ours by a migration that deletes the donor's service", async () => {
    const body = opl.migration('', { linkId: THEIRS }, (await product(THEIRS)).place.id);
    body.orderItem.push(item('4', 'delete', 'BITSTREAML2', {}, { id: '300100000021' }));
    expect((await buyer.play(body)).last.state).toBe('completed');
    expect(told()).toEqual(['Creation ACCESS', 'Creation BITSTREAML2', 'Creation CPE']);
    expect(await product('300100000021')).toMatchObject({ status: 'terminated', relatedParty: [{ id: '77' }] });
  });

  it('leave with an order that another operator placed', async () => {
    const ids = await buyer.install();
    const { orderId } = buyer.opl.leave!();
    await buyer.settled();
    const seen = buyer.eventsOf(orderId).at(-1).event.whProductOrder;
    expect(seen.state).toBe('completed');
    expect(seen.relatedParty).toContainEqual({ '@referredType': 'Organization', role: 'donor', id: '4' });
    expect(seen.orderItem).toMatchObject(Object.values(ids).map((id) => ({ action: 'delete', product: { id } })));
    expect(told().slice(3)).toEqual(['Remove ACCESS', 'Remove BITSTREAML2', 'Remove CPE']);
    expect((await get(byLink(ids.access), 'TRUE')).body.relatedParty).toMatchObject([{ id: '77' }]);
    expect((await buyer.cancel(orderId)).status).toBe(403);
    expect(() => buyer.opl.leave!(ids.access)).toThrow('no active OPL line');
  });

  it('survive a restart, as does an open question', async () => {
    const folder = await mkdtemp(join(tmpdir(), 'opl-'));
    onTestFinished(() => rm(folder, { recursive: true }));
    const restart = async () => {
      await buyer.close();
      buyer = await opl.startBuyer({ stateFile: join(folder, 'state') });
    };
    await restart();
    const ids = await buyer.install();
    const { id } = await buyer.play(opl.newLine('cost-estimate'));
    await restart();
    expect((await product(ids.cpe)).status).toBe('active');
    await buyer.answer(id, () => ({ state: 'inprogress' }));
    await expect.poll(() => buyer.states(id)).toContain('completed');
    await buyer.close();
    buyer = await opl.startBuyer();
  });
});
