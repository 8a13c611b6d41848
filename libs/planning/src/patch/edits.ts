import { isObject, pointerTo, same, sameValue, unlessBlank, unlessEmpty, withoutGaps, type JsonObject } from '#model';

// An order exists in three shapes: as the CRM wrote it, as it is shown, and as it was sent. Their lists differ in length
// and sequence, so an edit is taken from one to another by what each entry is, and not by its position.

/** What tells a list's entries apart, the surest first. */
const IDENTITIES = ['id', 'name', 'role', 'text'];

/** No adapter minds a role's letter case. */
function agreeOn(name: string, a: unknown, b: unknown): boolean {
  const [one, other] = [child(a, name), child(b, name)];
  if (typeof one !== 'string' || typeof other !== 'string') return false;
  return name === 'role' ? one.toLowerCase() === other.toLowerCase() : one === other;
}

/** For each of `entries`, the index of its counterpart in `list`, or -1. */
function counterparts(entries: readonly unknown[], list: readonly unknown[]): number[] {
  const found = entries.map(() => -1);
  const free = new Set(list.keys());
  const pair = (matches: (entry: unknown, other: unknown, isAtSamePlace: boolean) => boolean): void =>
    entries.forEach((entry, index) => {
      const other =
        found[index] === -1 ? [...free].find((each) => matches(entry, list[each], each === index)) : undefined;
      if (other !== undefined && free.delete(other)) found[index] = other;
    });
  pair(same);
  for (const name of IDENTITIES) pair((a, b) => agreeOn(name, a, b));
  if (entries.length === list.length) pair((_a, _b, isAtSamePlace) => isAtSamePlace);
  return found;
}

/** A number serves as text and the reverse. */
function isUnchanged(from: unknown, to: unknown): boolean {
  return isObject(from) || isObject(to) ? same(from, to) : sameValue(from, to);
}

/** `base` with the edits that turn `from` into `to`. What they leave alone stays as `base` has it, or lacks it. */
export function rebase(base: unknown, from: unknown, to: unknown): unknown {
  if (isUnchanged(from, to)) return base;
  if (Array.isArray(from) && Array.isArray(to))
    return unlessEmpty(rebaseList(Array.isArray(base) ? base : [], from, to));
  if (!isObject(from) || !isObject(to)) return isUnchanged(base, to) ? base : to;
  const own = new Map(Object.entries(isObject(base) ? base : {}));
  for (const name of differingNames(from, to)) own.set(name, rebase(own.get(name), from[name], to[name]));
  const merged = withoutGaps(Object.fromEntries(own));
  return base === undefined ? unlessBlank(merged) : merged;
}

function differingNames(from: JsonObject, to: JsonObject): string[] {
  return Object.keys({ ...from, ...to }).filter((name) => !agreeOn(name, from, to));
}

function rebaseList(base: unknown[], from: unknown[], to: unknown[]): unknown[] {
  const [sources, owners] = [counterparts(to, from), counterparts(from, base)];
  const kept = base.flatMap((entry, index) => {
    const source = owners.indexOf(index);
    if (source < 0) return [entry];
    const edited = sources.indexOf(source);
    return edited < 0 ? [] : [rebase(entry, from[source], to[edited])];
  });
  const added = to.filter((entry, index) => {
    const source = sources[index] ?? -1;
    if (source < 0) return !base.some((own, each) => !owners.includes(each) && same(own, entry));
    // An entry that `base` lacks stays out of it, edited or not. One that only took its position is new.
    const isSameEntry = same(entry, from[source]) || IDENTITIES.some((name) => agreeOn(name, entry, from[source]));
    return owners[source] === -1 && !isSameEntry;
  });
  return [...kept, ...added];
}

export interface Edit {
  /** Into `to`, or for something that has gone, into `from`. */
  path: string;
  isRemoval: boolean;
}

export function editsOf(from: unknown, to: unknown, path = ''): Edit[] {
  if (isUnchanged(from, to)) return [];
  if (isObject(from) && isObject(to))
    return differingNames(from, to).flatMap((name) => editsOf(from[name], to[name], pointerTo(path, name)));
  if (!Array.isArray(from) || !Array.isArray(to)) return [{ path, isRemoval: to === undefined }];
  const sources = counterparts(to, from);
  return [
    ...to.flatMap((entry, index) => editsOf(from[sources[index] ?? -1], entry, pointerTo(path, index))),
    ...from.flatMap((_, index) => (sources.includes(index) ? [] : { path: pointerTo(path, index), isRemoval: true })),
  ];
}

function stepsOf(path: string): string[] {
  return path
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

function child(holder: unknown, step: string | number): unknown {
  return typeof holder === 'object' && holder !== null ? Reflect.get(holder, step) : undefined;
}

export function valueAt(document: unknown, path: string): unknown {
  return stepsOf(path).reduce(child, document);
}

/** Where what lay at `path` in `from` lies in `to`. Nothing if it has gone, or is a value that has changed. */
export function relocate(path: string, from: unknown, to: unknown): string | undefined {
  let moved = '';
  for (const step of stepsOf(path)) {
    const next =
      Array.isArray(from) && Array.isArray(to) && from !== to ? counterparts(to, from).indexOf(Number(step)) : step;
    if (next === -1) return undefined;
    [from, to, moved] = [child(from, step), child(to, next), pointerTo(moved, next)];
  }
  return same(from, to) || (typeof from === 'object' && typeof to === 'object') ? moved : undefined;
}

/** Whether one pointer is at or below the other. */
export function overlaps(a: string, b: string): boolean {
  return `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`);
}
