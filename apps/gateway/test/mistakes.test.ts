import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { API, PROVIDERS, useHarness } from './support/harness.js';
import { COUNTRIES, newLine, preview } from './support/lines.js';

const gateway = useHarness();
const post = async (resource: string, body: object, headers = {}) =>
  (await gateway.call('POST', `${API}/${resource}`, body, { headers })).body;
const ITEM = '/productOrderItem/0';
const PLACE = `${ITEM}/product/place/0`;
const saying = (path: string, words: string, code: string, params?: object) => ({
  path,
  code,
  ...(params && { params }),
  message: expect.stringContaining(words),
});
const inDays = (days: number) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
const slotOn = (day: string) => ({ startDateTime: `${day}T08:00:00Z`, endDateTime: `${day}T12:00:00Z` });

/** The catalogue's example, with these changes to its address and its item. */
function line(country: string, place: object = {}, item: object = {}) {
  const order = newLine(gateway, country);
  Object.assign(order.productOrderItem[0].product.place[0], place);
  Object.assign(order.productOrderItem[0], item);
  return order;
}

describe.each(Object.entries(COUNTRIES))('an order for %s', (provider, country) => {
  const ordering = (id: string, more = {}) => line(country, {}, { productOffering: { id, ...more } });

  it.each([
    ['fiber-300', 'fibre-300'],
    ['FIBRE_1000', 'fibre-1000'],
    ['Fibre 300', 'fibre-300'],
    ['fibre-3000', 'fibre-300'],
  ])('is refused for the offer %s, and told of %s', async (typed, meant) => {
    for (const body of [ordering(typed), { ...ordering(typed), provider }])
      expect((await post('productOrder', body)).details).toEqual([
        saying(`${ITEM}/productOffering/id`, `Did you mean "${meant}"?`, 'unknownOffer', {
          variant: 'mistypedOffer',
          value: typed,
          suggestion: meant,
          allowed: expect.arrayContaining([meant]),
        }),
      ]);
  });

  it('hears that an id unlike any offer’s is none, whether or not the provider’s rules let it through', async () => {
    const { details, warning } = await preview(gateway, ordering('gigabit-home'));
    expect((details ?? warning)[0]).toMatchObject(
      saying(`${ITEM}/productOffering/id`, 'not one of our offers', 'unknownOffer', { value: 'gigabit-home' }),
    );
  });

  it('may use an offering of the provider’s own that looks like an offer', async () => {
    const answer = await preview(gateway, ordering('fibre-500', { '@referredType': 'ProviderOffering' }));
    expect(JSON.stringify(answer)).not.toContain('offers');
    expect(JSON.stringify(answer)).not.toContain('unknownOffer');
  });

  it('is told that a place on the item belongs on its product', async () => {
    const body = line(country);
    const [item] = body.productOrderItem;
    Object.assign(item, { place: item.product.place, product: undefined });
    for (const order of [body, { ...body, provider }])
      expect((await post('productOrder', order)).details[0]).toMatchObject(
        saying(`${ITEM}/place`, '"product.place"', 'unknownAttribute', { suggestion: 'product.place' }),
      );
  });

  it('is warned of a date in the past', async () => {
    const { warning } = await preview(gateway, { ...line(country), requestedCompletionDate: inDays(-2) });
    expect(warning).toContainEqual(
      saying('/requestedCompletionDate', `${inDays(-2)} is in the past`, 'pastDate', { date: inDays(-2) }),
    );
    const coming = await preview(gateway, { ...line(country), requestedCompletionDate: inDays(1) });
    expect(JSON.stringify(coming.warning)).not.toContain('past');
  });

  it('is refused a cancellation of only some items, wherever the CRM lists them', async () => {
    const several = gateway.example(provider, 'slow');
    if (provider === 'fit')
      several.productOrderItem.push(...gateway.documented(provider, 'add an item').productOrderItem);
    const order = await gateway.until(await gateway.place(several), 'inProgress');
    const { id } = order;
    const all = order.productOrderItem.map((item) => ({ id: item.id }));
    for (const [path, body] of Object.entries({
      '/productOrderItem': { productOrder: { id }, productOrderItem: all.slice(1) },
      '/productOrder/productOrderItem': { productOrder: { id, productOrderItem: all.slice(1) } },
      '/orderItem': { productOrder: { id }, orderItem: all[0].id },
    }))
      expect((await post('cancelProductOrder', body)).details).toMatchObject([
        saying(path, 'whole order', 'partialCancellation'),
      ]);
    expect((await gateway.order(id)).state).toBe('inProgress');
    const whole = await gateway.cancel(id, { productOrderItem: all, requestedCancellationDate: inDays(-5) });
    expect(whole.warning).toContainEqual(
      saying('/requestedCancellationDate', 'in the past', 'pastDate', { date: expect.any(String) }),
    );
    await gateway.until(whole, 'done');
  });
});

it.each([
  ['Germany', 'postcode', 4109, '04109', true],
  ['Germany', 'postcode', 'D-04109', '04109', false],
  ['France', 'postcode', '6000', '06000', true],
  ['France', 'postcode', '33 000', '33000', false],
  ['France', 'id', 'imb/33063/x/04ab', 'IMB/33063/X/04AB', false],
  ['France', 'id', 'IMB/1053/X/04AB', 'IMB/01053/X/04AB', true],
  ['France', 'id', '33063-04AB', '33063-04AB', true],
  ['Poland', 'id', '918123#4434#7#12', '0918123#04434#7#12', true],
  ['Poland', 'id', '0918123#4434#7#', '0918123#04434#7#', true],
  ['Poland', 'id', '937474#11937#2#12A', '937474#11937#2#12A', true],
])('sends an address in %s whose %s is %j as %s', async (country, name, typed, sent, isRemarked) => {
  const { request, warning } = await preview(gateway, line(country, { [name]: typed }));
  expect(JSON.stringify(request.body)).toContain(`"${sent}"`);
  expect(warning.some(({ path }) => path === `${PLACE}/${name}`)).toBe(isRemarked);
});

it.each([
  ['Germany', 'postcode', '109'],
  ['Germany', 'postcode', '041099'],
  ['Germany', 'postcode', '0410'],
  ['France', 'postcode', '3300O'],
  ['Poland', 'postcode', '00-95'],
  ['Poland', 'id', '09181234#04434#7'],
  ['Poland', 'id', '7#12'],
  ['Poland', 'id', '00950#04434#3#4'],
])('refuses an address in %s whose %s is %s', async (country, name, typed) => {
  expect((await post('productOrder', line(country, { [name]: typed }))).details).toMatchObject([
    { path: `${PLACE}/${name}` },
  ]);
});

it.each<[string, (order: any) => unknown, string, string, string, object]>([
  [
    'at the top',
    (order) => (order.place = []),
    '/place',
    '"productOrderItem.product.place"',
    'unknownAttribute',
    { suggestion: 'productOrderItem.product.place' },
  ],
  [
    'too deep',
    (order) => (order.productOrderItem[0].requestedCompletionDate = 'x'),
    `${ITEM}/requestedCompletionDate`,
    'top of the body',
    'unknownAttribute',
    { variant: 'belongsAtTop', suggestion: 'requestedCompletionDate' },
  ],
  [
    'under an older name',
    (order) => (order.productOrderItem[0].product.characteristic = []),
    `${ITEM}/product/characteristic`,
    '"productCharacteristic"',
    'unknownAttribute',
    { suggestion: 'productCharacteristic' },
  ],
  [
    'under another API’s name',
    (order) => (order.relatedParty[0].lastName = 'x'),
    '/relatedParty/0/lastName',
    '"familyName"',
    'unknownAttribute',
    { suggestion: 'familyName' },
  ],
  [
    'nearly a role',
    (order) => order.relatedParty.push({ role: 'doner', id: '77' }),
    '/relatedParty/1/role',
    '"donor"',
    'unknownWord',
    { value: 'doner', suggestion: 'donor' },
  ],
])('points an attribute that is %s to its place', async (_, edit, path, words, code, params) => {
  const order = line('Germany');
  edit(order);
  expect((await preview(gateway, order)).warning).toContainEqual(saying(path, words, code, params));
});

it('ignores an item’s state whatever it says, and takes any URI for a schema', async () => {
  const order = { ...line('France', {}, { state: 'draft' }), '@schemaLocation': 'urn:example:order:2' };
  expect((await preview(gateway, order)).warning).toContainEqual(saying(`${ITEM}/state`, 'ignored', 'ignored'));
});

describe('a time slot', () => {
  const dated = (slot: object) => ({
    ...line('Germany', {}, { requestedTimeSlot: slot }),
    requestedCompletionDate: inDays(30),
  });
  const onSlot = ({ warning }) => warning.filter(({ path }) => path.endsWith('/requestedTimeSlot'));

  it('is remarked on if it is not on the order’s day, as the provider’s country counts days', async () => {
    expect(onSlot(await preview(gateway, dated(slotOn(inDays(31)))))).toEqual([
      saying(
        `${ITEM}/requestedTimeSlot`,
        `on ${inDays(31)}, but the order is due on ${inDays(30)}`,
        'timeSlotOnOtherDay',
        { date: inDays(31), dueDate: inDays(30) },
      ),
    ]);
    const early = { startDateTime: `${inDays(29)}T23:30:00Z`, endDateTime: `${inDays(30)}T04:00:00Z` };
    expect(onSlot(await preview(gateway, dated(early)))).toEqual([]);
  });

  it('gives the order its day, if the CRM gave none', async () => {
    const answer = await preview(gateway, line('Germany', {}, { requestedTimeSlot: slotOn(inDays(50)) }));
    expect([answer.request.body.requestedCompletionDate.slice(0, 10), onSlot(answer)]).toEqual([inDays(50), []]);
  });

  it('is remarked on in a task too, unless it takes the order’s day along', async () => {
    const { id } = await gateway.place({ ...dated(slotOn(inDays(30))), description: '[sandbox:slow]' });
    await gateway.until({ id }, 'inProgress');
    const reschedule = (more: object) => gateway.change(id, 'reschedule', more);
    expect(onSlot(await reschedule({ requestedTimeSlot: slotOn(inDays(40)) }))).toEqual([]);
    expect(
      onSlot(await reschedule({ requestedTimeSlot: slotOn(inDays(40)), requestedCompletionDate: inDays(41) })),
    ).toEqual([
      saying('/requestedTimeSlot', `due on ${inDays(41)}`, 'timeSlotOnOtherDay', {
        date: inDays(40),
        dueDate: inDays(41),
      }),
    ]);
    expect(
      (await reschedule({ requestedTimeSlot: slotOn(inDays(-3)), requestedCompletionDate: inDays(-3) })).warning,
    ).toEqual([
      saying('/requestedCompletionDate', 'in the past', 'pastDate', { date: inDays(-3) }),
      saying('/requestedTimeSlot', 'is over', 'pastTimeSlot', { date: inDays(-3) }),
    ]);
  });
});

it('sends none of our offers, spelt right or wrong, in an amendment', async () => {
  const { id } = await gateway.play('fit', 'slow', 'inProgress');
  const amend = async (offer: string) => {
    const productOrderItem = [{ id: 'more', action: 'add', productOffering: { id: offer } }];
    return (await post('changeProductOrder', { productOrder: { id }, kind: 'amend', productOrderItem })).details;
  };
  for (const offer of ['fibre-1000', 'fiber-1000'])
    expect(await amend(offer)).toMatchObject([
      saying(`${ITEM}/productOffering/id`, '"FTTH 1000000"', 'notAllowed', { suggestion: 'FTTH 1000000' }),
    ]);
});

describe('an order like an open one', () => {
  const similar = ({ warning }) => warning.filter(({ code }) => code === 'similarOrder');
  const like = (path: string, variant: string, { id }: any) =>
    saying(path, id, 'similarOrder', { variant, orderId: id });
  const slow = (order: object) => ({ ...order, description: '[sandbox:slow]' });

  it.each([
    [
      'Germany',
      { streetName: 'Mühlenstraße', streetNr: '8', streetNrSuffix: 'a' },
      { streetName: 'MUEHLENSTR.', streetNr: '8 A', postcode: 4109 },
      { streetName: 'Mühlenstraße', streetNr: '8' },
    ],
    ['France', { floor: '3' }, { floor: '03', id: 'imb/33063/x/04ab' }, { floor: '-3' }],
    ['Poland', { id: '0918123#04434#9#1' }, { id: '918123#4434#9#1' }, { id: '0918123#04434#91#' }],
  ])('at the same address in %s is warned of it, until that has ended', async (country, place, respelt, nextDoor) => {
    const first = await gateway.place(slow(line(country, place)));
    expect(similar(first)).toEqual([]);
    expect(similar(await preview(gateway, line(country, nextDoor)))).toEqual([]);
    expect(similar(await preview(gateway, line(country, respelt)))).toEqual([like(PLACE, 'sameAddress', first)]);
    await gateway.until(first, 'inProgress');
    await gateway.cancel(first.id);
    await gateway.until(first, 'cancelled');
    expect(similar(await preview(gateway, line(country, respelt)))).toEqual([]);
  });

  it('with the same externalId is warned of the first, also by a patch, and a repeat is not', async () => {
    const [a, b, c] = PROVIDERS.map((provider) => gateway.example(provider, 'slow'));
    const onId = (order) => similar(order).filter(({ path }) => path === '/externalId');
    const first = await gateway.place(a);
    expect(onId(await gateway.place(a))).toEqual([]);
    expect(onId(await gateway.place({ ...b, externalId: a.externalId }))).toEqual([
      like('/externalId', 'sameExternalId', first),
    ]);

    const third = await gateway.until(await gateway.place(c), 'inProgress');
    const rename = async (externalId: string) =>
      (await gateway.call('PATCH', `${API}/productOrder/${third.id}`, { externalId })).body;
    expect(onId(await rename(a.externalId))).toEqual([like('/externalId', 'sameExternalId', first)]);
    expect(onId(await rename(c.externalId))).toEqual([]);
  });

  it('that arrives at the same moment is warned too', async () => {
    const body = slow(line('Germany', { streetNr: '77' }));
    const orders = await Promise.all(
      [1, 2, 3].map(() => post('productOrder', body, { 'Idempotency-Key': randomUUID() })),
    );
    expect(orders.map((order) => similar(order).length).sort()).toEqual([0, 2, 2]);
  });
});
