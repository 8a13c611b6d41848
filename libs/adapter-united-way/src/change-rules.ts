import type { ItemAction, OrderItem } from '#model';
import type { Checks } from './checks.js';
import { TITLE } from './buyer.js';
import type { Options } from './options.js';
import { childIds, type Node, type Tree } from './tree.js';

interface Modification {
  /** The item actions that this kind of change allows on an atomic offer, a leaf of the item tree. */
  actions: readonly ItemAction[];
  /** The action whose item must carry the new characteristics. */
  configures: ItemAction;
}

/** The changes in use cases 6 to 8 of United Way's documentation. Any other operation is not checked here. */
const MODIFICATIONS = new Map<string, Modification>([
  ['speedCosModification', { actions: ['modify'], configures: 'modify' }],
  ['gtrModification', { actions: ['add', 'modify', 'delete'], configures: 'add' }],
]);

export function checkChange({ nodes, root }: Tree, { specification = '' }: Options, checks: Checks): void {
  if (nodes.every(({ item }) => item.action === 'noChange')) {
    checks.fault('/productOrderItem', 'PRO_0008_A', 'A change needs an item to add, modify or delete.');
    return;
  }
  const modification = MODIFICATIONS.get(specification);
  const isBeyondOptions = ({ item }: Node): boolean =>
    item.action === 'delete' && (childIds(item).length > 0 || modification?.actions.includes('delete') === false);
  const ending = modification || !specification ? nodes.find(isBeyondOptions) : undefined;
  if (ending && ending !== root && !nodes.some(({ item }) => item.action === 'add' || item.action === 'modify')) {
    const message = `${TITLE} removes only options from a live line. To end this part, terminate the line by its own id.`;
    checks.fault(`${ending.path}/action`, 'PRO_0008_A', message, { variant: 'essentialPart' });
  }
  if (!modification || !root) return;

  const belowUnchanged = (level: OrderItem[]): OrderItem[] => {
    const ids = new Set(level.filter(({ action }) => action === 'noChange').flatMap(childIds));
    return nodes.map(({ item }) => item).filter(({ id }) => ids.has(id));
  };
  const plays = belowUnchanged([root.item]);
  const sets = belowUnchanged(plays);
  const fits = belowUnchanged(sets).some(({ action }) => modification.actions.includes(action));
  // Skip this fault about the whole tree if an item's action already has one with this code, which is more precise.
  if (!fits && !checks.faults.some(({ code }) => code === 'PRO_0008_A')) {
    const message =
      `For ${specification}, ${TITLE} needs the contract, its play and a set as noChange, ` +
      `and in that set an item to ${modification.actions.join(' or ')}.`;
    checks.fault('/productOrderItem', 'PRO_0008_A', message, { name: specification, allowed: modification.actions });
  }
  for (const { item, path } of nodes) {
    if (item.action !== modification.configures || childIds(item).length > 0) continue;
    const [first] = item.product?.productCharacteristic ?? [];
    checks.need(`${path}/product/productCharacteristic`, first, 'the new characteristics');
  }
}
