import { isObject, pointerTo, type Characteristic, type ItemAction, type OrderType } from '#model';
import { text, type Checks } from '../contract/index.js';
import { TITLE } from './account.js';
import type { Options } from './options.js';
import type { Node, Tree } from './tree.js';

/** The actions allowed on the contract and on the items below it. */
const ACTIONS: Partial<Record<OrderType, Record<'contract' | 'below', readonly ItemAction[]>>> = {
  new: { contract: ['add'], below: ['add'] },
  change: { contract: ['noChange', 'modify'], below: ['noChange', 'modify', 'add', 'delete'] },
  terminate: { contract: ['delete'], below: ['delete'] },
};

const APPOINTMENT_ID = /^\w+-\w+-\w+-\w+-ERDV$/;
const CHOICE_FIELDS = ['id', 'name'];

export function checkItems(tree: Tree, orderType: OrderType, options: Options, checks: Checks): void {
  checkTree(tree, checks);
  if (orderType === 'change' && tree.nodes.every(({ item }) => item.action === 'noChange')) {
    checks.fault('/productOrderItem', 'PRO_0008_A', 'A change needs an item to add, modify or delete.');
  }
  for (const node of tree.nodes) {
    checkAction(node, node === tree.root, orderType, checks);
    checkProduct(node, options, checks);
    checkAppointment(node, options, checks);
  }
}

function checkTree({ nodes, tops, root }: Tree, checks: Checks): void {
  for (const { path } of tops.filter((top) => top !== root)) {
    checks.fault(path, 'notATree', `${TITLE} needs one tree of items. Make another item bundle this one.`);
  }
  const bundled = new Set<string>();
  for (const { item, path } of nodes) {
    item.productOrderItemRelationship?.forEach(({ id, relationshipType }, index) => {
      const at = `${path}/productOrderItemRelationship/${index}`;
      if (relationshipType !== 'bundles') checks.warn(at, `${TITLE} relates items by bundles only.`);
      else if (bundled.has(id)) checks.fault(at, 'notATree', `${TITLE} lets an item be bundled only once.`);
      else bundled.add(id);
    });
  }
}

function checkAction({ item, path }: Node, isContract: boolean, orderType: OrderType, checks: Checks): void {
  const allowed = ACTIONS[orderType]?.[isContract ? 'contract' : 'below'] ?? [];
  if (!allowed.includes(item.action)) {
    const message = `In an order of type ${orderType}, ${TITLE} takes ${allowed.join(' or ')} for this item.`;
    checks.fault(`${path}/action`, 'PRO_0008_A', message);
  } else if (isContract ? orderType !== 'new' : item.action === 'modify' || item.action === 'delete') {
    checks.need(`${path}/product/id`, item.product?.id, "Orange's id of the installed product");
  }
}

function checkProduct({ item, path }: Node, { specification }: Options, checks: Checks): void {
  const { productCharacteristic = [], productRelationship = [] } = item.product ?? {};
  checks.need(`${path}/productOffering`, item.productOffering, "an offering from Orange's catalogue on every item");
  if (specification === 'speedCosModification' && item.action === 'modify') {
    checks.need(`${path}/product/productCharacteristic`, productCharacteristic[0], 'the new characteristics');
  }
  productCharacteristic.forEach((characteristic, index) => {
    checkCharacteristic(characteristic, `${path}/product/productCharacteristic/${index}`, checks);
  });
  productRelationship.forEach(({ product }, index) => {
    const at = `${path}/product/productRelationship/${index}/product/id`;
    checks.need(at, product.id, "Orange's id of the related product");
  });
}

function checkCharacteristic({ id, value }: Characteristic, path: string, checks: Checks): void {
  checks.need(`${path}/id`, id, "the characteristic's id in Orange's catalogue");
  if (!isObject(value)) {
    checks.need(`${path}/value`, text(value), 'text, or a choice { id, name }, as the value');
    return;
  }
  for (const field of CHOICE_FIELDS) {
    checks.need(`${path}/value/${field}`, text(value[field]), `the ${field} of the chosen value`);
  }
  for (const field of Object.keys(value)) {
    if (CHOICE_FIELDS.includes(field) || field.startsWith('@')) continue;
    checks.warn(pointerTo(`${path}/value`, field), `${TITLE} takes only the id and name of a choice.`);
  }
}

function checkAppointment({ item: { appointment }, path }: Node, { remote }: Options, checks: Checks): void {
  if (!appointment) return;
  const at = `${path}/appointment`;
  if (remote) {
    checks.fault(at, 'APO_0005_A', `${TITLE} sends no technician for this operation. Leave the appointment out.`);
    return;
  }
  if (!APPOINTMENT_ID.test(appointment.id)) {
    checks.fault(`${at}/id`, 'APO_0002_A', 'An appointment id has the form OPERATION-PRODUCT-xxx-xxx-ERDV.');
  }
  checks.need(`${at}/href`, appointment.href, "the appointment's href");
}
