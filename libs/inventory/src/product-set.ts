import { distinct, mergeCharacteristics, withoutGaps } from '#model';
import {
  holderOf,
  isLive,
  lastOrderOf,
  namesOf,
  type InstalledProduct,
  type ProductUpdate,
} from './installed-product.js';
import { isEarlierLine, mergeProduct, mergeTwins } from './merge-product.js';

/** The names under which the store must be searched before these updates can be applied. */
export function namesIn(updates: readonly ProductUpdate[]): string[] {
  return distinct(
    updates.flatMap((update) => [...namesOf(update), ...(update.dependants ?? []), update.parent?.id ?? []].flat()),
  );
}

/** Some of one provider's products, in memory. It decides which of them an update is about, and keeps their links whole. */
export class ProductSet {
  private readonly products: Map<string, InstalledProduct>;
  private readonly touched = new Set<string>();

  /** `held` has every product that has or lists one of `namesIn(updates)`, and the parts of those. */
  constructor(private readonly held: readonly InstalledProduct[]) {
    this.products = new Map(held.map((product) => [product.id, product]));
  }

  get all(): InstalledProduct[] {
    return [...this.products.values()];
  }

  get changed(): InstalledProduct[] {
    return this.all.filter(({ id }) => this.touched.has(id));
  }

  /** The ids of the records that have been merged into others. */
  get removed(): string[] {
    return this.held.flatMap(({ id }) => (this.products.has(id) ? [] : id));
  }

  /** Returns the products that the updates were about, as they now are. */
  apply(updates: readonly ProductUpdate[]): InstalledProduct[] {
    const steps = this.withoutSelfReplacements(updates);
    // What ends gives up its line id first.
    const ids = [...steps.filter((update) => !isLive(update)), ...steps.filter(isLive)].map((update) =>
      this.applyOne(update, steps),
    );
    this.joinParts();
    this.endLateParts();
    return distinct(ids).flatMap((id) => holderOf(id, this.all) ?? []);
  }

  /** A line that is ended and added under one name has only been changed. */
  private withoutSelfReplacements(updates: readonly ProductUpdate[]): ProductUpdate[] {
    const dropped = new Set<ProductUpdate>();
    const kept = updates.map((update): ProductUpdate => {
      const ending = updates.find((other) => !isLive(other) && other.id === (update.replaces ?? update.id));
      if (!ending || !isLive(update) || update.orderedAt === undefined) return update;
      if (ending.id !== update.id && this.find(ending)?.id !== update.id) return update;
      dropped.add(ending);
      const orders = update.orders?.map((entry) => ({ ...entry, orderItemAction: 'modify' }));
      return { ...update, orders, orderedAt: undefined, replaces: undefined, parties: undefined };
    });
    return kept.filter((update) => !dropped.has(update));
  }

  private applyOne(given: ProductUpdate, steps: readonly ProductUpdate[]): string {
    const own = this.find(given);
    // A part may repeat the id of its line, which does not make it that line.
    const update = own?.parent && !given.parent ? { ...given, aliases: undefined } : given;
    const twins = this.all.filter(
      (other) =>
        other !== own && namesOf(other).some((name) => namesOf(update).includes(name)) && isTwin(other, own, update),
    );
    const records = [own ?? [], twins].flat();
    const first = records.find(hasOwnId) ?? records[0];
    const held = first && records.filter((other) => other !== first).reduce(mergeTwins, first);
    const ending = steps.find((other) => !isLive(other) && other.id === update.replaces);
    const predecessor = ending && this.find(ending);

    let product = mergeProduct(held, update);
    if (held && takesName(held, update))
      product = { ...product, id: update.id, aliases: distinct([...(product.aliases ?? []), held.id]) };
    if (predecessor && !records.includes(predecessor)) {
      product = inheriting(product, predecessor);
      // While its successor had no id, it stood in for that.
      const { orderId, was } = predecessor.undo ?? {};
      const productOffering = (orderId === lastOrderOf(update) && was?.productOffering) || predecessor.productOffering;
      this.put({ ...predecessor, productOffering, replacedBy: product.id });
    }
    // An earlier order still names the parent that has since been replaced.
    const successor = this.parentOf(product)?.replacedBy;
    if (successor && product.parent) product.parent = held?.parent ?? { ...product.parent, id: successor };
    for (const { id } of records) this.products.delete(id);
    this.put(product);

    const formerIds = [...records, predecessor ?? []].flat().map(({ id }) => id);
    for (const part of this.all) {
      if (part.parent && part.parent.id !== product.id && part.id !== product.id && formerIds.includes(part.parent.id))
        this.put({ ...part, parent: { ...part.parent, id: product.id } });
    }
    return product.id;
  }

  /** An order that is read again means the same product as the first time, whichever has its line id now. */
  private find(update: ProductUpdate): InstalledProduct | undefined {
    const named = this.all.filter((product) => namesOf(product).includes(update.id));
    const again = named.find((product) => hasSameItem(product, update));
    // An order is not about a product that a later one has made, while there is another.
    const older = named.filter(({ orders }) => (orders?.[0]?.productOrderId ?? '') <= (lastOrderOf(update) ?? '~'));
    const found = again ?? holderOf(update.id, older.some(isLive) ? older : named);
    const isFreedName = found && !again && found.id !== update.id && (!isLive(found) || isEarlierLine(found, update));
    return isFreedName && isLive(update) && update.orderedAt !== undefined ? undefined : found;
  }

  /** Either side may report a link, by any name. */
  private joinParts(): void {
    for (const product of this.all) {
      const parent = this.parentOf(product);
      const lister = this.all.find(
        (other) => other !== product && isLive(other) && other.dependants?.includes(product.id),
      );
      if (parent && product.parent?.id !== parent.id)
        this.put({ ...product, parent: { link: 'reliesOn', ...product.parent, id: parent.id } });
      else if (lister && !product.parent && !product.offer && lister.parent?.id !== product.id)
        this.put({ ...product, parent: { id: lister.id, link: 'reliesOn' } });
    }
  }

  /** A part may be named only after a later order has ended its line, or has removed it by its offering. */
  private endLateParts(): void {
    for (const part of this.changed.filter(isLive)) {
      const [parent, madeBy] = [this.parentOf(part), lastOrderOf(part)];
      if (!parent || madeBy === undefined) continue;
      const isNew = !this.held.some(({ id }) => id === part.id);
      const removal = parent.unnamedParts?.find(({ offering }) => isNew && offering === part.productOffering?.id);
      const ended = isLive(parent) ? { orderId: removal?.orderId } : parent.ended;
      if ((ended?.orderId ?? '') <= madeBy) continue;
      const terminationDate = parent.terminationDate ?? parent.assumed?.terminationDate;
      this.put({ ...part, status: 'terminated', ended, assumed: { ...part.assumed, terminationDate } });
    }
  }

  private parentOf({ parent }: InstalledProduct): InstalledProduct | undefined {
    return parent && (this.products.get(parent.id) ?? holderOf(parent.id, this.all));
  }

  private put(product: InstalledProduct): void {
    this.products.set(product.id, product);
    this.touched.add(product.id);
  }
}

function hasSameItem({ orders = [] }: InstalledProduct, update: ProductUpdate): boolean {
  const entry = update.orders?.at(-1);
  const ends = (action: string): boolean => action === 'delete';
  return orders.some(
    ({ productOrderId, orderItemAction }) =>
      productOrderId === entry?.productOrderId && ends(orderItemAction) === ends(entry.orderItemAction),
  );
}

/** Whether a record that shares a name with an update is of the same product as `own`, the one that the update is about. */
function isTwin(other: InstalledProduct, own: InstalledProduct | undefined, update: ProductUpdate): boolean {
  if (hasSameItem(other, update)) return true;
  const [first] = other.orders ?? [];
  const orderId = lastOrderOf(update) ?? '';
  // A later order has ended it under its line id, before that was known to be this product's.
  if (!isLive(other)) return !hasOwnId(other) && first?.orderItemAction === 'delete' && first.productOrderId > orderId;
  const madeBy = new Set([own?.parties?.orderId, other.parties?.orderId].filter(Boolean));
  return (!own || isLive(own)) && !isEarlierLine(other, update) && madeBy.size < 2;
}

/** False for one that is known only by its line id. */
function hasOwnId({ id, aliases }: InstalledProduct): boolean {
  return !aliases?.includes(id);
}

/** A product goes by the latest id that the provider has given it, and by its line id only while it has none. */
function takesName(held: InstalledProduct, update: ProductUpdate): boolean {
  if (namesOf(held).includes(update.id) || !hasOwnId(update)) return false;
  return !hasOwnId(held) || (lastOrderOf(update) ?? '') >= (lastOrderOf(held) ?? '');
}

/** A line that moves to a new product is still the same customer's, at the same address. */
function inheriting(product: InstalledProduct, old: InstalledProduct): InstalledProduct {
  if (old.parent) return { ...product, parent: product.parent ?? old.parent };
  const { agreement, billingAccount } = old.attributes ?? {};
  return {
    ...product,
    aliases: product.aliases ?? old.aliases?.filter((name) => name !== old.id),
    place: product.place ?? old.place,
    offer: product.offer ?? old.offer,
    parties: old.parties ?? product.parties,
    erased: old.erased,
    unnamedParts: product.unnamedParts ?? old.unnamedParts,
    characteristics: mergeCharacteristics(old.characteristics, product.characteristics),
    attributes: { agreement, billingAccount, ...withoutGaps(product.attributes ?? {}) },
  };
}
