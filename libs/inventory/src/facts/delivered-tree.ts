import type { LineRules } from '#adapter';
import { groupBy, providerItems, stateOf, type Order, type ProviderItem } from '#model';
import type { InstalledProduct } from '../lines/installed-product.js';
import { valuesOf } from '../reading/line-references.js';
import { described } from './inventory-fact.js';

type Link = NonNullable<InstalledProduct['parent']>['link'];

/** A real line has three or four levels. Each item walks up to its top, so a long chain would cost its length squared. */
const MAX_DEPTH = 10;

/** How the items of a delivered order hang together, whichever side has said so. */
export class DeliveredTree {
  readonly items: ProviderItem[];
  readonly delivered: ProviderItem[];
  private readonly above = new Map<ProviderItem, { item: ProviderItem; link: Link }>();
  private readonly replaced = new Map<ProviderItem, ProviderItem>();

  constructor(
    private readonly order: Order,
    private readonly rules: Pick<LineRules, 'identifiedBy'>,
    /** By wire id: the products of items that name none. */
    private readonly foundIds: ReadonlyMap<string, string>,
  ) {
    // Of a partial order, only what the provider calls completed is delivered.
    this.items = providerItems(order, stateOf(order.progress) === 'partial' ? 'failed' : 'completed');
    this.delivered = deliveredOf(this.items);
    this.readRelationships();
    this.limitDepth();
    this.placeLooseItems();
  }

  /** An option may repeat the id of its line. A line that replaces another keeps that one's id until it has its own. */
  idOf(item: ProviderItem): string | undefined {
    const id = item.current.product?.id ?? this.foundIds.get(item.wireId);
    if (this.above.has(item))
      return this.ancestorsOf(item).some((other) => other.current.product?.id === id) ? undefined : id;
    return id ?? (described(item.current.product).parent ? undefined : this.replaced.get(item)?.current.product?.id);
  }

  /** False for an order that makes a new line. */
  get isOnLiveLine(): boolean {
    return this.order.plan.orderType !== 'new' && this.order.plan.orderType !== 'switch';
  }

  /** Whether no other item of the order is above this one. */
  isTop(item: ProviderItem): boolean {
    return !this.above.has(item);
  }

  /** The id of the product whose place this item's product takes. */
  replacedBy(item: ProviderItem): string | undefined {
    return this.replaced.get(item)?.current.product?.id;
  }

  /** The nearest product above this item that has an id. */
  parentOf(item: ProviderItem): InstalledProduct['parent'] {
    const link = this.above.get(item)?.link ?? 'reliesOn';
    const [id] = this.ancestorsOf(item).flatMap((other) => (exists(other) && this.idOf(other)) || []);
    if (id !== undefined) return { id, link };
    if (this.isNewLine(item)) return undefined;
    // A new product on a live line belongs to that line, even if nobody says so.
    const rootId = item.current.action === 'add' && !this.replaced.has(item) ? this.lineOf(item)?.rootId : undefined;
    const stated = this.above.has(item) ? undefined : described(item.current.product).parent;
    return stated ?? (rootId === undefined ? undefined : { id: rootId, link });
  }

  /** A line may rely on a product that many share, such as a collection link. That does not make it a part. */
  isNewLine(item: ProviderItem): boolean {
    const { action, product } = item.current;
    if (action !== 'add' || this.above.has(item) || this.replaced.has(item)) return false;
    if (!this.isOnLiveLine) return !described(product).parent || product?.place !== undefined;
    return !described(product).parent && this.lineOf(item)?.rootId === undefined;
  }

  /** The id of the root of this item's line, where the order shows it. */
  rootIdOf(item: ProviderItem): string | undefined {
    const top = this.ancestorsOf(item).at(-1) ?? item;
    return this.lineOf(top)?.rootId ?? (top === item ? undefined : this.idOf(top));
  }

  /** What the gateway built this item for. An item that the provider added belongs to the order's only line. */
  lineOf({ itemId, added }: ProviderItem): NonNullable<Order['plan']['lines']>[number] | undefined {
    const { lines = [] } = this.order.plan;
    return added ? (lines.length === 1 ? lines[0] : undefined) : lines.find((line) => line.itemId === itemId);
  }

  lineIdsOf({ current }: ProviderItem): string[] {
    return valuesOf(this.rules.identifiedBy, current.product?.productCharacteristic);
  }

  private ancestorsOf(item: ProviderItem): ProviderItem[] {
    const path = new Set([item]);
    for (const each of path) path.add(this.above.get(each)?.item ?? item);
    return [...path].slice(1);
  }

  private readRelationships(): void {
    const byId = new Map(this.items.flatMap((item) => (item.added ? [] : [[item.ordered.id, item] as const])));
    const byWireId = new Map(this.items.map((item) => [item.wireId, item]));
    const reported = new Map(this.order.progress.items?.map((item) => [item.wireId, item.relationships?.value]));
    for (const item of this.items) {
      const sent = item.ordered.productOrderItemRelationship ?? [];
      for (const relationship of [...sent, ...(reported.get(item.wireId) ?? [])]) {
        const { id, relationshipType: link } = relationship;
        const other = (item.added || !sent.includes(relationship) ? byWireId : byId).get(id);
        if (!other || other === item) continue;
        if (link === 'bundles') this.above.set(other, { item, link });
        else if (link === 'reliesOn' && !this.above.has(item)) this.above.set(item, { item: other, link });
        else if (link === 'replaces' && other.current.action === 'delete' && other.state === 'completed')
          this.replaced.set(item, other);
      }
    }
  }

  /** Hangs each item that lies too deep directly under the top of its tree. */
  private limitDepth(): void {
    const below = groupBy(this.above, ([, { item }]) => item.wireId);
    const depths = new Map<ProviderItem, number>();
    for (const start of this.items) {
      if (depths.has(start)) continue;
      const top = this.ancestorsOf(start).at(-1) ?? start;
      const reached = [top];
      depths.set(top, 0);
      for (const item of reached) {
        const depth = (depths.get(item) ?? 0) + 1;
        for (const [part, { link }] of below.get(item.wireId) ?? []) {
          if (depths.has(part)) continue;
          depths.set(part, depth);
          reached.push(part);
          if (depth > MAX_DEPTH) this.above.set(part, { item: top, link });
        }
      }
    }
  }

  /** Finds a place for each new item that is tied to nothing, if the order leaves only one. */
  private placeLooseItems(): void {
    const loose = this.delivered.filter((item) => !this.above.has(item) && !this.replaced.has(item));
    const doing = (...actions: string[]): ProviderItem[] =>
      loose.filter(({ current }) => actions.includes(current.action));
    const fresh = doing('add').filter(({ current }) => current.product?.place ?? !described(current.product).parent);
    const [staying, ending] = [doing('modify', 'noChange'), doing('delete')];
    const isChange = this.isOnLiveLine;
    const ours = fresh.filter(({ added }) => !added);
    const line = (isChange && staying.length === 1 ? staying[0] : undefined) ?? ours[0] ?? fresh[0];
    if (!line || (isChange && staying.length > 1)) return;
    const isBuilt = this.lineOf(line)?.rootId !== undefined;
    const [old, ...others] = ending;
    const endsLine =
      !isBuilt ||
      old?.current.product?.id === this.lineOf(line)?.rootId ||
      (old?.added && this.lineIdsOf(line).length > 0);
    if (isChange && fresh.includes(line) && old && others.length === 0 && endsLine) this.replaced.set(line, old);
    else if (isBuilt && fresh.includes(line)) return;

    const sharesLineId = (item: ProviderItem): boolean =>
      this.lineIdsOf(item).some((id) => this.lineIdsOf(line).includes(id));
    for (const item of fresh) {
      if (item !== line && (isChange || sharesLineId(item) || (item.added && ours.length <= 1)))
        this.above.set(item, { item: line, link: 'reliesOn' });
    }
    // The provider has delivered the line as an item of its own, so the parts of ours are that one's.
    for (const [part, { item, link }] of line.added ? this.above : [])
      if (!this.delivered.includes(item) && !this.above.has(item) && part !== line)
        this.above.set(part, { item: line, link });
  }
}

/** A product that an order has failed to change is still there. */
function exists({ state, current }: ProviderItem): boolean {
  return state === 'completed' || current.action !== 'add';
}

function deliveredOf(items: readonly ProviderItem[]): ProviderItem[] {
  const completed = items.filter(({ state }) => state === 'completed');
  const deleted = new Set(
    completed.flatMap(({ current }) => (current.action === 'delete' && current.product?.id) || []),
  );
  // The provider may carry out our change by ending the product and adding another.
  return completed.filter(
    ({ ordered }) => !['modify', 'noChange'].includes(ordered.action) || !deleted.has(ordered.product?.id ?? ''),
  );
}
