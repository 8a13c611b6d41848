import { ACCESS, COLLECT_OFFERINGS, CONTRACT, FREE_TEXT, isChoiceOf, OFFERINGS } from './catalogue.js';
import { refuse } from './errors.js';
import { bundledIds, offeringOf } from './model.js';
import type { OrderRequest, RequestItem } from './schema.js';

function invalid(item: RequestItem, fault: string): never {
  refuse('invalidField', `productOrderItem [${item.id}]: ${fault}`);
}

function missing(item: RequestItem, field: string): never {
  refuse('missingField', `productOrderItem [${item.id}]: ${field} is missing`);
}

/** The items must be one tree, shaped like the catalogue's. The document gives these faults no business code. */
export function checkItems({ productOrderItem: items, productOrderSpecification }: OrderRequest): void {
  const acquisition = productOrderSpecification === 'Acquisition';
  checkIdentities(items);
  checkTree(items);
  for (const item of items) {
    checkCharacteristics(item);
    const namesAProduct = offeringOf(item) === CONTRACT || item.action === 'modify' || item.action === 'delete';
    if (!acquisition && namesAProduct && !item.product.id) missing(item, 'product.id');
  }
  if (acquisition) checkAccess(items);
}

function checkIdentities(items: RequestItem[]): void {
  const ids = new Set<string>();
  const offerings = new Set<string>();
  for (const item of items) {
    const offering = offeringOf(item);
    if (ids.has(item.id)) invalid(item, 'another item has this id');
    if (!OFFERINGS.has(offering)) invalid(item, `productOffering [${offering}] is not part of the offer ${CONTRACT}`);
    if (offerings.has(offering)) invalid(item, `productOffering [${offering}] is ordered twice`);
    ids.add(item.id);
    offerings.add(offering);
  }
}

/** Every item but the contract has the one parent that the catalogue gives it, which leaves no room for a cycle. */
function checkTree(items: RequestItem[]): void {
  for (const item of items) {
    const stray = item.productOrderItemRelationship?.find(({ id }) => !items.some((other) => other.id === id));
    if (stray) invalid(item, `its relationship names the item [${stray.id}], which is not in the order`);
    const parents = items.flatMap((other) =>
      bundledIds(other)
        .filter((id) => id === item.id)
        .map(() => offeringOf(other)),
    );
    const expected = OFFERINGS.get(offeringOf(item))?.bundledBy;
    if (parents.join() === (expected ?? '')) continue;
    invalid(item, expected ? `it must be bundled once, by an item of [${expected}]` : 'a contract cannot be bundled');
  }
}

function checkCharacteristics(item: RequestItem): void {
  const offering = OFFERINGS.get(offeringOf(item));
  const given = item.product.productCharacteristic ?? [];
  for (const each of given) {
    if (!offering?.characteristics?.includes(each.id)) invalid(item, `its offering has no characteristic [${each.id}]`);
    const valueType = each.id === FREE_TEXT ? 'string' : 'object';
    if (each.valueType !== valueType) invalid(item, `characteristic [${each.id}] has the valueType ${valueType}`);
    if (each.valueType === 'object' && !isChoiceOf(each.id, each.value)) {
      invalid(item, `characteristic [${each.id}] has no value [${each.value.id}] named [${each.value.name ?? ''}]`);
    }
  }
  if (item.action === 'add' && offering?.mandatory && !given.some(({ id }) => id === offering.mandatory)) {
    missing(item, `characteristic [${offering.mandatory}]`);
  }
  if (item.action === 'modify' && offering?.characteristics && given.length === 0) {
    missing(item, 'product.productCharacteristic');
  }
}

function checkAccess(items: RequestItem[]): void {
  const access = items.find((item) => offeringOf(item) === ACCESS);
  if (!access) refuse('missingField', `An Acquisition needs an item of the productOffering [${ACCESS}]`);
  if (!access.product.productRelationship?.some(({ relationshipType }) => relationshipType === 'reliesOn')) {
    missing(access, `a reliesOn relationship to a product of ${COLLECT_OFFERINGS.join(' or ')}`);
  }
}
