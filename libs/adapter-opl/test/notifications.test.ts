import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { newLine, stateNotification } from './fixtures.js';
import { adapter, ask, estimate, held, notify, now, placed, readProducts, rtn, task } from './support.js';

const STATE = 'ProductOrderStateChangeNotification';
const QUESTION = 'ProductOrderInformationRequiredNotification';
const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => String(from + index));

describe("OPL's notifications about an order", () => {
  it.each(['acknowledged', 'inProgress', 'pending', 'held', 'completed', 'cancelled', 'rejected', 'failed'] as const)(
    'reads the state %s',
    (state) => {
      expect(
        adapter.readNotification(stateNotification('900', 'REF', state, '2027-03-04T11:00:00+01:00')),
      ).toMatchObject({
        about: 'order',
        at: Date.UTC(2027, 2, 4, 10),
        report: { providerOrderId: '900', reference: 'REF', state: { state, word: state.toLowerCase() } },
      });
    },
  );

  it.each([
    `${STATE} `,
    'productOrderStateChangeNotification',
    'OrderStateChangeNotification',
    'ProductOrderAttributeValueChangeNotification',
    'ProductOrderAttributeValueChangeNotifcation',
    'ProductOrderInformationRequired',
  ])('knows the event type "%s"', (type) => {
    expect(notify(type, { id: 900, state: ' Pending' }).report).toMatchObject({
      providerOrderId: '900',
      state: { state: 'pending' },
    });
  });

  it.each([
    ['OrderTeleported', { id: '900', state: 'completed' }],
    [STATE, { id: '900', state: 'paused' }],
    [STATE, { id: '900' }],
  ])('changes nothing for %s %j', (type, order) => {
    expect(notify(type, order)).toMatchObject({ about: 'unknown', providerOrderId: '900', eventId: 'e1' });
  });

  it('flags an unknown state in a reply, and cannot read a reply with no id', () => {
    expect(adapter.readOrder({ id: '900', state: 'paused' })).toMatchObject({
      state: undefined,
      remark: expect.stringContaining('paused'),
    });
    expect(adapter.readOrder({ state: 'acknowledged' })).toBeUndefined();
  });

  it.each([...range(1001, 1014), '1016', '1017', ...range(2001, 2019), ...range(3001, 3005)])(
    'explains code %s in English',
    (code) => {
      const { report } = notify(STATE, { id: '900', state: 'rejected', additionalState: { code: Number(code) } });
      expect(report.reasons).toEqual([{ code, text: expect.stringMatching(/^[A-Z][ -~]+\.$/) }]);
      expect(report.maybeDuplicate ?? false).toBe(code === '1001' || code === '1009');
    },
  );

  it.each(['1016', '1099'])("keeps OPL's own words for code %s, which does not tell the cause", (code) => {
    const { report } = notify(STATE, {
      id: '900',
      state: 'rejected',
      additionalState: { code, description: 'Brak zgody' },
    });
    expect(report.reasons[0].text).toContain('Brak zgody');
  });

  it('does not explain a resumed order with the code of its failed visit', () => {
    expect(notify(STATE, held({ state: 'inprogress', ...rtn('2003') })).report.reasons).toBeUndefined();
  });

  it('reports items that OPL cancelled or added, with their products, and its dates and notes', () => {
    const { report } = notify('ProductOrderAttributeValueChangeNotification', {
      id: '900',
      completionDate: '2027-03-15T10:30:00Z',
      note: { text: 'Zamontowano', author: 'OPL' },
      orderItem: [
        { id: 3, state: 'cancelled' },
        {
          id: '7',
          action: 'add',
          state: 'completed',
          productOffering: { id: ' POE_INJECTOR' },
          appointment: { id: 5 },
          product: { id: '7009', characteristic: [{ name: 'serialNumber', value: 'SN-1' }] },
          orderItemRelationship: { id: 1, type: 'RELIES_ON' },
        },
      ],
    });
    expect(report).toMatchObject({
      dates: { completionDate: '2027-03-15T10:30:00.000Z' },
      notes: [{ text: 'Zamontowano', author: 'OPL' }],
      items: [
        { id: '3', state: 'cancelled' },
        {
          id: '7',
          state: 'completed',
          productId: '7009',
          appointment: { id: '5' },
          characteristics: [{ name: 'serialNumber', value: 'SN-1' }],
          item: {
            action: 'add',
            productOffering: { id: 'POE_INJECTOR' },
            productOrderItemRelationship: [{ id: '1', relationshipType: 'reliesOn' }],
          },
        },
      ],
    });
  });

  it('reads a time with no zone as UTC', () => {
    const time = '2027-07-01T10:00:00';
    const utc = '2027-07-01T10:00:00.000Z';
    const order = { completionDate: time, requestedCompletionDate: time, note: [{ text: 'Gotowe', date: time }] };
    expect(
      notify(QUESTION, held(order), { eventTime: time, fieldPath: 'accept=requestedCompletionDate' }),
    ).toMatchObject({
      at: Date.parse(utc),
      report: { dates: { completionDate: utc }, notes: [{ date: utc }], questions: [{ value: utc }] },
    });
    expect(readProducts({ id: '7002', startDate: time })).toMatchObject([{ startDate: utc }]);
  });
});

describe("OPL's questions", () => {
  it.each([
    [
      'accept=name/costEstimation',
      estimate('840.00'),
      { kind: 'costEstimate', value: '840.00', answers: ['accept', 'decline'] },
    ],
    ['accept=code', rtn('2003'), { kind: 'appointment', reason: { code: '2003' }, answers: ['reschedule', 'decline'] }],
    ['accept=code,description', rtn('2003'), { kind: 'appointment', answers: ['reschedule', 'decline'] }],
    ['accept=description; code', rtn('2003'), { kind: 'appointment', answers: ['reschedule', 'decline'] }],
    ['accept=additionalState/code', rtn('2003'), { kind: 'appointment', answers: ['reschedule', 'decline'] }],
    ['accept=postcode', {}, { kind: 'information' }],
    [undefined, rtn('2003'), { kind: 'appointment' }],
    [
      'missing=documents',
      {},
      { kind: 'information', value: 'documents', reason: { code: 'missing' }, answers: ['addInformation', 'decline'] },
    ],
    [
      'invalid=appointment/id',
      {},
      { kind: 'information', reason: { code: 'invalid' }, answers: ['reschedule', 'decline'] },
    ],
    [
      'accept=requestedCompletionDate',
      {},
      { kind: 'appointment', value: '2027-03-15T09:00:00.000Z', answers: ['accept', 'reschedule', 'decline'] },
    ],
    ['accept=description', {}, { kind: 'information', answers: ['accept', 'decline'] }],
    ['ponder=it', {}, { kind: 'information', answers: ['addInformation', 'decline'] }],
  ])('reads %s', (fieldPath, order, question) => {
    expect(ask(fieldPath, order)).toMatchObject(question);
  });

  it('asks nothing in a change to pending that names no failed visit, or of a finished order', () => {
    expect(notify(STATE, held(estimate('840.00'))).report.questions).toBeUndefined();
    expect(
      notify(QUESTION, held({ state: 'rejected' }), { fieldPath: 'accept=code' }).report.questions,
    ).toBeUndefined();
  });

  it('finds the order in resourcePath when the event does not name it', () => {
    const more = {
      fieldPath: 'accept=code',
      resourcePath: 'productOrderingManagement/v1/productOrder/901/additionalState',
    };
    expect(notify(QUESTION, {}, more).report.providerOrderId).toBe('901');
  });
});

describe('a customer who leaves us', () => {
  const migration = (owner: string, donor?: string) => ({
    id: '950',
    externalId: 'THEIRS-1',
    state: 'completed',
    relatedParty: [{ role: 'owner', id: owner }, ...(donor ? [{ role: 'Donor', id: Number(donor) }] : [])],
    orderItem: [
      { id: '1', action: 'add', product: { id: '8001' } },
      { id: '2', action: 'delete', product: { id: '7001' } },
    ],
  });

  it('opens a termination with only the products that we lose, and no reference', () => {
    expect(notify(STATE, migration('17', '4'))).toMatchObject({
      opened: { orderType: 'terminate', content: { relatedParty: [{ role: 'recipient', id: '17' }] } },
      report: {
        reference: undefined,
        details: { recipientReference: 'THEIRS-1' },
        items: [{ id: '2', productId: '7001' }],
      },
    });
  });

  it.each([
    ['our own switch', migration('4', '17'), 'THEIRS-1'],
    ['an order with no parties', { id: '950', externalId: 'THEIRS-1', state: 'completed' }, 'THEIRS-1'],
    ['a migration between two others', migration('17', '18'), undefined],
    ["another's order with no donor", migration('17'), undefined],
  ])('opens nothing for %s', (_, order, reference) => {
    const notification = notify(STATE, order);
    expect([notification.about, notification.opened, notification.report.reference]).toEqual([
      'order',
      undefined,
      reference,
    ]);
  });

  it('hands a question about it to a person', () => {
    const { report } = notify(QUESTION, { ...migration('17', '4'), state: 'pending' }, { fieldPath: 'accept=code' });
    expect(report).toMatchObject({
      questions: [{ answers: [], instruction: expect.stringContaining('Contact OPL') }],
      remark: expect.stringContaining('donor'),
    });
    expect(
      notify(STATE, { ...migration('17', '4'), state: 'pending', ...rtn('2003') }).report.questions,
    ).toBeUndefined();
  });

  const theirs = [
    {
      id: '1',
      action: 'add',
      productOffering: { id: 'ACCESS' },
      appointment: { id: '66' },
      product: {
        id: '8001',
        characteristic: [{ name: 'linkId', value: '400200100' }],
        place: { id: '0918123#04434#7#' },
      },
    },
    { id: '2', action: 'add', product: { id: '8002', characteristic: [{ name: 'serviceOption', value: '1G/300M' }] } },
  ];
  const line = {
    item: { action: 'delete' },
    appointment: { id: '66' },
    characteristics: [{ name: 'linkId', value: '400200100' }],
    product: { place: [{ role: 'installationAddress', id: '0918123#04434#7#' }] },
  };

  it("names the line and its address when only the recipient's items are shown, and takes none of their ids", () => {
    const { report } = notify(STATE, { ...migration('17', '4'), orderItem: theirs });
    expect(report.items).toMatchObject([line]);
    expect(JSON.stringify(report.items)).not.toMatch(/800[12]/);
    expect(report.details.recipientItems).toMatchObject([{ product: { id: '8001' } }, { product: { id: '8002' } }]);
  });

  it('puts the line and its address on the access product that we lose', () => {
    const lost = (id: string, kind: string) => ({
      id,
      action: 'delete',
      productOffering: { id: kind },
      product: { id: `700${id}` },
    });
    const orderItem = [...theirs, lost('3', 'CPE'), lost('4', 'ACCESS')];
    expect(notify(STATE, { ...migration('17', '4'), orderItem }).report.items).toMatchObject([
      { productId: '7003', characteristics: undefined },
      { productId: '7004', ...line },
    ]);
  });

  it('reports the customer, the date and what the recipient wrote, each time that they come', () => {
    const order = migration('17', '4');
    const { report } = notify(STATE, {
      ...order,
      state: 'pending',
      description: 'Przejęcie łącza',
      requestedCompletionDate: '2027-05-04T08:00:00Z',
      productOrderCharacteristic: [{ name: 'additionalCategory', value: 'OWNER_CHANGE' }],
      relatedParty: [...order.relatedParty, { role: 'customer', name: 'Olga Inna', number: '+48220000077' }],
    });
    expect(report).toMatchObject({
      parties: [
        { role: 'recipient', id: '17' },
        { role: 'customer', name: 'Olga Inna', phone: '+48220000077' },
      ],
      dates: { requestedCompletionDate: '2027-05-04T08:00:00.000Z' },
      details: {
        recipientDescription: 'Przejęcie łącza',
        recipientCharacteristics: { additionalCategory: 'OWNER_CHANGE' },
      },
    });
    expect(report.attributes.description).toBeUndefined();
  });
});

it('never throws, whatever OPL sends', () => {
  const keys = [
    'id',
    'href',
    'state',
    'status',
    'code',
    'name',
    'value',
    'role',
    'type',
    'action',
    'product',
    'productOrder',
    'orderItem',
    'note',
    'documents',
    'details',
    'additionalState',
    'relatedParty',
    'appointment',
    'characteristic',
    'place',
    'productRelationship',
    'productOrderItem',
    'productOrderCharacteristic',
    'orderItemRelationship',
  ];
  const { node } = fc.letrec<{ node: unknown }>((tie) => ({
    node: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('900', '4', 'pending', 'donor', 'add', 'constructor', null),
      fc.jsonValue({ maxDepth: 1 }),
      fc.array(tie('node'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom(...keys), tie('node'), { maxKeys: 6 }),
    ),
  }));
  const types = fc.constantFrom(
    STATE,
    QUESTION,
    'CancelProductOrderTaskStateChangeNotification',
    'ProductRemoveNotification',
  );
  const resume = {
    ...task('reschedule', { appointment: { id: '2' }, note: newLine.content.note }, ask('accept=code')),
    uncertain: true,
  };
  const property = fc.property(
    node,
    fc.dictionary(fc.constantFrom(...keys), node),
    types,
    (junk, fields, eventType) => {
      for (const body of [junk, { ...held(), ...fields }]) {
        const event = { whProductOrder: body, product: body, cancelProductOrderTask: body };
        const reply = { status: 412, headers: { etag: 'e' }, body };
        adapter.readOrder(body);
        readProducts(body);
        adapter.tasks.send(resume, placed(), now).read(reply);
        adapter.tasks.send(task('cancel'), placed(), now).read(reply);
        expect(adapter.readError(reply).reasons[0]!.text).toBeTruthy();
        expect(adapter.readNotification(body).about).toBe('unknown');
        expect(adapter.readNotification({ eventType, eventTime: junk, fieldPath: junk, event }).eventType).toBe(
          eventType,
        );
      }
    },
  );
  fc.assert(property, { seed: 622, numRuns: 300 });
});
