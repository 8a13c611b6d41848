import type { OpenedOrder } from '#adapter';
import { newOrder, type Order } from '#model';
import { newId } from '#platform';

/** An order that the provider opened. Its items arrive as the provider's additions; until then it has a placeholder. */
export function openedOrder(
  provider: string,
  providerOrderId: string,
  { orderType, content }: OpenedOrder,
  now: Date,
): Order {
  const placeholder = { id: 'placeholder', action: orderType === 'terminate' ? 'delete' : 'noChange' } as const;
  const order = newOrder({
    id: newId(),
    provider,
    origin: 'provider',
    orderDate: now.toISOString(),
    plan: {
      orderType,
      content: { ...content, productOrderItem: [placeholder] },
      links: [{ wireId: placeholder.id, itemId: placeholder.id }],
      warning: [],
    },
  });
  return { ...order, progress: { ...order.progress, providerOrderId } };
}
