import { describe, expect, it } from 'vitest';
import type { OutgoingTask, PlacedOrder } from '#adapter';
import { opl } from '../src/opl.dialect.js';
import { newLine, newLineWire } from './fixtures.js';
import { adapter, ask, asSent, estimate, held, now, placed, rtn, task } from './support.js';

const PLACEHOLDER = '00000000000000000000000000000000';
const cost = ask('accept=name/costEstimation', estimate('840.00'));
const visit = ask('accept=code', rtn('2003'));
const enclosures = { note: [{ text: 'Zgoda w załączniku' }], providerOptions: { documents: [8800200] } };
const accept = task('accept', {}, cost);
const decline = task('decline', {}, cost);
const resume = task('reschedule', { appointment: { id: '55509999' }, ...enclosures }, visit);
const inform = task('addInformation', enclosures, ask('missing=documents'));
const remark = task('addInformation', enclosures);

const request = (sent: OutgoingTask, more?: Partial<PlacedOrder>) =>
  asSent(adapter.tasks.send(sent, placed(more), now).request);
const reply = (
  sent: OutgoingTask,
  status: number,
  body: unknown,
  headers: Record<string, string> = { etag: '"v2"' },
): any => adapter.tasks.send(sent, placed(), now).read({ status, headers, body });
const again = (sent: OutgoingTask) => ({ ...sent, uncertain: true });
const ids = (list: { id: string }[]) => list.map(({ id }) => id);

const rebooked = { orderItem: newLineWire.orderItem.map((item) => ({ ...item, appointment: { id: '55509999' } })) };
const enclosed = { note: [{ text: 'Zgoda w załączniku' }], documents: [{ id: '8800200' }] };

describe('answering OPL', () => {
  it.each([
    [accept, 'inprogress'],
    [decline, 'cancelled'],
  ])('patches only the state for yes and no (%#)', (sent, state) => {
    const { memo } = adapter.readOrder({ id: '900', state: 'acknowledged' }, { etag: 'v1' })!;
    expect(request(sent, { memo })).toEqual({
      method: 'PATCH',
      path: '/productOrder/900',
      headers: { 'Content-Type': 'application/merge-patch+json; charset=UTF-8', 'If-Match': 'v1' },
      body: { '@type': 'WHProductOrder', '@baseType': 'ProductOrder', id: '900', externalId: newLine.id, state },
    });
  });

  it('uses a placeholder when it has no ETag', () => {
    expect(request(accept).headers['If-Match']).toBe(PLACEHOLDER);
  });

  it('patches at PATCH_URL when that is set, and keeps the id inside the path', () => {
    const { tasks } = opl.adapter({ BUYER_ID: '4', PATCH_URL: 'https://opl.example/productOrderManagement/v1' });
    expect(tasks.send(accept, placed({ providerOrderId: '9/0?' }), now).request).toMatchObject({
      base: 'PATCH_URL',
      path: '/productOrder/9%2F0%3F',
    });
    expect(tasks.send(task('cancel'), placed(), now).request.base).toBeUndefined();
  });

  it.each([resume, inform])('never pairs lists with an ETag whose order it has not seen ($kind)', (sent) => {
    const { memo } = adapter.readOrder({ id: '900', state: 'acknowledged' }, { etag: 'v1' })!;
    const { headers, body } = request(sent, { memo });
    expect(headers['If-Match']).toBe(PLACEHOLDER);
    expect(ids(body.documents)).toEqual(['8800123', '8800200']);
    expect(body.note).toHaveLength(2);
  });

  it('repeats the items that OPL added even in a first patch', () => {
    const items = [...placed().items, { id: '7', action: 'add' as const, state: 'pending' as const }];
    expect(ids(request(resume, { items }).body.orderItem)).toEqual(['1', '2', '7']);
  });

  it('builds a first patch from the order that its ETag stands for', () => {
    const { memo } = reply(remark, 200, held({ ...rtn('2003'), documents: [{ id: 'theirs' }] })).report;
    const { headers, body } = request(resume, { memo: asSent(memo) });
    expect([headers['If-Match'], ids(body.documents)]).toEqual(['"v2"', ['theirs', '8800200']]);
  });

  it('does not accept with an ETag that stands for another estimate', () => {
    const { memo } = reply(remark, 200, held(estimate('1900.00'))).report;
    expect(request(accept, { memo }).headers['If-Match']).toBe(PLACEHOLDER);
  });

  it('repeats after a 412 with the new ETag and every item, document and note that OPL holds', () => {
    const orderItem = [...newLineWire.orderItem, { id: '7', action: 'add', state: 'pending', secret: 'kept' }];
    const current = held({
      ...rtn('2003'),
      orderItem,
      note: { text: 'Od OPL' },
      documents: [{ id: 'a' }, { id: 'b' }],
    });
    const {
      request: { headers, body },
      effect,
      expects,
    } = reply(resume, 412, current).next;
    expect([headers['If-Match'], effect, expects, body.state]).toEqual([
      '"v2"',
      'repeatableWrite',
      [412],
      'inprogress',
    ]);
    expect(body.orderItem).toEqual(
      orderItem.map((item) => ({ ...item, appointment: { id: '55509999', '@referredType': 'Appointment' } })),
    );
    expect(ids(body.documents)).toEqual(['a', 'b', '8800200']);
    expect(body.note.map(({ text }: any) => text)).toEqual(['Od OPL', 'Zgoda w załączniku']);
  });

  it('adds no note or document twice after a lost reply', () => {
    expect(reply(again(inform), 412, held(enclosed)).next.request.body).toMatchObject(enclosed);
  });

  it('resumes with information only when OPL asked for it', () => {
    expect(request(inform).body.state).toBe('inprogress');
    expect(reply(remark, 412, held(estimate('840.00'))).next.request.body.state).toBeUndefined();
  });

  it('is done at a 200, whose order counts', () => {
    expect(reply(accept, 200, held({ state: 'inprogress' }))).toMatchObject({
      decisive: true,
      report: { state: { state: 'inProgress' }, task: { type: 'change', state: 'done' } },
    });
  });

  it('accepts an estimate whose notification gave no amount', () => {
    expect(reply(task('accept', {}, ask('accept=name/costEstimation')), 412, held(estimate('840.00')))).toHaveProperty(
      'next',
    );
  });

  it.each([
    ['a dearer estimate', accept, estimate('1900.00'), { kind: 'costEstimate', value: '1900.00' }],
    ['a failed visit', accept, { ...estimate('840.00'), ...rtn('2003') }, { kind: 'appointment' }],
    ['another failure', resume, rtn('2012'), { kind: 'appointment', reason: { code: '2012' } }],
    [
      'a dearer estimate beside an old failure',
      task('accept', {}, ask('accept=name/costEstimation', { ...estimate('1'), ...rtn('2003') })),
      { ...estimate('2'), ...rtn('2003') },
      { kind: 'costEstimate', value: '2' },
    ],
  ])('stops and asks anew when the 412 shows %s', (_, sent, current, question) => {
    expect(reply(sent, 412, held(current))).toMatchObject({
      decisive: true,
      report: { questions: [question], task: { state: 'terminatedWithError', reasons: [{ code: 'questionChanged' }] } },
    });
  });

  it.each([
    ['accept', accept, { state: 'inprogress' }],
    ['accept, then completion', accept, { state: 'completed' }],
    ['accept, then a failed visit', accept, { ...estimate('840.00'), ...rtn('2003') }],
    ['decline', decline, { state: 'cancelled' }],
    ['reschedule', resume, { state: 'inprogress', ...rebooked }],
    ['information', inform, { state: 'inprogress', ...enclosed }],
  ])('takes %s as done only if an earlier attempt may have arrived', (_, sent, current) => {
    expect(reply(again(sent), 412, held(current)).report.task.state).toBe('done');
    expect(reply(sent, 412, held(current)).report.task.state).toBe('terminatedWithError');
  });

  it.each([
    ['information', inform, 'terminatedWithError', {}],
    ['information whose reply was lost', again(inform), 'done', enclosed],
    ['a yes to another date', task('accept', {}, ask('accept=requestedCompletionDate')), 'terminatedWithError', {}],
  ])('never lets %s accept an estimate that came since', (_, sent, state, current) => {
    expect(reply(sent, 412, held({ ...current, ...estimate('840.00') })).report).toMatchObject({
      task: { state },
      questions: [{ kind: 'costEstimate', value: '840.00' }],
    });
  });

  it.each([
    ['was there when OPL asked', estimate('840.00'), estimate('840.00')],
    ['has gone since', estimate('840.00'), {}],
    ['a partial notification may have left out', { orderItem: undefined }, estimate('840.00')],
  ])('resumes with information beside an estimate that %s', (_, asked, current) => {
    const sent = task('addInformation', enclosures, ask('missing=documents', asked));
    expect(reply(sent, 412, held(current)).next.request.body.state).toBe('inprogress');
  });

  it('does not book the same appointment again when that visit has failed too', () => {
    expect(reply(again(resume), 412, held({ ...rtn('2003'), ...rebooked })).report).toMatchObject({
      task: { state: 'done' },
      questions: [{ kind: 'appointment' }],
    });
  });

  it.each([
    [accept, 'cancelled'],
    [decline, 'completed'],
    [resume, 'cancelled'],
    [resume, 'completed'],
    [inform, 'completed'],
  ])('fails when the order is not where our answer would have put it (%#)', (sent, state) => {
    expect(reply(again(sent), 412, held({ state })).report).toMatchObject({
      state: { state },
      task: { state: 'terminatedWithError', reasons: [{ code: 'questionGone', text: expect.stringContaining(state) }] },
    });
  });

  it.each([
    ['ETag', held(rtn('2003')), {}],
    ['items', { id: '900', state: 'pending', ...rtn('2003') }, { etag: 'v2' }],
  ])('calls a person when the 412 lacks the %s', (what, body, headers) => {
    expect(reply(resume, 412, body, headers).report).toMatchObject({
      remark: expect.stringContaining(what),
      task: { state: 'terminatedWithError' },
    });
  });

  it.each(['', { code: 1 }, held({ id: '901' })])('cannot read a reply that is not this order (%#)', (body) => {
    expect(reply(accept, 412, body)).toBeUndefined();
  });
});

describe('cancelling at OPL', () => {
  it('sends code 3001 and a description unless told otherwise', () => {
    expect(request(task('cancel'))).toMatchObject({
      method: 'POST',
      path: '/cancelProductOrderTask',
      body: {
        '@type': 'CancelProductOrderTask',
        cancelReasonCode: '3001',
        description: 'The customer withdrew.',
        productOrder: { id: '900', '@referredType': 'WHProductOrder' },
      },
    });
    expect(adapter.tasks.send(task('cancel'), placed(), now).effect).toBe('write');
    expect(request(task('cancel', { providerOptions: { cancelReasonCode: 3004 } })).body.cancelReasonCode).toBe('3004');
    expect(request(task('cancel'), { origin: 'provider' }).body.cancelReasonCode).toBe('3002');
  });

  it('cuts a long reason between characters, and says so', () => {
    const long = task('cancel', { cancellationReason: '🏠'.repeat(51) });
    expect(request(long).body.description).toBe('🏠'.repeat(50));
    expect(adapter.tasks.validate(long, placed())).toMatchObject({
      faults: [],
      warnings: [{ path: '/cancellationReason' }],
    });
  });

  it('waits for the result after a 202', () => {
    expect(asSent(reply(task('cancel'), 202, { id: 31, state: 'acknowledged' }))).toEqual({
      report: { task: { type: 'cancel', providerTaskId: '31', state: 'inProgress', word: 'acknowledged' } },
    });
  });

  it.each([
    [{ state: 'done' }, { report: { state: { state: 'cancelled' }, task: { providerTaskId: '31', state: 'done' } } }],
    [
      { state: 'failed', exitCode: 2, productOrder: { id: '900' } },
      {
        report: {
          providerOrderId: '900',
          state: undefined,
          task: { state: 'terminatedWithError', reasons: [{ code: '2' }] },
        },
      },
    ],
    [{ state: 'done', exitCode: '2' }, { report: { state: undefined, task: { state: 'terminatedWithError' } } }],
    [
      { state: 'failed', exitCode: '1' },
      { report: { task: { reasons: [{ text: 'OPL did not cancel the order.' }] } } },
    ],
    [{ state: 'musing' }, { about: 'unknown' }],
  ])('reads the result %j', (result, notification) => {
    const event = { cancelProductOrderTask: { id: '31', ...result } };
    expect(
      adapter.readNotification({ eventType: 'CancelProductOrderTaskStateChangeNotification', event }),
    ).toMatchObject(notification);
  });
});

describe('what OPL takes, and when', () => {
  it.each([
    [task('cancel', { providerOptions: { cancelReasonCode: '3006' } }), ['/providerOptions/cancelReasonCode']],
    [task('reschedule'), ['/appointment']],
    [task('addInformation'), ['/note']],
    [
      task('addInformation', { note: [{ text: 'x'.repeat(2049) }], providerOptions: { documents: 'a' } }),
      ['/providerOptions/documents', '/note/0/text'],
    ],
    [task('addInformation', { providerOptions: { description: 'Poprawiony opis' } }), []],
    [resume, []],
    [accept, []],
  ])('checks the content of a task (%#)', (sent, paths) => {
    expect(adapter.tasks.validate(sent, placed()).faults.map(({ path }) => path)).toEqual(paths);
  });

  it.each<[string, Partial<PlacedOrder>, string[]]>([
    ['not yet confirmed', { state: 'acknowledged' }, ['cancel']],
    ['under way', { state: 'inProgress' }, ['cancel']],
    ['pending before its question', {}, ['cancel', 'reschedule', 'addInformation']],
    ['waiting on an estimate', { questions: [cost] }, ['cancel', 'accept', 'decline', 'addInformation']],
    ['waiting after a failed visit', { questions: [visit] }, ['cancel', 'decline', 'reschedule', 'addInformation']],
    ["another operator's", { origin: 'provider' }, ['cancel']],
    ['finished', { state: 'completed' }, []],
  ])('offers the right tasks for an order that is %s', (_, order, kinds) => {
    expect(opl.taskKinds.filter((kind) => !adapter.tasks.whyNot(kind, placed(order)))).toEqual(kinds);
  });
});
