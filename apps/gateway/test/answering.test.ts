import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { API, useHarness } from './support/harness.js';

const gateway = useHarness();

const accept = ({ id }: any, requiredActionId: string, headers = {}) =>
  gateway.call(
    'POST',
    `${API}/changeProductOrder`,
    { productOrder: { id }, kind: 'accept', requiredActionId },
    { headers },
  );

async function raiseEstimate({ id, providerOrder }: any) {
  await gateway.notify('opl', {
    eventId: randomUUID(),
    eventTime: new Date(Date.now() + 1000).toISOString(),
    eventType: 'ProductOrderInformationRequiredNotification',
    fieldPath: 'accept=name/costEstimation',
    event: {
      whProductOrder: {
        id: providerOrder.id,
        externalId: id,
        state: 'pending',
        productOrderCharacteristic: [{ name: 'costEstimation', value: '99999.00' }],
      },
    },
  });
  await gateway.digested();
}

async function asked() {
  const order = await gateway.play('opl', 'cost-estimate', { requiredAction: [{ kind: 'costEstimate' }] });
  await gateway.quiet('opl');
  return order;
}

it('accepts the estimate that was read, once, and repeats that answer for the same key', async () => {
  const order = await asked();
  const answer = (key: string) => accept(order, order.requiredAction[0].id, { 'Idempotency-Key': key });
  expect(await answer('first')).toMatchObject({ status: 201, body: { warning: [] } });
  await gateway.until(order, 'completed');
  expect([(await answer('first')).status, (await answer('second')).status]).toEqual([201, 409]);
});

it('does not accept an estimate that has changed since it was read', async () => {
  const order = await asked();
  await raiseEstimate(order);
  expect(await accept(order, order.requiredAction[0].id)).toMatchObject({
    status: 409,
    body: { code: 'questionChanged', details: [{ path: '/requiredActionId' }] },
  });
});

it('does not accept one that changes while the answer waits to be sent', async () => {
  const order = await asked();
  await gateway.call('POST', '/gateway/v1/providers/opl/pause');
  const { body: task } = await accept(order, order.requiredAction[0].id);
  await raiseEstimate(order);
  await gateway.call('POST', '/gateway/v1/providers/opl/resume');
  await gateway.until(task, { state: 'terminatedWithError', providerTask: { submission: 'withdrawn' } });
  expect((await gateway.order(order.id)).requiredAction).toMatchObject([{ value: '99999.00' }]);
});
