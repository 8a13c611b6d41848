import { describe, expect, it } from 'vitest';
import type { Question } from '#model';
import { newLineWire } from './fixtures.js';
import { adapter, ask, asSent, estimate, held, notify, now, placed, rtn, task } from './support.js';

const QUESTION = 'ProductOrderInformationRequiredNotification';
const LATER = '2027-06-01T08:00:00.000Z';
const DATE = { name: 'requestedCompletionDate', value: '2027-03-15T09:00:00.000Z' };
const VISIT = { name: 'productOrderItem.appointment.id', value: '55501234' };

const askAt = (below: string, fieldPath: string, order = {}): Question =>
  asSent(
    notify(QUESTION, held(order), { fieldPath, resourcePath: `productOrderingManagement/v1/productOrder/900${below}` })
      .report.questions[0],
  );
const booked = (...ids: string[]) => ({
  orderItem: newLineWire.orderItem.map((item, index) => ({ ...item, appointment: { id: ids[index] ?? ids[0] } })),
});
const refused = (question: Question, body: object): any =>
  adapter.tasks.send(task('accept', {}, question), placed(), now).read({ status: 412, headers: { etag: 'v2' }, body });

describe('the part of the order that a question is about', () => {
  it.each([
    [
      '/orderItem/1/product/place',
      'invalid=id',
      [{ name: 'productOrderItem.product.place.id', itemId: '1', value: '0918123#04434#7#12' }],
    ],
    ['', 'invalid=orderItem[2].appointment', [{ ...VISIT, itemId: '2' }]],
    [
      '/orderItem/2/product/characteristic',
      'invalid=name/serviceOption',
      [{ name: 'productOrderItem.product.productCharacteristic.serviceOption', itemId: '2', value: '600M/100M' }],
    ],
    ['/orderItem/9/product', 'missing=name', [{ name: 'productOrderItem.product.name', itemId: '9' }]],
    ['/relatedParty', 'invalid=number', [{ name: 'relatedParty.phone', value: '+48221234567' }]],
    [
      '/relatedParty/customer',
      'invalid=emailAddress',
      [{ name: 'relatedParty.customer.email', value: 'lucja@example.org' }],
    ],
    ['', 'missing=documents; note', [{ name: 'providerDocument' }, { name: 'note' }]],
    ['/documents', 'missing=', [{ name: 'providerDocument' }]],
    ['/productOrderCharacteristic', 'missing=name/consent', [{ name: 'providerOptions.characteristics.consent' }]],
    ['/additionalState', 'accept=code', [{ name: VISIT.name }]],
    ['/additionalState', 'accept=code,description', [{ name: VISIT.name }]],
    ['/additionalState', 'accept=code,requestedCompletionDate', [{ name: VISIT.name }, DATE]],
  ])('is named for %s with %s', (below, fieldPath, fields) => {
    expect(askAt(below, fieldPath).fields).toEqual(fields);
  });

  it('comes with an instruction when a PATCH cannot change it', () => {
    expect(askAt('/orderItem/1/product/place', 'invalid=id').instruction).toMatch(/cannot change/);
    expect(askAt('', 'missing=documents').instruction).toBeUndefined();
  });
});

describe('what a yes accepts', () => {
  const cost = askAt('/productOrderCharacteristic', 'accept=name/costEstimation', estimate('840.00'));
  const date = askAt('', 'accept=requestedCompletionDate');
  const text = askAt('', 'accept=description');

  it('is listed in full', () => {
    expect(cost.fields).toEqual([{ name: 'providerDetails.costEstimation', value: '840.00' }, DATE, VISIT]);
    expect(date.fields).toEqual([DATE, VISIT]);
    expect(text.fields).toEqual([{ name: 'description', value: 'Światłowód 600' }, DATE, VISIT]);
    expect(askAt('', 'accept=requestedCompletionDate', booked('61', '62')).fields!.slice(1)).toEqual([
      { name: VISIT.name, itemId: '1', value: '61' },
      { name: VISIT.name, itemId: '2', value: '62' },
    ]);
  });

  it('is the date that OPL named, not another that the order has', () => {
    expect(askAt('', 'accept=requestedCompletionDate', { expectedCompletionDate: LATER }).value).toBe(DATE.value);
  });

  it.each([
    ['the date beside an estimate', cost, { ...estimate('840.00'), requestedCompletionDate: LATER }, LATER],
    ['the appointment beside an estimate', cost, { ...estimate('840.00'), ...booked('61') }, '61'],
    ['a proposed date', date, { requestedCompletionDate: LATER }, LATER],
    ["one item's appointment", date, booked('55501234', '62'), '62'],
    ['another named value', text, { description: 'Inny opis' }, 'Inny opis'],
  ])('is asked anew when the 412 shows that %s has changed', (_, question, current, value) => {
    expect(refused(question, held(current)).report).toMatchObject({
      task: { reasons: [{ code: 'questionChanged' }] },
      questions: [{ kind: question.kind, fields: expect.arrayContaining([expect.objectContaining({ value })]) }],
    });
  });

  it('is sent when the 412 shows the same values, or leaves some out', () => {
    expect(refused(date, held({ requestedCompletionDate: '2027-03-15T10:00:00+01:00' }))).toHaveProperty('next');
    expect(refused(cost, held({ ...estimate('840.00'), orderItem: undefined }))).toHaveProperty('next');
  });

  it('is still guarded for a question that release 0.2.0 stored', () => {
    const stored: Question = { kind: 'appointment', answers: ['accept'], token: JSON.stringify({ date: DATE.value }) };
    expect(refused(stored, held())).toHaveProperty('next');
    expect(refused(stored, held({ requestedCompletionDate: LATER }))).not.toHaveProperty('next');
  });

  it('is over when the 412 shows a question of another kind', () => {
    expect(refused(date, held(estimate('840.00'))).report.settled).toEqual([date.token]);
  });
});

describe('a failed visit', () => {
  it('is the same question whether a bare state change or the question tells of it', () => {
    const bare = notify('ProductOrderStateChangeNotification', { id: '900', state: 'pending', ...rtn('2012') });
    const { token, ...proper } = askAt('/additionalState', 'accept=code', rtn('2012'));
    expect(asSent(bare.report.questions)).toEqual([{ ...proper, implied: true, token: expect.any(String) }]);
  });

  it('does not explain a later question', () => {
    expect(notify(QUESTION, held(rtn('2003')), { fieldPath: 'missing=documents' }).report.reasons).toBeUndefined();
  });
});

describe('what the order shows once OPL has taken an answer', () => {
  const proposal = ask('accept=requestedCompletionDate', { requestedCompletionDate: LATER });
  const note = [{ text: 'Proszę dzwonić' }];
  const unsent = {
    requestedCompletionDate: '2027-09-01T08:00:00.000Z',
    relatedParty: [{ role: 'customer', phone: '+48600700800' }],
  };
  const rebooked = (id: string) => ({ id, action: 'modify', appointment: { id: '63' } });

  it.each([
    [task('accept', { ...unsent, note }, proposal), { requestedCompletionDate: LATER }],
    [task('decline', unsent, proposal), {}],
    [task('cancel', { note }), {}],
    [
      task('reschedule', { ...unsent, note, appointment: { id: '63', name: 'Rano' } }, proposal),
      { note, productOrderItem: [rebooked('1'), rebooked('2')] },
    ],
    [
      task('addInformation', { ...unsent, appointment: { id: '63' }, providerOptions: { description: 'Nowy opis' } }),
      { description: 'Nowy opis' },
    ],
  ])('is only what OPL got with $kind', (sent, effect) => {
    expect(asSent(adapter.tasks.effect!(sent, placed()))).toEqual(effect);
  });
});
