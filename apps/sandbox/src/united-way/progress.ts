import { ACCESS } from './catalogue.js';
import { announce } from './hub.js';
import { bundledIds, offeringOf } from './model.js';
import type { HeldOrder, Item, ItemState, OrderState, UnitedWay } from './model.js';
import { parisTime } from './view.js';

const FINAL_STATES: readonly ItemState[] = ['completed', 'cancelled', 'rejected', 'failed'];

/** Takes the order, and every item that has not ended, to `state`. */
export function moveTo(kit: UnitedWay, order: HeldOrder, state: OrderState, itemStates: ItemState[] = []): void {
  const { resource } = order.data;
  order.state = resource.state = state;
  order.final = FINAL_STATES.includes(state);
  resource.productOrderItem.forEach((item, index) => {
    if (!FINAL_STATES.includes(item.state)) item.state = itemStates[index] ?? state;
  });
  if (order.final) kit.steps.plan(order, []);
  announce(kit, order, 'StateChange');
}

/** The item that delivery reports on: the access, or else the last leaf. */
export function workItem(order: HeldOrder): Item {
  const leaves = liveLeaves(order);
  const item = leaves.find((each) => offeringOf(each) === ACCESS) ?? leaves.at(-1);
  if (!item) throw new Error(`Order ${order.id} has no item left to deliver`);
  return item;
}

export function liveLeaves({ data }: HeldOrder): Item[] {
  return data.resource.productOrderItem.filter((item) => item.state !== 'cancelled' && bundledIds(item).length === 0);
}

export function addMilestone(order: HeldOrder, message: string, description?: string): void {
  workItem(order).milestone.push({
    description,
    message,
    milestoneDate: parisTime(),
    name: 'FTTH',
    status: 'completed',
    '@type': 'Milestone',
  });
}

export function addErrorNote(order: HeldOrder, text: string): void {
  order.data.resource.note.push({ author: 'System', date: parisTime(), text, '@type': 'errorNote' });
}
