import { nextId } from '../kit/index.js';
import { brokenBusinessRule } from './business-rules.js';
import { OFFERINGS } from './catalogue.js';
import { announce } from './hub.js';
import { assignProductIds, brokenInventoryRule, install } from './inventory.js';
import { offeringOf, type HeldOrder, type Item, type UnitedWay } from './model.js';
import { addErrorNote, addMilestone, moveTo } from './progress.js';
import { plays, storyRejection } from './stories.js';
import { parisTime } from './view.js';

/** The document has no code for a failed delivery; this is the API's own for an error on Orange's side. */
const DELIVERY_FAILED = '001';

export function validate(kit: UnitedWay, order: HeldOrder): void {
  const { resource } = order.data;
  const broken = brokenBusinessRule(resource) ?? brokenInventoryRule(kit, resource) ?? storyRejection(order);
  if (broken === undefined) {
    resource.productOrderItem.forEach(setTerm);
    addMilestone(order, 'Commande acceptée', 'Les contrôles sont terminés');
    moveTo(kit, order, 'acknowledged.accepted');
  } else if (plays(order, 'late-error-note')) {
    moveTo(kit, order, 'rejected');
    kit.steps.plan(order, [{ name: 'explain', arg: broken }]);
  } else {
    addErrorNote(order, broken);
    moveTo(kit, order, 'rejected');
  }
}

export function explain(kit: UnitedWay, order: HeldOrder, note: string): void {
  addErrorNote(order, note);
  announce(kit, order, 'AttributeValueChange');
}

export function start(kit: UnitedWay, order: HeldOrder): void {
  moveTo(kit, order, 'inProgress');
  addMilestone(order, 'Production lancée', 'La commande est transmise aux équipes techniques');
  announce(kit, order, 'Milestone');
}

export function activate(kit: UnitedWay, order: HeldOrder): void {
  const { resource } = order.data;
  assignProductIds(kit, resource);
  if (plays(order, 'late-ids')) order.data.withholdsIds = true;
  else announce(kit, order, 'AttributeValueChange');
  if (resource.productOrderSpecification !== 'Acquisition') return;
  addMilestone(order, `ICC : DSBOR204!12!FTT!02/07/18/0/1:835, SLID : ${nextId()}`);
  announce(kit, order, 'Milestone');
}

export function complete(kit: UnitedWay, order: HeldOrder): void {
  const { resource } = order.data;
  // Another order may have changed the access since this one was validated.
  const overtaken = brokenInventoryRule(kit, resource);
  if (overtaken) {
    addErrorNote(order, overtaken);
    moveTo(kit, order, 'failed');
    return;
  }
  install(kit, resource);
  resource.completionDate = parisTime();
  moveTo(kit, order, 'completed');
  if (order.data.withholdsIds) kit.steps.plan(order, [{ name: 'tellIds' }]);
}

export function tellIds(kit: UnitedWay, order: HeldOrder): void {
  order.data.withholdsIds = false;
  announce(kit, order, 'AttributeValueChange');
}

export function fail(kit: UnitedWay, order: HeldOrder, reason: string): void {
  addErrorNote(order, `${DELIVERY_FAILED} ${reason}`);
  moveTo(kit, order, 'failed');
}

function setTerm(item: Item): void {
  const commitment = OFFERINGS.get(offeringOf(item))?.commitment;
  if (!commitment || item.action !== 'add') return;
  item.itemTerm = [
    {
      name: commitment.name,
      description: `Engagement de ${commitment.months} mois`,
      duration: { amount: commitment.months, units: 'month', '@type': 'Quantity' },
      '@type': 'OrderTerm',
    },
  ];
}
