import type { LineRules } from '#adapter';
import {
  distinct,
  extend,
  groupBy,
  sentContent,
  unlessEmpty,
  viewOrder,
  type Order,
  type OrderView,
  type Price,
  type ProviderItem,
  type Ref,
} from '#model';
import { DeliveredTree } from './delivered-tree.js';
import { isLive, type InstalledProduct, type ProductUpdate } from './installed-product.js';
import { described } from './product-updates.js';

type Rules = Pick<LineRules, 'identifiedBy' | 'lastingAgreements'>;

interface Delivery {
  order: Order;
  view: OrderView;
  tree: DeliveredTree;
  rules: Rules;
}

export function isDelivered({ progress }: Order): boolean {
  return progress.status.final?.state === 'completed' || progress.status.final?.state === 'partial';
}

/** By the provider's own word, and not by an operator's, whose ids must be checked. */
export function deliversNewLine(order: Order): boolean {
  return isDelivered(order) && order.plan.orderType === 'new' && !order.progress.status.final?.ruling;
}

/** Products' ids, by their items' wire ids. */
interface KnownIds {
  /** Those that the provider had given before. */
  former?: ReadonlyMap<string, string | undefined>;
  /** Those of the lines that the order names only by a reference. */
  found?: ReadonlyMap<string, string>;
}

/** The products of a delivered order, as far as their ids are known. */
export function fromOrder(order: Order, rules: Rules, { former, found }: KnownIds = {}): ProductUpdate[] {
  const tree = new DeliveredTree(order, rules, found);
  const delivery = { order, view: viewOrder(order), tree, rules };
  // What another operator's order adds is that operator's.
  const items = tree.delivered.filter(({ current }) => order.origin === 'crm' || current.action === 'delete');
  const products = items.flatMap((item) => {
    const id = tree.idOf(item);
    return id === undefined ? [] : fromItem(delivery, item, id, former?.get(item.wireId));
  });
  return withLines(delivery, items, products);
}

function fromItem(delivery: Delivery, item: ProviderItem, id: string, formerId: string | undefined): ProductUpdate {
  const { order, view, tree } = delivery;
  const { action, product, productOffering } = item.current;
  const { final } = order.progress.status;
  const times = { orderedAt: Date.parse(order.orderDate), completedAt: final?.noticedAt };
  const parent = tree.parentOf(item);
  const isNewLine = tree.isNewLine(item);
  const said = described(product);
  const earlier = [item.ordered.product?.id, formerId].filter((name) => name !== id && name !== tree.replacedBy(item));
  const parties = [...(sentContent(order.plan).relatedParty ?? []), ...(product?.relatedParty ?? [])];
  return extend<typeof said, ProductUpdate>(said, {
    id,
    aliases: unlessEmpty(distinct([...(parent ? [] : tree.lineIdsOf(item)), ...earlier.flatMap((name) => name ?? [])])),
    parent,
    replaces: tree.replacedBy(item),
    productOffering: productOffering ?? said.productOffering,
    attributes: { ...said.attributes, ...commercialTerms(delivery, item) },
    status: action === 'delete' ? 'terminated' : product?.status === 'pendingActive' ? 'pendingActive' : 'active',
    ...(action === 'add' && { assumed: { startDate: view.completionDate }, ...times }),
    ...(action === 'delete' && {
      ...(order.origin === 'crm' && times),
      assumed: { terminationDate: view.completionDate },
      ended: { at: final?.at ?? final?.noticedAt, noticedAt: final?.noticedAt, orderId: order.id },
    }),
    parties: isNewLine ? { list: parties.filter(({ role }) => role !== 'donor'), orderId: order.id } : undefined,
    offer: isNewLine ? tree.lineOf(item)?.offer : movedTo(order, item),
    orders: [{ productOrderId: order.id, orderItemId: item.itemId, orderItemAction: action }],
    at: final?.at,
  });
}

/** What the order or its item says of these holds for the product, unless the product has its own. */
function commercialTerms({ order, view, tree, rules }: Delivery, item: ProviderItem): InstalledProduct['attributes'] {
  const { action, product = {}, itemPrice = [], itemTerm, billingAccount } = item.current;
  const ofOrder = tree.isNewLine(item) ? view : undefined;
  const named = unlessEmpty(rules.lastingAgreements?.(sentContent(order.plan)));
  // An adopted order was not placed under our settings.
  const configured = order.plan.adopted ? undefined : order.plan.configuredAgreement;
  const lasting = ofOrder ? (named ?? [configured ?? []].flat()) : [];
  const isUnstated = ({ name }: Ref): boolean =>
    name === undefined || !ofOrder?.agreement?.some((stated) => stated.name === name);
  const prices = itemPrice.filter(({ priceType, price }) => priceType && price);
  // The fee for a change is not the line's new price.
  const isNewPrice = action === 'add' || (action === 'modify' && prices.some(recurs));
  return {
    agreement:
      product.agreement ??
      unlessEmpty(distinct([...(ofOrder?.agreement ?? []), ...lasting.filter(isUnstated)], ({ id }) => id)),
    billingAccount: product.billingAccount ?? billingAccount ?? ofOrder?.billingAccount,
    productPrice: product.productPrice ?? (isNewPrice ? unlessEmpty(prices) : undefined),
    productTerm: product.productTerm ?? itemTerm,
  };
}

function movedTo({ plan }: Order, { current }: ProviderItem): InstalledProduct['offer'] {
  const { offering, offerId } = plan.movesTo ?? {};
  return offerId && current.action !== 'delete' && offering === current.productOffering?.id
    ? { id: offerId, values: {} }
    : undefined;
}

function recurs({ priceType = '', recurringChargePeriod }: Price): boolean {
  return recurringChargePeriod !== undefined || /^recurring/i.test(priceType);
}

/** Adds what an order means for the roots of its lines, which it may leave out: their offer, and the parts that have no id. */
function withLines(
  { order, tree }: Delivery,
  items: readonly ProviderItem[],
  products: readonly ProductUpdate[],
): ProductUpdate[] {
  const parts = groupBy(items, (item) => tree.rootIdOf(item) ?? '');
  const built = order.plan.lines?.filter(({ rootId }) => rootId !== undefined) ?? [];
  const updates = [...products];
  for (const id of distinct([...parts.keys(), ...built.map(({ rootId = '' }) => rootId)])) {
    const line = built.find(({ rootId }) => rootId === id);
    const own =
      products.find((product) => isLive(product) && product.replaces === id) ??
      products.find((product) => product.id === id || product.aliases?.includes(id));
    if (!own && !line) continue;
    const unnamedParts = (parts.get(id) ?? [])
      .filter(({ current }) => current.action === 'add' || current.action === 'delete')
      .map((item) => ({
        offering: item.current.productOffering?.id ?? '',
        orderId: order.id,
        isSettled: item.current.action === 'delete' || tree.idOf(item) !== undefined || undefined,
      }));
    const isMoved = own?.replaces === id || hasMoved(tree.items.filter(({ itemId }) => itemId === line?.itemId));
    const offer = isMoved ? line?.offer : undefined;
    const orders = [{ productOrderId: order.id, orderItemId: line?.itemId ?? '', orderItemAction: 'modify' }];
    if (own) updates[updates.indexOf(own)] = { ...own, offer: own.offer ?? offer, unnamedParts };
    else updates.push({ id, offer, unnamedParts, orders });
  }
  return updates;
}

/** A provider may complete an order and yet drop the very change that it was for. */
function hasMoved(items: readonly ProviderItem[]): boolean {
  const changes = items.filter(({ current }) => current.action !== 'noChange');
  return (
    changes.some(({ state }) => state === 'completed') &&
    changes.every(({ state, current }) => state === 'completed' || current.action !== 'modify')
  );
}
