import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { documentOf, fromReport, type InstalledProduct, type ProductUpdate } from '#inventory';
import { ProductSet } from '../src/product-set.js';

/** Each update goes through JSON, as a stored product does. */
function after(...updates: (ProductUpdate | ProductUpdate[])[]): any[] {
  const held = updates.reduce<InstalledProduct[]>((products, update) => {
    const set = new ProductSet(products);
    set.apply([update].flat());
    return JSON.parse(JSON.stringify(set.all));
  }, []);
  return held
    .map((product) => JSON.parse(JSON.stringify(documentOf('any', product).document)))
    .sort((a, b) => a.id.localeCompare(b.id));
}

const day = (n: number) => Date.UTC(2027, 0, n);
function item(order: number, action: string, id: string, more: Partial<ProductUpdate> = {}): ProductUpdate {
  const [orderId, at] = [`O${order}`, day(order)];
  return {
    id,
    at,
    status: action === 'delete' ? 'terminated' : 'active',
    orders: [{ productOrderId: orderId, orderItemId: '1', orderItemAction: action }],
    orderedAt: action === 'modify' ? undefined : at - 1000,
    ended: action === 'delete' ? { at, noticedAt: at, orderId } : undefined,
    ...more,
  };
}
const inAnySequence = (updates: ProductUpdate[], check: (products: any[]) => void) =>
  fc.assert(
    fc.property(
      fc.shuffledSubarray(updates, { minLength: updates.length }),
      (shuffled) => void check(after(...shuffled)),
    ),
    { seed: 637 },
  );
const customer = (name: string) => ({ parties: { list: [{ role: 'customer', name }] } });
const L = { aliases: ['L'] };
const under = (id: string) => ({ parent: { id, link: 'reliesOn' as const } });

describe('a product with two names', () => {
  it('is one, whichever comes first', () => {
    const updates = [
      item(1, 'add', 'L', { ...L, ...customer('Ewa'), productOffering: { id: 'slow' } }),
      item(1, 'add', 'P', { ...L, productOffering: { id: 'slow' } }),
      item(1, 'add', 'option', under('L')),
      item(2, 'modify', 'L', { ...L, productOffering: { id: 'fast' } }),
    ];
    inAnySequence(updates, (products) =>
      expect(products).toMatchObject([
        { id: 'option', parentId: 'P' },
        { id: 'P', alias: [{ id: 'L' }], productOffering: { id: 'fast' }, relatedParty: [{ name: 'Ewa' }] },
      ]),
    );
  });

  it('stays ended when its product id comes only afterwards', () => {
    expect(after(item(1, 'add', 'L', L), item(2, 'delete', 'L', L), item(1, 'add', 'P', L))).toMatchObject([
      { id: 'P', status: 'terminated' },
    ]);
  });

  it.each([
    ['P', 'L'],
    ['P', 'Q'],
    ['L', 'L'],
    ['L', 'Q'],
    ['L', 'P'],
    ['P', 'P'],
  ])('stays live when an order deletes %s and adds %s, however often that is read', (deleted, added) => {
    const line = [item(1, 'add', 'P', { ...L, ...customer('Ewa') }), item(1, 'add', 'option', under('P'))];
    const change = [
      item(2, 'add', added, { ...L, replaces: deleted, productOffering: { id: 'fast' } }),
      item(2, 'delete', deleted),
    ];
    for (const products of [after(line, change), after(line, change, change, line)]) {
      const live = products.filter(({ status }) => status === 'active');
      const root = live.find(({ parentId }) => !parentId);
      expect(root).toMatchObject({ productOffering: { id: 'fast' }, relatedParty: [{ name: 'Ewa' }] });
      expect(live.filter((each) => each !== root)).toMatchObject([{ id: 'option', parentId: root.id }]);
    }
  });

  it('has ended if a termination gave only the line id, and that is learnt afterwards', () => {
    expect(after(item(1, 'add', 'P'), item(2, 'delete', 'L', L), item(1, 'add', 'P', L))).toMatchObject([
      { id: 'P', status: 'terminated' },
    ]);
  });

  it('does not take in a part that repeats its line id', () => {
    const line = [item(1, 'add', 'P', L), item(1, 'add', 'option', under('P'))];
    expect(after(line, item(2, 'modify', 'option', L)).map(({ id }) => id)).toEqual(['option', 'P']);
  });
});

describe('an id that is used again', () => {
  it('is live for the new customer alone, in any sequence of the orders', () => {
    const first = item(1, 'add', 'P', { ...customer('Ewa'), attributes: { billingAccount: { id: 'B1' } } });
    const [ending, second] = [
      item(2, 'delete', 'P', { terminationDate: '2027-01-02' }),
      item(3, 'add', 'P', customer('Jan')),
    ];
    expect(after(first, ending, second, first, ending)).toEqual([
      expect.not.objectContaining({ billingAccount: expect.anything() }),
    ]);
    for (const products of [after(first, ending, second, first, ending), after(first, second, ending)]) {
      expect(products).toMatchObject([{ status: 'active', relatedParty: [{ name: 'Jan' }] }]);
      expect(products[0].terminationDate).toBeUndefined();
    }
  });

  it('is live in any sequence of the inventory’s notifications, and can end again', () => {
    const created = (n: number) => fromReport({ id: 'P', status: 'active', isCreated: true }, day(n));
    const removed = (n: number) => fromReport({ id: 'P', status: 'terminated' }, day(n));
    inAnySequence([created(1), removed(2), created(3)], ([{ status }]) => expect(status).toBe('active'));
    inAnySequence([created(1), removed(2), created(3), removed(4)], ([{ status }]) =>
      expect(status).toBe('terminated'),
    );
  });

  it.each(['P', 'Q', 'L'])('as a line id gives %s nothing of the earlier line, whose end is reported last', (id) => {
    const line = (order: number, name: string) => ({
      ...L,
      parties: { list: [{ role: 'customer', name }], orderId: `O${order}` },
    });
    const first = item(1, 'add', 'P', { ...line(1, 'Ewa'), attributes: { billingAccount: { id: 'B1' } } });
    const live = after(first, item(3, 'add', id, line(3, 'Jan')), item(2, 'delete', 'P')).filter(
      ({ status }) => status === 'active',
    );
    expect(live).toMatchObject([{ id, relatedParty: [{ name: 'Jan' }] }]);
    expect(live[0].billingAccount).toBeUndefined();
  });

  it('is live if the new line was ordered before the old one’s termination, and delivered after it', () => {
    const [ending, second] = [item(3, 'delete', 'P'), item(2, 'add', 'P', { at: day(9) })];
    expect(after(item(1, 'add', 'P'), ending, second, ending)).toMatchObject([{ status: 'active' }]);
  });

  it('is not what a late word of the old product shows', () => {
    const changed = fromReport({ id: 'P', status: 'active', startDate: new Date(day(1)).toISOString() }, day(5));
    expect(after(item(2, 'delete', 'P'), changed, item(1, 'add', 'P'))).toMatchObject([{ status: 'terminated' }]);
  });
});

it('joins a part to its line whichever of them reports the link', () => {
  const updates = [fromReport({ id: 'line', dependants: ['ont'] }, day(1)), fromReport({ id: 'ont' }, day(2))];
  inAnySequence(updates, (products) => expect(products[1]).toMatchObject({ id: 'ont', parentId: 'line' }));
});

it('ends a part that is named only after its line has ended', () => {
  const products = after(item(1, 'add', 'P'), item(2, 'delete', 'P'), item(1, 'add', 'option', under('P')));
  expect(products.map(({ status }) => status)).toEqual(['terminated', 'terminated']);
});

it('ends an option that is named only after a later order has removed it', () => {
  const unnamed = (order: number, isSettled?: boolean) => ({
    unnamedParts: [{ offering: 'repair', orderId: `O${order}`, isSettled }],
  });
  const late = item(1, 'add', 'option', { ...under('P'), productOffering: { id: 'repair' } });
  const products = after(item(1, 'add', 'P', unnamed(1)), item(2, 'modify', 'P', unnamed(2, true)), late);
  expect(products.map(({ status }) => status)).toEqual(['terminated', 'active']);
});

it('has the provider’s dates in place of those that it assumed', () => {
  const updates = [
    item(3, 'add', 'P', { assumed: { startDate: '2027-01-03' } }),
    fromReport({ id: 'P', startDate: '2027-01-05' }, day(2)),
    item(6, 'delete', 'P', { assumed: { terminationDate: '2027-01-06' } }),
    item(6, 'delete', 'P', { terminationDate: '2027-01-31' }),
  ];
  inAnySequence(updates, (products) =>
    expect(products).toMatchObject([{ startDate: '2027-01-05', terminationDate: '2027-01-31' }]),
  );
});
