import type { FitOrder } from './model.js';
import type { Item } from './schemas.js';
import { plays } from './stories.js';

export type OrderEvent =
  'Create' | 'StateChange' | 'AttributeValueChange' | 'InformationRequired' | 'JeopardyAlert' | 'Milestone';

/** What a sparse event has beside the order's id and the attributes that it says have changed. */
const SUBJECTS: Record<Exclude<OrderEvent, 'Create'>, string[]> = {
  StateChange: ['state', 'stateChangeDate'],
  AttributeValueChange: [],
  InformationRequired: ['state', 'stateChangeMessage'],
  JeopardyAlert: ['productOrderJeopardyAlert'],
  Milestone: ['productOrderMilestone'],
};

/** As much of the order as its stories let this event show. A GET always shows all of it. */
export function shownIn(order: FitOrder, event: OrderEvent, fieldPath: { path: string }[] = []): object {
  const { resource } = order.data;
  const isSparse = plays(order, 'sparse-events');
  const hidden = [
    ...(plays(order, 'late-ids') ? ['id', 'accessLineId'] : []),
    ...(plays(order, 'line-id-first') && order.state !== 'closed' ? ['id'] : []),
    // Once the line is in service, the line id is all that such a seller calls it by.
    ...(isSparse && order.state === 'completed' ? ['id'] : []),
  ];
  const shown = { ...resource, productOrderItem: resource.productOrderItem.map((item) => without(item, hidden)) };
  if (!isSparse || event === 'Create') return shown;
  const changed = event === 'AttributeValueChange' ? fieldPath.map(({ path }) => path.slice(1)) : [];
  const kept = ['@type', 'id', ...SUBJECTS[event], ...changed];
  return Object.fromEntries(Object.entries(shown).filter(([name]) => kept.includes(name)));
}

function without(item: Item, hidden: string[]): object {
  if (!item.product || hidden.length === 0) return item;
  return {
    ...item,
    product: Object.fromEntries(Object.entries(item.product).filter(([name]) => !hidden.includes(name))),
  };
}
