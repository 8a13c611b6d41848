import { object, text, word } from '#adapter';
import { isObject, pointerTo, type Characteristic, type ItemAction, type OrderType } from '#model';
import type { Checks } from './checks.js';
import { TITLE } from './buyer.js';
import { checkChange } from './change-rules.js';
import type { Options } from './options.js';
import { isBundle, type Node, type Tree } from './tree.js';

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
  for (const node of tree.nodes) {
    checkAction(node, node === tree.root, orderType, checks);
    checkProduct(node, tree, checks);
    checkAppointment(node, options, checks);
  }
  if (orderType === 'change') checkChange(tree, options, checks);
}

function checkTree({ nodes, tops, root }: Tree, checks: Checks): void {
  for (const { path } of tops.filter((top) => top !== root)) {
    checks.fault(path, 'notATree', `${TITLE} needs one tree of items. Make another item bundle this one.`);
  }
  const bundled = new Set<string>();
  for (const { item, path } of nodes) {
    item.productOrderItemRelationship?.forEach(({ id, relationshipType }, index) => {
      const at = `${path}/productOrderItemRelationship/${index}`;
      if (relationshipType !== 'bundles')
        checks.notSent(at, `${TITLE} relates items by bundles only.`, {
          variant: 'otherRelationship',
          allowed: ['bundles'],
        });
      else if (bundled.has(id)) checks.fault(at, 'notATree', `${TITLE} lets an item be bundled only once.`);
      else bundled.add(id);
    });
  }
}

function checkAction({ item, path }: Node, isContract: boolean, orderType: OrderType, checks: Checks): void {
  const allowed = ACTIONS[orderType]?.[isContract ? 'contract' : 'below'] ?? [];
  if (isContract && orderType === 'change' && item.action === 'delete') {
    const message =
      `${TITLE} removes an option only below its contract, play and set, each as a noChange item. ` +
      'Name the option by product.id alone, with no productOffering, and the gateway adds those.';
    checks.fault(`${path}/action`, 'PRO_0008_A', message, { variant: 'optionAlone' });
  } else if (!allowed.includes(item.action)) {
    const message = `In an order of type ${orderType}, ${TITLE} takes ${allowed.join(' or ')} for this item.`;
    checks.fault(`${path}/action`, 'PRO_0008_A', message, { orderType, allowed });
  } else if (isContract ? orderType !== 'new' : item.action === 'modify' || item.action === 'delete') {
    checks.need(`${path}/product/id`, item.product?.id, "Orange's id of the installed product");
  }
}

function checkProduct({ item, path }: Node, tree: Tree, checks: Checks): void {
  const { productCharacteristic = [], productRelationship = [] } = item.product ?? {};
  checks.need(`${path}/productOffering`, item.productOffering, "an offering from Orange's catalogue on every item");
  const bundle = isBundle(item, tree);
  if ((object(item.product).isBundle ?? bundle) !== bundle) {
    const message = `${TITLE} gets ${bundle} here, which follows from the tree of items.`;
    checks.warn(`${path}/product/isBundle`, 'sentDifferently', message, { sentAs: bundle });
  }
  productCharacteristic.forEach((characteristic, index) => {
    checkCharacteristic(characteristic, `${path}/product/productCharacteristic/${index}`, checks);
  });
  productRelationship.forEach(({ product }, index) => {
    const at = `${path}/product/productRelationship/${index}/product/id`;
    checks.need(at, product.id, "Orange's id of the related product");
  });
}

function checkCharacteristic(characteristic: Characteristic, path: string, checks: Checks): void {
  const { id, value } = characteristic;
  const valueType = isObject(value) ? 'object' : 'string';
  if ((word(object(characteristic).valueType) ?? valueType) !== valueType) {
    const message = `${TITLE} gets this value with the valueType ${valueType}.`;
    checks.warn(`${path}/valueType`, 'sentDifferently', message, { sentAs: valueType });
  }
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
    checks.notSent(pointerTo(`${path}/value`, field), `${TITLE} takes only the id and name of a choice.`, {
      allowed: CHOICE_FIELDS,
    });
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
  checks.need(`${at}/href`, appointment.href, "the appointment's href", { variant: 'needsAppointmentLink' });
}
