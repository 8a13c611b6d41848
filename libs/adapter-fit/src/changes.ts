import type { PlacedOrder } from '#adapter';
import { unlessEmpty, type ChangeKind, type OrderItem, type Reason, type TaskContent, type TaskKind } from '#model';
import { dependencies, wireItems } from './items.js';
import { informationOptions } from './options.js';
import { wireParties } from './parties.js';
import { wireNotes } from './submit.js';
import { localTime, noonOf } from './time.js';
import { hasValues, type ChangeCategory, type WireChange, type WireItem, type WireMessage } from './wire.js';

/** What each kind of change puts in an `InflightChangeProductOrder`. */
export const CHANGES: Record<ChangeKind, (content: TaskContent, order: PlacedOrder) => WireChange> = {
  reschedule: edit,
  amend: edit,
  addInformation: edit,
  accept: (content) => respond(true, content),
  decline: (content) => respond(false, content),
  close: ({ reason }) => ({ category: ['close'], closeMessage: wireMessage(reason) }),
};

/** These kinds differ in what they must have. Each sends all that it has, under every category that applies. */
export function isEdit(kind: TaskKind): boolean {
  return kind === 'reschedule' || kind === 'amend' || kind === 'addInformation';
}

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

/** The new day and the items that a task sends. Neither is ours to change on an order that the seller opened. */
export function changeOf(content: TaskContent, order: PlacedOrder): { day?: string; items: OrderItem[] } {
  if (order.origin === 'provider') return { items: [] };
  const items = withVisit(content, order);
  const slot = items.find((item) => item.action === 'modify' && item.requestedTimeSlot)?.requestedTimeSlot;
  // A new slot moves the order's day with it, or the two would contradict each other.
  return { day: content.requestedCompletionDate ?? (slot && noonOf(slot.startDateTime)), items };
}

/** The items whose slot a task leaves on another day than the one that it asks for. */
export function overtakenSlots(content: TaskContent, order: PlacedOrder): string[] {
  const { day, items } = changeOf(content, order);
  const moved = new Set(items.filter(({ requestedTimeSlot }) => requestedTimeSlot).map(({ id }) => id));
  return order.items.flatMap(({ id, requestedTimeSlot: slot }) =>
    day && slot && !moved.has(id) && noonOf(slot.startDateTime) !== noonOf(day) ? id : [],
  );
}

function edit(content: TaskContent, order: PlacedOrder): WireChange {
  const { day, items } = changeOf(content, order);
  const productOrderItem = wireItems(items);
  const information = {
    note: wireNotes(content.note),
    relatedParty: wireParties(content.relatedParty),
    ...informationOptions(content.providerOptions),
  };
  const category: ChangeCategory[] = [];
  if (day ?? items.some((item) => item.action === 'modify' && item.appointment)) category.push('reschedule');
  if (productOrderItem.some(amends)) category.push('amend');
  if (hasValues(information)) category.push('add');
  return {
    category,
    requestedCompletionDate: day && localTime(day),
    productOrderItem: unlessEmpty(productOrderItem),
    ...information,
  };
}

/** True for an item that does more than move its visit. */
export function amends(item: WireItem): boolean {
  const { action, productOffering, product, productOrderItemRelationship, productOfferingQualificationItem } = item;
  return (
    action !== 'modify' ||
    hasValues({ productOffering, product, productOrderItemRelationship, productOfferingQualificationItem })
  );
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
