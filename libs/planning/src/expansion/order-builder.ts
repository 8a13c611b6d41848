import type { Build } from '#catalog';
import {
  isObject,
  type Fault,
  type JsonObject,
  type OfferPart,
  type OrderContent,
  type OrderItem,
  type OrderType,
  type Party,
  type Plan,
  type Warning,
} from '#model';
import type { Expansion } from './expansion.js';

/** An item in the provider's terms. `from` maps each path in the item to its source path in the caller's body. */
export interface BuiltItem {
  item: OrderItem;
  from?: Record<string, string | undefined>;
  part?: OfferPart;
}

/** Gathers an order in the provider's terms, and keeps track of where in the caller's body each part came from. */
export class OrderBuilder {
  readonly faults: Fault[] = [];
  readonly warnings: Warning[] = [];
  readonly lines: NonNullable<Plan['lines']> = [];
  private readonly items: (BuiltItem & { itemId: string })[] = [];
  private readonly content: OrderContent;
  private readonly given: OrderContent;
  private leadDays?: number;

  constructor(given: OrderContent) {
    this.given = given;
    this.content = { ...given };
  }

  /** The type that the caller has stated. */
  get orderType(): OrderType | undefined {
    return this.given.orderType;
  }

  /** Whether one of the caller's items adds a product. */
  get addsProduct(): boolean {
    return this.given.productOrderItem.some(({ action }) => action === 'add');
  }

  add(itemId: string, built: readonly BuiltItem[]): void {
    this.items.push(...built.map((each) => ({ ...each, itemId })));
  }

  /** Applies defaults without overriding anything: the caller's values win, and then defaults from earlier calls. */
  fillIn({
    parties = [],
    providerOptions,
    leadDays,
    orderType,
  }: {
    parties?: Party[];
    providerOptions?: JsonObject;
    leadDays?: Build['leadDays'];
    orderType?: OrderType;
  }): void {
    const { content } = this;
    const missing = parties.filter(({ role }) => !content.relatedParty?.some((party) => party.role === role));
    if (missing.length > 0) content.relatedParty = [...(content.relatedParty ?? []), ...missing];
    if (Object.keys(providerOptions ?? {}).length > 0)
      content.providerOptions = over(content.providerOptions, providerOptions) as JsonObject;
    this.leadDays ??= leadDays;
    content.orderType ??= orderType;
  }

  finish(): Expansion {
    const seen = new Set<string>();
    for (const { item, itemId } of this.items) {
      const message = `Item "${itemId}" becomes items with ids like "${item.id}", which another item has. Rename that one.`;
      const params = { itemId, otherItemId: item.id };
      if (seen.has(item.id)) this.faults.push({ path: '/productOrderItem', code: 'duplicateId', params, message });
      seen.add(item.id);
    }
    const { faults, warnings, lines, leadDays } = this;
    const content = { ...this.content, productOrderItem: this.items.map(({ item }) => item) };
    return {
      content,
      itemIds: this.items.map(({ itemId }) => itemId),
      parts: this.items.map(({ part }) => part),
      pointer: (path) => this.pointer(path),
      faults,
      warnings,
      lines,
      leadDays,
    };
  }

  private pointer(path: string): string | undefined {
    const [, list, index, rest = ''] = /^\/(productOrderItem|relatedParty|agreement)\/(\d+)(.*)$/.exec(path) ?? [];
    if (list === undefined) return path;
    if (list === 'relatedParty' || list === 'agreement') return this.given[list]?.[Number(index)] && path;
    const built = this.items[Number(index)];
    for (const [inside, source] of Object.entries(built?.from ?? {})) {
      if (source === undefined || !`${rest}/`.startsWith(`${inside}/`)) continue;
      return source.endsWith('/value') ? source : source + rest.slice(inside.length);
    }
    // What is said of a whole item that the gateway built is about the caller's item that it came from.
    const origin = rest === '' ? this.given.productOrderItem.findIndex(({ id }) => id === built?.itemId) : -1;
    return origin < 0 ? undefined : `/productOrderItem/${origin}`;
  }
}

function over(given: unknown, fallback: unknown): unknown {
  if (!isObject(given) || !isObject(fallback)) return given ?? fallback;
  return Object.fromEntries(
    Object.keys({ ...fallback, ...given }).map((key) => [
      key,
      over(new Map(Object.entries(given)).get(key), new Map(Object.entries(fallback)).get(key)),
    ]),
  );
}
