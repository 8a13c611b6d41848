import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { acquisition, choice, connect, contract, GTR, item, order, type Client } from './united-way-client.js';

let orange: Client;
beforeAll(async () => void (orange = await connect()));
afterAll(() => orange.close());

const itemOf = (order: any, id = 'access') => order.productOrderItem.find((each: any) => each.id === id);
const read = async (id: string) => (await orange.get(`/productOrder/${id}`)).body;
const sent = (id: string, type: string) => orange.eventsOf(id).filter(({ eventType }) => eventType === type);
const entry = (id: string) => orange.simulator.ledger().find((each) => each.id === id)!;

describe('a new access', () => {
  it('is acknowledged, then delivered through events whose times rise', async () => {
    const request = acquisition();
    const reply = await orange.post(request);
    const { id } = reply.body;
    expect(reply).toMatchObject({ status: 201, body: { state: 'AKNOWLEGDED.INIT' } });
    expect(reply.headers.get('location')).toBe(`/productOrder/${id}`);
    await orange.idle();

    const events = orange.eventsOf(id);
    expect(events[0]).toMatchObject({ eventType: 'ProductOrderCreateEvent', eventId: expect.any(String) });
    expect(orange.statesOf(id)).toEqual(['acknowledged.accepted', 'inProgress', 'completed']);
    const times = events.map(({ eventTime }) => Date.parse(eventTime));
    expect(times).toEqual([...new Set(times)].sort());
    const done = events.at(-1).event.productOrder;
    expect(new Set(done.productOrderItem.map(({ product }: any) => product.id.length))).toEqual(new Set([32]));
    expect(sent(id, 'ProductOrderMilestoneEvent')).toHaveLength(2);
    expect(itemOf(done).milestone.at(-1)).toMatchObject({ status: 'completed', name: 'FTTH', '@type': 'Milestone' });
    expect(entry(id)).toMatchObject({ reference: request.externalIdentifier[0].id, state: 'completed', final: true });
    expect(entry(id).body).toEqual(request);
  });

  it.each([
    ['fail', ['acknowledged.accepted', 'inProgress', 'failed']],
    ['failed-visit-timeout', ['acknowledged.accepted', 'inProgress', 'failed']],
    ['slow', ['acknowledged.accepted', 'inProgress']],
    ['upper-case-states', ['AKNOWLEGDED.ACCEPTED', 'INPROGRESS', 'COMPLETED']],
  ])('with the story "%s" goes through %j', async (story, states) => {
    expect(orange.statesOf(await orange.play(acquisition(story)))).toEqual(states);
  });

  it.each([
    [['failed-visit'], 'pending', 'ORT', 1],
    [['missing-information'], 'pending', 'ORT', 1],
    [['held', 'slow'], 'held', 'OWF', 0],
  ])('with %j waits with a %s item, then closes the error and completes', async (stories, state, reason, questions) => {
    const id = await orange.play(acquisition(...stories));
    const waiting = await read(id);
    expect(waiting.state).toBe('INPROGRESS');
    expect(itemOf(waiting)).toMatchObject({ state, errorMessage: [{ reason, status: 'opened' }] });
    expect(sent(id, 'ProductOrderInformationRequiredEvent')).toHaveLength(questions);
    orange.simulator.advance(id);
    await orange.idle();
    expect(itemOf(await read(id))).toMatchObject({ state: 'completed', errorMessage: [{ status: 'closed' }] });
    expect(sent(id, 'ProductOrderErrorMessageEvent')).toHaveLength(2);
  });

  it('in jeopardy gets an alert and a later date', async () => {
    const done = await orange.finish(acquisition('jeopardy'));
    const [{ event }] = sent(done.id, 'ProductOrderJeopardyAlertEvent');
    expect(itemOf(event.productOrder).jeopardyAlert).toHaveLength(1);
    expect(Date.parse(done.expectedCompletionDate)).toBeGreaterThan(Date.parse(done.requestedCompletionDate));
  });

  it('can be rejected first and explained later', async () => {
    const events = orange.eventsOf(await orange.play(acquisition('late-error-note'))).slice(1);
    expect(events.map(({ event }) => event.productOrder)).toMatchObject([
      { state: 'rejected', note: [] },
      { state: 'rejected', note: [{ '@type': 'errorNote' }] },
    ]);
  });

  it("can have an item replaced by one of Orange's", async () => {
    const done = await orange.finish(acquisition('extra-item'));
    expect(done.productOrderItem.slice(5)).toMatchObject([
      { id: 'connection', state: 'cancelled' },
      { state: 'completed', product: { id: expect.any(String), productOffering: { id: 'O40140084008' } } },
    ]);
  });

  it('can be deleted', async () => {
    const id = await orange.play(acquisition('deleted'));
    expect(orange.eventsOf(id).at(-1).eventType).toBe('ProductOrderDeleteEvent');
    expect((await orange.get(`/productOrder/${id}`)).status).toBe(404);
  });
});

describe('a cancellation', () => {
  const granted = ['assessingCancellation', 'pendingCancellation', 'cancelled'];

  it.each([
    ['slow', granted, 'done', 0],
    ['cancel-question', granted, 'done', 1],
    ['cancel-refused', ['assessingCancellation', 'inProgress'], 'terminatedWithError', 0],
    ['cancel-race', ['completed'], 'terminatedWithError', 0],
  ])('of a "%s" order leads through %j', async (story, states, outcome, questions) => {
    const id = await orange.play(acquisition(story));
    const reply = await orange.cancel(id);
    expect(reply.status).toBe(201);
    expect(reply.body).not.toHaveProperty('state');
    await orange.idle();
    expect(orange.statesOf(id).slice(2)).toEqual(states);
    expect(sent(id, 'CancelProductOrderCreateEvent')).toHaveLength(1);
    expect(sent(id, 'CancelProductOrderInformationRequiredEvent')).toHaveLength(questions);
    expect(sent(id, 'CancelProductOrderStateChangeEvent').at(-1).event.cancelProductOrder.state).toBe(outcome);
    expect(entry(id).tasks).toEqual([{ id: reply.body.id, kind: 'cancel', state: outcome }]);
    expect((await orange.get(`/cancelProductOrder/${reply.body.id}`)).body.state).toBe(outcome);
    expect((await orange.get(`/cancelProductOrder?productOrder.id=${id}`)).body).toHaveLength(1);
  });

  it('that is refused leaves a pending item pending, and the order able to go on', async () => {
    const id = await orange.play(acquisition('cancel-refused', 'failed-visit'));
    await orange.cancel(id);
    await orange.idle();
    expect(itemOf(await read(id)).state).toBe('pending');
    orange.simulator.advance(id);
    orange.simulator.advance(id);
    await orange.idle();
    expect(entry(id).state).toBe('completed');
  });

  it('is a conflict once the order has ended, and not found for an unknown order', async () => {
    expect(await orange.cancel(await orange.play(acquisition()))).toMatchObject({ status: 409, body: { code: '69' } });
    expect(await orange.cancel('nothing')).toMatchObject({ status: 404, body: { code: '60' } });
  });
});

describe('an active access', () => {
  const productId = (line: any, id: string) => ({ id: itemOf(line, id).product.id });
  const modification = (line: any, specification: string, leaf: any) =>
    order(specification, [
      item('contract', 'noChange', 'GOC40140084001', ['play'], { ...productId(line, 'contract'), ...contract() }),
      item('play', 'noChange', 'OC40140084001', ['main'], productId(line, 'play')),
      item('main', 'noChange', 'GO40140084001', [leaf.id], productId(line, 'main')),
      leaf,
    ]);
  const termination = (product: object, description?: string) =>
    order(
      'Termination',
      [item('contract', 'delete', 'GOC40140084001', [], { ...product, ...contract() })],
      description,
    );
  const outcomeOf = async (request: unknown) => {
    const { state, note } = await orange.finish(request);
    return state === 'rejected' ? note[0].text.split(' ')[0] : state;
  };

  it('changes speed, but only on its own access product and with no appointment', async () => {
    const line = await orange.finish(acquisition());
    const productCharacteristic = [choice('FONC40140084004', 'VF0000440140084004', '800M/1000M')];
    const faster = (product: object, more = {}) =>
      modification(line, 'speedCosModification', {
        ...item('access', 'modify', 'O40140084001', [], { ...product, productCharacteristic }),
        ...more,
      });
    const appointment = { id: 'IOC-BOA-1-2-ERDV', href: 'https://appointments.example/1', '@type': 'AppointmentRef' };
    expect(await outcomeOf(faster(productId(line, 'access')))).toBe('completed');
    expect(await outcomeOf(faster({ id: 'another' }))).toBe('060');
    expect(await outcomeOf(faster(productId(line, 'access'), { appointment }))).toBe('APO_0005_A');
  });

  it('gains a GTR with its term once, and loses it once', async () => {
    const line = await orange.finish(acquisition());
    const add = () => modification(line, 'gtrModification', item('gtr', 'add', 'O40140084002', [], GTR));
    const added = await orange.finish(add());
    expect(itemOf(added, 'gtr').itemTerm).toMatchObject([{ duration: { amount: 12, units: 'month' } }]);
    expect(await outcomeOf(add())).toBe('PRO_0008_A');
    const remove = () =>
      modification(line, 'gtrModification', item('gtr', 'delete', 'O40140084002', [], productId(added, 'gtr')));
    expect(await outcomeOf(remove())).toBe('completed');
    expect(await outcomeOf(remove())).toBe('060');
  });

  it('is terminated once, by the id of its contract', async () => {
    const line = productId(await orange.finish(acquisition()), 'contract');
    expect((await orange.post(termination({}))).body).toMatchObject({ code: '23' });
    expect(await outcomeOf(termination({ id: 'unknown' }))).toBe('060');
    const overtaken = await orange.play(termination(line, '[sandbox:slow]'));
    expect(await outcomeOf(termination(line))).toBe('completed');
    expect(await outcomeOf(termination(line))).toBe('PRO_0008_A');
    orange.simulator.advance(overtaken);
    await orange.idle();
    expect(entry(overtaken).state).toBe('failed');
  });
});

describe('an order that tests its reader', () => {
  const shown = (id: string) => orange.eventsOf(id).map(({ event }) => event.productOrder);

  it('with sparse events shows its product ids only when it is read', async () => {
    const done = await orange.finish(acquisition('sparse-events'));
    expect(shown(done.id).at(-1)).toEqual({ id: done.id, state: 'completed' });
    expect(JSON.stringify(shown(done.id))).not.toContain(itemOf(done).product.id);
  });

  it('with late ids gives them after it has completed', async () => {
    const done = await orange.finish(acquisition('late-ids'));
    const completed = shown(done.id).filter(({ state }) => state === 'completed');
    expect(completed.map((each) => itemOf(each).product.id)).toEqual([undefined, itemOf(done).product.id]);
  });

  it('with a replaced device gives two serial numbers', async () => {
    const { id } = await orange.finish(acquisition('replaced-device'));
    const serials = shown(id).flatMap((each) => itemOf(each, 'connection').product.productSerialNumber ?? []);
    expect(new Set(serials).size).toBe(2);
  });

  it('with extra attributes has those and an unlisted sub-state', async () => {
    const done = await orange.finish(acquisition('extra-attributes'));
    expect(orange.statesOf(done.id)).toContain('inProgress.scheduled');
    expect([done.deliveryUnit, itemOf(done).product.opticalNode]).not.toContain(undefined);
  });
});
