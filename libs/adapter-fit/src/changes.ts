import type { PlacedOrder } from '#adapter';
import { unlessEmpty, type ChangeKind, type OrderItem, type Reason, type TaskContent } from '#model';
import { dependencies, wireItems } from './items.js';
import { informationOptions } from './options.js';
import { wireParties } from './parties.js';
import { wireNotes } from './submit.js';
import { localTime, noonOf } from './time.js';
import type { ChangeCategory, WireChange, WireItem, WireMessage } from './wire.js';

/** What each kind of change puts in an `InflightChangeProductOrder`. */
export const CHANGES: Record<ChangeKind, (content: TaskContent, order: PlacedOrder) => WireChange> = {
  reschedule: rescheduleOrAmend,
  amend: rescheduleOrAmend,
  addInformation: (content) => ({
    category: ['add'],
    note: wireNotes(content.note),
    relatedParty: wireParties(content.relatedParty),
    ...informationOptions(content.providerOptions),
  }),
  accept: (content) => respond(true, content),
  decline: (content) => respond(false, content),
  close: ({ reason }) => ({ category: ['close'], closeMessage: wireMessage(reason) }),
};

/** Whether an item or a task says when the technician comes. */
export function hasVisit({ requestedTimeSlot, appointment }: OrderItem | TaskContent): boolean {
  return Boolean(requestedTimeSlot ?? appointment);
}

/** The item that a task's own visit is for: the one that has a visit, else the line being delivered. */
export function visitedItem({ items }: PlacedOrder): OrderItem | undefined {
  const options = dependencies(items);
  const live = items.filter((item) => item.state !== 'cancelled');
  return live.find(hasVisit) ?? live.find((item) => !options.has(item.id) && item.action !== 'delete') ?? live[0];
}

function rescheduleOrAmend(content: TaskContent, order: PlacedOrder): WireChange {
  const items = withVisit(content, order);
  const slot = items.find((item) => item.action === 'modify' && item.requestedTimeSlot)?.requestedTimeSlot;
  // A new slot moves the order's day with it, or the two would contradict each other.
  const day = content.requestedCompletionDate
    ? localTime(content.requestedCompletionDate)
    : slot && noonOf(slot.startDateTime);
  const productOrderItem = wireItems(items);
  const category: ChangeCategory[] = [];
  if (day ?? items.some((item) => item.action === 'modify' && item.appointment)) category.push('reschedule');
  if (productOrderItem.some(amends)) category.push('amend');
  return { category, requestedCompletionDate: day, productOrderItem: unlessEmpty(productOrderItem) };
}

/** True for an item that does more than move its visit. */
export function amends(item: WireItem): boolean {
  return item.action !== 'modify' || Boolean(item.productOffering ?? item.product ?? item.productOrderItemRelationship);
}

function withVisit(content: TaskContent, order: PlacedOrder): OrderItem[] {
  const { requestedTimeSlot, appointment, productOrderItem: items = [] } = content;
  const id = hasVisit(content) ? visitedItem(order)?.id : undefined;
  if (id === undefined) return items;
  const visit = { ...(requestedTimeSlot && { requestedTimeSlot }), ...(appointment && { appointment }) };
  if (!items.some((item) => item.id === id)) return [{ id, action: 'modify', ...visit }, ...items];
  return items.map((item) => (item.id === id ? { ...item, ...visit } : item));
}

function respond(approval: boolean, { reason }: TaskContent): WireChange {
  return {
    category: ['respondProviderChange'],
    providerChangeInfo: { '@type': 'ProviderChangeInfo', approval, responseMessage: wireMessage(reason) },
  };
}

function wireMessage({ code, text }: Reason = {}): WireMessage | undefined {
  return (code ?? text) ? { code, text } : undefined;
}
