import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Fact } from '#inventory';
import { revise } from '../src/lines/revise.js';
import {
  at,
  created,
  customer,
  day,
  documents,
  from,
  item,
  L,
  line,
  notified,
  offer,
  offering,
  onOffer,
  order,
  reliesOn,
  removed,
  speed,
  store,
  under,
} from './facts.js';

/** The products are sorted by id. An attribute that is given as `undefined` must be absent. */
type Case = [name: string, facts: Fact[], products: Record<string, unknown>[]];

const iso = (n: number) => new Date(day(n)).toISOString();

const NAMES: Case[] = [
  [
    'an offering that is named again by its id alone keeps its name',
    [
      order(1, line('P', 'Ewa', { productOffering: { id: 'slow', name: 'Slow' } })),
      order(2, item('modify', 'P', { productOffering: { id: 'slow' } })),
    ],
    [{ id: 'P', productOffering: { id: 'slow', name: 'Slow' } }],
  ],
  [
    'a product with two names is one',
    [
      order(1, line('P', 'Ewa', { ...L, ...offering('slow') }), item('add', 'option', under('L'))),
      order(2, item('modify', 'L', { ...L, ...offering('fast') })),
    ],
    [
      { id: 'P', alias: [{ id: 'L' }], ...offering('fast'), relatedParty: [{ name: 'Ewa' }] },
      { id: 'option', parentId: 'P' },
    ],
  ],
  [
    'a termination that gives only the line id ends the product',
    [order(1, line('P', 'Ewa', L)), order(2, item('delete', 'L', L))],
    [{ id: 'P', status: 'terminated' }],
  ],
  [
    'two imports prove to be one line',
    [
      from('import', 1, { id: 'P', isLine: true, ...customer('Ewa') }),
      from('import', 2, { id: 'L', isLine: true, ...at({ city: 'Halle' }) }),
      order(3, item('modify', 'P', L)),
    ],
    [{ id: 'P', alias: [{ id: 'L' }], relatedParty: [{ name: 'Ewa' }], place: [{ city: 'Halle' }] }],
  ],
  [
    'a part that repeats its line id stays a part',
    [order(1, line('P', 'Ewa', L), item('add', 'option', under('P'))), order(2, item('modify', 'option', L))],
    [{ id: 'P' }, { id: 'option', parentId: 'P' }],
  ],
  [
    'a link counts whichever side reports it',
    [notified(1, 'line', { dependants: ['ont'] }), notified(2, 'ont')],
    [{ id: 'line' }, { id: 'ont', parentId: 'line' }],
  ],
  ['a part with no known root is readable alone', [notified(1, 'box', reliesOn('P'))], [{ id: 'box', parentId: 'P' }]],
  [
    'a loop in a provider’s data loses no product',
    [notified(1, 'a', reliesOn('b')), notified(2, 'b', reliesOn('a'))],
    [{ id: 'a' }, { id: 'b' }],
  ],
  [
    'a product that lines share joins nothing',
    [
      order(1, line('A', 'Ewa', under('link'))),
      order(2, line('B', 'Jan', under('link'))),
      from('import', 3, { id: 'link', isLine: true }),
      order(4, item('delete', 'link')),
    ],
    [
      { id: 'A', status: 'active' },
      { id: 'B', status: 'active' },
      { id: 'link', status: 'terminated' },
    ],
  ],
  ...[
    ['P', 'L'],
    ['P', 'Q'],
    ['L', 'Q'],
    ['L', 'P'],
  ].map(([old, fresh]): Case => {
    const successor = { id: fresh, status: 'active', ...offering('fast'), relatedParty: [{ name: 'Ewa' }] };
    const roots = fresh === 'P' ? [successor] : [successor, { id: 'P', status: 'terminated' }];
    return [
      `a line goes on when an order deletes ${old} and adds ${fresh}`,
      [
        order(1, line('P', 'Ewa', L), item('add', 'option', under('P'))),
        order(2, item('delete', old), item('add', fresh, { ...L, replaces: old, ...offering('fast') })),
      ],
      [...roots.sort((a, b) => (a.id < b.id ? -1 : 1)), { id: 'option', status: 'active', parentId: fresh }],
    ];
  }),
];

const billed = { attributes: { billingAccount: { id: 'B1' } } };
const ewasLine = order(1, line('P', 'Ewa', billed), item('add', 'box', under('P')));
const jansAlone = [
  { status: 'active', relatedParty: [{ name: 'Jan' }], billingAccount: undefined },
  { id: 'box', status: 'terminated' },
];
const TENANCIES: Case[] = [
  [
    'an id that is used again has nothing of the earlier customer',
    [ewasLine, order(2, item('delete', 'P')), order(3, line('P', 'Jan'))],
    jansAlone,
  ],
  ['nor before the earlier line’s end is reported', [ewasLine, order(3, line('P', 'Jan'))], jansAlone],
  [
    'a termination that was placed before the new line came is about the old one',
    [ewasLine, order(3, line('P', 'Jan')), { ...order(4, item('delete', 'P')), orderedAt: day(2) }],
    jansAlone,
  ],
  [
    'a line id passes to the next line, and a late termination stays with the earlier',
    [order(1, line('P', 'Ewa', L)), order(2, line('Q', 'Jan', L)), order(3, item('delete', 'P', L))],
    [
      { id: 'P', status: 'terminated' },
      { id: 'Q', status: 'active', relatedParty: [{ name: 'Jan' }] },
    ],
  ],
  ['the inventory creates it again', [created(1, 'P'), removed(2, 'P'), created(3, 'P')], [{ status: 'active' }]],
  [
    'and removes it again',
    [created(1, 'P'), removed(2, 'P'), created(3, 'P'), removed(4, 'P')],
    [{ status: 'terminated' }],
  ],
  [
    'a later start date shows a creation whose notification was lost',
    [removed(2, 'P'), notified(5, 'P', { status: 'active', startDate: iso(4) })],
    [{ status: 'active' }],
  ],
  [
    'a late word of the old product does not bring it back',
    [order(1, line('P')), order(2, item('delete', 'P')), notified(5, 'P', { status: 'active', startDate: iso(1) })],
    [{ status: 'terminated' }],
  ],
  [
    'nor does a completion that is learnt after the inventory has removed its product',
    [created(2, 'P'), removed(3, 'P'), { ...order(4, line('P')), orderedAt: day(1) }],
    [{ status: 'terminated' }],
  ],
  [
    'nor does an import',
    [order(1, item('delete', 'P')), from('import', 2, { id: 'P', isLine: true, status: 'active' })],
    [{ status: 'terminated' }],
  ],
  [
    'the order that activates a line is part of its tenancy',
    [order(1, line('P', 'Ewa', { ...billed, status: 'pendingActive' })), order(2, line('P'))],
    [{ status: 'active', billingAccount: { id: 'B1' } }],
  ],
];

const box = (catalogItem: string) => ({ ...under('P'), ...offering('STB'), catalogItem });
const repair = { ...under('P'), ...offering('repair') };
const PARTS: Case[] = [
  [
    'parts end with their line, except one that the provider refused to end',
    [
      order(1, line('P'), item('add', 'a', under('P')), item('add', 'b', under('a'))),
      order(2, item('delete', 'P'), { id: 'b', outlivesLine: true }),
    ],
    [
      { status: 'terminated' },
      { status: 'terminated', productOrderItem: [{}, { orderItemAction: 'delete' }] },
      { status: 'active' },
    ],
  ],
  [
    'a part follows the inventory to another root',
    [
      order(1, line('P'), item('add', 'a', under('P'))),
      removed(2, 'P'),
      created(3, 'Q'),
      notified(4, 'a', reliesOn('Q')),
    ],
    [{ status: 'terminated' }, { id: 'Q' }, { status: 'active', parentId: 'Q' }],
  ],
  [
    'an option is removed by its offering',
    [order(1, line('P'), item('add', 'option', repair)), order(2, item('delete', undefined, repair))],
    [{ status: 'active' }, { status: 'terminated' }],
  ],
  [
    'two parts of one offering stay apart',
    [order(1, line('P'), item('add', 'a', box('first')), item('add', undefined, box('second')))],
    [{ unnamedParts: [{ offering: 'STB', catalogItem: 'second' }] }, { id: 'a' }],
  ],
  [
    'a part is no longer unnamed once the inventory names it',
    [
      order(2, line('P'), item('add', undefined, box('first'))),
      notified(1, 'P', { dependants: ['a'] }),
      created(1, 'a', offering('STB')),
    ],
    [{ unnamedParts: undefined }, { id: 'a', parentId: 'P' }],
  ],
];

const slowLine = order(
  1,
  line('P', 'Ewa', { ...offering('ACCESS'), ...onOffer('slow') }),
  item('add', 'data', { ...under('P'), ...offering('DATA') }),
);
const WHO_WINS: Case[] = [
  [
    'the provider’s latest word, field by field',
    [notified(1, 'P', speed('100M')), notified(2, 'P', speed('600M')), notified(3, 'P', { status: 'active' })],
    [speed('600M')],
  ],
  [
    'the provider’s dates over those that we assumed',
    [
      order(3, line('P', 'Ewa', { assumed: { startDate: '2027-01-03' } })),
      notified(2, 'P', { startDate: '2027-01-05' }),
      order(6, item('delete', 'P', { assumed: { terminationDate: '2027-01-06' }, terminationDate: '2027-01-31' })),
    ],
    [{ startDate: '2027-01-05', terminationDate: '2027-01-31' }],
  ],
  [
    'an offering takes its specification with it',
    [notified(1, 'P', { ...offering('A'), productSpecification: { id: 'a' } }), notified(2, 'P', offering('B'))],
    [{ ...offering('B'), productSpecification: undefined }],
  ],
  [
    'the latest order that names a customer, also one on a part',
    [
      order(1, line('P'), item('add', 'a', under('P'))),
      order(2, item('modify', 'a', { ofLine: customer('Jan') })),
      order(3, item('modify', 'P')),
    ],
    [{ relatedParty: [{ name: 'Jan' }] }, { relatedParty: undefined }],
  ],
  [
    'a customer who is named again keeps their other details',
    [
      order(1, line('P', 'Ewa', customer('Ewa', { id: 'C-1', phone: '1' }))),
      order(2, item('modify', 'P', { ofLine: customer('Ewa', { phone: '2' }) })),
    ],
    [{ relatedParty: [{ id: 'C-1', phone: '2' }] }],
  ],
  [
    'a key does not displace a street',
    [from('import', 1, { id: 'P', ...at({ streetName: 'Długa' }) }), notified(2, 'P', at({ id: 'K' }))],
    [at({ id: 'K', streetName: 'Długa' })],
  ],
  [
    'an order on a live line adds to its address, and does not move it',
    [
      order(1, line('P', 'Ewa', at({ id: 'K' }))),
      order(2, item('modify', 'P', { ofLine: at({ id: 'K#', city: 'Łódź' }) })),
      order(3, item('modify', 'P', { ofLine: at({ id: 'M', streetName: 'Inna' }) })),
    ],
    [{ place: [expect.toSatisfy(({ id, city, streetName }) => id === 'K' && city === 'Łódź' && !streetName)] }],
  ],
  [
    'the offer that the parts bear out',
    [slowLine, notified(2, 'data', speed('100M'))],
    [{ offer: { id: 'slow' } }, {}],
  ],
  ['or else the one that they match', [slowLine, notified(2, 'data', speed('600M'))], [{ offer: { id: 'fast' } }, {}]],
  ['or none', [slowLine, notified(2, 'data', speed('300M'))], [{ offer: undefined }, {}]],
  [
    'and the ordered one again',
    [slowLine, notified(2, 'data', speed('300M')), notified(3, 'data', speed('100M'))],
    [{ offer: { id: 'slow' } }, {}],
  ],
  [
    'anything over an import, however late that is',
    [
      order(1, line('P', 'Ewa', at({ city: 'Halle' }))),
      from('import', 2, { id: 'P', ...customer('Jan'), ...at({ city: 'Jena', postcode: '07743' }) }),
    ],
    [{ relatedParty: [{ name: 'Ewa' }], ...at({ city: 'Halle', postcode: '07743' }) }],
  ],
  [
    'a correction over all before it, even a termination',
    [
      order(1, line('P', 'Ewa', billed)),
      removed(2, 'P'),
      from('correction', 3, { id: 'P', status: 'active', clears: ['status', 'terminationDate', 'billingAccount'] }),
    ],
    [{ status: 'active', terminationDate: undefined, billingAccount: undefined }],
  ],
  [
    'but not over what comes after it',
    [
      order(1, line('P')),
      from('correction', 2, { id: 'P', ...customer('Eva'), clears: ['parties'] }),
      order(3, item('modify', 'P', { ofLine: customer('Jan') })),
    ],
    [{ relatedParty: [{ name: 'Jan' }] }],
  ],
  [
    'an erasure over what arrives later',
    [
      order(1, line('P')),
      from('erasure', 2, { id: 'P' }),
      notified(3, 'P', { name: 'Ewa’s line', ...at({ id: 'K', name: 'Ewa' }) }),
    ],
    [{ relatedParty: undefined, name: undefined, place: [expect.toSatisfy(({ id, name }) => id === 'K' && !name)] }],
  ],
];

describe.each([
  ['names', NAMES],
  ['tenancies', TENANCIES],
  ['parts', PARTS],
  ['who wins', WHO_WINS],
])('%s, in any sequence of arrival', (_, cases) => {
  it.each(cases)('%s', (_name, facts, products) => {
    const blanks = products.map((product) => Object.fromEntries(Object.keys(product).map((name) => [name, undefined])));
    const property = fc.property(fc.shuffledSubarray(facts, { minLength: facts.length }), (arrivals) => {
      expect(documents(store(arrivals)).map((each, index) => ({ ...blanks[index], ...each }))).toMatchObject(products);
    });
    fc.assert(property, { seed: 637, numRuns: 24 });
  });
});

it('keeps a product’s inventory fact small however often it is notified, and its latest values whole', () => {
  const notifications = Array.from({ length: 200 }, (_, n) => notified(n + 2, 'P', speed(`${n}M`)));
  const stored = store([notified(1, 'P', at({ id: 'K' })), ...notifications.toReversed()]);
  expect(stored.facts[0].mentions.length).toBeLessThan(20);
  expect(documents(stored)).toMatchObject([{ ...speed('199M'), ...at({ id: 'K' }) }]);
});

it('moves no line when only the catalogue has changed', () => {
  const before = store([slowLine, notified(2, 'data', speed('100M'))]);
  const edited = { rules: {}, offerings: [offer('slow', '200M'), offer('fast', '600M')] };
  const { products, mismatched } = revise(before, [notified(3, 'P', { name: 'Access' })], edited, day(3));
  expect([products[0].offer?.id, mismatched]).toEqual(['slow', []]);
});
