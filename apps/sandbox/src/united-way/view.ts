import { DateTime } from 'luxon';
import type { HeldOrder, Item, ItemState } from './model.js';
import { plays } from './stories.js';

type Spellings = Partial<Record<ItemState, string>>;

const PROSE: Spellings = {
  'acknowledged.init': 'AKNOWLEGDED.INIT',
  'acknowledged.accepted': 'AKNOWLEGDED.ACCEPTED',
  inProgress: 'INPROGRESS',
  completed: 'COMPLETED',
  cancelled: 'CANCELLED',
  failed: 'FAILED',
  pending: 'PENDING',
  held: 'HELD',
};

/** Each reply spells states as the document's sample of that reply does; events follow its table of states. */
const SPELLINGS = {
  event: {},
  created: { 'acknowledged.init': PROSE['acknowledged.init'] },
  read: { inProgress: PROSE.inProgress },
  item: { inProgress: 'inProgress.accepted' },
} satisfies Record<string, Spellings>;

type Occasion = keyof typeof SPELLINGS;

function spell(order: HeldOrder, state: ItemState, occasion: Occasion): string {
  if (state === 'inProgress' && plays(order, 'extra-attributes')) return 'inProgress.scheduled';
  const spellings: Spellings = plays(order, 'upper-case-states') ? PROSE : SPELLINGS[occasion];
  return spellings[state] ?? state;
}

export function itemView(order: HeldOrder, item: Item, occasion: Occasion): Record<string, unknown> {
  return { ...item, state: spell(order, item.state, occasion) };
}

export type OrderView = Record<string, unknown> & { productOrderItem: Record<string, unknown>[] };

export function orderView(order: HeldOrder, occasion: Occasion): OrderView {
  const { resource } = order.data;
  return {
    ...resource,
    state: spell(order, resource.state, occasion),
    productOrderItem: resource.productOrderItem.map((item) => itemView(order, item, 'event')),
  };
}

export function parisTime(at: Date | number = Date.now(), laterByDays = 0): string {
  const time = DateTime.fromMillis(Number(at) + laterByDays * 86_400_000, { zone: 'Europe/Paris' });
  return time.toISO() ?? new Date(at).toISOString();
}
