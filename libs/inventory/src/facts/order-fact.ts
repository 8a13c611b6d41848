import type { LineRules } from '#adapter';
import {
  counterpartIn,
  DAY_MS,
  distinct,
  extend,
  groupBy,
  providerItems,
  sameValue,
  sentContent,
  unlessBlank,
  unlessEmpty,
  withCorrectedParties,
  type Order,
  type OrderView,
  type Party,
  type ProviderItem,
} from '#model';
import { factId, type Fact, type Mention } from '../lines/fact.js';
import { isOneOf } from '../lines/parts.js';
import { commercialTerms, reportedContracts } from './commercial-terms.js';
import { DeliveredTree } from './delivered-tree.js';
import { described } from './inventory-fact.js';

interface Delivery {
  order: Order;
  view: OrderView;
  tree: DeliveredTree;
  rules: Partial<LineRules>;
  links: ReadonlyMap<string, Order['plan']['links'][number]>;
}

export function isDelivered({ progress }: Order): boolean {
  return progress.status.final?.state === 'completed' || progress.status.final?.state === 'partial';
}

/** Whether the provider has delivered the offerings and values that were ordered, and no others. */
export function isDeliveredAsOrdered(order: Order): boolean {
  return providerItems(order, 'completed').every(({ ordered, current, state }) => {
    const delivered = counterpartIn(current.product?.productCharacteristic);
    return (
      state === 'completed' &&
      ordered.productOffering?.id === current.productOffering?.id &&
      (ordered.product?.productCharacteristic ?? []).every((each) => sameValue(each.value, delivered(each)?.value))
    );
  });
}

/**
 * What an order has done to its products. It has no mentions unless the order has completed, wholly or in part.
 * `foundIds` has, by wire id, the products of the items that name their line only by a reference.
 */
export function orderFact(
  order: Order,
  view: OrderView,
  rules: Partial<LineRules>,
  foundIds: ReadonlyMap<string, string> = new Map(),
): Fact {
  const { id: orderId, origin, plan, progress } = order;
  const noticedAt = progress.status.final?.noticedAt ?? 0;
  const placedAt = Date.parse(order.orderDate);
  // A completion may be reported long after the day that the provider states for it, as when an old order is listed.
  const at = Math.min(
    progress.status.final?.at ?? (plan.adopted ? placedAt : noticedAt),
    view.completionDate === undefined ? Infinity : Date.parse(view.completionDate) + DAY_MS,
  );
  const orderedAt = origin === 'crm' && !plan.adopted ? placedAt : undefined;
  const fact = { id: factId('order', orderId), source: 'order', at, noticedAt, orderId, orderedAt } as const;
  if (!isDelivered(order)) return { ...fact, mentions: [] };

  const plannedIds = plan.links.flatMap(({ wireId, productId }) => (productId ? [[wireId, productId] as const] : []));
  const tree = new DeliveredTree(order, rules, new Map([...plannedIds, ...foundIds]));
  const links = new Map(plan.links.map((link) => [link.wireId, link]));
  const mentions = mentionsOf({ order, view, tree, rules, links });
  return { ...fact, mentions: rules.spellId ? mentions.map((mention) => spelt(mention, rules)) : mentions };
}

function mentionsOf(delivery: Delivery): Mention[] {
  const { order, tree, rules, links } = delivery;
  const leavesProduct = ({ wireId, current }: ProviderItem): boolean =>
    !links.get(wireId)?.isOneOff &&
    !isOneOf(rules.oneOffTasks, { ...current.product, productOffering: current.productOffering });
  // What another operator's order adds is that operator's.
  const items = tree.delivered.filter((item) => isEnding(item) || (order.origin === 'crm' && leavesProduct(item)));
  const mentions = (wanted: ProviderItem[]): Mention[] =>
    wanted.map((item) => mentionOf(delivery, item)).filter(({ id, parent }) => id ?? parent);

  const staying = mentions(items.filter((item) => !isEnding(item)));
  const endings = mentions(items.filter(isEnding));
  const [stayingIds, endedIds] = [staying, endings].map((list) => new Set(list.flatMap(({ id }) => id ?? [])));
  const refused = tree.items.filter((item) => isEnding(item) && item.state !== 'completed');
  return [
    // What ends comes first, and so gives up its line id. A product that is ended and added under one id has not ended.
    ...endings.filter(({ id = '' }) => !stayingIds?.has(id)),
    ...staying.map((mention) => (endedIds?.has(mention.id ?? '') && !mention.isLine ? asChange(mention) : mention)),
    ...refused.flatMap(({ current }) => (current.product?.id ? { id: current.product.id, outlivesLine: true } : [])),
    ...changedLines(delivery),
  ];
}

function mentionOf(delivery: Delivery, item: ProviderItem): Mention {
  const { order, view, tree, rules, links } = delivery;
  const { action, product, productOffering } = item.current;
  const id = tree.idOf(item);
  const rootId = id === undefined && action !== 'noChange' ? tree.rootIdOf(item) : undefined;
  const parent = id === undefined && rootId === undefined ? undefined : tree.parentOf(item);
  const isLine = tree.isNewLine(item);
  const said = described(product);
  const orderedAs = [item.ordered.product?.id].filter((name) => name !== id && name !== tree.replacedBy(item));
  const parties = partiesOf(delivery, item);
  const terms = commercialTerms(order, isLine ? view : undefined, item, rules);
  const contracts = tree.isTop(item) && action !== 'delete' ? reportedContracts(order, rules) : undefined;
  return extend<Mention, Mention>(said, {
    id,
    aliases: unlessEmpty(
      distinct([...(parent ? [] : tree.lineIdsOf(item)), ...orderedAs.flatMap((name) => name ?? [])]),
    ),
    parent: parent ?? (rootId === undefined ? undefined : { id: rootId, link: 'reliesOn' }),
    replaces: tree.replacedBy(item),
    catalogItem: links.get(item.wireId)?.catalogItem,
    productOffering: productOffering ?? said.productOffering,
    attributes: unlessBlank({ ...said.attributes, ...terms, agreement: terms?.agreement ?? contracts }),
    status: action === 'delete' ? 'terminated' : product?.status === 'pendingActive' ? 'pendingActive' : 'active',
    assumed: unlessBlank({
      startDate: action === 'add' ? view.completionDate : undefined,
      terminationDate: action === 'delete' ? view.completionDate : undefined,
    }),
    isNew: action === 'add' || undefined,
    isLine: isLine || undefined,
    offer: isLine ? tree.lineOf(item)?.offer : undefined,
    parties: isLine ? parties : undefined,
    ofLine: isLine || !tree.isOnLiveLine ? undefined : unlessBlank({ parties, place: installedAt(item) }),
    orders: [{ productOrderId: order.id, orderItemId: item.itemId, orderItemAction: action }],
  });
}

/**
 * The parties that an order names for an item's line, as granted tasks have corrected them. A later order gives the
 * line only those that its CRM wrote: its copy of the line's own customer would undo a correction made meanwhile.
 */
function partiesOf({ order, tree, rules }: Delivery, item: ProviderItem): Mention['parties'] {
  const isLine = tree.isNewLine(item);
  if (order.origin !== 'crm' || !(isLine || tree.isTop(item))) return undefined;
  const content = isLine ? sentContent(order.plan) : order.plan.content;
  const parties = withCorrectedParties(order, [
    ...(content.relatedParty ?? []),
    ...(item.current.product?.relatedParty ?? []),
  ]);
  const lasting = ['customer', ...(rules.lastingRoles ?? [])].map((role) => role.toLowerCase());
  const counts = ({ role = '' }: Party): boolean => (isLine ? role !== 'donor' : lasting.includes(role.toLowerCase()));
  const list = unlessEmpty(parties.filter(counts));
  return list && { list, orderId: order.id };
}

/** The roots of the lines for which the gateway built the order, which its items may leave out, with their new offers. */
function changedLines({ order, tree }: Delivery): Mention[] {
  const itemsById = groupBy(tree.items, ({ itemId }) => itemId);
  const replaced = new Set(tree.delivered.map((item) => tree.replacedBy(item)));
  return (order.plan.lines ?? []).flatMap(({ itemId, rootId, offer }) => {
    if (rootId === undefined) return [];
    const isOnOffer = replaced.has(rootId) || hasMoved(itemsById.get(itemId) ?? []);
    const orders = [{ productOrderId: order.id, orderItemId: itemId, orderItemAction: 'modify' }];
    return { id: rootId, offer: isOnOffer ? offer : undefined, orders };
  });
}

/** A provider may complete an order and yet drop the very change that it was for. */
function hasMoved(items: readonly ProviderItem[]): boolean {
  const changes = items.filter(({ current }) => current.action !== 'noChange');
  return (
    changes.some(({ state }) => state === 'completed') &&
    changes.every(({ state, current }) => state === 'completed' || current.action !== 'modify')
  );
}

function isEnding({ current }: ProviderItem): boolean {
  return current.action === 'delete';
}

function installedAt({ current }: ProviderItem): Mention['place'] {
  return unlessEmpty(current.product?.place?.filter(({ role }) => role === 'installationAddress'));
}

function asChange(mention: Mention): Mention {
  const orders = mention.orders?.map((entry) => ({ ...entry, orderItemAction: 'modify' }));
  return { ...mention, orders, isNew: undefined, replaces: undefined };
}

/** The CRM may write an id in another letter case than the provider's. */
function spelt(mention: Mention, rules: Partial<LineRules>): Mention {
  const spell = (name: string): string => rules.spellId?.(name) ?? name;
  const { id, aliases, parent, replaces } = mention;
  return extend<Mention, Mention>(mention, {
    id: id && spell(id),
    aliases: aliases && distinct(aliases.map(spell)),
    parent: parent && { ...parent, id: spell(parent.id) },
    replaces: replaces && spell(replaces),
  });
}
