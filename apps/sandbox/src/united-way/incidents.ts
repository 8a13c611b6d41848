import { randomUUID } from 'node:crypto';
import { announce } from './hub.js';
import { DELETED, type HeldOrder, type ItemState, type UnitedWay } from './model.js';
import { liveLeaves, moveTo, workItem } from './progress.js';
import { parisTime } from './view.js';

const SLIP_DAYS = 7;

/** Only the item's state may change: the order stays in progress. */
function raiseError(kit: UnitedWay, order: HeldOrder, state: ItemState, reason: string, message: string): void {
  const item = workItem(order);
  item.state = state;
  item.errorMessage.push({ message, reason, status: 'opened', timestamp: parisTime(), '@type': 'ErrorMessage' });
  announce(kit, order, 'ErrorMessage');
  if (state === 'pending') announce(kit, order, 'InformationRequired');
}

export function hold(kit: UnitedWay, order: HeldOrder): void {
  raiseError(kit, order, 'held', 'OWF', 'Fibre coupée en amont du point de branchement, réparation en cours');
}

export function failVisit(kit: UnitedWay, order: HeldOrder): void {
  raiseError(kit, order, 'pending', 'ORT', 'Client absent, merci de réserver un nouveau rendez-vous');
}

export function askToRebook(kit: UnitedWay, order: HeldOrder): void {
  raiseError(kit, order, 'inProgress', 'ORT', 'Créneau annulé, merci de choisir un autre rendez-vous');
}

export function holdWithNote(kit: UnitedWay, order: HeldOrder): void {
  const text = '001 Chambre de tirage inondée';
  workItem(order).note = [{ author: 'System', date: parisTime(), text, '@type': 'errorNote' }];
  hold(kit, order);
}

export function abandon(kit: UnitedWay, order: HeldOrder): void {
  order.data.resource.cancellationReason = 'Travaux refusés par la copropriété';
  order.data.resource.cancellationDate = parisTime();
  moveTo(kit, order, 'cancelled');
}

export function askForAccess(kit: UnitedWay, order: HeldOrder): void {
  raiseError(kit, order, 'pending', 'ORT', "Merci de fournir le code d'accès de l'immeuble");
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
