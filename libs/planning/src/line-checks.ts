import { isAlwaysPart, isLive, lineNamesIn, namesOf, withUnnamedParts, type InstalledLine } from '#inventory';
import {
  allItems,
  Conflict,
  distinct,
  isElsewhere,
  type Fault,
  type OrderContent,
  type OrderItem,
  type OrderType,
  type Warning,
} from '#model';
import { locateItems } from './items.js';
import { productOf, productsNamedBy, type NamedLines } from './named-lines.js';

// Holds an order against the lines that it names. An adopted order is not checked, since the provider already has it.

export function productTerminated(productId: string, path: string): Conflict {
  return new Conflict('productTerminated', `Product ${productId} has been terminated.`, {
    path,
    params: { productId },
  });
}

/** Throws if one of the caller's items acts on, or builds on, a product that has ended. */
export function refuseEndedProducts(content: OrderContent, lines: NamedLines): void {
  const refuseIfEnded = (name: string | undefined, path: string): void => {
    const product = lines.find(name)?.product;
    if (product && !isLive(product)) throw productTerminated(product.id, path);
  };
  for (const name of lineNamesIn(content, lines.knowledge.rules)) refuseIfEnded(name, '/productOrderItem');
  const named = new Set(productsNamedBy(content.productOrderItem));
  for (const { item, path } of locateItems(content.productOrderItem)) {
    if (item.action !== 'add') refuseIfEnded(item.product?.id, `${path}/product/id`);
    item.product?.productRelationship?.forEach(({ relationshipType, product: { id = '' } }, index) => {
      if (relationshipType === 'reliesOn' && named.has(id))
        refuseIfEnded(id, `${path}/product/productRelationship/${index}/product/id`);
    });
  }
}

/**
 * For the caller's items. An `add` may name a live product only if the order also acts on that line, as when it replaces
 * the product. A line that is built but not connected waits for just such an order.
 */
export function existingLineFaults(given: readonly OrderItem[], lines: NamedLines): Fault[] {
  const located = locateItems(given);
  const actedOn = new Set(located.flatMap(({ item }) => (item.action === 'add' ? [] : (lines.of(item)?.line ?? []))));
  return located.flatMap(({ item, path }) => {
    const { product, line } = (item.action === 'add' && lines.find(item.product?.id)) || {};
    if (!product || (product.status ?? 'active') !== 'active' || (line && actedOn.has(line))) return [];
    const message = `Product ${product.id} is in service already. To change it, use the action "modify". For a further line, leave the id out.`;
    return { path: `${path}/product/id`, code: 'lineExists', params: { productId: product.id }, message };
  });
}

/** For the caller's items of a change. No provider moves a line, and most would ignore the address without a word. */
export function otherAddressFaults(given: readonly OrderItem[], lines: NamedLines): Fault[] {
  const [only, other] = lines.live;
  return locateItems(given).flatMap(({ item, path }) => {
    const root = (other ? productsNamedBy([item]).flatMap((name) => lines.find(name)?.line ?? [])[0] : only)?.root;
    const home = root?.place?.find(({ role }) => role === 'installationAddress');
    return (item.product?.place ?? []).flatMap((place, index) => {
      if (!root || !home || place.role !== home.role || !isElsewhere(home, place)) return [];
      const message =
        `Line ${root.id} is at another address, and a change cannot move it. To move house, order a new line at the new ` +
        'address and terminate this one. If our record of the address is wrong, correct it with a PATCH of the product.';
      return { path: `${path}/product/place/${index}`, code: 'otherAddress', params: { productId: root.id }, message };
    });
  });
}

/** For the items that are sent. A provider would go by one of the names, and nobody can tell by which. */
export function wrongNameFaults(items: readonly OrderItem[], lines: NamedLines): Fault[] {
  const byId = new Map(items.map((item) => [item.id, item]));
  return items.flatMap((item, index): Fault | [] => {
    const { product, line } = lines.of(item) ?? {};
    if (!product || !line) return [];
    const [path, given] = [`/productOrderItem/${index}/product/id`, item.product?.id];
    const spelt = given && (lines.knowledge.rules.spellId?.(given) ?? given);
    if (given && !namesOf(product).some((name) => name === given || name === spelt)) {
      const message = `${given} is the contract number or linkId of line ${product.id}. With the provider’s own offering, give that id.`;
      return { path, code: 'notAProductId', params: { value: given, productId: product.id }, message };
    }
    const related = (item.productOrderItemRelationship ?? []).flatMap(({ id }) => byId.get(id) ?? []);
    const others = [...lines.byLineNames(item), ...related.flatMap((each) => lines.of(each) ?? [])];
    const otherId = others.find((other) => other.line.root.id !== line.root.id)?.line.root.id;
    if (otherId === undefined) return [];
    const message = `${product.id} is on line ${line.root.id}, but this item’s line id, contract number or related item belongs to line ${otherId}.`;
    return {
      path,
      code: 'twoLines',
      params: { productId: product.id, lineId: line.root.id, otherLineId: otherId },
      message,
    };
  });
}

/** For the items that are sent. A provider goes by the order's type, and would end a whole line for one of its parts. */
export function orderTypeFaults(items: readonly OrderItem[], orderType: OrderType, lines: NamedLines): Fault[] {
  const ending = items.filter((item) => item.action === 'delete' && lines.roleOf(item) === 'line');
  const endedLines = new Set(ending.map((item) => lines.of(item)?.line));
  const hasNewRoot = items.some((item) => item.action === 'add' && !isAlwaysPart(productOf(item), lines.knowledge));
  const seen = new Set<string>();
  return items.flatMap((item, index) => {
    const { product, line } = lines.of(item) ?? {};
    if (!product || !line || !isLive(line.root) || item.action === 'noChange') return [];
    const fault = (variant: string, message: string): Fault => ({
      path: `/productOrderItem/${index}/product/id`,
      code: 'wrongOrderType',
      params: { variant, productId: product.id, lineId: line.root.id, orderType },
      message,
    });
    const isRepeated = item.action === 'delete' && seen.has(product.id);
    if (item.action === 'delete') seen.add(product.id);
    if (isRepeated)
      return fault(
        'endedTwice',
        `This order ends ${product.id} twice. A line’s parts end with it, so name only the line.`,
      );
    if (product === line.root && lines.isTop(item) && hasOfferingOfPart(item, line, lines))
      return fault(
        'partWithLinesName',
        `This item names all of line ${line.root.id}, but has the offering of a part. Give that part’s product.id.`,
      );
    if (orderType === 'terminate' && !endedLines.has(line) && (product !== line.root || item.action !== 'delete'))
      return fault(
        'partInTermination',
        `A termination would end all of line ${line.root.id}. Order this as a change, by itself.`,
      );
    if (orderType !== 'terminate' && ending.includes(item) && !hasNewRoot)
      return fault('lineInChange', `${product.id} is a whole line. Order its end as a termination, by itself.`);
    return [];
  });
}

function hasOfferingOfPart(item: OrderItem, line: InstalledLine, { knowledge }: NamedLines): boolean {
  const offering = productOf(item).productOffering?.id;
  const [own, ...ofParts] = withUnnamedParts(line).map(({ productOffering }) => productOffering?.id);
  if (offering === undefined || own === undefined || offering === own) return false;
  return ofParts.includes(offering) || isAlwaysPart(productOf(item), knowledge);
}

/** For the caller's items. No provider's document says that an order may hold several lines, and the gateway tracks it as one. */
export function severalLinesWarnings(given: readonly OrderItem[], newLines: number, lines: NamedLines): Warning[] {
  const places = allItems(given).flatMap(({ action, product }) => (action === 'add' ? (product?.place ?? []) : []));
  const sites = places.filter(({ role }) => role === 'installationAddress');
  const count = Math.max(newLines + lines.live.length, distinct(sites).length);
  return count < 2 ? [] : [severalLines(count)];
}

export function severalLines(count: number): Warning {
  const message = `This order holds ${count} lines, and the provider may reject it. Place one order for each line.`;
  return { path: '/productOrderItem', code: 'severalLines', params: { count }, message };
}

/** For the items that are sent. Warns of a part that the line has as often as any of our offers does. */
export function secondPartWarnings(items: readonly OrderItem[], lines: NamedLines): Warning[] {
  const [line, other] = lines.live;
  if (!line || other) return [];
  const held = withUnnamedParts(line);
  return items.flatMap((item, index) => {
    const offering = productOf(item).productOffering?.id;
    if (item.action !== 'add' || offering === undefined) return [];
    const count = (products: readonly { productOffering?: { id: string } }[]): number =>
      products.filter(({ productOffering }) => productOffering?.id === offering).length;
    const kept = count(held) - count(items.filter(({ action }) => action === 'delete').map(productOf));
    const offered = lines.knowledge.offerings.map(
      ({ build }) => build.items.filter((each) => each.offering === offering).length,
    );
    const most = Math.max(0, ...offered);
    if (most === 0 || kept < most) return [];
    const message = `Line ${line.root.id} has ${offering} already. This orders a further one.`;
    return {
      path: `/productOrderItem/${index}`,
      code: 'alreadyOnLine',
      params: { productId: line.root.id, value: offering },
      message,
    };
  });
}
