import type { HeldOrder } from './model.js';
import { plays } from './stories.js';
import { orderView } from './view.js';

/** What a sparse event has beside the ids. The document shows no event, so it promises no more than this. */
const SUBJECTS: Record<string, { order?: string[]; item?: string[] } | undefined> = {
  StateChange: { order: ['state'] },
  AttributeValueChange: { order: ['expectedCompletionDate', 'note'] },
  Milestone: { item: ['milestone'] },
  ErrorMessage: { item: ['state', 'errorMessage'] },
  JeopardyAlert: { item: ['jeopardyAlert'] },
  InformationRequired: { item: ['state'] },
  Delete: {},
};

/** The order as an event of this name shows it. */
export function eventView(order: HeldOrder, name: string): object {
  const view = orderView(order, 'event');
  const items = order.data.withholdsIds ? view.productOrderItem.map(withoutNewId) : view.productOrderItem;
  const subject = plays(order, 'sparse-events') ? SUBJECTS[name] : undefined;
  if (!subject) return { ...view, productOrderItem: items };
  const { order: ofOrder = [], item: ofItem } = subject;
  return { ...only(view, ofOrder), productOrderItem: ofItem && items.map((item) => only(item, ofItem)) };
}

function withoutNewId(item: Record<string, unknown>): Record<string, unknown> {
  return item.action === 'add' ? { ...item, product: { ...(item.product as object), id: undefined } } : item;
}

function only(resource: Record<string, unknown>, names: string[]): Record<string, unknown> {
  return Object.fromEntries(['id', ...names].map((name) => [name, resource[name]]));
}
