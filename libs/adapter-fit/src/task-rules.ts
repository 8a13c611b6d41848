import { Checks, type Findings, type OutgoingTask, type PlacedOrder } from '#adapter';
import { unlessEmpty, type TaskContent, type TaskKind } from '#model';
import { amends, hasVisit, isEdit, overtakenSlots, visitedItem } from './changes.js';
import { checkItem, checkSlot, checkWholeAddress } from './item-rules.js';
import { wireItems } from './items.js';
import { informationOptions } from './options.js';
import { warnOfUnsentParties, wireParties } from './parties.js';
import { hasValues } from './wire.js';

const RULES: Partial<Record<TaskKind, (content: TaskContent, checks: Checks) => void>> = {
  reschedule(content, checks) {
    const moved = content.productOrderItem?.filter((item) => item.action === 'modify') ?? [];
    const time = content.requestedCompletionDate ?? [content, ...moved].find(hasVisit);
    const what = 'a new requestedCompletionDate, requestedTimeSlot or appointment';
    checks.need('/requestedCompletionDate', time, what, { variant: 'needsNewTime' });
  },
  amend(content, checks) {
    checks.need('/productOrderItem', unlessEmpty(content.productOrderItem), 'the items to add, modify or delete');
  },
  addInformation({ note, relatedParty, providerOptions }, checks) {
    const options = informationOptions(providerOptions);
    if (note?.length || wireParties(relatedParty) || hasValues(options)) return;
    const what = 'a note, a contact with a name, or providerOptions with agreement or additionalOrderInformation';
    checks.need('/note', undefined, what, { variant: 'needsNoteOrContact' });
  },
  decline({ reason }, checks) {
    checks.need('/reason', reason?.code ?? reason?.text, 'a reason for refusing, such as KVE (wrong agreement id)');
  },
  close({ reason }, checks) {
    checks.need('/reason', reason?.code ?? reason?.text, 'a reason for closing, such as 0015 (the line works)');
  },
};

export function validateTask({ kind, content }: OutgoingTask, order: PlacedOrder): Findings {
  const checks = new Checks('FIT');
  RULES[kind]?.(content, checks);
  if (isEdit(kind)) checkEdit(content, checks, order);
  else checks.knownOptions(content.providerOptions, []);
  return checks;
}

function checkEdit(content: TaskContent, checks: Checks, order: PlacedOrder): void {
  informationOptions(content.providerOptions, checks);
  warnOfUnsentParties(content.relatedParty, checks);
  if (order.origin === 'crm') {
    checkChangedItems(content, checks, order);
    if (overtakenSlots(content, order).length > 0) {
      const message =
        'The order’s time slot is on another day, and no longer holds. Give a requestedTimeSlot for the new one.';
      checks.warn('/requestedTimeSlot', 'timeSlotDropped', message);
    }
    return;
  }
  for (const name of ['requestedCompletionDate', 'requestedTimeSlot', 'appointment', 'productOrderItem'] as const) {
    if (content[name])
      checks.notSent(`/${name}`, 'The seller opened this order, so its dates and items are not ours to change.');
  }
}

function checkChangedItems(content: TaskContent, checks: Checks, order: PlacedOrder): void {
  const items = content.productOrderItem ?? [];
  const held = new Set(order.items.map((item) => item.id));
  const named = new Set(items.map((item) => item.id));
  const amended = new Set(
    wireItems(items)
      .filter(amends)
      .map((item) => item.id),
  );
  const visited = hasVisit(content) ? visitedItem(order)?.id : undefined;
  checkSlot(content.requestedTimeSlot, '/requestedTimeSlot', checks);

  items.forEach((item, index) => {
    const path = `/productOrderItem/${index}`;
    const fault = (field: string, message: string): void => checks.fault(`${path}${field}`, 'invalid', message);
    checkItem(item, path, checks);
    checkWholeAddress(item, path, checks);
    if (item.action === 'noChange') fault('/action', 'Name only the items to add, modify or delete.');
    if (item.action === 'add' && held.has(item.id))
      fault('/id', 'The order has an item with this id. Choose a new one.');
    if (item.action !== 'add' && !held.has(item.id)) fault('/id', 'The order has no item with this id.');
    if (item.id === visited && item.requestedTimeSlot && content.requestedTimeSlot) {
      fault('/requestedTimeSlot', 'Give the time slot on the task or on this item, not on both.');
    }
    if (item.id === visited && item.appointment && content.appointment) {
      checks.notSent(`${path}/appointment`, "The task's own appointment is sent instead.");
    }
    if (!amended.has(item.id) && item.id !== visited && !hasVisit(item)) {
      const message = 'Say what changes: the productOffering, the product, the requestedTimeSlot or the appointment.';
      checks.fault(path, 'invalid', message, { variant: 'amendsNothing' });
    }
    item.productOrderItemRelationship?.forEach(({ id, relationshipType }, position) => {
      if (named.has(id)) return;
      const field = `/productOrderItemRelationship/${position}/id`;
      if (!held.has(id)) fault(field, 'Neither the order nor this task has an item with this id.');
      else if (relationshipType === 'bundles') fault(field, 'Name the bundled item in this task too.');
    });
  });
}
