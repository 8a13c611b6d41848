import { expect, it } from 'vitest';
import { adapter, ask, estimate, held, notify, now, placed, rtn, task } from './support.js';

const outdated = (body: object) => ({ status: 412, headers: { etag: 'v2' }, body });

it('accepts no amount that the named question did not give, and asks again with it', () => {
  const question = ask('accept=name/costEstimation');
  const reply = (content: object): any =>
    adapter.tasks.send(task('accept', content, question), placed(), now).read(outdated(held(estimate('9000.00'))));
  expect(reply({ requiredActionId: 'read' }).report).toMatchObject({
    task: { state: 'terminatedWithError' },
    questions: [{ value: '9000.00' }],
  });
  expect(reply({}).next.request.body.state).toBe('inprogress');
});

it('does not resume an order for a document while its estimate is open', () => {
  const [missing, cost] = [ask('missing=documents'), ask('accept=name/costEstimation', estimate('100.00'))];
  const answer = task('addInformation', { providerOptions: { documents: ['D-9'] } }, missing);
  const stateWith = (...questions: any[]) =>
    (adapter.tasks.send(answer, placed({ questions }), now).request.body as any).state;
  expect([stateWith(missing), stateWith(missing, cost)]).toEqual(['inprogress', undefined]);
});

it('settles a failed visit’s code that lingers on a resumed order, so that it does not explain the ending', () => {
  const report = (state: string) =>
    notify('ProductOrderStateChangeNotification', held({ state, ...rtn('2003') })).report;
  expect(report('inprogress').settled).toEqual([report('failed').reasons[0].token]);
  expect(report('pending').reasons[0].token).toBeUndefined();
});

it('shows an option that OPL has changed', () => {
  const order = held({ productOrderCharacteristic: [{ name: 'nmoOption', value: '150M/20M' }] });
  expect(notify('ProductOrderAttributeValueChangeNotification', order).report.details.nmoOption).toBe('150M/20M');
});

it('reschedules an order that is pending for no stated cause only if OPL then shows a failed visit', () => {
  expect(adapter.tasks.whyNot('reschedule', placed())).toBeUndefined();
  expect(adapter.tasks.whyNot('reschedule', placed({ isBeingAnswered: true }))).toEqual({
    code: 'wrongMoment',
    params: { variant: 'noQuestion', kind: 'reschedule' },
    message: expect.stringContaining('no open question'),
  });
  const reply = (shown: object): any =>
    adapter.tasks.send(task('reschedule', { appointment: { id: '62' } }), placed(), now).read(outdated(held(shown)));
  expect(reply(rtn('2003')).next.request.body.state).toBe('inprogress');
  expect(reply(estimate('900.00')).report.task.state).toBe('terminatedWithError');
});
