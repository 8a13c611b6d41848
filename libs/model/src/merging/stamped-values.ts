import { canonicalJson } from '../common/json.js';

/** A value with the provider's event time at which it held, in milliseconds. */
export interface Stamped<T> {
  value: T;
  at: number;
}

/** Stamped values, sorted by key. It is a list and not an object, because a provider's key could be `__proto__`. */
export type StampedMap<T> = (Stamped<T> & { key: string })[];

/** An order keeps the latest this many milestones, alerts and so on. Older ones are still on its timeline. */
const MAX_KEYS = 5000;

type Precedence<T> = (a: T, b: T) => number;

/**
 * The later of two values. If their times are equal, `precedence` decides, and then their JSON text, so that the result
 * never depends on which arrived first.
 */
export function later<T, S extends Stamped<T>>(held: S | undefined, next: S, precedence?: Precedence<S['value']>): S {
  if (!held) return next;
  if (held.at !== next.at) return held.at > next.at ? held : next;
  const order = precedence?.(held.value, next.value) ?? 0;
  if (order !== 0) return order > 0 ? held : next;
  return canonicalJson(held.value) >= canonicalJson(next.value) ? held : next;
}

/** Adds values that held at the time `at`. Each replaces the stored value of its key, unless that one is later. */
export function record<T>(
  map: StampedMap<T> | undefined,
  entries: readonly (readonly [string, T | undefined])[] | undefined,
  at: number,
  precedence?: Precedence<T>,
): StampedMap<T> | undefined {
  if (!entries?.some(([, value]) => value !== undefined)) return map;
  const byKey = new Map(map?.map((entry) => [entry.key, entry]));
  for (const [key, value] of entries) {
    if (value !== undefined) byKey.set(key, later(byKey.get(key), { key, value, at }, precedence));
  }
  const all = [...byKey.values()];
  if (all.length > MAX_KEYS) all.sort((a, b) => b.at - a.at || compareText(a.key, b.key)).length = MAX_KEYS;
  return all.sort((a, b) => compareText(a.key, b.key));
}

export function recordOne<T>(held: Stamped<T> | undefined, value: T | undefined, at: number): Stamped<T> | undefined {
  return value === undefined ? held : later(held, { value, at });
}

export function valuesOf<T>(map: StampedMap<T> | undefined): T[] {
  return map?.map((entry) => entry.value) ?? [];
}

export function objectOf<T>(map: StampedMap<T> | undefined): Record<string, T> | undefined {
  return map && Object.fromEntries(map.map((entry) => [entry.key, entry.value]));
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
