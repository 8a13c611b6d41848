import type { OplOrder } from './order.js';

// Stories that change how much a notification shows, and not what happens to the order.

type Json = Record<string, unknown>;

/** What every sample of a notification has. */
const ESSENTIAL = ['@type', 'id', 'externalId', 'state', 'additionalState'];

const EXTRA = {
  order: { regionCode: 'MAZ-3' },
  item: { workOrder: { id: 'ZP-4471', crew: 'B' } },
  product: { splitterPort: '1/12' },
  envelope: { sourceSystem: 'HURT-2' },
};

export function extraOnEnvelope({ tags }: OplOrder): Json {
  return tags.includes('extra-attributes') ? EXTRA.envelope : {};
}

/** `about` names the attributes without which the notification would say nothing. */
export function shaped(order: OplOrder, shown: Json, about: string[] = []): Json {
  const kept = order.tags.includes('sparse-events')
    ? Object.fromEntries(Object.entries(shown).filter(([name]) => [...ESSENTIAL, ...about].includes(name)))
    : shown;
  if (!order.tags.includes('extra-attributes')) return kept;
  const items = kept.orderItem as OplOrder['data']['resource']['orderItem'] | undefined;
  return {
    ...kept,
    ...EXTRA.order,
    state: kept.state === 'inprogress' ? 'inprogress.scheduled' : kept.state,
    orderItem: items?.map((item) => ({ ...item, ...EXTRA.item, product: { ...item.product, ...EXTRA.product } })),
  };
}

/** The order as it would be shown if the new products had no ids yet. */
export function withoutNewIds({ data }: OplOrder, shown: Json): Json {
  const orderItem = data.resource.orderItem.map((item) =>
    item.action === 'add' ? { ...item, product: { ...item.product, id: undefined } } : item,
  );
  return { ...shown, orderItem };
}
