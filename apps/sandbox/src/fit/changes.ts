import { notifyChanged } from './events.js';
import { Inventory } from './inventory.js';
import { end } from './lifecycle.js';
import { MESSAGES } from './messages.js';
import type { FitOrder, OrderResource, Seller } from './model.js';
import { carryOn, isAnsweredBy } from './questions.js';
import type { ChangeKind, ChangeRequest } from './schemas.js';
import { bookVisit } from './visits.js';

/** Alters the order, and returns the attributes that it touched. */
type Edit = (resource: OrderResource, change: ChangeRequest) => string[];

const reschedule: Edit = (resource, { requestedCompletionDate, productOrderItem = [] }) => {
  const slotted = productOrderItem.filter((item) => item.requestedTimeSlot);
  for (const item of resource.productOrderItem) {
    const moved = productOrderItem.find(({ id }) => id === item.id);
    if (!(requestedCompletionDate ?? moved?.requestedTimeSlot ?? moved?.appointment)) continue;
    // The old visit lies on the old day, so it cannot stay.
    item.requestedTimeSlot = moved?.requestedTimeSlot;
    item.appointment = moved?.appointment;
    bookVisit(item);
  }
  const date = requestedCompletionDate ?? slotted[0]?.requestedTimeSlot?.validFor.startDateTime;
  resource.requestedCompletionDate = date ?? resource.requestedCompletionDate;
  resource.expectedCompletionDate = resource.requestedCompletionDate;
  return ['requestedCompletionDate', 'expectedCompletionDate', 'productOrderItem'];
};

const amend: Edit = (resource, { productOrderItem = [] }) => {
  const items = resource.productOrderItem;
  for (const { action, product, ...fields } of productOrderItem) {
    const existing = items.find(({ id }) => id === fields.id);
    if (!existing) items.push({ ...fields, action, product });
    else if (action === 'delete') existing.state = 'cancelled';
    else if (action === 'modify')
      Object.assign(existing, fields, product && { product: { ...existing.product, ...product } });
  }
  return ['productOrderItem'];
};

const add: Edit = (resource, { note, relatedParty, agreement, additionalOrderInformation }) => {
  if (note) resource.note = [...(resource.note ?? []), ...note];
  if (agreement) resource.agreement = [...(resource.agreement ?? []), ...agreement];
  if (relatedParty) {
    const others = resource.relatedParty?.filter(({ role }) => !relatedParty.some((party) => party.role === role));
    resource.relatedParty = [...(others ?? []), ...relatedParty];
  }
  if (additionalOrderInformation) {
    resource.additionalOrderInformation = { ...resource.additionalOrderInformation, ...additionalOrderInformation };
  }
  const given = Object.entries({ note, relatedParty, agreement, additionalOrderInformation });
  return given.filter(([, value]) => value).map(([path]) => path);
};

const respondProviderChange: Edit = (resource, { providerChangeInfo }) => {
  resource.providerChangeInfo = providerChangeInfo;
  return ['providerChangeInfo'];
};

const EDITS: Record<Exclude<ChangeKind, 'close'>, Edit> = { reschedule, amend, add, respondProviderChange };

export function applyChange(seller: Seller, order: FitOrder, change: ChangeRequest): void {
  const kinds = [...new Set(change.category)].filter((kind) => kind !== 'close');
  if (kinds.length === 0) {
    end(seller, order, 'closed', change.closeMessage);
    return;
  }
  const touched = kinds.flatMap((kind) => EDITS[kind](order.data.resource, change));
  new Inventory(seller).identify(order);
  notifyChanged(seller, order, ...touched);

  if (kinds.includes('respondProviderChange') && !change.providerChangeInfo?.approval) {
    end(seller, order, 'rejected', MESSAGES.providerChangeRefused);
  } else if (isAnsweredBy(order, kinds)) {
    carryOn(seller, order);
  }
}
