import { hasUnknownOffering, offersLine, offersOption } from './catalogue.js';
import { MESSAGES } from './messages.js';
import type { FitOrder } from './model.js';
import type { Item, Message, TaskRequest } from './schemas.js';

/** Options come and go in flight; the line can only be altered. */
function fits(item: Item, ordered: Item[], requested: Item[]): boolean {
  const known = [...ordered, ...requested].map(({ id }) => id);
  if (item.productOrderItemRelationship?.some(({ id }) => !known.includes(id))) return false;
  const existing = ordered.find(({ id }) => id === item.id);
  if (item.action === 'add') return !existing && offersOption(item);
  if (!existing || existing.state === 'cancelled') return false;
  if (item.action === 'delete') return offersOption(existing);
  return !item.productOffering || offersLine(item) !== offersOption(existing);
}

/** Why the seller cannot take up this task now, if it cannot. The first broken rule is the reason. */
export function objectionTo(request: TaskRequest, order: FitOrder): Message | undefined {
  const { resource, paused, question, openedBySeller } = order.data;
  const change = request['@type'] === 'InflightChangeProductOrder' ? request : undefined;
  const items = change?.productOrderItem ?? [];

  const isCancelling = order.tasks.some(({ id, kind }) => id === paused?.taskId && kind === 'cancel');
  if (paused && (change ?? isCancelling)) return MESSAGES.otherTaskOpen;
  if (order.final) return MESSAGES.orderEnded;
  if (change?.category.includes('close')) return order.state === 'completed' ? undefined : MESSAGES.notCompleted;
  if (change?.category.includes('respondProviderChange')) {
    return question === 'approval' ? undefined : MESSAGES.noProviderChange;
  }
  const checks: [broken: boolean, Message][] = [
    [openedBySeller, MESSAGES.sellersOrder],
    [order.state === 'acknowledged', MESSAGES.notYetAccepted],
    [order.state === 'completed', MESSAGES.orderEnded],
    [resource.productOrderMilestone?.some(({ name }) => name === 'pointOfNoReturn') ?? false, MESSAGES.pointOfNoReturn],
    [items.some(hasUnknownOffering), MESSAGES.unknownOffering],
    [items.some((item) => !fits(item, resource.productOrderItem, items)), MESSAGES.itemMismatch],
  ];
  return checks.find(([broken]) => broken)?.[1];
}
