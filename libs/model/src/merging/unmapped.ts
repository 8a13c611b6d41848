import type { JsonObject } from '../common/json.js';
import { record, type StampedMap } from './stamped-values.js';

// What a provider sent and its adapter does not know is kept on the order, within these limits.

const MAX_ATTRIBUTES = 100;
const MAX_VALUE_LENGTH = 2000;
const MAX_PATH_LENGTH = 200;

/** A path without the brackets that name a list's entry, so the same for all items and all orders. */
export function generalPath(path: string): string {
  return cutPath(path.replace(/\[[^\]]*\]/g, ''));
}

export function recordUnmapped(
  held: StampedMap<unknown> | undefined,
  unmapped: JsonObject | undefined,
  at: number,
): StampedMap<unknown> | undefined {
  const entries = Object.entries(unmapped ?? {}).map(([path, value]) => [cutPath(path), shortened(value)] as const);
  const all = record(held, entries, at);
  if (!all || all.length <= MAX_ATTRIBUTES) return all;
  // One attribute on each of many items must not crowd out another that comes once.
  const seen = new Map<string, number>();
  const ranked = all.map((entry) => {
    const rank = seen.get(generalPath(entry.key)) ?? 0;
    seen.set(generalPath(entry.key), rank + 1);
    return { entry, rank };
  });
  const kept = new Set(
    ranked
      .sort((a, b) => a.rank - b.rank)
      .slice(0, MAX_ATTRIBUTES)
      .map(({ entry }) => entry),
  );
  return all.filter((entry) => kept.has(entry));
}

/** Cutting can split a surrogate pair, and Postgres refuses JSON that holds a lone surrogate, so that is removed. */
function cutPath(path: string): string {
  return path.slice(0, MAX_PATH_LENGTH).replace(/\p{Surrogate}/gu, '');
}

function shortened(value: unknown): unknown {
  const text = typeof value === 'string' || value === undefined ? value : JSON.stringify(value);
  return text !== undefined && text.length > MAX_VALUE_LENGTH ? `${text.slice(0, MAX_VALUE_LENGTH - 1)}…` : value;
}
