import { describe, expect, it } from 'vitest';
import type { Adapter, OutgoingOrder } from '#adapter';
import { apply, newOrder, type Order, type Report } from '#model';
import { openedOrder } from '../../planning/src/opened-order.js';

/** Paths of leaves, such as `note.0.author`, under the reason for them. A `*` stands for any one step. */
type PathsByReason = Record<string, string[]>;

export interface FullReplies {
  /** The order that `replies` answer. */
  placed: OutgoingOrder;
  /** That order in several states, as the provider shows it. Together they have every attribute in its document. */
  replies: Record<string, object>;
  /** The same for an order that the provider opened, if it opens any, with the notification that announces one. */
  opened?: { orders: Record<string, object>; notification(order: object): object };
  /** What we sent and the provider only repeats. These may go unshown only on an order that the gateway placed. */
  echoes: PathsByReason;
  /** What no order shows, whoever opened it. */
  leftOut: PathsByReason;
}

const NOW = Date.parse('2027-09-01T00:00:00Z');
const DAY_MS = 86_400_000;
/** These say what kind of thing an object is and where it lives. No adapter keeps them. */
const STRUCTURE = ['@type', '@baseType', '@schemaLocation', '@referredType', 'href'];
/** A misspelt word always lands in `unmapped`, so these are changed to another valid word. */
const OTHER_WORD = { add: 'modify', delete: 'modify', completed: 'failed', active: 'terminated', opened: 'closed' };

const REMEDY =
  'A reader consumes these, and the order does not show them. Put each in the report, look at it through `raw` so that ' +
  'it stays in `unmapped`, or list it with a reason under `echoes` or `leftOut` in the adapter’s test/full-replies.ts';

function otherValue(value: unknown): unknown {
  if (typeof value !== 'string') return typeof value === 'number' ? value + 1 : !value;
  if (/^\d{4}-\d\d-\d\dT/.test(value)) return new Date(Date.parse(value) + DAY_MS).toISOString();
  return OTHER_WORD[value] ?? `${value}7`;
}

/** Copies of `value` that each differ from it in one leaf, with the path of that leaf. */
function* variants(value: any, path: string[] = []): Generator<[string, unknown]> {
  if (typeof value !== 'object') return yield [path.join('.'), otherValue(value)];
  for (const key of Object.keys(value).filter((name) => !STRUCTURE.includes(name))) {
    for (const [leaf, changed] of variants(value[key], [...path, key]))
      yield [leaf, Array.isArray(value) ? value.with(Number(key), changed) : { ...value, [key]: changed }];
  }
}

/** The leaves of these bodies that can change while the CRM's view of the order, `unmapped` included, stays the same. */
function silentLeaves(bodies: Record<string, object>, show: (body: any) => unknown): string[] {
  const silent = Object.values(JSON.parse(JSON.stringify(bodies))).flatMap((body) => {
    const unchanged = JSON.stringify(show(body));
    expect(JSON.parse(unchanged)).toHaveProperty('providerOrder.state');
    return [...variants(body)].filter(([, each]) => JSON.stringify(show(each)) === unchanged).map(([path]) => path);
  });
  return [...new Set(silent)];
}

function matches(pattern: string, path: string): boolean {
  const [wanted, steps] = [pattern.split('.'), path.split('.')];
  return wanted.length === steps.length && wanted.every((step, index) => step === '*' || step === steps[index]);
}

function unlisted(paths: string[], ...lists: PathsByReason[]): string[] {
  const patterns = lists.flatMap((list) => Object.values(list).flat());
  return paths.filter((path) => !patterns.some((pattern) => matches(pattern, path)));
}

function viewAfter(order: Order, report: Report | undefined) {
  return report && apply(order, { type: 'replied', seen: 0, report }, NOW).view;
}

/** Changes each leaf of a provider's order in turn, and requires that the CRM can see the change. */
export function describeNothingLost(adapter: Adapter, { placed, replies, opened, echoes, leftOut }: FullReplies) {
  const links = placed.content.productOrderItem.map((item, index) => ({
    wireId: adapter.wireItemId?.(item, index) ?? item.id,
    itemId: item.id,
  }));
  const showOn = (plan: object) => {
    const order = newOrder({
      id: placed.id,
      provider: 'any',
      origin: 'crm',
      orderDate: '2027-01-01T00:00:00.000Z',
      plan: { orderType: placed.orderType, content: placed.content, links, warning: [], ...plan },
    });
    return (body: unknown) => viewAfter(order, adapter.readOrder(body));
  };

  describe('a change to any leaf of a reply shows on the order or in `unmapped`', () => {
    it('on an order that we placed, unless it is listed as an echo', () => {
      const silent = silentLeaves(replies, showOn({ configuredAgreement: adapter.configuredAgreement }));
      expect(unlisted(silent, echoes, leftOut), REMEDY).toEqual([]);
      const isStale = (pattern: string) => !silent.some((path) => matches(pattern, path));
      expect(Object.values(echoes).flat().filter(isStale), 'Listed as echoes, but shown').toEqual([]);
    });

    it('on an adopted order, where nothing is an echo', () => {
      const productOrderItem = placed.content.productOrderItem.map(({ id, action, productOffering }) => ({
        id,
        action,
        productOffering,
      }));
      const silent = silentLeaves(replies, showOn({ content: { productOrderItem }, adopted: {} }));
      expect(unlisted(silent, leftOut), REMEDY).toEqual([]);
    });

    if (opened)
      it('on an order that the provider opened, where nothing is an echo', () => {
        const silent = silentLeaves(opened.orders, (body) => {
          const read = adapter.readNotification(opened.notification(body));
          if (read.about !== 'order' || !read.opened) return undefined;
          const order = openedOrder('any', read.report.providerOrderId!, read.opened, new Date(NOW));
          return viewAfter({ ...order, id: placed.id }, read.report);
        });
        expect(unlisted(silent, leftOut), REMEDY).toEqual([]);
      });
  });

  it('reads an order without throwing, at whatever depth it has deeply nested lists or `__proto__` keys', () => {
    const nested = (open: string, close: string) => JSON.parse(`${open.repeat(20_000)}1${close.repeat(20_000)}`);
    for (const junk of [nested('[', ']'), nested('{"__proto__":', '}')]) {
      for (let depth = 1; depth < 10; depth++) {
        for (const reply of Object.values(replies))
          expect(adapter.readOrder(withJunk(reply, junk, depth))).toBeDefined();
      }
    }
  });
}

/** A copy with `junk` in the place of everything at this depth. Ids stay, so that the readers still get there. */
function withJunk(value: any, junk: unknown, depth: number): unknown {
  if (depth === 0) return junk;
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((entry) => withJunk(entry, junk, depth - 1));
  return Object.fromEntries(
    Object.entries(value).map(([name, each]) => [name, name === 'id' ? each : withJunk(each, junk, depth - 1)]),
  );
}
