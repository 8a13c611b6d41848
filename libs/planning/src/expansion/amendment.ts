import { buildFor, configure, type Catalog, type Offering, type Part } from '#catalog';
import { editsBetween } from '#input';
import {
  counterpartIn,
  correctedAddress,
  isElsewhere,
  isOpenTask,
  providerItems,
  sameValue,
  stateOf,
  unlessBlank,
  unlessEmpty,
  type Fault,
  type Order,
  type OrderItem,
  type Place,
  type ProviderItem,
  type Warning,
} from '#model';
import type { Provider } from '#providers';
import { severalLines } from '../line-checks.js';
import { unsellableOffer } from '../offer-checks.js';
import { itemFromPart } from './inherited-fields.js';

/** Rewrites the items of an amendment in the provider's terms, and checks them against the order that they change. */
export class Amendment {
  readonly items: OrderItem[] = [];
  readonly faults: Fault[] = [];
  readonly warnings: Warning[] = [];
  /** For each of `items`, the pointer to the CRM's item that it came from. */
  private readonly sources: string[] = [];
  private readonly held: ProviderItem[];

  constructor(
    private readonly order: Order,
    private readonly provider: Provider,
    private readonly catalog: Catalog,
    given: readonly OrderItem[],
  ) {
    this.held = providerItems(order, stateOf(order.progress)).filter(({ state }) => state !== 'cancelled');
    given.forEach((item, index) => {
      const path = `/productOrderItem/${index}`;
      if (item.action === 'add') this.checkAddition(item, path);
      if (item.action === 'modify') this.modify(this.withWholeAddress(item, path), path);
      else this.push(item, path);
    });
  }

  /** Takes a finding about `items` to the CRM's item that it is about. */
  locate<Finding extends { path: string }>(finding: Finding): Finding {
    const path = finding.path.replace(/^\/productOrderItem\/(\d+)/, (own, index) => this.sources[Number(index)] ?? own);
    return { ...finding, path };
  }

  private modify(item: OrderItem, path: string): void {
    const line = this.order.plan.lines?.find(({ itemId }) => itemId === item.id);
    const named = this.offeringOf((item.productOffering ?? item.product?.productOffering)?.id);
    const current = this.offeringOf(line?.offer?.id);
    const wanted = named ?? current;
    const isOurs = ({ name }: { name: string }): boolean => this.catalog.isOurSetting(name) || isMistyped(name, wanted);
    if (!line?.offer || !wanted || !(named ?? item.product?.productCharacteristic?.some(isOurs))) {
      this.push(item, path);
      return;
    }

    if (named && named.offer !== current?.offer && !named.offer.sellable)
      this.faults.push(unsellableOffer(named.offer.id, `${path}/productOffering/id`));
    const { parts, faults, warnings } = configure(
      wanted.offer,
      wanted.build,
      item,
      path,
      this.valuesOf(item.id, current),
    );
    this.faults.push(...faults);
    this.warnings.push(...warnings);
    if (faults.length === 0) this.towards(parts, { item, path, isMove: named !== undefined, current });
  }

  /** The CRM's item stands for the line. Each other part that the order gains or loses is an item of its own. */
  private towards(
    [root, ...parts]: Part[],
    { item, path, isMove, current }: { item: OrderItem; path: string; isMove: boolean; current?: Offering },
  ): void {
    const count = this.items.length;
    const [line, ...others] = this.held.filter(({ itemId, added }) => added || itemId === item.id);
    const ownOffering = this.catalog.find(item.productOffering?.id) ? undefined : item.productOffering;
    const isOtherOffering = isMove && root?.template.offering !== line?.current.productOffering?.id;
    const productOffering = root && isOtherOffering ? { id: root.template.offering } : ownOffering;
    const product = unlessBlank({
      ...item.product,
      productOffering: undefined,
      productCharacteristic: changesIn(root, line),
    });
    if (productOffering ?? product ?? item.requestedTimeSlot ?? item.appointment ?? (item.quantity ?? 1) !== 1)
      this.push({ ...item, productOffering, product }, path);

    for (const part of parts) {
      const { id, offering } = part.template;
      if (this.countOf(offering) > 0 || this.isOnLine(item.id, part)) continue;
      const added = itemFromPart(part, `${item.id}-${id}-${this.order.progress.tasks.length + 1}`, 'add').item;
      this.push({ ...added, productOrderItemRelationship: [{ id: item.id, relationshipType: 'reliesOn' }] }, path);
    }
    for (const { wireId, current: other } of others) {
      const isOf = ({ offering }: { offering: string }): boolean => offering === other.productOffering?.id;
      const isDropped = current?.build.items.some(isOf) && !parts.some(({ template }) => isOf(template));
      if (isDropped && other.action === 'add') this.push({ id: wireId, action: 'delete' }, path);
    }
    const message =
      'The order is like this already, or an amendment that is still open is about the same. A part that the line itself has is changed by a new order.';
    if (this.items.length === count) this.faults.push({ path, code: 'noChange', message });
  }

  /** The values that the line was ordered with, and each option as amendments have left it. */
  private valuesOf(itemId: string, current: Offering | undefined): Record<string, string | boolean> {
    const { offer, rootId } = this.order.plan.lines?.find((line) => line.itemId === itemId) ?? {};
    const values = { ...offer?.values };
    for (const { when, offering } of current?.build.items ?? [])
      if (when) values[when] = this.countOf(offering) > 0 || (rootId !== undefined && values[when] === true);
    return values;
  }

  /** A change lists only what it changes, so a part that its line had before is in none of its items. */
  private isOnLine(itemId: string, { template: { id, when } }: Part): boolean {
    const { lines, links } = this.order.plan;
    const line = lines?.find((each) => each.itemId === itemId);
    const isInOrder = links.some(({ catalogItem }) => catalogItem === id);
    return line?.rootId !== undefined && !isInOrder && (when === undefined || line.offer?.values[when] === true);
  }

  /** How often the order adds this offering, with the amendments that are under way and this one. */
  private countOf(offering: string): number {
    const pending = this.order.progress.tasks.filter(isOpenTask).flatMap((task) => task.expanded ?? []);
    const changes = [...pending, ...this.items];
    const isRemoved = (id: string): boolean => changes.some((each) => each.id === id && each.action === 'delete');
    const kept = this.held.flatMap(({ wireId, current }) => (isRemoved(wireId) ? [] : current));
    return [...kept, ...changes].filter((each) => each.action === 'add' && each.productOffering?.id === offering)
      .length;
  }

  private checkAddition({ productOffering }: OrderItem, path: string): void {
    const offering = productOffering?.id ?? '';
    const builds = this.catalog.offeringsAt(this.provider).map(({ build }) => build.items);
    if (builds.some(([line]) => line?.offering === offering)) this.warnings.push(severalLines(2));
    const most = Math.max(0, ...builds.map((items) => items.filter((each) => each.offering === offering).length));
    if (most === 0 || this.countOf(offering) < most) return;
    const message = `The order has ${offering} already, or an earlier amendment adds it.`;
    this.faults.push({
      path: `${path}/productOffering/id`,
      code: 'alreadyOrdered',
      params: { value: offering },
      message,
    });
  }

  /** A provider replaces the address with the one that it is sent, so what the CRM leaves out is taken from the order. */
  private withWholeAddress(item: OrderItem, path: string): OrderItem {
    const ordered = this.held.find(({ itemId }) => itemId === item.id)?.current.product?.place;
    const place = item.product?.place?.map((given, index) => {
      const ofRole = (places: readonly Place[] = []): Place | undefined =>
        places.find(({ role }) => role === given.role);
      const home = ofRole(this.order.plan.onLine?.place);
      if (home && isElsewhere(home, given)) {
        const message = 'The line is at another address, and a change cannot move it.';
        this.faults.push({ path: `${path}/product/place/${index}`, code: 'otherAddress', message });
      }
      const held = ofRole(ordered) ?? home;
      return held ? correctedAddress(held, given) : given;
    });
    return place ? { ...item, product: { ...item.product, place } } : item;
  }

  private offeringOf(offerId: string | undefined): Offering | undefined {
    const offer = this.catalog.find(offerId);
    const build = offer && buildFor(offer, this.provider);
    return offer && build && { offer, build };
  }

  private push(item: OrderItem, source: string): void {
    this.items.push(item);
    this.sources.push(source);
  }
}

/** The part's values that the order's item does not have yet. */
function changesIn(
  part: Part | undefined,
  item: ProviderItem | undefined,
): NonNullable<OrderItem['product']>['productCharacteristic'] {
  const held = counterpartIn(item?.current.product?.productCharacteristic);
  const changed = part?.characteristics.filter((each) => each.source && !sameValue(each.value, held(each)?.value));
  return unlessEmpty(changed?.map(({ source, ...characteristic }) => characteristic));
}

/** Any other name is taken for one of the provider's own characteristics. */
function isMistyped(name: string, wanted: Offering | undefined): boolean {
  const isProviders = wanted?.build.items.some((item) => item.characteristics.some((each) => each.name === name));
  const settings = Object.keys({ ...wanted?.offer.parameters, ...wanted?.offer.options });
  return !isProviders && settings.some((setting) => editsBetween(name, setting) <= 2);
}
