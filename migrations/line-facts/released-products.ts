// Turns the products of releases 0.2.0 and 0.3.0 into facts. Both shapes are written out here, so that the migration does
// not change with the gateway's own types.

type Values = Record<string, unknown>;

interface OrderEntry {
  productOrderId: string;
  orderItemAction: string;
}

interface UnnamedPart {
  offering: string;
  /** The order that said so last. An import has none. */
  orderId?: string;
  isSettled?: boolean;
}

export interface Stored extends Values {
  id: string;
  aliases?: string[];
  status?: string;
  assumed?: { startDate?: string };
  productOffering?: { id: string };
  productSpecification?: { id: string };
  characteristics?: { name: string }[];
  attributes?: Values;
  place?: unknown[];
  parent?: { id: string };
  offer?: { id: string; values?: Values };
  parties?: { orderId?: string };
  unnamedParts?: UnnamedPart[];
  orders?: OrderEntry[];
  /** The provider's time of the latest update, and of the latest that came from its inventory. */
  at?: number;
  reportedAt?: number;
  importedAt?: string;
  /** What the latest order changed, as it was before. */
  undo?: { orderId: string; was: Partial<Stored> };
  erased?: boolean;
}

interface Mention extends Values {
  id?: string;
  aliases?: string[];
  dependants?: string[];
  parent?: { id: string };
  isLine?: boolean;
}

export interface Fact {
  id: string;
  source: string;
  at: number;
  noticedAt: number;
  orderId?: string;
  mentions: Mention[];
}

type Endings = ReadonlyMap<string, { at: number; noticedAt: number }>;

const CHANGED_BY_ORDERS = [
  'status',
  'terminationDate',
  'assumed',
  'productOffering',
  'productSpecification',
  'characteristics',
  'parent',
  'offer',
];
const OTHER_FIELDS = ['name', 'description', 'startDate', 'attributes', 'place'];
const ONLY_REPORTED = ['reportedParties', 'dependants'];
const ALL_FIELDS = [...CHANGED_BY_ORDERS, ...OTHER_FIELDS, ...ONLY_REPORTED];

/** `products` are one line's, the root first. Several of the facts may have the same id, and are then to be joined. */
export function factsOfLine(products: readonly Stored[], endings: Endings): Fact[] {
  const [root] = products;
  if (!root) return [];
  const facts = new Facts(root, endings);
  for (const product of products) facts.addProduct(product);
  for (const { offering, orderId } of unnamedPartsOf(root, products)) {
    const part = { isNew: true, productOffering: { id: offering }, parent: { id: root.id, link: 'reliesOn' } };
    if (orderId === undefined) facts.imported.push(part);
    else facts.addOrder(orderId, facts.timeOf(orderId, root), part);
  }
  return facts.finish();
}

export function namesOfFact({ mentions }: Fact): string[] {
  const names = mentions.flatMap(({ id, aliases = [], dependants = [], parent, isLine }) => [
    ...[id, isLine ? undefined : parent?.id],
    ...aliases,
    ...dependants,
  ]);
  return [...new Set(names)].filter((name) => name !== undefined);
}

/** The parts that are still there without an id. */
export function unnamedPartsOf(root: Stored, products: readonly Stored[]): UnnamedPart[] {
  const isNamed = ({ offering, orderId = '' }: UnnamedPart): boolean =>
    products.some(
      ({ productOffering, status, orders }) =>
        productOffering?.id === offering &&
        (status !== 'terminated' || (orders?.at(-1)?.productOrderId ?? orderId) >= orderId),
    );
  return (root.unnamedParts ?? []).filter((part) => !part.isSettled && !isNamed(part));
}

class Facts {
  /** The mentions of the line's one import, which a later import corrects. */
  readonly imported: Mention[] = [];
  private readonly facts: Fact[] = [];
  private latest = 0;

  constructor(
    private readonly root: Stored,
    private readonly endings: Endings,
  ) {}

  addProduct(product: Stored): void {
    const { root } = this;
    const { id, aliases, parties, orders = [], at, reportedAt } = product;
    const isLine = (product === root && Boolean(product.offer ?? (parties && !product.parent))) || undefined;
    const outlivesLine = (root.status === 'terminated' && product.status !== 'terminated') || undefined;
    const identity = { id, aliases, isLine, outlivesLine };
    const last = orders.at(-1);
    if (!last && at === undefined && product.reportedParties === undefined && product.status !== 'terminated') {
      this.imported.push({ ...identity, ...pick(product, ALL_FIELDS), parties });
      return;
    }

    // The customer, address and contract of an imported line go to its import, so that a corrected file corrects them.
    const isImported = product === root && (parties ? parties.orderId === undefined : product.importedAt !== undefined);
    const { agreement, billingAccount, ...technical } = product.attributes ?? {};
    const own: Stored = isImported ? { ...product, place: undefined, attributes: technical } : product;
    const offer = product.offer && ((last && product.undo?.was.offer) ?? product.offer);
    if (isImported)
      this.imported.push({
        id,
        isLine,
        offer,
        parties,
        place: product.place,
        attributes: { agreement, billingAccount },
      });
    if (!last) {
      this.add('inventory', id, reportedAt ?? at ?? 1, {
        ...identity,
        ...pick(own, ALL_FIELDS),
        parties: isImported ? undefined : parties,
      });
      return;
    }

    const time = this.timeOf(last.productOrderId, product);
    const ordered = { parties: isImported ? undefined : parties };
    if (last.orderItemAction === 'add') {
      const fields = pick(own, [...CHANGED_BY_ORDERS, ...OTHER_FIELDS]);
      this.addOrder(last.productOrderId, time, { ...identity, isNew: true, ...fields, ...ordered, orders });
    } else {
      // The order that added the product keeps its customer, so that a patch of that order still corrects them.
      const maker = orders.findLast(({ orderItemAction }) => orderItemAction === 'add');
      const madeAt = maker && Math.min(this.timeOf(maker.productOrderId, product), time - 2);
      const earlier = orders.slice(0, -1);
      if (maker && madeAt !== undefined)
        this.addOrder(maker.productOrderId, madeAt, {
          id,
          isLine,
          isNew: true,
          ...ordered,
          orders: orders.slice(0, orders.indexOf(maker) + 1),
        });
      const opening = {
        id,
        aliases,
        isLine,
        ...pick(own, OTHER_FIELDS),
        ...beforeLastOrder(product),
        ...(maker ? {} : ordered),
      };
      this.add('opening', id, time - 1, { ...opening, orders: earlier.length > 0 ? earlier : undefined });
      this.addOrder(last.productOrderId, time, { ...identity, ...pick(own, CHANGED_BY_ORDERS), orders: [last] });
    }
    // What the inventory has said since the last order must outlast a late notification of that order.
    const isNewer = reportedAt !== undefined && reportedAt >= time;
    const reported = pick(
      own,
      isNewer ? ALL_FIELDS.filter((name) => name !== 'offer' && name !== 'assumed') : ONLY_REPORTED,
    );
    if (Object.keys(reported).length > 0) this.add('inventory', id, reportedAt ?? time, { id, ...reported });
  }

  /** An order that has been deleted has left only the time of its product's latest update. */
  timeOf(orderId: string, product: Stored): number {
    return this.endings.get(orderId)?.at ?? product.at ?? 3;
  }

  addOrder(orderId: string, at: number, mention: Mention): void {
    const { noticedAt = at } = this.endings.get(orderId) ?? {};
    this.latest = Math.max(this.latest, at);
    this.facts.push({
      id: `order:${orderId}`,
      source: 'order',
      at,
      noticedAt,
      orderId,
      mentions: [{ ...mention, at }],
    });
  }

  finish(): Fact[] {
    const { id, importedAt, erased } = this.root;
    const at = importedAt === undefined ? 0 : Date.parse(importedAt);
    if (this.imported.length > 0) {
      // An import begins with its line's root, even where it has said nothing of that.
      const mentions = this.imported[0]?.id === id ? this.imported : [{ id }, ...this.imported];
      this.facts.push({ id: `import:${id}:${at}`, source: 'import', at, noticedAt: at, mentions });
    }
    if (erased) {
      const time = { at: Math.max(this.latest, at), noticedAt: Date.now() };
      this.facts.push({ id: `erasure:${id}`, source: 'erasure', ...time, mentions: [{ id }] });
    }
    return this.facts;
  }

  private add(source: 'inventory' | 'opening', id: string, at: number, mention: Mention): void {
    this.latest = Math.max(this.latest, at);
    this.facts.push({ id: `${source}:${id}`, source, at, noticedAt: at, mentions: [{ ...mention, at }] });
  }
}

/** The fields that a product's last order may have changed, as they were before it. */
function beforeLastOrder(product: Stored): Values {
  const { undo, orders, characteristics = [] } = product;
  const unknown = {
    ...product,
    status: 'active',
    terminationDate: undefined,
    assumed: { startDate: product.assumed?.startDate },
  };
  const was = undo && undo.orderId === orders?.at(-1)?.productOrderId ? undo.was : unknown;
  // The last order's mention can only overwrite and add. So what the product no longer has must not be here either.
  const kept = Object.entries(pick(was, CHANGED_BY_ORDERS)).filter(([name]) => product[name] !== undefined);
  const isPrefix = was.characteristics?.every(({ name }, index) => characteristics[index]?.name === name);
  const sameRefs = (['productOffering', 'productSpecification'] as const).filter(
    (name) => was[name]?.id === product[name]?.id,
  );
  return {
    ...Object.fromEntries(kept),
    ...pick(product, sameRefs),
    ...(isPrefix === false && { characteristics }),
    ...(product.status !== 'terminated' && was.status === 'terminated' && { status: 'active' }),
    assumed: product.assumed && { startDate: product.assumed.startDate },
  };
}

function pick(from: Values, names: readonly string[]): Values {
  return Object.fromEntries(names.flatMap((name) => (from[name] === undefined ? [] : [[name, from[name]]])));
}
