import { documentOf, inventoryFact, namesIn, withNotification, type Fact, type Mention } from '#inventory';
import { revise, type Holdings } from '../src/lines/revise.js';

// Builds facts for tests, and stores them as the gateway does.

export const day = (n: number) => Date.UTC(2027, 0, n);
export const json = (value: unknown) => JSON.parse(JSON.stringify(value));

export const item = (action: string, id: string | undefined, more: Mention = {}): Mention => ({
  id,
  status: action === 'delete' ? 'terminated' : 'active',
  isNew: action === 'add' || undefined,
  orders: [{ productOrderId: '', orderItemId: '1', orderItemAction: action }],
  ...more,
});

/** An order that was placed just before day `n`, and completed on it. */
export const order = (n: number, ...items: Mention[]): Fact => ({
  ...{ id: `order:${n}`, source: 'order', orderId: `O${n}`, at: day(n), noticedAt: day(n), orderedAt: day(n) - 1000 },
  mentions: items.map((each) => ({
    ...each,
    orders: each.orders?.map((entry) => ({ ...entry, productOrderId: `O${n}` })),
  })),
});

export const from = (source: Fact['source'], n: number, ...mentions: Mention[]): Fact => ({
  ...{ id: `${source}:${n}`, source, at: day(n), noticedAt: day(n) },
  mentions,
});

export const notified = (n: number, id: string, more: object = {}) =>
  inventoryFact({ id, ours: true, ...more }, day(n), day(n));
export const created = (n: number, id: string, more = {}) =>
  notified(n, id, { status: 'active', isCreated: true, ...more });
export const removed = (n: number, id: string) => notified(n, id, { status: 'terminated' });

export const customer = (name: string, more = {}) => ({ parties: { list: [{ role: 'customer', name, ...more }] } });
export const line = (id: string, name = 'Ewa', more: Mention = {}) =>
  item('add', id, { isLine: true, ...customer(name), ...more });
export const under = (id: string) => ({ parent: { id, link: 'reliesOn' as const } });
export const reliesOn = (id: string) => ({ productRelationship: [{ relationshipType: 'reliesOn', product: { id } }] });
export const offering = (id: string) => ({ productOffering: { id } });
export const onOffer = (id: string) => ({ offer: { id, values: {} } });
export const at = (more: object) => ({ place: [{ role: 'installationAddress', ...more }] });
export const speed = (value: string) => ({ productCharacteristic: [{ name: 'speed', value }] });
export const L = { aliases: ['L'] };

export const offer = (id: string, value: string): any => ({
  offer: { id },
  build: {
    items: [
      { id: 'line', offering: 'ACCESS', characteristics: [] },
      { id: 'data', offering: 'DATA', characteristics: [{ name: 'speed', value }] },
    ],
  },
});
const KNOWLEDGE = { rules: {}, offerings: [offer('slow', '100M'), offer('fast', '600M')] };

/** Stores facts one at a time. Each step sees only what is tied to its fact by names, and goes through JSON. */
export function store(arrivals: readonly Fact[], stored: Holdings = { facts: [], products: [] }): Holdings {
  return arrivals.reduce((all, arrival) => {
    const earlier = all.facts.find(({ id }) => id === arrival.id);
    const names = new Set([arrival, earlier ?? arrival].flatMap(namesIn));
    for (const name of names)
      for (const fact of all.facts) if (namesIn(fact).includes(name)) namesIn(fact).forEach((each) => names.add(each));
    const isTied = (fact: Fact) => namesIn(fact).some((name) => names.has(name));
    const held = { facts: all.facts.filter(isTied), products: all.products.filter(({ id }) => names.has(id)) };
    const isNotification = arrival.source === 'inventory' && arrival.mentions.length > 0;
    const { facts, products } = revise(
      held,
      [isNotification ? withNotification(earlier, arrival) : arrival],
      KNOWLEDGE,
      day(99),
    );
    return json({
      facts: [...all.facts.filter((fact) => !isTied(fact)), ...facts],
      products: [...all.products.filter(({ id }) => !names.has(id)), ...products],
    });
  }, stored);
}

export const sorted = ({ products }: Pick<Holdings, 'products'>) => products.toSorted((a, b) => (a.id < b.id ? -1 : 1));

export const documents = (holdings: Holdings) =>
  json(sorted(holdings).map((product) => ({ ...documentOf('any', product), unnamedParts: product.unnamedParts })));
