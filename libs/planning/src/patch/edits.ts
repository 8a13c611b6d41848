import { isObject, pointerTo, same, sameValue, unlessBlank, unlessEmpty, withoutGaps } from '#model';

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

/** Told of each value or entry that is edited although `base` has another one than `from`, or none. */
type OnOverride = (path: string, base: unknown, to: unknown) => void;

/** `base` with the edits that turn `from` into `to`. What they leave alone stays as `base` has it, or lacks it. */
export function rebase(base: unknown, from: unknown, to: unknown, onOverride?: OnOverride, path = ''): unknown {
  if (isUnchanged(from, to)) return base;
  if (Array.isArray(from) && Array.isArray(to))
    return unlessEmpty(rebaseList(Array.isArray(base) ? base : [], from, to, onOverride, path));
  if (isObject(from) && isObject(to)) {
    const own = new Map(Object.entries(isObject(base) ? base : {}));
    for (const name of Object.keys({ ...from, ...to }).filter((each) => !agreeOn(each, from, to)))
      own.set(name, rebase(own.get(name), from[name], to[name], onOverride, pointerTo(path, name)));
    const merged = withoutGaps(Object.fromEntries(own));
    return base === undefined ? unlessBlank(merged) : merged;
  }
  if (to !== undefined && from !== undefined && !isUnchanged(base, from)) onOverride?.(path, base, to);
  return to !== undefined && isUnchanged(base, to) ? base : to;
}

function rebaseList(
  base: unknown[],
  from: unknown[],
  to: unknown[],
  onOverride: OnOverride | undefined,
  path: string,
): unknown[] {
  const [sources, owners] = [counterparts(to, from), counterparts(from, base)];
  const kept = base.flatMap((entry, index) => {
    const source = owners.indexOf(index);
    if (source < 0) return [entry];
    const edited = sources.indexOf(source);
    return edited < 0 ? [] : [rebase(entry, from[source], to[edited], onOverride, pointerTo(path, edited))];
  });
  const added = to.filter((entry, index) => {
    const source = sources[index] ?? -1;
    if (source >= 0 && owners[source] !== -1) return false;
    const foreign = from[source];
    if (same(entry, foreign) || IDENTITIES.some((name) => agreeOn(name, entry, foreign))) {
      const isEdited = rebase(undefined, foreign, entry) !== undefined;
      if (isEdited) onOverride?.(pointerTo(path, index), undefined, entry);
      return false;
    }
    return !base.some((own, each) => !owners.includes(each) && same(own, entry));
  });
  return [...kept, ...added];
}

/** Pointers to what differs: into `to`, or for an entry that has gone, into `from`. */
export function editsOf(from: unknown, to: unknown, path = ''): string[] {
  if (same(from, to)) return [];
  if (isObject(from) && isObject(to))
    return Object.keys({ ...from, ...to }).flatMap((name) => editsOf(from[name], to[name], pointerTo(path, name)));
  if (!Array.isArray(from) || !Array.isArray(to)) return [path];
  const sources = counterparts(to, from);
  return [
    ...to.flatMap((entry, index) => editsOf(from[sources[index] ?? -1], entry, pointerTo(path, index))),
    ...from.flatMap((_, index) => (sources.includes(index) ? [] : pointerTo(path, index))),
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
    [from, to, moved] = [child(from, step), child(to, next), pointerTo(moved, next)];
  }
  return same(from, to) || (typeof from === 'object' && typeof to === 'object') ? moved : undefined;
}

/** Whether one pointer is at or below the other. */
export function overlaps(a: string, b: string): boolean {
  return `${a}/`.startsWith(`${b}/`) || `${b}/`.startsWith(`${a}/`);
}
