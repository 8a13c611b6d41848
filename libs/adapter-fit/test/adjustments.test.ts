import { expect, it } from 'vitest';
import type { OutgoingOrder, PlacedOrder } from '#adapter';
import type { TaskKind } from '#model';
import { adjusted, documentedAdjustments } from '../../adapter/test/adjusted.js';
import { exampleNotification } from '../src/examples.js';
import { newLine, now, orders } from './fixtures.js';
import { adapter, event, readOrderEvent, withContent } from './support.js';

type Adjusted = ReturnType<typeof adjusted>;

const placed: PlacedOrder = {
  ...newLine,
  origin: 'crm',
  providerOrderId: 'S-1',
  state: 'inProgress',
  items: [],
  questions: [],
  milestones: [],
  memo: {},
  tasksAtProvider: [],
};

const submitted = (file: Adjusted, order: OutgoingOrder) =>
  file.outgoing('submit', adapter.submit(order, now).request, order.id);

function tasks(file: Adjusted) {
  const content = { productOrder: { id: newLine.id }, reason: { code: '0015' } };
  const send = (kind: TaskKind) =>
    file.outgoing(kind, adapter.tasks.send({ id: 'T-1', kind, content, uncertain: false }, placed, now).request, 'T-1');
  return Promise.all([send('cancel'), send('close')]);
}

/** The notification is read as wanted with the file, and not without it. */
async function mends(file: Adjusted, body: object, wanted: object) {
  expect(adapter.readNotification(body)).not.toMatchObject(wanted);
  expect(adapter.readNotification(await file.incoming(body))).toMatchObject(wanted);
}

const leaving = (fields: object) => event('Create', { externalId: undefined, category: 'termination', ...fields });

const TRIALS: Record<string, (file: Adjusted) => unknown> = {
  'An API key': ({ headers }) => expect(headers).toEqual({ 'X-Api-Key': 'key-7' }),
  'Another filter on our reference': async (file) =>
    expect(await file.path(adapter.lookup!.ordersByReference('R-1'))).toBe('/productOrder?externalId=R-1'),
  'List only terminations': async (file) =>
    expect(await file.path(adapter.lookup!.openedOrders!(0, 100))).toBe(
      '/productOrder?category=termination&offset=0&limit=100',
    ),
  async 'The seller wants every mandatory attribute'(file) {
    const [state, time] = ['acknowledged', '2027-03-01T10:30:00+01:00'];
    expect(await submitted(file, newLine)).toMatchObject({ state, creationDate: time, stateChangeDate: time });
    for (const body of await tasks(file)) expect(body).toMatchObject({ state, requestDate: time });
  },
  async 'A switch has a category of its own'(file) {
    expect((await submitted(file, orders.switch)).category).toBe('providerChange');
    expect((await submitted(file, newLine)).category).toBe('new');
  },
  async 'Every change is a modification'(file) {
    expect((await submitted(file, orders.change)).category).toBe('productModification');
    expect((await submitted(file, orders.terminate)).category).toBe('termination');
  },
  async 'Tasks have another type of reference'(file) {
    for (const { externalId } of await tasks(file))
      expect(externalId).toMatchObject([{ id: 'T-1', externalIdentifierType: 'externalTaskId' }]);
  },
  async "A qualification's item is named by id"(file) {
    expect((await submitted(file, orders.switch)).productOrderItem[0].productOfferingQualificationItem).toEqual({
      '@type': 'ProductOfferingQualificationItemRef',
      id: '3',
      productOfferingQualificationId: 'Q-9',
    });
  },
  'No date or contacts are needed'(file) {
    const relatedParty = [{ role: 'customer', familyName: 'Roth' }];
    const bare = withContent(newLine, { requestedCompletionDate: undefined, relatedParty });
    expect(adapter.validate(bare).faults).toHaveLength(3);
    expect(file.adapter.validate(bare).faults).toEqual([]);
  },
  async 'A description has at most 100 characters'(file) {
    expect((await submitted(file, withContent(newLine, { description: 'x'.repeat(140) }))).description).toHaveLength(
      100,
    );
    expect(await submitted(file, newLine)).not.toHaveProperty('description');
  },
  'The order is under another key': (file) =>
    mends(file, event('StateChange', {}, { event: { order: { id: 'S-1', state: 'held' } } }), {
      report: { state: { state: 'held' } },
    }),
  'Another word for a state': (file) =>
    mends(file, event('StateChange', { state: 'delivered' }), { report: { state: { state: 'completed' } } }),
  'Event times with no zone are UTC': (file) =>
    mends(file, event('Milestone', {}, { eventTime: '2027-03-02T09:00:00' }), {
      at: Date.parse('2027-03-02T09:00:00Z'),
    }),
  'The line id has another name': (file) =>
    mends(file, event('AttributeValueChange', { productOrderItem: [{ id: '1', product: { lineId: 'DEU.NETZ.7' } }] }), {
      report: { details: { accessLineId: 'DEU.NETZ.7' }, unmapped: undefined },
    }),
  async 'Errors have another shape'(file) {
    const body = await file.incoming({ errorCode: 'E12', errorText: 'Adresse unbekannt' });
    expect(adapter.readError({ status: 400, headers: {}, body }).reasons).toEqual([
      { code: 'E12', text: 'Adresse unbekannt' },
    ]);
  },
  async 'The seller names us by our number'(file) {
    const order = { id: 'S-1', externalId: [{ id: 'R-1', owner: '700021' }] };
    await mends(file, event('Create', order), { report: { reference: 'R-1' } });
    expect(adapter.readOrder(await file.incoming(order))!.reference).toBe('R-1');
    expect(adapter.readOrder((await file.incoming([order]))[0])!.reference).toBe('R-1');
  },
  'The deadline has another name': (file) =>
    mends(file, leaving({ providerChangeInfo: { deadline: '2027-03-04T18:00:00+01:00' } }), {
      report: { questions: [{ dueBy: '2027-03-04T17:00:00.000Z' }] },
    }),
  "A leaving customer's agreement has another type": (file) =>
    mends(file, leaving({ agreement: [{ agreementType: 'preAgreement', businessId: 'V-7' }] }), {
      report: { questions: [{ kind: 'providerChange', value: { agreementId: 'V-7' } }] },
    }),
  'A failed visit has another code': (file) =>
    mends(file, event('StateChange', { state: 'pending', stateChangeMessage: [{ code: '6012' }] }), {
      report: { questions: [{ kind: 'appointment' }] },
    }),
  async 'The point of no return does not end cancelling'(file) {
    const body = event('Milestone', {
      productOrderMilestone: [{ name: 'pointOfNoReturn', milestoneMessage: [{ code: '1087' }] }],
    });
    const whyNot = (told: unknown) =>
      adapter.tasks.whyNot('cancel', { ...placed, milestones: readOrderEvent(told).report.milestones! });
    expect([whyNot(body), whyNot(await file.incoming(body))]).toMatchObject([
      { params: { variant: 'pointOfNoReturn' } },
      undefined,
    ]);
  },
  async 'The seller never says accepted'(file) {
    const order = { '@type': 'ProductOrder', id: 'S-1', state: 'acknowledged' };
    await mends(file, event('Create', order), { report: { state: { word: 'accepted' } } });
    const { state, word } = adapter.readOrder(await file.incoming(order))!.state!;
    expect(adapter.tasks.mustWait!('cancel', { ...placed, state, word })).toBe(false);
  },
};

const documented = documentedAdjustments('fit');

it('tries every adjustment among FIT’s assumptions', () => {
  expect([...documented.keys()]).toEqual(Object.keys(TRIALS));
});

it.each([...documented])('%s', async (name, yaml) => {
  const file = adjusted(adapter, yaml, { FIT_API_KEY: 'key-7' });
  await TRIALS[name](file);
  for (const other of [exampleNotification, [], { code: '24', reason: 'Invalid body' }])
    expect(await file.incoming(other)).toEqual(other);
});
