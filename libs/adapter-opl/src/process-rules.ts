import type { OutgoingOrder } from '#adapter';
import type { ItemAction, OrderItem, OrderType, Product } from '#model';
import type { Checks } from './checks.js';
import { documentIds } from './options.js';
import { wireValue } from './submit.js';

interface Entry {
  item: OrderItem;
  path: string;
}

type Rule = (checks: Checks, entries: readonly Entry[], order: OutgoingOrder) => void;

/** The values of `deliveryType`: who brings the device to the customer. */
const BY_OPL = 'TECHNICAL_PARTNER_DELIVERY';
const BY_US = 'NONE';

/** OPL has a process for each order type: the actions that its items may have, and its own rules. */
const PROCESSES: Record<OrderType, { actions: readonly ItemAction[]; rules: readonly Rule[] }> = {
  new: {
    actions: ['add'],
    rules: [hasAddress, deliveredAs(BY_OPL), equipmentHasDocument, setTopBoxHasCpe],
  },
  switch: { actions: ['add', 'delete'], rules: [hasAddress, equipmentHasDocument] },
  change: {
    actions: ['add', 'modify', 'delete'],
    rules: [namesLine, keepsServices, swapsAreLinked, equipmentHasDocument, fitsInstalledCpe],
  },
  terminate: { actions: ['delete'], rules: [listsAllParts] },
  assist: {
    actions: ['add', 'delete'],
    rules: [namesLine, keepsServices, swapsAreLinked, deliveredAs(BY_US, BY_OPL), builtInOntHasNetId, fitsInstalledCpe],
  },
};

const COMMON_RULES: readonly Rule[] = [oneCpePerLine, oneOnt, replacesDeletedItem];

/** The product specifications that OPL classes as EQUIPMENT. OPL's own ONT, ACCESS_TERMINAL, is classed as DEVICE. */
const EQUIPMENT = ['CPE', 'STB'];

/** The specifications and offerings of the access and of the data service on it. A contract may add a suffix to the latter. */
const SERVICE = /^(ACCESS$|BITSTREAM|DATA)/;

export function checkProcess(checks: Checks, order: OutgoingOrder): void {
  const { actions, rules } = PROCESSES[order.orderType];
  const entries = order.content.productOrderItem.map((item, index) => ({ item, path: `/productOrderItem/${index}` }));
  for (const { item, path } of entries) {
    if (actions.includes(item.action)) continue;
    const message = `With orderType ${order.orderType}, OPL takes only these actions: ${actions.join(', ')}.`;
    checks.fault(`${path}/action`, 'notAllowed', message, { orderType: order.orderType, allowed: actions });
  }
  for (const rule of [...rules, ...COMMON_RULES]) rule(checks, entries, order);
}

function hasAddress(checks: Checks, entries: readonly Entry[]): void {
  if (entries.some(({ item }) => isAddressed(item))) return;
  const line = added(entries, 'ACCESS')[0] ?? entries[0];
  if (!line) return;
  checks.need(`${line.path}/product/place`, undefined, 'an installationAddress for the line', {
    variant: 'needsAddress',
  });
}

function namesLine(checks: Checks, entries: readonly Entry[]): void {
  const pointsAtLine = ({ item }: Entry): boolean =>
    item.action !== 'add' || reliedOnProduct(item) !== undefined || isAddressed(item);
  if (!entries[0] || entries.some(pointsAtLine)) return;
  const message = 'OPL needs to know the line: add a reliesOn relationship to its installed product.';
  checks.fault(`${entries[0].path}/product/productRelationship`, 'required', message);
}

/** OPL ends a service only in a termination, which must list all that belongs to the line. A change may exchange one. */
function keepsServices(checks: Checks, entries: readonly Entry[]): void {
  const services = entries.filter(({ item }) => SERVICE.test(kindOf(item)));
  if (services.some(({ item }) => item.action === 'add')) return;
  for (const { item, path } of services.filter((entry) => entry.item.action === 'delete')) {
    const message = `OPL ends ${kindOf(item)} only together with its line. To end both, terminate the line by its own id.`;
    checks.fault(`${path}/action`, 'notAllowed', message, { variant: 'essentialPart' });
  }
}

/** Only a warning, because our inventory may show a part that OPL no longer has. */
function listsAllParts(checks: Checks, entries: readonly Entry[], { installed = [] }: OutgoingOrder): void {
  const listed = new Set(entries.map(({ item }) => item.product?.id));
  const productIds = installed.flatMap(({ id, productSpecification }) =>
    id === undefined || listed.has(id) || productSpecification?.id === 'ADDITIONALTASK' ? [] : id,
  );
  if (!entries[0] || productIds.length === 0) return;
  const message = `OPL wants all of a line’s products in its termination, and this leaves out ${productIds.join(', ')}.`;
  checks.warn(entries[0].path, 'doubtfulPart', message, { productIds });
}

function deliveredAs(...allowed: string[]): Rule {
  return (checks, entries, { orderType }) => {
    for (const { item, path } of entries) {
      item.product?.productCharacteristic?.forEach(({ name, value }, index) => {
        if (item.action !== 'add' || name !== 'deliveryType' || allowed.includes(wireValue(value) ?? '')) return;
        const message = `With orderType ${orderType}, OPL takes only the deliveryType ${allowed.join(' or ')}.`;
        checks.fault(`${path}/product/productCharacteristic/${index}/value`, 'notAllowed', message, {
          orderType,
          allowed,
        });
      });
    }
  };
}

function equipmentHasDocument(checks: Checks, entries: readonly Entry[], { content }: OutgoingOrder): void {
  const installed = added(entries, ...EQUIPMENT).some(({ item }) => valueOf(item, 'deliveryType') !== BY_US);
  if (!installed || documentIds(content.providerOptions).length > 0) return;
  const message = 'OPL needs a document, such as the handover protocol, to install a CPE or a set-top box.';
  checks.fault('/providerOptions/documents', 'required', message);
}

function setTopBoxHasCpe(checks: Checks, entries: readonly Entry[]): void {
  if (added(entries, 'CPE').length > 0) return;
  for (const { path } of added(entries, 'STB')) checks.fault(path, '1008', 'A set-top box needs a CPE. Add one.');
}

function oneCpePerLine(checks: Checks, entries: readonly Entry[]): void {
  const oneNewLine = added(entries, 'ACCESS').length === 1;
  const lines = new Set<string | undefined>();
  for (const { item, path } of added(entries, 'CPE')) {
    const line = oneNewLine ? undefined : (related(item, 'reliesOn')[0] ?? reliedOnProduct(item));
    if (lines.has(line)) checks.fault(path, '1007', 'A line can have only one CPE. Leave this one out.');
    lines.add(line);
  }
}

/** NWF 1007 and 1008, against the devices that the line has. */
function fitsInstalledCpe(checks: Checks, entries: readonly Entry[], { installed }: OutgoingOrder): void {
  if (!installed) return;
  const removed = entries.filter(({ item }) => item.action === 'delete');
  const staying = (kind: string): Product[] =>
    installed.filter(
      (product) =>
        (product.productSpecification ?? product.productOffering)?.id === kind &&
        !removed.some(({ item }) =>
          product.id === undefined ? kindOf(item) === kind : item.product?.id === product.id,
        ),
    );
  const [kept, fresh] = [staying('CPE'), added(entries, 'CPE')];
  if (kept.length > 0)
    for (const { path } of fresh)
      checks.fault(
        path,
        '1007',
        'A line can have only one CPE, and this one has it. To swap it, delete that in the same order.',
      );
  if (kept.length + fresh.length > 0) return;
  // Only a warning, because OPL may know of a CPE that an imported line does not show.
  const boxes = staying('STB').length > 0 ? removed.filter(({ item }) => kindOf(item) === 'CPE') : [];
  for (const { path } of [...added(entries, 'STB'), ...boxes])
    checks.warn(
      path,
      'doubtfulPart',
      'A set-top box needs a CPE, and by our inventory the line will have none. OPL may reject this with 1008.',
      { rule: '1008' },
    );
}

function oneOnt(checks: Checks, entries: readonly Entry[]): void {
  if (!added(entries, 'CPE').some(hasBuiltInOnt)) return;
  for (const { path } of added(entries, 'ACCESS_TERMINAL')) {
    checks.fault(path, 'notAllowed', 'The CPE has its own ONT (accessTerminal is true). Leave this terminal out.');
  }
}

function builtInOntHasNetId(checks: Checks, entries: readonly Entry[]): void {
  for (const { item, path } of added(entries, 'CPE').filter(hasBuiltInOnt)) {
    if (valueOf(item, 'deliveryType') === BY_OPL) continue;
    const what = "the characteristic equipmentNetId, the CPE's id on the GPON network, to activate its ONT";
    checks.need(`${path}/product/productCharacteristic`, valueOf(item, 'equipmentNetId'), what);
  }
}

function replacesDeletedItem(checks: Checks, entries: readonly Entry[]): void {
  const deleted = new Set(entries.filter(({ item }) => item.action === 'delete').map(({ item }) => item.id));
  for (const { item, path } of entries) {
    item.productOrderItemRelationship?.forEach(({ id, relationshipType }, index) => {
      if (relationshipType !== 'replaces' || (item.action === 'add' && deleted.has(id))) return;
      const message = 'In a swap, the item that adds the new device replaces the item that deletes the old one.';
      checks.fault(`${path}/productOrderItemRelationship/${index}`, 'notAllowed', message);
    });
  }
}

function swapsAreLinked(checks: Checks, entries: readonly Entry[]): void {
  const replaced = new Set(entries.flatMap(({ item }) => related(item, 'replaces')));
  for (const kind of EQUIPMENT) {
    const old = entries.find(({ item }) => item.action === 'delete' && kindOf(item) === kind && !replaced.has(item.id));
    const fresh = added(entries, kind).find(({ item }) => related(item, 'replaces').length === 0);
    if (!old || !fresh) continue;
    const message = `This swaps a ${kind}. Add a replaces relationship to item ${old.item.id}.`;
    checks.fault(`${fresh.path}/productOrderItemRelationship`, 'required', message, {
      name: kind,
      itemId: old.item.id,
    });
  }
}

/** The item's specification id. A deleted product may lack one, but a device's offering has the same id. */
function kindOf(item: OrderItem): string {
  return item.product?.productSpecification?.id ?? item.productOffering?.id ?? '';
}

function added(entries: readonly Entry[], ...kinds: string[]): Entry[] {
  return entries.filter(({ item }) => item.action === 'add' && kinds.includes(kindOf(item)));
}

function related(item: OrderItem, type: string): string[] {
  return item.productOrderItemRelationship?.filter((link) => link.relationshipType === type).map(({ id }) => id) ?? [];
}

function reliedOnProduct(item: OrderItem): string | undefined {
  return item.product?.productRelationship?.find((link) => link.relationshipType === 'reliesOn')?.product.id;
}

function isAddressed(item: OrderItem): boolean {
  return item.product?.place?.some(({ role }) => role === 'installationAddress') ?? false;
}

function hasBuiltInOnt({ item }: Entry): boolean {
  return valueOf(item, 'accessTerminal')?.toLowerCase() === 'true';
}

function valueOf(item: OrderItem, name: string): string | undefined {
  return wireValue(item.product?.productCharacteristic?.find((characteristic) => characteristic.name === name)?.value);
}
