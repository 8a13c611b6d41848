import { pointerTo } from '../common/errors.js';
import { isObject } from '../common/json.js';
import type { OrderItem, Party, TaskContent } from '../order/content.js';
import type { Order } from '../order/order.js';
import type { Report } from '../order/report.js';
import type { Task, TaskEffect } from '../order/task.js';

/**
 * What a task changes on its order once it is granted. If the adapter has not stated that, it is taken to be everything
 * in the task that got no warning, with any time slot or appointment going to the first item.
 */
export function effectOf({ plan }: Order, { effect, content, warning }: Task): TaskEffect {
  if (effect) return effect;
  const {
    requestedCompletionDate,
    requestedTimeSlot,
    appointment,
    productOrderItem = [],
    note,
    relatedParty,
  } = without(content, new Set(warning.map(({ path }) => path))) as TaskContent;
  const items = productOrderItem.map((item) => ({
    ...item,
    id: plan.links.find(({ itemId }) => itemId === item.id)?.wireId ?? item.id,
  }));
  const id = plan.links[0]?.wireId;
  const visit: OrderItem[] =
    id !== undefined && (requestedTimeSlot ?? appointment)
      ? [{ id, action: 'modify', requestedTimeSlot, appointment }]
      : [];
  return {
    requestedCompletionDate: requestedCompletionDate ?? requestedTimeSlot?.endDateTime,
    productOrderItem: [...visit, ...items],
    note,
    relatedParty,
  };
}

export function grantedEffects(order: Order): TaskEffect[] {
  return order.progress.tasks.filter(({ state }) => state === 'done').map((task) => effectOf(order, task));
}

/**
 * An order's parties as its granted tasks have corrected them. The customer's id is the CRM's, which a provider need
 * not take, so it stays unless the task gives another.
 */
export function withCorrectedParties(order: Order, given: readonly Party[]): Party[] {
  const idIn = (parties: readonly Party[] = []): string | undefined =>
    parties.find(({ role }) => role === 'customer')?.id;
  let parties = [...given];
  for (const task of order.progress.tasks.filter(({ state }) => state === 'done')) {
    const id = idIn(task.content.relatedParty) ?? idIn(parties);
    const corrected = (effectOf(order, task).relatedParty ?? []).map((party) =>
      party.role === 'customer' && id ? { ...party, id } : party,
    );
    parties = [...parties.filter(({ role }) => !corrected.some((party) => party.role === role)), ...corrected];
  }
  return parties;
}

/**
 * Turns a granted change into a report. Merged like any other, it gets a time, so that a delayed report of the old
 * value cannot undo it.
 */
export function reportOf({ requestedCompletionDate, productOrderItem = [], voidedSlots = [] }: TaskEffect): Report {
  const changed = productOrderItem.filter(({ action }) => action !== 'add' && action !== 'delete');
  return {
    dates: { requestedCompletionDate },
    items: [
      ...voidedSlots.map((id) => ({ id, attributes: { requestedTimeSlot: null } })),
      ...changed.map(({ id, appointment, requestedTimeSlot, productOffering, product }) => {
        const { id: _id, status, productCharacteristic, ...rest } = product ?? {};
        return {
          id,
          appointment,
          attributes: { requestedTimeSlot, productOffering },
          characteristics: productCharacteristic,
          product: rest,
        };
      }),
    ],
  };
}

/** A copy of `value` without the attributes at these JSON Pointers. */
function without(value: unknown, paths: ReadonlySet<string>, at = ''): unknown {
  if (paths.size === 0) return value;
  const kept = (entries: [string, unknown][]): [string, unknown][] =>
    entries.flatMap(([name, each]) =>
      paths.has(pointerTo(at, name)) ? [] : [[name, without(each, paths, pointerTo(at, name))]],
    );
  if (Array.isArray(value)) return kept(Object.entries(value)).map(([, each]) => each);
  return isObject(value) ? Object.fromEntries(kept(Object.entries(value))) : value;
}
