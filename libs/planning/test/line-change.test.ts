import { expect, it } from 'vitest';
import { FitModule } from '#adapter-fit';
import { Catalog } from '#catalog';
import { catalogFile } from '../../catalog/src/schema.js';
import { Line } from '../src/expansion/line.js';
import { actOnLine } from '../src/expansion/live-line.js';
import { OrderBuilder } from '../src/expansion/order-builder.js';

const part = (id: string, offering: string, more = {}) => ({ id, offering, reliesOn: 'line', ...more });
const offer = (speed: string, characteristics: object[], ...parts: object[]) => ({
  name: speed,
  options: { repair: { description: 'Faster repairs' } },
  providers: { fit: { items: [{ id: 'line', offering: speed, characteristics }, ...parts] } },
});
const catalog = new Catalog(
  catalogFile.parse({
    offers: {
      basic: offer('slow', [], part('box', 'small box'), part('repair', 'express', { when: 'repair' })),
      max: offer('fast', [{ name: 'priority', value: 'high' }], part('box', 'large box'), part('repair', 'express')),
    },
  }),
);

/** What moving a line with these offerings to another offer orders. */
function move(from: string, to: string, [offering, ...parts]: string[]) {
  const root = { id: 'L', productOffering: { id: offering }, offer: { id: from, values: {} } };
  const products = parts.map((id) => ({ id, productOffering: { id }, parent: { id: 'L', link: 'reliesOn' as const } }));
  const given = { id: '1', action: 'modify' as const, productOffering: { id: to }, product: { id: 'L' } };
  const order = new OrderBuilder({ productOrderItem: [given] });
  const provider: any = { id: 'fit', dialect: FitModule.dialect };
  actOnLine(order, { given, path: '', line: new Line(root, [root, ...products]), provider }, catalog);
  const { content, warnings } = order.finish();
  return {
    items: content.productOrderItem.map((item) => `${item.action} ${item.productOffering!.id}`).sort(),
    warnings,
  };
}

it('swaps the parts in which two offers differ, and keeps an option that the new one includes', () => {
  expect(move('basic', 'max', ['slow', 'small box', 'express'])).toEqual({
    items: ['add large box', 'delete small box', 'modify fast'],
    warnings: [],
  });
});

it('removes what the old offer included and the new one has only as an option, and says which value stays', () => {
  expect(move('max', 'basic', ['fast', 'large box', 'express', 'the provider’s own'])).toEqual({
    items: ['add small box', 'delete express', 'delete large box', 'modify slow'],
    warnings: [
      {
        path: '/product',
        code: 'valueKept',
        params: { name: 'priority' },
        message: expect.stringContaining('priority'),
      },
    ],
  });
});

it('orders no device in the place of one that the provider has replaced, and says so', () => {
  expect(move('basic', 'max', ['slow', 'another box'])).toEqual({
    items: ['add express', 'modify fast'],
    warnings: [
      {
        path: '/productOffering',
        code: 'partKept',
        params: { part: 'box' },
        message: expect.stringContaining('"box"'),
      },
    ],
  });
});
