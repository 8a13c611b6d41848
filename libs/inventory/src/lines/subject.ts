import type { Entry, Fact, Mention } from './fact.js';

/**
 * One product for one tenancy, with the entries that are about it. An id that is used again gets a new subject. A
 * subject with no entries stands for a product that has only been pointed at, such as a parent that is not known yet.
 */
export class Subject {
  readonly names = new Set<string>();
  /** Oldest first. */
  entries: Entry[] = [];
  /** The parent that its own entries name. */
  link?: { to: Subject; kind: 'bundles' | 'reliesOn' };
  /** The product that lists this one as a dependant. */
  listedBy?: Subject;
  /** The product whose place it took. */
  predecessor?: Subject;
  /** The product that took its place, or the subject that has proved to be the same product and has its entries. */
  successor?: Subject;
  /** The subject that had its id in the tenancy before. */
  earlier?: Subject;
  /** When a new line was delivered under its id, although no end of this one had been reported. */
  displacedAt?: number;

  /** `serial` counts the subjects in the sequence in which the entries brought them up. */
  constructor(readonly serial: number) {}

  /** A product goes by the latest id that it was given, and by a line id or a former id only while it has no other. */
  get id(): string {
    const aliases = this.entries.flatMap(({ mention }) => mention.aliases ?? []);
    const ids = this.entries.flatMap(({ mention }) => mention.id ?? []);
    return ids.findLast((id) => !aliases.includes(id)) ?? ids.at(-1) ?? [...this.names][0] ?? '';
  }

  /** The subject that stands in its place now. */
  get current(): Subject {
    return this.successor?.current ?? this;
  }

  get isLine(): boolean {
    return this.entries.some(({ mention }) => mention.isLine ?? mention.offer) || (this.predecessor?.isLine ?? false);
  }

  get parent(): Subject | undefined {
    return this.isLine ? undefined : (this.link?.to ?? this.listedBy ?? this.predecessor?.parent)?.current;
  }

  /** The top of its tree, among the products that are known. A loop in a provider's data has its oldest member as top. */
  get root(): Subject {
    const path = new Set([this.current]);
    let top = this.current;
    while (top.parent?.entries.length) {
      top = top.parent;
      if (path.has(top)) return oldest([...path].slice([...path].indexOf(top)));
      path.add(top);
    }
    return top;
  }

  /** The fact of the order that added it. */
  get addedBy(): Fact | undefined {
    return this.entries.find(({ fact, mention }) => mention.isNew && fact.source === 'order')?.fact;
  }

  /** When it ended, by itself or with its line. Undefined while it is live. */
  get endedAt(): number | undefined {
    const last = this.entries.findLast(
      ({ mention }) => mention.status === 'terminated' || mention.clears?.includes('status'),
    );
    const own = last?.mention.status === 'terminated' ? last.at : this.displacedAt;
    if (own !== undefined || this.latest('outlivesLine')) return own;
    const { root } = this;
    return root === this ? undefined : root.endedAt;
  }

  latest<Name extends keyof Mention>(name: Name): Mention[Name] | undefined {
    return this.entries.findLast(({ mention }) => mention[name] !== undefined)?.mention[name];
  }

  /** Whether it is the part that has this catalogue item or, unless both have an item, this offering. */
  isPart({ catalogItem, productOffering }: Mention): boolean {
    const own = this.latest('catalogItem');
    const hasOffering = this.latest('productOffering')?.id === productOffering?.id;
    return hasOffering && (own === undefined || catalogItem === undefined || own === catalogItem);
  }
}

function oldest(subjects: readonly Subject[]): Subject {
  return subjects.reduce((a, b) => (b.serial < a.serial ? b : a));
}
