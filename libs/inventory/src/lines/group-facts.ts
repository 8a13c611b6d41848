import { groupBy } from '#model';
import { inSequence, type Entry, type Fact } from './fact.js';
import { Subject } from './subject.js';

/** One line from its start to its end, for one customer. A part with no known root is a tenancy by itself. */
export interface Tenancy {
  root: Subject;
  /** The root, its parts, and any roots whose place it took. */
  subjects: Subject[];
}

/** Works out which product each mention is about, and which products make up a line. */
export function groupFacts(facts: readonly Fact[]): Tenancy[] {
  const register = new Register();
  for (const entry of inSequence(facts)) register.add(entry);
  const known = register.subjects.filter(({ entries }) => entries.length > 0);
  return Array.from(groupBy(known, ({ root }) => String(root.serial)).values()).flatMap((subjects) =>
    subjects[0] ? { root: subjects[0].root, subjects } : [],
  );
}

/** Takes entries in the sequence of their times, and knows after each which subject every name means. */
class Register {
  readonly subjects: Subject[] = [];
  private readonly holders = new Map<string, Subject>();
  /** Subjects that have been pointed at by a name, and that the next product with this name will fill. */
  private readonly awaited = new Map<string, Subject>();

  add(entry: Entry): void {
    const { id, parent, dependants = [], replaces = '' } = entry.mention;
    const predecessor = this.holders.get(replaces);
    const subject = id === undefined ? this.unnamed(entry) : this.named(id, entry);
    if (!subject) return;
    subject.entries.push(entry);
    if (parent && !(subject.link && entry.fact.source === 'import'))
      subject.link = { to: this.pointedAt(parent.id, entry), kind: parent.link };
    for (const name of dependants) this.pointedAt(name, entry).listedBy = subject;
    if (predecessor && !predecessor.successor && predecessor !== subject.current) {
      predecessor.successor = subject;
      subject.predecessor = predecessor;
      this.fill(replaces, subject);
    }
  }

  private named(id: string, entry: Entry): Subject {
    const { mention, fact } = entry;
    const holder = this.holders.get(id);
    const earlier = holder && tenancyOrderedOn(holder, fact);
    if (earlier && earlier !== holder) return earlier;

    // A part may repeat the id of its line, which does not make it that line.
    const aliases = holder?.parent && !mention.parent ? [] : (mention.aliases ?? []);
    const candidates = [id, ...aliases].flatMap((name) => this.holders.get(name) ?? []);
    const [subject = this.begin(id, entry), ...others] = candidates.filter((each) => !isSucceeded(each, entry));
    for (const other of others) if (areOneProduct(subject, other)) this.join(subject, other);
    for (const name of [id, ...aliases]) {
      subject.names.add(name);
      const rival = this.holders.get(name);
      if (!rival || rival.endedAt !== undefined || mention.isNew) this.holders.set(name, subject);
      if (subject.endedAt === undefined) this.fill(name, subject);
    }
    return subject;
  }

  /** A mention with no id adds a part, or else is about the live part of its line that has the same offering. */
  private unnamed(entry: Entry): Subject | undefined {
    const { mention } = entry;
    if (mention.isNew) return this.create();
    const { root } = this.pointedAt(mention.parent?.id ?? '', entry);
    const part = this.subjects.findLast(
      (each) => each !== root && each.isPart(mention) && each.root === root && each.endedAt === undefined,
    );
    // The removal of a part that is not known is kept, because an import may still say that the line has it.
    return part ?? (mention.status === 'terminated' ? this.create() : undefined);
  }

  private begin(id: string, { at }: Entry): Subject {
    const subject = this.create();
    const earlier = this.holders.get(id);
    if (earlier) {
      subject.earlier = earlier;
      earlier.displacedAt = earlier.endedAt === undefined ? at : undefined;
    }
    return subject;
  }

  /** A new product does not point at one that has ended, but at the next with that name, which may be reported later. */
  private pointedAt(name: string, { mention }: Entry): Subject {
    const holder = this.holders.get(name);
    if (holder && !(mention.isNew && holder.current.endedAt !== undefined)) return holder;
    const awaited = this.awaited.get(name) ?? this.create();
    awaited.names.add(name);
    this.awaited.set(name, awaited);
    return awaited;
  }

  private fill(name: string, subject: Subject): void {
    const awaited = this.awaited.get(name);
    if (!awaited) return;
    this.awaited.delete(name);
    awaited.successor = subject;
    subject.listedBy ??= awaited.listedBy;
  }

  private join(kept: Subject, other: Subject): void {
    kept.entries = [...kept.entries, ...other.entries].sort((a, b) => a.at - b.at);
    kept.link ??= other.link;
    kept.listedBy ??= other.listedBy;
    kept.predecessor ??= other.predecessor;
    other.entries = [];
    other.successor = kept;
    for (const name of other.names) {
      kept.names.add(name);
      if (this.holders.get(name) === other) this.holders.set(name, kept);
    }
  }

  private create(): Subject {
    const subject = new Subject(this.subjects.length);
    this.subjects.push(subject);
    return subject;
  }
}

/** An order is about the product that had the id when the order was placed, even if a new line has got the id since. */
function tenancyOrderedOn(subject: Subject, fact: Fact): Subject {
  const { earlier, addedBy } = subject;
  const isOlder = addedBy !== undefined && addedBy !== fact && (fact.orderedAt ?? Infinity) < addedBy.noticedAt;
  const addsIt = fact.mentions.some(({ isLine }) => isLine);
  return earlier && isOlder && !addsIt ? tenancyOrderedOn(earlier, fact) : subject;
}

/** Whether the entry is about a later product that has the subject's name, and so begins a new tenancy. */
function isSucceeded(subject: Subject, { fact, mention }: Entry): boolean {
  const { endedAt, addedBy } = subject;
  if (endedAt === undefined) {
    // The end of the earlier line is yet to be reported. But a `pendingActive` line waits for just such an order.
    const isSecondLine = mention.isNew && mention.isLine && addedBy !== undefined && addedBy !== fact;
    return Boolean(isSecondLine) && subject.latest('status') !== 'pendingActive';
  }
  // An order's completion may be learnt only after the inventory has reported its product's creation and removal.
  const [first] = subject.entries;
  if (!addedBy && first?.mention.isNew && first.at >= (fact.orderedAt ?? Infinity)) return false;
  // If the notification of a product's creation is lost, its start date still shows that it is new.
  const isLiveAgain = fact.source === 'inventory' && mention.status === 'active';
  return mention.isNew ?? (isLiveAgain && Date.parse(mention.startDate ?? '') > endedAt);
}

/** Two subjects that share a name are one product, unless one has ended without the other, or two orders added them. */
function areOneProduct(a: Subject, b: Subject): boolean {
  const areBothOrdered = a.addedBy !== undefined && b.addedBy !== undefined;
  const haveSameStatus = (a.endedAt === undefined) === (b.endedAt === undefined);
  return a !== b && !a.successor && !b.successor && haveSameStatus && !areBothOrdered;
}
