import { describe, expect, it } from 'vitest';
import type { OutgoingTask, PlacedOrder } from '#adapter';
import type { OrderItem, TaskContent, TaskKind } from '#model';
import { newLine, now } from './fixtures.js';
import { adapter, onWire, ours, paths } from './support.js';

const { tasks } = adapter;
type Content = Partial<TaskContent>;

const placed = (fields: Partial<PlacedOrder> = {}): PlacedOrder => ({
  ...newLine,
  origin: 'crm',
  providerOrderId: 'S-1',
  state: 'inProgress',
  word: 'inProgress',
  items: newLine.content.productOrderItem.map((item) => ({ ...item, state: 'inProgress' })),
  questions: [],
  milestones: [],
  memo: {},
  tasksAtProvider: [],
  ...fields,
});
const task = (kind: TaskKind, content: Content = {}): OutgoingTask => ({
  id: 'T-1',
  kind,
  uncertain: false,
  content: { productOrder: { id: newLine.id }, ...content },
});

const head = {
  requestPostedDate: '2027-03-01T10:30:00+01:00',
  entity: { '@type': 'ProductOrderRef', id: 'S-1' },
  externalId: ours('T-1'),
};
const slot = { startDateTime: '2027-11-09T07:00:00.000Z', endDateTime: '2027-11-09T11:00:00.000Z' };
const moved = {
  '@type': 'ProductOrderItem',
  id: '1',
  action: 'modify',
  requestedTimeSlot: {
    '@type': 'TimeSlot',
    validFor: { startDateTime: '2027-11-09T08:00:00+01:00', endDateTime: '2027-11-09T12:00:00+01:00' },
  },
};
const repair: OrderItem = {
  id: '2',
  action: 'add',
  productOffering: { id: 'AUFTRAG_REPARATUR_EL' },
  productOrderItemRelationship: [{ id: '1', relationshipType: 'reliesOn' }],
};
const repairWire = {
  '@type': 'ProductOrderItem',
  id: '2',
  action: 'add',
  productOffering: { '@type': 'ProductOffering', name: 'AUFTRAG_REPARATUR_EL' },
  productOrderItemRelationship: [{ '@type': 'OrderItemRelationship', id: '1', relationshipType: 'dependsOn' }],
};
const day = '2027-11-09T12:00:00+01:00';

describe('tasks at a FIT seller', () => {
  it('cancels with our task id as the external id', () => {
    expect(onWire(tasks.send(task('cancel'), placed(), now).request)).toEqual({
      method: 'POST',
      path: '/cancelProductOrder',
      body: { '@type': 'CancelProductOrder', ...head },
    });
  });

  it.each<[string, TaskKind, Content, object]>([
    [
      'moves the day',
      'reschedule',
      { requestedCompletionDate: '2027-11-09T11:00:00.000Z' },
      { category: ['reschedule'], requestedCompletionDate: day },
    ],
    [
      'moves the slot and its day',
      'reschedule',
      { requestedTimeSlot: slot },
      { category: ['reschedule'], requestedCompletionDate: day, productOrderItem: [moved] },
    ],
    [
      'moves the visit to a booked appointment',
      'reschedule',
      { appointment: { id: 'V-4' } },
      {
        category: ['reschedule'],
        productOrderItem: [
          {
            '@type': 'ProductOrderItem',
            id: '1',
            action: 'modify',
            appointment: { '@type': 'AppointmentRef', id: 'V-4' },
          },
        ],
      },
    ],
    [
      'reschedules and amends at once',
      'reschedule',
      { requestedTimeSlot: slot, productOrderItem: [repair] },
      { category: ['reschedule', 'amend'], requestedCompletionDate: day, productOrderItem: [moved, repairWire] },
    ],
    [
      'adds an option',
      'amend',
      { productOrderItem: [repair] },
      { category: ['amend'], productOrderItem: [repairWire] },
    ],
    [
      'adds information',
      'addInformation',
      {
        note: [{ '@type': 'InstallationInstruction', text: 'Hofeingang' }],
        relatedParty: [{ role: 'installationContact', familyName: 'Roth' }],
        providerOptions: { additionalOrderInformation: { hardwareIdValue: 'ONT42' } },
      },
      {
        category: ['add'],
        note: [{ '@type': 'InstallationInstruction', text: 'Hofeingang' }],
        relatedParty: [
          {
            '@type': 'RelatedPartyOrPartyRole',
            role: 'installationContact',
            partyOrPartyRole: { '@type': 'Individual', familyName: 'Roth' },
          },
        ],
        additionalOrderInformation: { hardwareIdValue: 'ONT42' },
      },
    ],
    [
      'lets a customer go',
      'accept',
      {},
      { category: ['respondProviderChange'], providerChangeInfo: { '@type': 'ProviderChangeInfo', approval: true } },
    ],
    [
      'refuses a provider change',
      'decline',
      { reason: { code: 'KVE', text: 'Unbekannt' } },
      {
        category: ['respondProviderChange'],
        providerChangeInfo: {
          '@type': 'ProviderChangeInfo',
          approval: false,
          responseMessage: { code: 'KVE', text: 'Unbekannt' },
        },
      },
    ],
    [
      'closes with a code, and no text of ours',
      'close',
      { reason: { code: '0015' } },
      { category: ['close'], closeMessage: { code: '0015' } },
    ],
    [
      'closes',
      'close',
      { reason: { code: '0015', text: 'Läuft' } },
      { category: ['close'], closeMessage: { code: '0015', text: 'Läuft' } },
    ],
  ])('%s', (name, kind, content, expected) => {
    const warnings = name === 'moves the day' ? [{ path: '/requestedTimeSlot' }] : [];
    expect(tasks.validate(task(kind, content), placed())).toMatchObject({ faults: [], warnings });
    expect(onWire(tasks.send(task(kind, content), placed(), now).request)).toEqual({
      method: 'POST',
      path: '/inflightChangeProductOrder',
      body: { '@type': 'InflightChangeProductOrder', ...head, ...expected },
    });
  });

  it.each<[string, TaskKind, Content, string]>([
    ['a reschedule with no time', 'reschedule', {}, '/requestedCompletionDate'],
    [
      'two slots for one item',
      'reschedule',
      { requestedTimeSlot: slot, productOrderItem: [{ id: '1', action: 'modify', requestedTimeSlot: slot }] },
      '/productOrderItem/0/requestedTimeSlot',
    ],
    ['an amendment with no items', 'amend', {}, '/productOrderItem'],
    ['a new item under a taken id', 'amend', { productOrderItem: [{ ...repair, id: '1' }] }, '/productOrderItem/0/id'],
    [
      'deleting an unknown item',
      'amend',
      { productOrderItem: [{ id: '9', action: 'delete' }] },
      '/productOrderItem/0/id',
    ],
    [
      'an unchanged item',
      'amend',
      { productOrderItem: [{ id: '1', action: 'noChange' }] },
      '/productOrderItem/0/action',
    ],
    [
      'a modification of nothing',
      'amend',
      { productOrderItem: [{ id: '1', action: 'modify' }] },
      '/productOrderItem/0',
    ],
    [
      'relying on an unknown item',
      'amend',
      { productOrderItem: [{ ...repair, productOrderItemRelationship: [{ id: '9', relationshipType: 'reliesOn' }] }] },
      '/productOrderItem/0/productOrderItemRelationship/0/id',
    ],
    [
      'bundling an item outside the task',
      'amend',
      { productOrderItem: [{ ...repair, productOrderItemRelationship: [{ id: '1', relationshipType: 'bundles' }] }] },
      '/productOrderItem/0/productOrderItemRelationship/0/id',
    ],
    [
      'information that holds nothing for the seller',
      'addInformation',
      { relatedParty: [{ role: 'payer', name: 'Roth' }] },
      '/note',
    ],
    ['a refusal with no reason', 'decline', {}, '/reason'],
    ['closing with no message', 'close', {}, '/reason'],
  ])('refuses %s', (_, kind, content, path) => {
    expect(paths(tasks.validate(task(kind, content), placed()).faults)).toEqual([path]);
  });

  it('warns of an appointment that the task overrides', () => {
    const productOrderItem: OrderItem[] = [{ id: '1', action: 'modify', appointment: { id: 'V-5' } }];
    expect(
      tasks.validate(task('reschedule', { appointment: { id: 'V-4' }, productOrderItem }), placed()),
    ).toMatchObject({
      faults: [],
      warnings: [{ path: '/productOrderItem/0/appointment' }],
    });
  });

  it.each<TaskKind>(['reschedule', 'amend', 'addInformation'])('gives a %s every category that applies', (kind) => {
    const all = task(kind, { requestedTimeSlot: slot, productOrderItem: [repair], note: [{ text: 'Hofeingang' }] });
    expect(tasks.validate(all, placed())).toMatchObject({ faults: [], warnings: [] });
    expect(onWire(tasks.send(all, placed(), now).request.body)).toMatchObject({
      category: ['reschedule', 'amend', 'add'],
      requestedCompletionDate: day,
      productOrderItem: [moved, repairWire],
      note: [{ '@type': 'Note', text: 'Hofeingang' }],
    });
  });

  it("sends only information on the seller's own order, and warns of the rest", () => {
    const note = [{ text: 'Kunde informiert' }];
    const [both, order] = [task('addInformation', { requestedTimeSlot: slot, note }), placed({ origin: 'provider' })];
    expect(paths(tasks.validate(both, order).warnings)).toEqual(['/requestedTimeSlot']);
    expect(onWire(tasks.send(both, order, now).request.body).category).toEqual(['add']);
    expect(tasks.effect!(both, order)).toEqual({ note });
  });

  it("grants a slot to the line that it was sent for, and moves the order's day", () => {
    const order = placed({ items: [{ ...repair, state: 'inProgress' }, ...placed().items] });
    expect(tasks.effect!(task('reschedule', { requestedTimeSlot: slot }), order)).toEqual({
      requestedCompletionDate: '2027-11-09T11:00:00.000Z',
      productOrderItem: [{ id: '1', action: 'modify', requestedTimeSlot: slot }],
    });
  });

  it('grants nothing that the seller did not get', () => {
    const place = [
      { role: 'installationAddress', streetNr: '9', floor: '3' },
      { role: 'shippingAddress', streetNr: '1' },
    ];
    const content: Content = {
      productOrderItem: [{ id: '1', action: 'modify', quantity: 2, product: { name: 'Glasfaser', place } }],
      relatedParty: [
        { role: 'installationContact', id: 'C-7', familyName: 'Roth', name: 'Hausdienst' },
        { role: 'customer', phone: '+493411110009' },
        { role: 'payer', name: 'Roth' },
      ],
    };
    expect(tasks.effect!(task('amend', content), placed())).toEqual({
      productOrderItem: [
        { id: '1', action: 'modify', product: { place: [{ role: 'installationAddress', streetNr: '9' }] } },
      ],
      relatedParty: [{ role: 'installationContact', familyName: 'Roth' }],
    });
    expect(tasks.effect!(task('accept', { ...content, requestedTimeSlot: slot }), placed())).toEqual({});
  });

  const noReturn = { milestones: [{ name: 'pointOfNoReturn' }] };
  const leaving: Partial<PlacedOrder> = {
    origin: 'provider',
    state: 'pending',
    word: 'acknowledged',
    questions: [{ kind: 'providerChange', answers: ['accept', 'decline'] }],
  };
  const KINDS: TaskKind[] = ['cancel', 'reschedule', 'amend', 'addInformation', 'accept', 'decline', 'close'];

  it.each<[string, Partial<PlacedOrder>, TaskKind[]]>([
    ['has not left', { state: 'acknowledged', word: undefined }, ['cancel', 'reschedule', 'amend', 'addInformation']],
    ['is past the point of no return', noReturn, ['reschedule', 'amend', 'addInformation']],
    ['the seller opened', leaving, ['addInformation', 'accept', 'decline']],
    ['is completed', { state: 'completed', word: 'completed' }, ['close']],
    ['is ready for activation', { state: 'completed', word: 'readyForActivation' }, []],
    ['is closed', { state: 'completed', word: 'closed' }, []],
    ['is rejected', { state: 'rejected', word: 'rejected' }, []],
  ])('offers the right tasks on an order that %s', (_, fields, offered) => {
    expect(KINDS.filter((kind) => tasks.whyNot(kind, placed(fields)) === undefined)).toEqual(offered);
  });

  it.each<[string, TaskKind, Partial<PlacedOrder>, boolean]>([
    ['waits while the order is only acknowledged', 'cancel', { state: 'acknowledged', word: 'acknowledged' }, true],
    ['goes once the order is accepted', 'cancel', { state: 'acknowledged', word: 'accepted' }, false],
    ['waits behind another task', 'amend', { tasksAtProvider: [{ kind: 'reschedule', state: 'inProgress' }] }, true],
    ['cancels past a change', 'cancel', { tasksAtProvider: [{ kind: 'reschedule', state: 'inProgress' }] }, false],
    ['answers a provider change at once', 'accept', leaving, false],
  ])('%s', (_, kind, fields, waits) => {
    expect(tasks.mustWait!(kind, placed(fields))).toBe(waits);
  });

  it("reads the seller's reply, and nothing from one with no id", () => {
    const read = (body: unknown) => tasks.send(task('cancel'), placed(), now).read({ status: 201, headers: {}, body });
    expect(read({ ...head, id: 'C-1', state: 'acknowledged' })).toEqual({
      report: {
        providerOrderId: 'S-1',
        task: { type: 'cancel', providerTaskId: 'C-1', reference: 'T-1', state: 'inProgress', word: 'acknowledged' },
      },
    });
    expect(read('<html>')).toBeUndefined();
  });

  it('looks orders and tasks up, keeping ids as text', () => {
    const lookup = adapter.lookup!;
    expect(lookup.filterIsDocumented).toBe(false);
    expect(
      paths(
        [
          lookup.orderById('a/b?c'),
          lookup.ordersByReference('x&y'),
          lookup.tasks!.byId('cancel', 'C-1'),
          lookup.tasks!.byReference('close', 'T-1'),
        ].map(({ request }) => request),
      ),
    ).toEqual([
      '/productOrder/a%2Fb%3Fc',
      '/productOrder?externalId.id=x%26y',
      '/cancelProductOrder/C-1',
      '/inflightChangeProductOrder?externalId.id=T-1',
    ]);
    expect(
      lookup.tasks!.byId('close', 'I-1').read({ status: 200, headers: {}, body: { ...head, id: 'I-1', state: 'done' } })
        ?.task,
    ).toMatchObject({
      type: 'change',
      reference: 'T-1',
      state: 'done',
    });
  });
});
