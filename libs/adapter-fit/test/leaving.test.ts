import { describe, expect, it } from 'vitest';
import { apply, newOrder, openQuestions, type OrderUpdate } from '#model';
import { orders } from './fixtures.js';
import { adapter, event, readOrderEvent, ours, TIME } from './support.js';

describe('a customer who leaves us', () => {
  const leaving = {
    externalId: [{ id: 'X-1', owner: 'DEU.OTHER' }],
    category: 'termination',
    state: 'acknowledged',
    requestedCompletionDate: '2027-05-03T12:00:00+02:00',
    agreement: [{ agreementType: 'providerChangeAgreement', businessId: 'DEU.OTHER.V000000007' }],
    productOrderItem: [{ id: '1', action: 'delete', product: { id: 'P-100' } }],
  };
  const created = event('Create', leaving);
  const asked = event(
    'InformationRequired',
    { ...leaving, state: 'pending' },
    { eventTime: '2027-03-02T09:05:00+01:00', fieldPath: ['providerChangeInfo.approval'] },
  );

  it.each([created, asked])('opens a termination that waits for our answer on $eventType', (body) => {
    expect(readOrderEvent(body)).toMatchObject({
      opened: { orderType: 'terminate', content: { requestedCompletionDate: '2027-05-03T10:00:00.000Z' } },
      report: {
        reference: undefined,
        items: [{ item: { action: 'delete', product: { id: 'P-100' } } }],
        questions: [
          { kind: 'providerChange', answers: ['accept', 'decline'], value: { agreementId: 'DEU.OTHER.V000000007' } },
        ],
      },
    });
  });

  it.each([
    ['our own termination', event('Create', { ...leaving, externalId: ours('R-1') })],
    ['an order of another category', event('Create', { ...leaving, category: 'new' })],
    ['a mere state change', event('StateChange', leaving)],
  ])('opens and asks nothing for %s', (_, body) => {
    expect(readOrderEvent(body).opened).toBeUndefined();
    expect(readOrderEvent(body).report.questions).toBeUndefined();
  });

  it('says by when the seller wants the answer', () => {
    const providerChangeInfo = { '@type': 'ProviderChangeInfo', respondTime: '2027-03-04T18:00:00+01:00' };
    expect(readOrderEvent(event('Create', { ...leaving, providerChangeInfo })).report.questions).toMatchObject([
      { value: { respondTime: '2027-03-04T17:00:00.000Z' }, dueBy: '2027-03-04T17:00:00.000Z' },
    ]);
  });

  const ourContract = [{ agreementType: 'buyerServiceContract', businessId: '700022' }];

  it.each<[object, boolean]>([
    [{ agreement: ourContract }, false],
    [{ agreement: undefined, category: 'terminationBySeller' }, false],
    [{ agreement: ourContract, category: 'terminationProviderChange' }, true],
    [{ agreement: ourContract, providerChangeInfo: {} }, true],
    [{ agreement: undefined }, true],
  ])('opens a termination with %j, and asks for approval: %s', (fields, asks) => {
    const { opened, report } = readOrderEvent(event('Create', { ...leaving, ...fields }));
    expect([opened?.orderType, report.questions?.[0].kind]).toEqual(['terminate', asks ? 'providerChange' : undefined]);
  });

  it.each(['/providerChangeInfo/approval', 'productOrder.TNBabApproval'])(
    'asks whenever the seller wants %s',
    (path) => {
      const body = event('InformationRequired', { ...leaving, agreement: ourContract }, { fieldPath: [{ path }] });
      expect(readOrderEvent(body).report.questions).toMatchObject([{ kind: 'providerChange' }]);
    },
  );

  it('does not ask once the order shows an answer', () => {
    expect(
      readOrderEvent(event('Create', { ...leaving, providerChangeInfo: { approval: false } })).report.questions,
    ).toBeUndefined();
  });

  it('says what a yes accepts, and asks anew when the seller moves the date', () => {
    const later = { ...leaving, requestedCompletionDate: '2027-05-17T12:00:00+02:00' };
    const fields = [
      { name: 'requestedCompletionDate', value: '2027-05-17T10:00:00.000Z' },
      { name: 'agreement.id', value: 'DEU.OTHER.V000000007' },
      { name: 'product.id', itemId: '1', value: 'P-100' },
    ];
    expect(readOrderEvent(event('AttributeValueChange', later)).report.questions).toMatchObject([{ fields }]);
    expect(adapter.readOrder({ id: 'S-1', ...later })!.questions).toMatchObject([{ fields }]);
    expect(adapter.readOrder({ id: 'S-1', ...later, state: 'inProgress' })!.questions).toBeUndefined();
  });

  it('settles the question when the order shows an answer that was given elsewhere', () => {
    const { report } = readOrderEvent(event('AttributeValueChange', { providerChangeInfo: { approval: true } }));
    expect(report.settled).toEqual([readOrderEvent(created).report.questions![0].token]);
  });

  it('names the customer, the address, the agreement and the other numbers', () => {
    const product = { id: 'P-100', relatedPlace: [{ role: 'locationA', place: { city: 'Wurzen', streetNr: '4' } }] };
    const { report } = readOrderEvent(
      event('Create', {
        ...leaving,
        productOrderItem: [{ id: '1', action: 'delete', product }],
        relatedParty: [{ role: 'locationAContact', partyOrPartyRole: { familyName: 'Roth' } }],
        additionalOrderInformation: { projectIdentifier: 'P-8' },
      }),
    );
    expect(report).toMatchObject({
      attributes: {
        category: 'termination',
        agreement: [{ id: 'DEU.OTHER.V000000007', name: 'providerChangeAgreement' }],
      },
      details: {
        externalId: [{ id: 'X-1', owner: 'DEU.OTHER' }],
        additionalOrderInformation: { projectIdentifier: 'P-8' },
      },
      parties: [{ role: 'customer', familyName: 'Roth' }],
      items: [{ product: { place: [{ role: 'installationAddress', city: 'Wurzen' }] } }],
    });
  });

  it('is found in the list, and asked about only while it waits', () => {
    const listing = adapter.lookup!.openedOrders!(200, 100);
    const read = (row: unknown) => listing.read({ status: 200, headers: {}, body: [row] })?.rows[0].read;
    const row = { id: 'S-1', ...leaving };
    expect(listing.request).toEqual({ method: 'GET', path: '/productOrder?offset=200&limit=100' });
    const { report, opened } = readOrderEvent(created);
    expect(read(row)).toEqual({ report, opened });
    expect(read({ ...row, state: 'inProgress' })).toMatchObject({ opened, report: { questions: undefined } });
    for (const other of [{ ...row, externalId: ours('R-1') }, { ...row, category: 'new' }, leaving, null])
      expect(read(other)).toBeUndefined();
  });

  it('asks the CRM once, although the seller asks twice', () => {
    const plan = {
      orderType: 'terminate' as const,
      content: orders.terminate.content,
      links: [{ wireId: '1', itemId: '1' }],
      warning: [],
    };
    let order = newOrder({
      id: 'R-9',
      provider: 'fit',
      origin: 'provider',
      orderDate: '2027-03-02T08:00:00.000Z',
      plan,
    });
    const openAfter = (update: OrderUpdate) => {
      order = apply(order, update, Date.parse(TIME)).order;
      return openQuestions(order.progress).length;
    };
    const told = (body: unknown): OrderUpdate => ({
      type: 'notified',
      at: readOrderEvent(body).at,
      report: readOrderEvent(body).report,
    });

    expect(openAfter(told(created))).toBe(1);
    openAfter({
      type: 'taskRequested',
      task: { id: 'T-1', kind: 'accept', content: { productOrder: { id: 'R-9' } }, warning: [] },
    });
    const done = { id: 'K-1', state: 'done', entity: { id: 'S-1' }, externalId: ours('T-1') };
    expect(
      openAfter(
        told({
          eventType: 'InflightChangeProductOrderStateChangeEvent',
          eventTime: TIME,
          event: { inflightChangeProductOrder: done },
        }),
      ),
    ).toBe(0);
    expect(openAfter(told(asked))).toBe(0);
  });
});
