import { randomUUID } from 'node:crypto';
import { announce } from './hub.js';
import { DELETED, type HeldOrder, type UnitedWay } from './model.js';
import { liveLeaves, workItem } from './progress.js';
import { parisTime } from './view.js';

const SLIP_DAYS = 7;

/** Only the item stops: the order stays in progress. */
function stopItem(kit: UnitedWay, order: HeldOrder, state: 'pending' | 'held', reason: string, message: string): void {
  const item = workItem(order);
  item.state = state;
  item.errorMessage.push({ message, reason, status: 'opened', timestamp: parisTime(), '@type': 'ErrorMessage' });
  announce(kit, order, 'ErrorMessage');
  if (state === 'pending') announce(kit, order, 'InformationRequired');
}

export function hold(kit: UnitedWay, order: HeldOrder): void {
  stopItem(kit, order, 'held', 'OWF', 'Fibre coupée en amont du point de branchement, réparation en cours');
}

export function failVisit(kit: UnitedWay, order: HeldOrder): void {
  stopItem(kit, order, 'pending', 'ORT', 'Client absent, merci de réserver un nouveau rendez-vous');
}

export function askForAccess(kit: UnitedWay, order: HeldOrder): void {
  stopItem(kit, order, 'pending', 'ORT', "Merci de fournir le code d'accès de l'immeuble");
}

export function resume(kit: UnitedWay, order: HeldOrder): void {
  const item = workItem(order);
  item.state = 'inProgress';
  for (const error of item.errorMessage) error.status = 'closed';
  announce(kit, order, 'ErrorMessage');
}

export function jeopardy(kit: UnitedWay, order: HeldOrder): void {
  const { resource } = order.data;
  workItem(order).jeopardyAlert.push({
    id: randomUUID(),
    alertDate: parisTime(),
    name: 'FTTH',
    jeopardyType: 'delay',
    message: 'Aucun technicien disponible, la livraison est décalée',
    '@type': 'JeopardyAlert',
  });
  announce(kit, order, 'JeopardyAlert');
  resource.expectedCompletionDate = parisTime(Date.parse(String(resource.expectedCompletionDate)), SLIP_DAYS);
  announce(kit, order, 'AttributeValueChange');
}

export function replaceItem(kit: UnitedWay, order: HeldOrder): void {
  const items = order.data.resource.productOrderItem;
  const replaced = liveLeaves(order).at(-1) ?? workItem(order);
  const added = { ...structuredClone(replaced), id: randomUUID(), milestone: [] };
  replaced.state = 'cancelled';
  for (const { productOrderItemRelationship: relationships } of items) {
    if (relationships?.some(({ id }) => id === replaced.id)) {
      relationships.push({ id: added.id, relationshipType: 'bundles' });
    }
  }
  items.push(added);
  announce(kit, order, 'AttributeValueChange');
}

export function deleteOrder(kit: UnitedWay, order: HeldOrder): void {
  order.state = DELETED;
  order.final = true;
  kit.steps.plan(order, []);
  announce(kit, order, 'Delete');
}
