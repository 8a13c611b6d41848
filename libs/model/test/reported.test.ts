import { describe, expect, it } from 'vitest';
import { apply, nextCommand, type ItemReport, type Order, type OrderUpdate, type Report } from '#model';
import { after, at, claimed, confirmed, NOW, says, shown } from './orders.js';

const item = (n: number, report: Omit<ItemReport, 'id'>, id = '1') => at(n, { items: [{ id, ...report }] });
const slot = (day: string) => ({
  startDateTime: `2027-04-${day}T08:00:00.000Z`,
  endDateTime: `2027-04-${day}T12:00:00.000Z`,
});
const withPlan = (changes: Partial<Order['plan']>): Order => ({
  ...confirmed(),
  plan: { ...confirmed().plan, ...changes },
});

describe('what the provider reports of an item', () => {
  const place = [{ role: 'installationAddress', city: 'Lyon', floor: '2' }];
  const sent = {
    id: 'line',
    action: 'add' as const,
    productOffering: { id: 'ACCESS' },
    product: { place, productCharacteristic: [{ name: 'outlet', value: 'A' }] },
  };
  const links = [{ wireId: '1', itemId: 'line' }];
  const shapes = {
    'in the provider’s terms': withPlan({ content: { productOrderItem: [sent] }, links }),
    'with its offering in the product': withPlan({
      content: {
        productOrderItem: [
          { id: 'line', action: 'add', product: { ...sent.product, productOffering: sent.productOffering } },
        ],
      },
      expanded: { productOrderItem: [sent] },
      links,
    }),
    'from the catalogue': withPlan({
      content: {
        productOrderItem: [{ id: 'line', action: 'add', productOffering: { id: 'fibre' }, product: { place } }],
      },
      expanded: { productOrderItem: [sent, { id: 'line-box', action: 'add', productOffering: { id: 'BOX' } }] },
      links: [...links, { wireId: '2', itemId: 'line' }],
      lines: [{ itemId: 'line' }],
    }),
  };

  it.each(Object.entries(shapes))('shows on one %s', (_, order) => {
    const report = {
      characteristics: [{ name: 'outlet', value: 'B' }],
      appointment: { id: 'V-1' },
      attributes: { requestedTimeSlot: slot('06'), itemPrice: [{ name: 'Installation' }] },
      product: {
        startDate: '2027-04-06T12:00:00.000Z',
        place: [{ role: 'installationAddress', id: 'K-9', floor: '3' }],
      },
    };
    expect(shown(order, item(1, report)).productOrderItem).toMatchObject([
      {
        appointment: { id: 'V-1' },
        requestedTimeSlot: slot('06'),
        itemPrice: [{ name: 'Installation' }],
        product: {
          productCharacteristic: [{ name: 'outlet', value: 'B' }],
          startDate: '2027-04-06T12:00:00.000Z',
          place: [{ id: 'K-9', city: 'Lyon', floor: '3' }],
        },
      },
    ]);
  });

  it.each(Object.entries(shapes))('changes nothing on one %s if it is an echo', (_, order) => {
    const echo = item(1, {
      characteristics: sent.product.productCharacteristic,
      attributes: { productOffering: sent.productOffering },
      product: { place: [{ role: 'installationAddress', city: 'Lyon' }] },
    });
    expect(apply(order, echo, NOW).events).toEqual([]);
  });

  it('lists the delivered parts of a catalogue item', () => {
    const box = item(1, { productId: 'B-7', product: { productSerialNumber: 'SN-1' } }, '2');
    expect(shown(shapes['from the catalogue'], box).productOrderItem[0].product.product).toEqual([
      { id: 'B-7', productSerialNumber: 'SN-1', productOffering: { id: 'BOX' } },
    ]);
  });

  it('names the part of a catalogue item that failed', () => {
    const [{ product }] = shown(shapes['from the catalogue'], item(1, { state: 'failed' }, '2')).productOrderItem;
    expect(product.product).toMatchObject([
      { productOffering: { id: 'BOX' }, status: 'cancelled', description: expect.stringContaining('failed') },
    ]);
  });

  it('says which part of a catalogue item a question is about', () => {
    const asked = at(1, { questions: [{ kind: 'information', answers: [], itemId: '2' }] });
    expect(shown(shapes['from the catalogue'], asked).requiredAction).toMatchObject([{ itemId: 'line', part: 'BOX' }]);
  });

  it('shows another offering of the provider’s on a catalogue item’s product', () => {
    const moved = item(1, { attributes: { productOffering: { id: 'SLOWER' } } });
    expect(shown(shapes['from the catalogue'], moved).productOrderItem).toMatchObject([
      { productOffering: { id: 'fibre' }, product: { productOffering: { id: 'SLOWER' } } },
    ]);
  });

  it('keeps a product’s id over another name for it, whichever comes later', () => {
    const [own, other] = [{ productId: 'P-1' }, { productId: 'LINE-1', productIdIsFallback: true }];
    const idAfter = (...updates: OrderUpdate[]) => shown(confirmed(), ...updates).productOrderItem[0].product.id;
    expect([
      idAfter(item(1, other)),
      idAfter(item(1, own), item(2, other)),
      idAfter(item(2, other), item(1, own)),
    ]).toEqual(['LINE-1', 'P-1', 'P-1']);
  });

  it('leaves a failed item’s error open on a completed order', () => {
    const alerts = ['1', '2'].map((itemId) => ({ id: 'E', kind: 'error' as const, status: 'open' as const, itemId }));
    const { alert } = shown(confirmed(), at(1, says('completed', { alerts, items: [{ id: '2', state: 'failed' }] })));
    expect(alert).toMatchObject([
      { itemId: 'line', status: 'closed' },
      { itemId: 'router', status: 'open' },
    ]);
  });
});

describe('what the provider reports of the order', () => {
  const content = { ...confirmed().plan.content, description: 'Ours', agreement: [{ id: 'A' }] };
  const report: Report = {
    attributes: { description: 'Theirs', priority: '2', agreement: [{ id: 'B' }] },
    documents: [{ id: 'D', itemId: '2' }],
    relatedOrders: [{ id: 'P0' }],
  };

  it('adds to what the CRM wrote', () => {
    expect(shown(withPlan({ content }), at(1, report))).toMatchObject({
      description: 'Ours',
      priority: '2',
      agreement: [{ id: 'A' }, { id: 'B' }],
      providerDocument: [{ id: 'D', itemId: 'router' }],
      relatedProviderOrder: [{ id: 'P0' }],
    });
  });

  it('shows the provider’s parties, also in a role of ours, and none of ours a second time', () => {
    const ours = withPlan({ content: { ...content, relatedParty: [{ role: 'driver', id: 'OURS' }] } });
    const parties = [
      { role: 'driver', id: 'THEIRS' },
      { role: 'interlocutor', id: 'OURS' },
    ];
    expect(shown(ours, at(1, { parties })).relatedParty.map(({ id }) => id)).toEqual(['OURS', 'THEIRS']);
  });

  it('replaces what the provider itself wrote earlier', () => {
    expect(shown({ ...withPlan({ content }), origin: 'provider' }, at(1, report))).toMatchObject({
      description: 'Theirs',
      agreement: [{ id: 'B' }],
    });
  });

  it('keeps unknown attributes within a size, a rare one before the hundredth of a kind, and causes no event', () => {
    const many = Object.fromEntries(
      Array.from({ length: 300 }, (_, index) => [`item[${index}].colour`, 'x'.repeat(5000)]),
    );
    const { view, events } = apply(confirmed(), at(1, { unmapped: { ...many, zone: { code: 7 } } }), NOW);
    const unmapped: any = view.providerDetails!.unmapped;
    expect([Object.keys(unmapped).length, unmapped['item[0].colour'].length, unmapped.zone, events]).toEqual([
      100,
      2000,
      { code: 7 },
      [],
    ]);
  });
});

describe('a granted task', () => {
  const content = {
    productOrder: { id: 'ORDER' },
    requestedCompletionDate: '2027-05-01T10:00:00.000Z',
    note: [{ text: 'Ring twice' }],
    requestedTimeSlot: slot('20'),
  };
  const granted = (effect: any, warning: any[] = []): OrderUpdate[] => [
    { type: 'taskRequested', task: { id: 'T', kind: 'reschedule', content, warning } },
    { ...claimed, taskId: 'T', effect } as OrderUpdate,
    at(5, { task: { type: 'change', reference: 'T', state: 'done' } }),
  ];
  const effect = { productOrderItem: [{ id: '2', action: 'modify', requestedTimeSlot: slot('20') }] };
  const slots = (view: any) => view.productOrderItem.map((each) => each.requestedTimeSlot);

  it('shows what the provider got, on the item that it got it for, and nothing else', () => {
    const view = shown(confirmed(), ...granted(effect));
    expect([slots(view), view.requestedCompletionDate, view.note]).toEqual([
      [undefined, slot('20')],
      undefined,
      undefined,
    ]);
  });

  it('is not hidden by an older echo, whenever that arrives, but gives way to a later report', () => {
    const echo = (n: number) => item(n, { attributes: { requestedTimeSlot: slot('06') } }, '2');
    expect(slots(shown(confirmed(), echo(1), ...granted(effect)))[1]).toEqual(slot('20'));
    expect(slots(shown(confirmed(), ...granted(effect), echo(1)))[1]).toEqual(slot('20'));
    expect(slots(shown(confirmed(), ...granted(effect), echo(6)))[1]).toEqual(slot('06'));
  });

  it('shows all that was not warned of, if its adapter did not say', () => {
    const view = shown(confirmed(), ...granted(undefined, [{ path: '/note', message: 'Not sent.' }]));
    expect([slots(view)[0], view.requestedCompletionDate, view.note]).toEqual([
      slot('20'),
      content.requestedCompletionDate,
      undefined,
    ]);
  });
});

describe('a final event', () => {
  const policy = { pollMs: 3_600_000, settleMs: 1000, looksUpOrders: true, looksUpTasks: false, mustWait: () => false };
  const next = (order: Order, looksUpOrders = true) => nextCommand(order, { ...policy, looksUpOrders });
  const ids = ['1', '2'].map((id) => ({ id, productId: `P-${id}` }));

  it.each([says('rejected'), says('failed'), says('cancelled'), says('completed', { items: ids.slice(1) })])(
    'that says too little ($state.state) is followed by one read, where that can be',
    (report) => {
      const ended = after(confirmed(), at(1, report));
      expect([next(ended), next(ended, false)]).toEqual([{ kind: 'poll', dueAt: NOW }, undefined]);
      expect(next(after(ended, { type: 'polled', afterEnd: true }))).toBeUndefined();
      expect(next(after(ended, { type: 'polled' }))).toMatchObject({ kind: 'poll' });
    },
  );

  it.each([says('rejected', { reasons: [{ code: 'X' }] }), says('completed', { items: ids })])(
    'that says all ($state.state) is not',
    (report) => {
      expect(next(after(confirmed(), at(1, report)))).toBeUndefined();
    },
  );

  it('is read three times at most if the reads fail', () => {
    const failed: OrderUpdate = {
      type: 'polled',
      afterEnd: true,
      failure: { count: 1, since: NOW, lastAt: NOW, passedOver: 0, blame: 'order', problem: '500' },
    };
    const ended = after(confirmed(), at(1, says('rejected')));
    expect([next(after(ended, failed, failed)), next(after(ended, failed, failed, failed))]).toEqual([
      { kind: 'poll', dueAt: NOW + 1000 },
      { kind: 'watch', dueAt: NOW },
    ]);
  });
});
