import { buildFor, configure, INHERITED_FIELDS, namesUsedBy, type Catalog } from '#catalog';
import { same, sentContent, type OrderContent, type OrderItem, type Party, type Plan } from '#model';
import type { Provider } from '#providers';
import { inheritedValue, withInherited } from '../expansion/inherited-fields.js';
import { flatten } from '../items.js';
import { rebase } from './edits.js';

type Field = (typeof INHERITED_FIELDS)[number];
type Line = NonNullable<Plan['lines']>[number];

/**
 * The plan that the order would have had with this content, on the catalogue and the inventory as they were then.
 * Nothing if it would have had other items.
 */
export function replanned(plan: Plan, content: OrderContent, provider: Provider, catalog: Catalog): Plan | undefined {
  const [was, is] = [flatten(plan.content)?.content ?? plan.content, flatten(content)?.content ?? content];
  const [before, after] = [was, is].map(
    ({ productOrderItem }) => new Map(productOrderItem.map((item) => [item.id, item])),
  );
  const pairOf = (id = ''): [OrderItem, OrderItem] | undefined => {
    const [old, edited] = [before?.get(id), after?.get(id)];
    return old && edited && same(essenceOf(old), essenceOf(edited)) ? [old, edited] : undefined;
  };
  const hasSameItems =
    is.productOrderItem.length === was.productOrderItem.length && was.productOrderItem.every(({ id }) => pairOf(id));
  if (!hasSameItems || (content.orderType ?? plan.orderType) !== plan.orderType) return undefined;

  const lines = plan.lines?.flatMap((line) => {
    const pair = pairOf(line.itemId);
    return (pair && reconfigured(line, pair, provider, catalog)) ?? [];
  });
  if (lines?.length !== plan.lines?.length) return undefined;

  const sent = sentContent(plan);
  const productOrderItem = sent.productOrderItem.map((part, index) => {
    const itemId = plan.links[index]?.itemId;
    const pair = pairOf(itemId);
    if (!pair) return part;
    if (!lines?.some((line) => line.itemId === itemId)) return rebase(part, ...pair) as OrderItem;
    return withHandedOn(part, pair, (what) => isTaker(plan, index, what, provider, catalog));
  });
  const [from, to] = [was, is].map((each) => ({ ...each, productOrderItem: undefined }));
  const expanded = { ...withoutOverridden(rebase(sent, from, to) as OrderContent, was, is), productOrderItem };
  return { ...plan, content, expanded: same(expanded, content) ? undefined : expanded, lines };
}

function essenceOf({ action, productOffering, product }: OrderItem): unknown {
  return [action, productOffering?.id, product?.id];
}

/** Nothing if the values that this provider uses have changed. */
function reconfigured(
  line: Line,
  pair: [OrderItem, OrderItem],
  provider: Provider,
  catalog: Catalog,
): Line | undefined {
  const [old, edited] = pair;
  if (same(old.product?.productCharacteristic, edited.product?.productCharacteristic)) return line;
  const offer = catalog.find(line.offer?.id);
  const build = offer && buildFor(offer, provider);
  if (!build || !line.offer) return undefined;
  const [was, is] = [configure(offer, build, old, ''), configure(offer, build, edited, '')];
  const used = Object.values(namesUsedBy(build)).flat();
  if (is.faults.length > 0 || used.some((name) => was.values[name] !== is.values[name])) return undefined;
  return {
    ...line,
    offer: { ...line.offer, values: rebase(line.offer.values, was.values, is.values) as typeof is.values },
  };
}

/** A party that the patch gives takes the place of the one that the catalogue or the line gave for that role. */
function withoutOverridden(expanded: OrderContent, was: OrderContent, is: OrderContent): OrderContent {
  const rolesIn = ({ relatedParty = [] }: OrderContent): unknown[] => relatedParty.map(({ role }) => role);
  const isOverridden = (party: Party): boolean =>
    rolesIn(is).includes(party.role) &&
    !rolesIn(was).includes(party.role) &&
    !is.relatedParty?.some((given) => same(given, party));
  return { ...expanded, relatedParty: expanded.relatedParty?.filter((party) => !isOverridden(party)) };
}

/** Whether the sent item at `index` gets a field that is new on the CRM's item: by its offer's `takes`, or else as the first. */
function isTaker({ links, lines }: Plan, index: number, what: Field, provider: Provider, catalog: Catalog): boolean {
  const link = links[index];
  const offer = catalog.find(lines?.find(({ itemId }) => itemId === link?.itemId)?.offer?.id);
  const templates = (offer && buildFor(offer, provider))?.items ?? [];
  const parts = links.filter(({ itemId }) => itemId === link?.itemId);
  const takers = parts.filter((part) =>
    templates.some(({ id, takes }) => id === part.catalogItem && takes.includes(what)),
  );
  return (takers.length > 0 ? takers : parts.slice(0, 1)).some((part) => part === link);
}

/** A part of an offer has only what was handed on to it. */
function withHandedOn(
  part: OrderItem,
  [old, edited]: [OrderItem, OrderItem],
  takesNew: (what: Field) => boolean,
): OrderItem {
  return INHERITED_FIELDS.reduce((item, what) => {
    const [held, from, to] = [item, old, edited].map((each) => inheritedValue(each, what));
    const takes = held !== undefined || (from === undefined && takesNew(what));
    return takes && !same(from, to) ? withInherited(item, what, rebase(held, from, to)) : item;
  }, part);
}
