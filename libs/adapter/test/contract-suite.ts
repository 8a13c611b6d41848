import { NestFactory } from '@nestjs/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { unsentAttributeWarnings } from '#adapter';
import { isObject, pointerTo, same } from '#model';
import { ADAPTER, type AdapterModule } from '../src/adapter.module.js';
import type { AdapterSettings, OutgoingOrder } from '../src/index.js';
import { describeNothingLost, type FullReplies } from './nothing-lost.js';

interface Fixtures {
  /** The dialect's settings, without the prefix. */
  settings: AdapterSettings;
  /** A valid order for each order type, together using every attribute in `carries.order`. */
  orders: Record<string, OutgoingOrder>;
  /** A notification's body for a canonical state. Any other `state` goes in as it is. */
  stateNotification(providerOrderId: string, reference: string, state: string, time: string): unknown;
  /** The states that the provider has, if not all of `STATES`. */
  states?: string[];
}

const NOW = new Date('2027-03-01T09:30:00Z');
const TIME = '2027-03-02T10:00:00.000Z';
const REFERENCE = '01JQ8ZK4T6V2W9X3Y5B7C0D1EF';
const STATES = ['acknowledged', 'inProgress', 'completed', 'rejected', 'cancelled', 'failed'];
/** These steer the gateway, or the adapter judges them itself. */
const NOT_CONTENT = /^\/(provider|orderType|externalId)$|\/@|\/country$/;

function leaves(value: any, path = ''): string[] {
  if (typeof value !== 'object') return value === undefined ? [] : [path];
  return Object.entries(value).flatMap(([key, entry]) => leaves(entry, pointerTo(path, key)));
}

function altered(content: any, path: string) {
  const copy = structuredClone(content);
  const keys = path
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const holder = keys.slice(0, -1).reduce((node, key) => node[key], copy);
  const old = holder[keys.at(-1)!];
  const isTime = typeof old === 'string' && /^\d{4}-.*Z$/.test(old);
  holder[keys.at(-1)!] = isTime
    ? new Date(Date.parse(old) + 1000).toISOString()
    : typeof old === 'string'
      ? `${old}9`
      : typeof old === 'number'
        ? old + 1
        : !old;
  return copy;
}

function deepFreeze<T>(value: T): T {
  if (isObject(value) || Array.isArray(value)) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** What the core relies on. Every adapter calls this from its own `test/contract.test.ts`. */
export function describeContract(module: AdapterModule, fixtures: Fixtures, fullReplies: FullReplies) {
  const { dialect } = module;
  const adapter = dialect.adapter(fixtures.settings);
  const orders: any[] = Object.values(fixtures.orders);

  it('is a Nest module that exports the adapter for an account', async () => {
    const context = await NestFactory.createApplicationContext(module.register(fixtures.settings), { logger: false });
    expect(context.get(ADAPTER).submit(orders[0], NOW).request).toEqual(adapter.submit(orders[0], NOW).request);
  });

  it('has a valid order for each type that it declares, and builds it without changing it', () => {
    expect(new Set(orders.map(({ orderType }) => orderType))).toEqual(new Set(dialect.orderTypes));
    for (const order of orders.map((each) => deepFreeze(structuredClone(each)))) {
      expect(adapter.validate(order).faults).toEqual([]);
      expect(adapter.submit(order, NOW).request).toEqual(adapter.submit(order, NOW).request);
    }
  });

  it('sends our reference, and never calls a submission safe to repeat', () => {
    for (const order of orders) {
      expect(JSON.stringify(adapter.submit({ ...order, id: REFERENCE }, NOW).request)).toContain(REFERENCE);
      expect(adapter.submit(order, NOW).effect).toBe('write');
    }
  });

  it('drops nothing in silence: every value reaches the request or is named in a warning', () => {
    const silent = orders.flatMap((order) => {
      const warned = [...adapter.validate(order).warnings, ...unsentAttributeWarnings(dialect, 'order', order.content)];
      return leaves(order.content).filter((path) => {
        if (NOT_CONTENT.test(path) || warned.some((warning) => `${path}/`.startsWith(`${warning.path}/`))) return false;
        const changed = { ...order, content: altered(order.content, path) };
        const { faults, warnings } = adapter.validate(changed);
        // An item's id only ties items together, and a dialect may number them itself.
        const isItemId = /^\/productOrderItem\/\d+\/id$/.test(path);
        const noticed = faults.length > 0 || warnings.length > adapter.validate(order).warnings.length;
        return !isItemId && !noticed && same(adapter.submit(changed, NOW).request, adapter.submit(order, NOW).request);
      });
    });
    expect(silent).toEqual([]);
  });

  it('has assumptions with ids of their own, whose tests take any message', () => {
    const ids = dialect.assumptions.map(({ id }) => id);
    expect(ids).toEqual([...new Set(ids)]);
    const { request } = adapter.submit(orders[0]!, NOW);
    const tests = dialect.assumptions.flatMap((each) => ('test' in each ? each.test : []));
    const tried = fc.property(fc.jsonValue(), fc.constantFrom(200, 400, 401, 412), (body, status) => {
      const event = { event: { productOrder: body, whProductOrder: body } };
      for (const test of tests) {
        test.exchange?.({ request, reply: { status, headers: {}, body }, isTaken: false, isControl: false }, {});
        test.notification?.({ body: event, parsed: adapter.readNotification(event), receivedAt: 0 }, {});
      }
    });
    fc.assert(tried, { seed: 7, numRuns: 100 });
  });

  it('gives each item an id of its own on the wire', () => {
    for (const { content } of orders) {
      const ids = content.productOrderItem.map((item, index) => adapter.wireItemId?.(item, index) ?? item.id);
      expect(new Set(ids).size).toBe(ids.length);
    }
  });

  it.each<string>(fixtures.states ?? STATES)('reads a change to %s', (state) => {
    expect(adapter.readNotification(fixtures.stateNotification('7001', 'REF', state, TIME))).toMatchObject({
      about: 'order',
      at: Date.parse(TIME),
      report: { providerOrderId: '7001', reference: 'REF', state: { state } },
    });
  });

  it('flags a state that it does not know, and says which order it was about', () => {
    const notification = adapter.readNotification(fixtures.stateNotification('7001', 'REF', 'teleported', TIME));
    expect(notification).toMatchObject({
      about: 'unknown',
      providerOrderId: '7001',
      problem: { code: 'unknownState', message: expect.stringContaining('teleported') },
    });
  });

  it('keeps an attribute that it does not know, beside the order’s id or beside the event', () => {
    const withExtra = (value: any): any => {
      if (Array.isArray(value)) return value.map(withExtra);
      if (!isObject(value)) return value;
      const copy = Object.fromEntries(Object.entries(value).map(([name, each]) => [name, withExtra(each)]));
      return Object.values(value).includes('7001') ? { ...copy, cabinet: { row: 4 } } : copy;
    };
    const plain = fixtures.stateNotification('7001', 'REF', 'inProgress', TIME);
    const unmapped = (body: unknown) => Object.values((adapter.readNotification(body) as any).report.unmapped ?? {});
    expect(unmapped(plain)).toEqual([]);
    expect(unmapped(withExtra(plain))).toEqual([{ row: 4 }]);
    expect(unmapped({ ...(plain as object), shift: 'night' })).toEqual(['night']);
  });

  describeNothingLost(adapter, fullReplies);

  it('reads anything without throwing, and finds no order in what has no id', () => {
    fc.assert(
      fc.property(fc.jsonValue(), (body) => {
        expect(adapter.readNotification(body).about).toBe('unknown');
        expect(() => dialect.isBusy?.({ status: 503, headers: {}, body })).not.toThrow();
        expect(adapter.readError({ status: 400, headers: {}, body }).reasons).toBeInstanceOf(Array);
      }),
      { seed: 622, numRuns: 200 },
    );
    expect(adapter.readOrder({ state: 'acknowledged' }, {})).toBeUndefined();
  });

  it('keeps a provider’s id as text in a URL', () => {
    expect(adapter.lookup?.orderById('a/b?c#d').request.path ?? '').not.toMatch(/a\/b|b\?c|c#d/);
  });

  const { lookup } = adapter;
  if (lookup)
    it('asks for our reference, and finds no empty list in a reply that it cannot read', () => {
      const { request, read } = lookup.ordersByReference(REFERENCE);
      expect(JSON.stringify(request)).toContain(REFERENCE);
      for (const body of [undefined, '', '<html>', {}])
        expect(read({ status: 200, headers: {}, body })).toBeUndefined();
    });

  it('has a form for a new line, and none for what it does not take', () => {
    const { orders: orderForms, tasks } = dialect.forms;
    expect(orderForms.new?.length).toBeGreaterThan(0);
    expect(dialect.orderTypes).toEqual(expect.arrayContaining(Object.keys(orderForms)));
    expect(dialect.taskKinds).toEqual(expect.arrayContaining(Object.keys(tasks)));
    for (const fields of [...Object.values(orderForms), ...Object.values(tasks)]) {
      const has = (wanted: string) => fields.some(({ type }) => type === wanted);
      expect(has('date') || !has('slot'), 'A slot needs a date in its form').toBe(true);
      expect(new Set(fields.map(({ path }) => JSON.stringify(path))).size).toBe(fields.length);
    }
  });

  it('declares what each of its tasks carries, and has an example of a new line', () => {
    expect(Object.keys(dialect.carries).sort()).toEqual(['order', ...dialect.taskKinds].sort());
    expect(dialect.examples.order[0].body).toHaveProperty('productOrderItem');
  });
}
