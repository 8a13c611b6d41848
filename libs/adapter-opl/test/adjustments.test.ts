import { expect, it } from 'vitest';
import { adjusted, documentedAdjustments } from '../../adapter/test/adjusted.js';
import { opl } from '../src/opl.dialect.js';
import { item, newLine, orders } from './fixtures.js';
import { adapter, ask, asSent, held, now, placed, rtn, task } from './support.js';

type Adjusted = ReturnType<typeof adjusted>;

const STATE = 'ProductOrderStateChangeNotification';
const QUESTION = 'ProductOrderInformationRequiredNotification';
const blocks = documentedAdjustments('opl');
const load = (name: string) => adjusted(adapter, blocks.get(name)!, { OPL_API_KEY: 'key-0123' });
const about = (eventType: string, order: object, more = {}) => ({
  eventType,
  event: { whProductOrder: held(order) },
  ...more,
});
const resume = task('reschedule', { appointment: { id: '55509999' } }, ask('accept=code', rtn('2003')));

/** A notification as it is read without the adjustment, and with it. */
async function readings({ incoming }: Adjusted, body: unknown): Promise<any[]> {
  return [adapter.readNotification(body), adapter.readNotification(await incoming(asSent(body)))];
}

function waives({ adapter: relaxed }: Adjusted, content: object, path: string) {
  const order = { ...newLine, content: { ...newLine.content, ...content } };
  expect(adapter.validate(order).faults).toMatchObject([{ path }]);
  expect(relaxed.validate(order)).toMatchObject({ faults: [], warnings: [{ path }] });
}

const TRIALS: Record<string, (file: Adjusted) => unknown> = {
  'An API key': ({ headers }) => expect(headers).toEqual({ 'X-Api-Key': 'key-0123' }),

  'Another search': async (file) =>
    expect(await file.path(adapter.inventory!({ key: 'remoteId', value: '41', consent: true }))).toBe(
      '/product?productSpecification.id=DATA&characteristic.name=remoteId&characteristic.value=41',
    ),

  async 'A migration is CHANGE_OWNER'({ outgoing }) {
    const body = await outgoing('submit', adapter.submit(orders.switch, now).request, newLine.id);
    expect(body.productOrderCharacteristic).toMatchObject([{ name: 'additionalCategory', value: 'CHANGE_OWNER' }]);
  },

  async 'A phone is phoneNumber'({ outgoing }) {
    const body = await outgoing('submit', adapter.submit(orders.switch, now).request, newLine.id);
    expect([body.relatedParty[0].phoneNumber, body.relatedParty[0].number]).toEqual(['+48501234567', undefined]);
  },

  'Equipment without a document'(file) {
    const productOrderItem = [...newLine.content.productOrderItem, item('router', 'CPE')];
    waives(file, { productOrderItem, providerOptions: {} }, '/providerOptions/documents');
  },

  'Longer names'(file) {
    for (const key of ['name', 'familyName']) {
      const relatedParty = [{ role: 'customer', phone: '+48221234567', [key]: 'x'.repeat(51) }];
      waives(file, { relatedParty }, `/relatedParty/0/${key}`);
    }
  },

  async 'Another word for a state'(file) {
    const [before, after] = await readings(file, about(STATE, { state: 'delivered' }));
    expect([before.about, after.report.state.state]).toEqual(['unknown', 'completed']);
  },

  async 'A wrapped order'({ incoming }) {
    const read = (body: unknown) =>
      adapter.tasks.send(resume, placed(), now).read({ status: 412, headers: { etag: 'v2' }, body });
    const wrapped = { whProductOrder: held(rtn('2003')) };
    expect(read(wrapped)).toBeUndefined();
    expect(read(await incoming(wrapped))).toHaveProperty('next');
  },

  async 'Short items in a PATCH'({ outgoing }) {
    const body = await outgoing('reschedule', adapter.tasks.send(resume, placed(), now).request, newLine.id);
    const appointment = { id: '55509999', '@referredType': 'Appointment' };
    expect(body.orderItem).toEqual([
      { id: '1', appointment },
      { id: '2', appointment },
    ]);
    const accept = adapter.tasks.send(task('accept'), placed(), now).request;
    expect(await outgoing('accept', accept, newLine.id)).toEqual(asSent(accept.body));
  },

  async 'Another name for the estimate'(file) {
    const order = { productOrderCharacteristic: [{ name: 'estimateAmount', value: '310.00' }] };
    const both = await readings(file, about(QUESTION, order, { fieldPath: 'accept=name/costEstimation' }));
    expect(both.map(({ report }) => report.questions[0].value)).toEqual([undefined, '310.00']);
    expect(adapter.readOrder(await file.incoming(held(order)))!.details).toEqual({ costEstimation: '310.00' });
  },

  async 'Another name for a proposed date'(file) {
    const proposedDate = '2027-06-01T08:00:00.000Z';
    const both = await readings(file, about(QUESTION, { proposedDate }, { fieldPath: 'accept=proposedDate' }));
    const effects = both.map(({ report }) => adapter.tasks.effect!(task('accept', {}, report.questions[0]), placed()));
    expect(effects.map((effect) => effect.requestedCompletionDate)).toEqual(['2027-03-15T09:00:00.000Z', proposedDate]);
    const [question] = both[1].report.questions;
    const reply = { status: 412, headers: { etag: 'v2' }, body: await file.incoming(held({ proposedDate })) };
    expect(adapter.tasks.send(task('accept', {}, question), placed(), now).read(reply)).toHaveProperty('next');
  },

  async 'Items by position'(file) {
    const paths = { fieldPath: 'invalid=id', resourcePath: 'v1/productOrder/900/orderItem/0/product/place' };
    const both = await readings(file, about(QUESTION, {}, paths));
    expect(both.map(({ report }) => report.questions[0].fields[0].itemId)).toEqual(['0', '1']);
  },

  async 'Old RTN codes'(file) {
    const both = await readings(file, about(STATE, rtn('2003')));
    expect(both.map(({ report }) => report.questions?.length)).toEqual([1, undefined]);
    const [, asked] = await readings(file, about(QUESTION, rtn('2003'), { fieldPath: 'accept=code' }));
    expect(asked.report.questions[0].reason.code).toBe('2003');
  },

  async 'A cancellation that refers to a Product'({ outgoing }) {
    const body = await outgoing('cancel', adapter.tasks.send(task('cancel'), placed(), now).request, newLine.id);
    expect(body.productOrder).toEqual({ id: '900', '@referredType': 'Product' });
  },

  async 'Done means cancelled'(file) {
    const event = { cancelProductOrderTask: { id: '31', state: 'done', exitCode: '2' } };
    const both = await readings(file, { eventType: 'CancelProductOrderTaskStateChangeNotification', event });
    expect(both.map(({ report }) => report.task.state)).toEqual(['terminatedWithError', 'done']);
  },

  async 'Another word for the donor'(file) {
    const relatedParty = [
      { role: 'owner', id: '17' },
      { role: 'dawca', id: '4' },
    ];
    const both = await readings(file, about(STATE, { relatedParty }));
    expect(both.map(({ opened }) => opened?.orderType)).toEqual([undefined, 'terminate']);
  },
};

it("tries every adjustment among OPL's assumptions", () => {
  expect([...blocks.keys()]).toEqual(Object.keys(TRIALS));
});

it.each(Object.keys(TRIALS))('has an adjustment that works: %s', async (name) => {
  await TRIALS[name]!(load(name));
});

it.each([...blocks.keys()].filter((name) => blocks.get(name)!.includes('incoming:')))(
  'leaves alone what it is not about: %s',
  async (name) => {
    const { incoming } = load(name);
    for (const body of [opl.exampleNotification, held(), [], [{ id: '7002' }], { code: 24, reason: 'Błąd' }]) {
      expect(await incoming(body)).toEqual(body);
    }
  },
);
