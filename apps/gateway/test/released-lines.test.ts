import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { PROVIDERS, useHarness } from './support/harness.js';
import { liveLine, moveTo, newLine, on, postRows, preview, PRODUCTS, tell } from './support/lines.js';
import { expectFactsToGiveProducts, releasedDatabase } from './support/released.js';

// The file has the products and orders that release 0.3.0 stored for lines with long histories: options, moves, late ids,
// swapped devices, imports, erasures, leaving customers and an id that was used again. `marks` names some of them.
let marks: Record<string, { id: string; orderId: string }>;
const gateway = useHarness({
  async env() {
    const { release, url } = await releasedDatabase(join(import.meta.dirname, 'released-lines/0.3.0.json.gz'));
    ({ marks } = release);
    return { DATABASE_URL: url };
  },
});
const product = (id: string) => gateway.get(`${PRODUCTS}/${id}`);
const undo = (id: string) =>
  gateway.resolve({ id }, { resolution: 'setState', state: 'failed', note: 'It never happened' });

beforeAll(() => expectFactsToGiveProducts(gateway));

it.each(PROVIDERS)('an order that 0.3.0 completed at %s can still be undone', async (provider) => {
  const [moved, ended] = [marks[`${provider} moved`], marks[`${provider} ended`]];
  await undo(moved.orderId);
  await undo(ended.orderId);
  // OPL's inventory has confirmed both orders, and its word stands.
  const expected = provider === 'opl' ? ['fibre-1000', 'terminated'] : ['fibre-300', 'active'];
  expect([(await product(moved.id)).offer.id, (await product(ended.id)).status]).toEqual(expected);
  expect((await product(moved.id)).productOrderItem.map(({ productOrderId }) => productOrderId)).not.toContain(
    moved.orderId,
  );
  await expectFactsToGiveProducts(gateway);
});

it('a line keeps what it has when a notification of its first order comes late', async () => {
  const [before] = await gateway.get(
    `${PRODUCTS}?provider=fit&status=active&offer.id=fibre-1000&productOrderItem.orderItemAction=add`,
  );
  const line = await liveLine(gateway, before.id);
  const { providerOrder } = await gateway.order(before.productOrderItem[0].productOrderId);
  const productOrderItem = [{ id: '1', product: { productSerialNumber: 'LATE-1' } }];
  await tell(gateway, 'fit', 'ProductOrderAttributeValueChangeEvent', {
    productOrder: { id: providerOrder.id, productOrderItem },
  });
  const kept = ({ id, offer, productOffering, relatedParty, place }: any) => ({
    id,
    offer,
    productOffering,
    relatedParty,
    place,
  });
  expect((await liveLine(gateway, before.id)).map(kept)).toEqual(line.map(kept));
});

it('a file that 0.3.0 imported is still a repeat, and a corrected one corrects', async () => {
  const row = {
    productId: 'imp-united-way',
    offer: 'fibre-300',
    name: 'Anna Vogt',
    phone: '+48500100200',
    city: 'Halle',
    streetName: 'Altweg',
    streetNr: '99',
    billingAccount: 'K-1',
    'part.access': 'imp-united-way-2',
  };
  expect((await postRows(gateway, 'united-way', 'import', row)).body).toMatchObject({ unchanged: 1, warning: [] });
  await postRows(gateway, 'fit', 'import', { productId: 'DEU.NORD.M1', offer: 'fibre-300', streetNr: '9' });
  expect(await product('DEU.NORD.M1')).toMatchObject({
    offer: { id: 'fibre-1000' },
    place: [{ streetName: 'Altweg', streetNr: '9' }],
    relatedParty: [{ name: 'Anna Vogt' }],
  });
});

it('a task that 0.3.0 kept as a part is not terminated with its line, whose address is known to be in service', async () => {
  const { id } = marks['opl moved'];
  expect(JSON.stringify(await liveLine(gateway, id))).toContain('ADDITIONALTASK');
  expect(JSON.stringify((await preview(gateway, on(id, 'delete'))).request)).toMatch(/^(?!.*ADDITIONALTASK)\{/);
  expect((await preview(gateway, moveTo('imp2-fit', 'fibre-1000'))).details).toMatchObject([{ code: 'noChange' }]);
  expect((await preview(gateway, newLine(gateway, 'France'))).warning).toContainEqual(
    expect.objectContaining({ code: 'lineAtAddress' }),
  );
});
