import { describe, expect, it } from 'vitest';
import { adapter, error, errorNote, read, readWithItem } from './support.js';

describe('reading a United Way order', () => {
  it.each([
    ['acknowledged.init', 'acknowledged', 0],
    ['AKNOWLEGDED.INIT', 'acknowledged', 0],
    ['acknowledged.accepted', 'acknowledged', 1],
    ['AKNOWLEGDED.ACCEPTED', 'acknowledged', 1],
    ['INPROGRESS', 'inProgress', undefined],
    ['inProgress.accepted', 'inProgress', undefined],
    ...['assessingCancellation', 'pendingCancellation', 'completed', 'cancelled', 'rejected', 'failed', 'held'].map(
      (word) => [word, word, undefined],
    ),
  ])('reads %s as %s', (word, state, step) => {
    const refusesCancellation = ['acknowledged', 'inProgress', 'held'].includes(state!) || undefined;
    expect(read({ state: word }).state).toEqual({ state, word, step, refusesCancellation });
    expect(readWithItem({ state: word }).items[0].state).toBe(state);
  });

  it('flags a state that it does not know, on the order or on an item', () => {
    expect(read({ state: 'frozen' })).toEqual({
      providerOrderId: 'uw-1',
      remark: expect.stringContaining('frozen'),
      unmapped: { state: 'frozen' },
    });
    expect(readWithItem({ state: 'frozen' }).remark).toMatch(/item access.*frozen/);
  });

  it('takes the id from Location when the body has none, and otherwise reads nothing', () => {
    expect(adapter.readOrder({ state: 'completed' }, {})).toBeUndefined();
  });

  it('reads our reference and Orange’s dates', () => {
    expect(
      read({
        externalIdentifier: [
          { id: 'internal', externalIdentifierType: 'sellerIdentifier' },
          { id: 'ours', externalIdentifierType: 'customerIdentifier' },
        ],
        expectedCompletionDate: '2027-02-01T09:00:00.000+01:00',
        expectedFulfillmentStartDate: '2027-01-11T09:00:00+01:00',
      }),
    ).toEqual({
      providerOrderId: 'uw-1',
      reference: 'ours',
      dates: { expectedCompletionDate: '2027-02-01T08:00:00.000Z' },
      details: {
        expectedFulfillmentStartDate: '2027-01-11T08:00:00.000Z',
        externalIdentifier: [{ id: 'internal', externalIdentifierType: 'sellerIdentifier' }],
      },
    });
  });

  it.each([
    ['PLA_0011_A Wrong building', { code: 'PLA_0011_A', text: 'Wrong building' }, undefined],
    ['067 Wrong role', { code: '067', text: 'Wrong role' }, undefined],
    ['No code here', { text: 'No code here' }, undefined],
    ['PRO_0005_A: Seen before', { code: 'PRO_0005_A', text: 'Seen before' }, true],
    ['Seen before (PRO_0005_A)', { code: 'PRO_0005_A', text: 'Seen before (PRO_0005_A)' }, true],
    ['012 ExternalIdentifier A1 already exists', { code: '012', text: 'ExternalIdentifier A1 already exists' }, true],
  ])('gives the error note "%s" as the reason, on the order or on an item', (text, reason, maybeDuplicate) => {
    const note = [errorNote(text)];
    for (const report of [read({ state: 'rejected', note }), read({ note }), readWithItem({ note })]) {
      expect([report.reasons, report.maybeDuplicate, report.notes]).toEqual([
        [{ ...reason, token: expect.any(String) }],
        maybeDuplicate,
        undefined,
      ]);
    }
  });

  it('explains a bad ending by its open errors when there is no error note', () => {
    const errorMessage = [error('OWF', 'Fourreau bouché', 'closed', 11), error('PRO_0005_A', 'Doublon', 'opened', 12)];
    expect(read({ state: 'rejected', errorMessage })).toMatchObject({
      reasons: [{ code: 'PRO_0005_A', text: 'Doublon' }],
      maybeDuplicate: true,
    });
  });

  it('reads what the inventory needs of an item, and its term', () => {
    const characteristics = [{ id: 'FONC40140084009', name: 'GTR', value: { id: 'VF2', name: '10 h' } }];
    const { items } = readWithItem({
      action: 'add',
      state: 'completed',
      itemTerm: [{ name: 'GTR', duration: { amount: 24, units: 'month', '@type': 'Quantity' } }, { duration: '12' }],
      product: {
        id: 77,
        productOffering: { id: 'O40140084002' },
        productCharacteristics: [{ ...characteristics[0], value: { '@type': 'Choice', id: 'VF2', name: '10 h' } }],
      },
    });
    expect(items).toEqual([
      {
        id: 'access',
        state: 'completed',
        productId: '77',
        characteristics,
        terms: [
          { name: 'GTR', duration: { amount: 24, units: 'month' } },
          { duration: { amount: 12, units: 'month' } },
        ],
        attributes: { productOffering: { id: 'O40140084002' } },
        item: {
          action: 'add',
          productOffering: { id: 'O40140084002' },
          product: { id: '77', productCharacteristic: characteristics },
        },
      },
    ]);
  });

  it('reads a term under the names in the document’s table', () => {
    expect(readWithItem({ itemTerm: [{ '@name': 'GTR', '@duration': '36' }] }).items[0].terms).toEqual([
      { name: 'GTR', duration: { amount: 36, units: 'month' } },
    ]);
  });

  it('keeps milestones that share a name and a time', () => {
    const shared = { name: 'FTTH', status: 'completed', milestoneDate: '2027-01-11T10:00:00+01:00' };
    const expected = { name: 'FTTH', date: '2027-01-11T09:00:00.000Z', itemId: 'access' };
    const messages = [{ message: 'Étude faite' }, { message: 'SLID : 42' }];
    expect(readWithItem({ milestone: messages.map((said) => ({ ...shared, ...said })) }).milestones).toEqual(
      messages.map((said) => ({ ...expected, ...said })),
    );
  });

  it('reads a jeopardy alert', () => {
    const jeopardyAlert = { id: 'j1', alertDate: '2027-01-11T10:00:00Z', jeopardyType: 'delay', message: 'Retard' };
    expect(read({ jeopardyAlert }).alerts).toMatchObject([
      { kind: 'jeopardy', status: 'open', code: 'delay', message: 'Retard', date: '2027-01-11T10:00:00.000Z' },
    ]);
  });

  it('keeps an error’s id when it closes with a new timestamp', () => {
    const [opened] = readWithItem({ errorMessage: [error('ORT', 'Client absent', 'opened', 11)] }).alerts;
    const [closed] = readWithItem({ errorMessage: [error('ORT', 'Client absent', 'closed', 14)] }).alerts;
    expect(opened).toMatchObject({ kind: 'error', status: 'open', code: 'ORT', itemId: 'access' });
    expect(closed).toMatchObject({ id: opened.id, status: 'closed' });
  });

  it.each([
    ['closed, then opened again', ['closed', 11], ['opened', 12], 'open'],
    ['opened again before the first was closed', ['closed', 13], ['opened', 12], 'open'],
    ['opened again, newest first', ['opened', 12], ['closed', 11], 'open'],
    ['opened, then closed', ['opened', 11], ['closed', 12], 'closed'],
  ] as const)('shows one alert for an error listed as %s', (_, first, second, status) => {
    const errorMessage = [first, second].map(([said, day]) => error('OWF', 'Étude à refaire', said, day));
    expect(readWithItem({ errorMessage }).alerts).toMatchObject([{ status }]);
  });

  it('asks for an appointment when a pending item’s open error calls for one', () => {
    const errorMessage = [
      error('ORT', 'Syndic injoignable', 'closed', 15),
      error('ORT', 'Nouveau rendez-vous requis', 'opened', 12),
      error('OWF', 'Étude à refaire', 'opened', 14),
    ];
    expect(readWithItem({ state: 'pending', errorMessage }).questions).toMatchObject([
      {
        kind: 'appointment',
        reason: { code: 'ORT', text: 'Nouveau rendez-vous requis' },
        answers: [],
        itemId: 'access',
      },
    ]);
  });

  it('asks for information on any other pending item, and nothing while Orange works on a held one', () => {
    const errorMessage = [error('ORT', 'Syndic injoignable', 'opened', 12)];
    expect(readWithItem({ state: 'pending', errorMessage }).questions).toMatchObject([{ kind: 'information' }]);
    expect(readWithItem({ state: 'pending' }).questions).toMatchObject([
      { kind: 'information', answers: [], itemId: 'access', implied: true },
    ]);
    const oranges = [error('OWF', 'Étude à refaire', 'opened', 12)];
    expect(readWithItem({ state: 'held', errorMessage: oranges }).questions).toBeUndefined();
  });
});

describe('reading a United Way error', () => {
  it.each([
    [{ code: 53, message: 'Slow down', description: 'Quota' }, { code: '53', text: 'Slow down: Quota' }, undefined],
    [
      { code: '24', reason: 'Bad field', message: 'AGR_0002_A x' },
      { code: 'AGR_0002_A', text: 'Bad field: AGR_0002_A x' },
      undefined,
    ],
    [{ code: 'PRO_0005_A', message: 'Seen' }, { code: 'PRO_0005_A', text: 'Seen' }, true],
    [{ code: 69, description: 'PRO_0005_A' }, { code: 'PRO_0005_A', text: 'PRO_0005_A' }, true],
    ['PRO_0005_A', { code: 'PRO_0005_A', text: 'PRO_0005_A' }, true],
    [undefined, { text: 'HTTP 400' }, undefined],
  ])('reads %j', (body, reason, maybeDuplicate) => {
    expect(adapter.readError({ status: 400, headers: {}, body })).toEqual({
      reasons: [reason],
      maybeDuplicate,
      referenceExists: maybeDuplicate,
    });
  });
});
