import { grantedEffects } from '../merging/task-effect.js';
import type { Reason } from '../order/content.js';
import type { Order } from '../order/order.js';
import type { OrderState } from '../order/states.js';
import { providerItems, type ProviderItem } from './provider-items.js';

/** What a completed order has not brought about, because the provider cancelled those items or failed at them. */
export interface Shortfall {
  code: 'nothingDone' | 'partlyDone';
  offerings: string[];
}

/** Undefined unless the provider has completed the order. An operator who records that state has settled the matter. */
export function shortfallOf(order: Order): Shortfall | undefined {
  const { status, items = [] } = order.progress;
  if (status.final?.state !== 'completed' || status.final.ruling) return undefined;
  // An ending with no time was stored by release 0.3.0 or earlier. Such old orders are not brought up again.
  if (items.every(({ final, finalAt }) => final === 'completed' || finalAt === undefined)) return undefined;

  const changes = providerItems(order, 'completed').filter(({ ordered }) => ordered.action !== 'noChange');
  const done = changes.filter(({ state }) => state === 'completed');
  const missed = changes.filter((item) => item.state !== 'completed' && isMissed(item, order, done));
  const offerings = missed.map(({ wireId, current }) => current.productOffering?.id ?? wireId);
  if (changes.length > 0 && done.length === 0) return { code: 'nothingDone', offerings };
  return missed.length > 0 ? { code: 'partlyDone', offerings } : undefined;
}

/** Nobody misses an item that we took out or never asked for, or one that the provider has replaced or found needless. */
function isMissed({ wireId, current }: ProviderItem, order: Order, done: readonly ProviderItem[]): boolean {
  if (order.progress.items?.some((item) => item.wireId === wireId && item.isUnneeded)) return false;
  const wasSent = order.plan.links.some((link) => link.wireId === wireId);
  const amendments = grantedEffects(order).flatMap(({ productOrderItem = [] }) => productOrderItem);
  const actions = amendments.filter(({ id }) => id === wireId).map(({ action }) => action);
  const isWanted = (wasSent || actions.includes('add')) && !actions.includes('delete');
  const kinds = kindsOf({ current });
  return isWanted && !done.some((other) => other.added && kindsOf(other).some((kind) => kinds.includes(kind)));
}

function kindsOf({ current }: Pick<ProviderItem, 'current'>): string[] {
  return [current.productOffering, current.product?.productSpecification].flatMap((kind) => kind?.id ?? []);
}

export function shortfallReason({ code, offerings }: Shortfall): Reason {
  const what = code === 'nothingDone' ? 'all that it was for' : offerings.join(', ');
  return { code, params: { offerings }, text: `The provider completed the order, but cancelled or failed at ${what}.` };
}

/** How an order has ended, for the orders that wait for it. One with a shortfall may have left the customer with no line. */
export function outcomeOf(order: Order): OrderState | undefined {
  return shortfallOf(order) ? 'partial' : order.progress.status.final?.state;
}
