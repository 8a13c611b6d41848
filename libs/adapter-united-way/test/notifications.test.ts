import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stateNotification } from './fixtures.js';
import { adapter, asJson } from './support.js';

const eventTime = '2027-01-11T10:00:00+01:00';
const notification = (eventType: string, event: unknown, more = {}) =>
  asJson(adapter.readNotification({ eventId: 7, eventTime, eventType, event, ...more }));
const productOrder = { id: 'uw-1', state: 'inProgress' };
const cancellation = (state?: string) => ({ cancelProductOrder: { id: 3, state, productOrder: { id: 'uw-1' } } });

const ABOUT_ORDER = ['Create', 'StateChange', 'AttributeValueChange', 'Milestone', 'ErrorMessage', 'JeopardyAlert'];
const EVENTS = [
  ...[...ABOUT_ORDER, 'InformationRequired', 'Delete'].map((name) => `ProductOrder${name}Event`),
  ...['Create', 'StateChange', 'InformationRequired'].map((name) => `CancelProductOrder${name}Event`),
];

describe('United Way’s notifications', () => {
  it.each(ABOUT_ORDER)('reads the order in a ProductOrder%sEvent', (name) => {
    expect(notification(`ProductOrder${name}Event`, { productOrder })).toEqual({
      eventId: '7',
      eventType: `ProductOrder${name}Event`,
      about: 'order',
      at: Date.UTC(2027, 0, 11, 9),
      report: {
        providerOrderId: 'uw-1',
        state: {
          state: 'inProgress',
          word: 'inProgress',
          refusesCancellation: true,
          isRepeated: /Attribute|Error|Jeopardy/.test(name) || undefined,
        },
      },
    });
  });

  it('takes the event type from the listener’s path when the body has none', () => {
    const { eventType, ...body } = stateNotification('uw-1', 'ours', 'completed', eventTime);
    expect(adapter.readNotification(body, 'productOrderStateChangeEvent')).toMatchObject({
      report: { reference: 'ours', state: { state: 'completed' } },
    });
  });

  it('puts a request for information to the pending item, or else to the order', () => {
    const type = 'ProductOrderInformationRequiredEvent';
    const withItem = { ...productOrder, productOrderItem: [{ id: 'access', state: 'pending' }] };
    expect(notification(type, { productOrder: withItem }).report.questions).toMatchObject([{ itemId: 'access' }]);
    expect(notification(type, { productOrder }, { fieldPath: 'missing=note' }).report.questions).toMatchObject([
      { kind: 'information', reason: { text: expect.stringContaining('missing=note') }, answers: [] },
    ]);
  });

  it('calls for a person when Orange deletes an order, and changes nothing', () => {
    expect(notification('ProductOrderDeleteEvent', { productOrder }).report).toEqual({
      providerOrderId: 'uw-1',
      remark: expect.stringContaining('deleted'),
    });
  });

  it.each([
    ['Create', undefined],
    ['Create', 'acknowledged'],
    ['StateChange', 'inProgress'],
    ['StateChange', 'done'],
    ['StateChange', 'terminatedWithError'],
  ])('reads a CancelProductOrder%sEvent in state %s, leaving the order’s state alone', (name, state) => {
    expect(notification(`CancelProductOrder${name}Event`, cancellation(state)).report).toEqual({
      providerOrderId: 'uw-1',
      task: { type: 'cancel', providerTaskId: '3', state, word: state },
    });
  });

  it('calls for a person when a cancellation needs information', () => {
    expect(notification('CancelProductOrderInformationRequiredEvent', cancellation('inProgress')).report).toMatchObject(
      {
        task: { state: 'inProgress' },
        remark: expect.stringContaining('contact Orange'),
      },
    );
  });

  it.each([
    ['QuoteCreateEvent', { productOrder }, 'QuoteCreateEvent', 'uw-1'],
    ['ProductOrderStateChangeEvent', { productOrder: { id: 'uw-1', state: 'frozen' } }, 'frozen', 'uw-1'],
    ['CancelProductOrderStateChangeEvent', cancellation('frozen'), 'frozen', 'uw-1'],
    ['ProductOrderStateChangeEvent', {}, 'no order', undefined],
    ['CancelProductOrderStateChangeEvent', {}, 'no order', undefined],
  ])('says what it cannot read in a %s (%#)', (type, event, cause, providerOrderId) => {
    const { about, problem, providerOrderId: id } = notification(type, event);
    expect([about, problem.message, id]).toEqual(['unknown', expect.stringContaining(cause), providerOrderId]);
  });

  it('never throws, whatever stands where', () => {
    const keys = `id state note text @type productOrder productOrderItem product productOffering action value duration
      productCharacteristic productRelationship productOrderItemRelationship itemTerm milestone errorMessage status
      jeopardyAlert externalIdentifier message reason code timestamp appointment place geographicAddress
      geographicSubAddress role relatedParty itemPrice price date levelNumber`.split(/\s+/);
    const leaf = fc.oneof(
      fc.constantFrom('pending', 'rejected', 'errorNote', 'add', 'ORT', eventTime),
      fc.jsonValue({ maxDepth: 1 }),
    );
    const shaped = (inner: fc.Arbitrary<unknown>) =>
      fc
        .dictionary(fc.constantFrom(...keys), fc.oneof(leaf, inner, fc.array(inner, { maxLength: 2 })), { maxKeys: 6 })
        .map((fields) => ({ id: 'x', ...fields }));
    fc.assert(
      fc.property(fc.constantFrom(...EVENTS), shaped(shaped(shaped(leaf))), leaf, (eventType, shape, junk) => {
        for (const body of [shape, junk, { id: 'x', productOrderItem: shape }]) {
          const event = { productOrder: body, cancelProductOrder: body };
          expect(['order', 'unknown']).toContain(adapter.readNotification({ eventType, event }).about);
          expect(adapter.readNotification(body).about).toBe('unknown');
          expect(adapter.readError({ status: 400, headers: {}, body }).reasons).not.toEqual([]);
        }
      }),
      { seed: 622, numRuns: 300 },
    );
  });
});
