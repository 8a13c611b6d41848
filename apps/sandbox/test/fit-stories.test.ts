import { afterAll, beforeAll, expect, it } from 'vitest';
import { startBuyer, type Buyer } from './fit-buyer.js';

let buyer: Buyer;
beforeAll(async () => void (buyer = await startBuyer()));
afterAll(() => buyer.close());

/** Plays a story to its end. */
async function play(story: string) {
  const id = await buyer.place(story);
  const closed = await buyer.reaches(id, 'closed');
  const told = buyer.events(id).map(({ body }) => body.event.productOrder);
  return { closed, told, order: (await buyer.call('GET', `/productOrder/${id}`)).body };
}

it('tells only what has changed in sparse events', async () => {
  const { closed, told, order } = await play('sparse-events');
  expect(Object.keys(closed).sort()).toEqual(['@type', 'id', 'state', 'stateChangeDate']);
  const { product } = told.findLast((each) => each.productOrderItem).productOrderItem[0];
  expect([product.id, product.accessLineId]).toEqual([undefined, order.productOrderItem[0].product.accessLineId]);
});

it('gives late ids only to a buyer who reads the order', async () => {
  const { told, order } = await play('late-ids');
  const { id, accessLineId } = order.productOrderItem[0].product;
  expect(JSON.stringify(told)).not.toMatch(new RegExp(`${id}|${accessLineId}`));
  expect(accessLineId).toMatch(/^DEU\./);
});

it('lists a termination whose create event is lost, with its line, address and customer', async () => {
  const { id } = (await play('lost-create-event')).order.productOrderItem[0].product;
  const { orderId } = buyer.seller.leave!(id);
  await expect
    .poll(async () => (await buyer.call('GET', '/productOrder?category=termination')).body)
    .toMatchObject([
      {
        id: orderId,
        state: 'pending',
        relatedParty: [{ role: 'locationAContact' }, { role: 'orderManagementSupplierContact' }],
        productOrderItem: [{ product: { id, relatedPlace: [{ place: { city: 'Leipzig' } }] } }],
      },
    ]);
  expect(buyer.events(orderId)).toEqual([]);
});
