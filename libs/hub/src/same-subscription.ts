import { same, type Warning } from '#model';
import type { SubscriptionEntity } from './subscription.entity.js';

type Wish = Pick<SubscriptionEntity, 'callback' | 'eventTypes' | 'providers' | 'states'>;

/** Whether two subscriptions send the same events to the same URL, however their queries are written. */
export function isSameSubscription(a: Wish, b: Wish): boolean {
  const [first, second] = [a, b].map(({ callback, eventTypes, providers, states }) => [
    new URL(callback).href,
    [eventTypes, providers, states].map((values) => [...new Set(values)].sort()),
  ]);
  return same(first, second);
}

export function repeatWarning(subscriptionId: string): Warning {
  const message = `Subscription ${subscriptionId} has the same callback and query, so each event now comes twice, under two secrets. Remove one of them.`;
  return { path: '/callback', code: 'sameSubscription', params: { subscriptionId }, message };
}
