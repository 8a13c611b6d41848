import { isObject, type JsonObject, type Report } from '#model';
import { flag, instant, isGiven, list, numeric, object, text, word, type StateTable } from './read.js';

/** Returns undefined for a value that it cannot parse. */
type Parse<T> = (value: unknown) => T | undefined;

/** The attributes of a message that no reader used, by path. */
type Unread = Record<'unmapped' | 'echoes', Map<string, unknown>>;

/** These attributes give an object's type and URL, which the adapter already knows. */
const NEVER_UNMAPPED = new Set(['@type', '@baseType', '@schemaLocation', '@referredType', 'href']);
const MAX_LABEL_LENGTH = 60;

/**
 * Wraps an object in a provider's message, and records which attributes are read. `unread` then returns all the others
 * for the report's `unmapped`, so no adapter needs a list of the attributes that it knows.
 *
 * Call a reading method only if its result goes into the report. To inspect a value for a decision, use `raw`, which
 * records nothing.
 */
export class WireObject {
  /** Empty if the provider sent something other than an object. */
  readonly raw: JsonObject;
  private noted?: Map<string, 'used' | 'echo'>;
  /** The child objects that a reader has opened, by attribute. A single object is held as a list of one. */
  private opened?: Map<string, WireObject[]>;
  /** Set by `whole` or `passOver`, which handle this object as a unit. It overrides the marks in `noted`. */
  private asWhole?: 'used' | 'passedOver';

  /** `zone` is the time zone assumed for a time without an offset. */
  constructor(
    private readonly value: unknown,
    private readonly zone: string,
  ) {
    this.raw = object(value);
  }

  /** Reads an attribute. If `parse` returns undefined, as for an unknown enum value, the attribute stays unread. */
  read<T>(name: string, parse: Parse<T>): T | undefined {
    const value = this.raw[name];
    const parsed = isGiven(value) ? parse(value) : undefined;
    if (parsed !== undefined) this.use(name);
    return parsed;
  }

  text(name: string): string | undefined {
    return this.read(name, text);
  }

  number(name: string): number | undefined {
    return this.read(name, numeric);
  }

  flag(name: string): boolean | undefined {
    return this.read(name, flag);
  }

  instant(name: string): string | undefined {
    return this.read(name, (value) => instant(value, this.zone));
  }

  /** Reads a state. An unknown sub-state `a.b` is read as `a`, and also stays unread, so that `unmapped` keeps it. */
  state<T>(name: string, table: StateTable<T>): T | undefined {
    const found = table(this.raw[name]);
    if (found?.isUnlisted === false) this.use(name);
    return found?.state;
  }

  /** For an attribute with several spellings: returns the first spelling that is present, or else `usual`. */
  spelling(usual: string, ...others: string[]): string {
    return isGiven(this.raw[usual]) ? usual : (others.find((name) => isGiven(this.raw[name])) ?? usual);
  }

  /**
   * The object under `name`. If the value is missing or not an object, returns an empty object and leaves it unread.
   */
  object(name: string): WireObject {
    const [found] = isObject(this.raw[name]) ? this.entries(name) : [];
    return found ?? new WireObject(undefined, this.zone);
  }

  /** The child object under one of these names, or else this object. For attributes that may or may not be nested. */
  objectOrSelf(usual: string, ...others: string[]): WireObject {
    const name = this.spelling(usual, ...others);
    return isGiven(this.raw[name]) ? this.object(name) : this;
  }

  /** The objects in a list. A single object counts as a list of one. */
  list(name: string): WireObject[] {
    return this.entries(name).filter(({ value }) => isObject(value));
  }

  /** As `list`, but with the entries that are not objects too. Read those with `whole`. */
  entries(name: string): readonly WireObject[] {
    if (!isGiven(this.raw[name])) return [];
    this.opened ??= new Map();
    const entries = this.opened.get(name) ?? list(this.raw[name]).map((entry) => new WireObject(entry, this.zone));
    this.opened.set(name, entries);
    return entries;
  }

  /** Reads this value in one piece: an entry that is plain text, or a resource that is handed to its own reader. */
  whole<T>(parse: Parse<T>): T | undefined {
    const parsed = parse(this.value);
    if (parsed !== undefined) this.asWhole = 'used';
    return parsed;
  }

  /** Marks attributes as read. Use it when their values went into the report through `raw`. */
  use(...names: string[]): void {
    for (const name of names) (this.noted ??= new Map()).set(name, 'used');
  }

  /** Marks an attribute as read only if it equals `known`, ignoring letter case. Any other value goes to `unmapped`. */
  expect(name: string, known: string | undefined): void {
    if (known !== undefined && word(this.raw[name]) === word(known)) this.use(name);
  }

  /** Leaves an attribute out on purpose, provided that `parse` takes its value. Give the reason in a comment. */
  skip(name: string, parse: Parse<unknown> = text): void {
    this.read(name, parse);
  }

  /**
   * Marks an attribute in which the provider repeats what we sent. The model drops it from an order that the gateway
   * placed, and keeps it in `unmapped` on an order that was adopted or that the provider opened.
   */
  echo(name: string, parse: Parse<unknown> = text): void {
    if (!this.noted?.has(name) && parse(this.raw[name]) !== undefined) (this.noted ??= new Map()).set(name, 'echo');
  }

  /** Undoes all reads of this object, for when their result was dropped. The whole object then goes to `unmapped`. */
  passOver(): void {
    this.asWhole = 'passedOver';
  }

  /** What has not been read, by path, as in `orderItem[2].product.colour`. Call it after all reading is done. */
  unread(prefix = ''): Pick<Report, 'unmapped' | 'echoes'> {
    const found: Unread = { unmapped: new Map(), echoes: new Map() };
    this.collectAttributes(prefix, found);
    return { unmapped: objectFrom(found.unmapped), echoes: objectFrom(found.echoes) };
  }

  /** Recurses only into objects that a reader has opened, so a deeply nested body cannot overflow the stack. */
  private collectAttributes(path: string, found: Unread, labelledBy?: string): void {
    const before = found.unmapped.size;
    for (const name of Object.keys(this.raw)) if (name !== labelledBy) this.collectAttribute(name, path, found);
    // A list entry's label is in the path of its other unmapped attributes, so report it only if there are none.
    if (labelledBy !== undefined && found.unmapped.size === before) this.collectAttribute(labelledBy, path, found);
  }

  private collectAttribute(name: string, parentPath: string, found: Unread): void {
    const [value, noted] = [this.raw[name], this.noted?.get(name)];
    if (noted === 'used' || !saysSomething(name, value)) return;
    const path = parentPath ? `${parentPath}.${name}` : name;
    const opened = this.opened?.get(name);
    if (!opened) found[noted === 'echo' ? 'echoes' : 'unmapped'].set(path, value);
    else if (Array.isArray(value)) WireObject.collectEntries(opened, path, found);
    else opened[0]?.collect(path, found);
  }

  /** Labels each entry in the path by its id, role or name. If that is missing or already taken, the index is used. */
  private static collectEntries(entries: readonly WireObject[], path: string, found: Unread): void {
    const taken = new Set<string>();
    entries.forEach((entry, index) => {
      // An entry that is kept whole is not labelled by name: its value shows the name anyway, and names can repeat, as
      // those of milestones do.
      const names = entry.asWhole ? ['id', 'role'] : ['id', 'role', 'name'];
      const labelledBy = names.find((name) => isGiven(entry.raw[name]));
      const said = labelledBy && text(entry.raw[labelledBy]);
      const wanted = said?.replace(/[[\]]/g, '').slice(0, MAX_LABEL_LENGTH);
      const label = wanted === undefined || taken.has(wanted) ? `#${index}` : wanted;
      taken.add(label);
      entry.collect(`${path}[${label}]`, found, label === said ? labelledBy : undefined);
    });
  }

  private collect(path: string, found: Unread, labelledBy?: string): void {
    const { value, raw, asWhole } = this;
    if (asWhole === 'used' || isEmpty(value)) return;
    if (!isObject(value)) found.unmapped.set(path, value);
    else if (asWhole === undefined) this.collectAttributes(path, found, labelledBy);
    else if (Object.keys(raw).some((name) => saysSomething(name, raw[name]))) found.unmapped.set(path, value);
  }
}

function saysSomething(name: string, value: unknown): boolean {
  return !isEmpty(value) && !NEVER_UNMAPPED.has(name);
}

function isEmpty(value: unknown): boolean {
  if (typeof value === 'string') return value.trim() === '';
  return !isGiven(value) || (Array.isArray(value) && value.length === 0);
}

/** Uses `Object.fromEntries`, because that treats even a `__proto__` key as an ordinary attribute. */
function objectFrom(found: ReadonlyMap<string, unknown>): JsonObject | undefined {
  return found.size > 0 ? Object.fromEntries(found) : undefined;
}
