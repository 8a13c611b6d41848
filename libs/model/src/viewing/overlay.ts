import { extend, groupBy, isObject, withoutGaps, type JsonObject } from '../common/json.js';

/**
 * Lists whose entries are matched by something other than their id. Our entries stay in these lists even if the
 * provider's report lacks them, because providers often echo only some.
 */
const KEYS: Record<string, ((entry: JsonObject) => unknown) | undefined> = {
  place: ({ role }) => role,
  relatedParty: ({ role }) => role,
  productRelationship: ({ product }) => idOf(product),
};

/**
 * What was ordered, with the provider's attributes laid over it. If the provider repeats an object of ours with fewer
 * attributes, the others stay.
 */
export function overlay<T extends object>(ours: T, theirs: JsonObject | undefined): T {
  const merged: JsonObject = extend(ours as JsonObject, {});
  for (const [name, value] of Object.entries(theirs ?? {})) {
    const held = merged[name];
    merged[name] =
      Array.isArray(held) && Array.isArray(value) ? overlayList(name, held, value) : overlayValue(held, value);
  }
  return merged as T;
}

/**
 * Like `overlay`, but our own values win: the provider's only fill in what we left out, and add entries to our lists.
 */
export function fillGaps<T extends object>(ours: T, theirs: JsonObject | undefined): T {
  const merged: JsonObject = extend(ours as JsonObject, {});
  for (const [name, value] of Object.entries(theirs ?? {})) {
    const held = merged[name];
    const areLists = Array.isArray(held) && Array.isArray(value) && value.every((entry) => idOf(entry));
    merged[name] = areLists ? withNewEntries(held, value) : (held ?? value);
  }
  return merged as T;
}

function withNewEntries(held: unknown[], value: unknown[]): unknown[] {
  const ids = new Set(held.map(idOf));
  return [...held, ...value.filter((entry) => !ids.has(idOf(entry)))];
}

function overlayValue(held: unknown, value: unknown): unknown {
  if (!isObject(held) || !isObject(value)) return value;
  if (held.id !== undefined && value.id !== undefined && held.id !== value.id) return value;
  const merged: JsonObject = extend(held, withoutGaps(value));
  if (isObject(held.product)) merged.product = overlayValue(held.product, value.product ?? {});
  if (value.streetNr === undefined || value.streetNrSuffix !== undefined || value.streetNr === held.streetNr)
    return merged;
  // A provider may send our house number and suffix back as one value, such as "12 A". That is no change.
  const isEcho = value.streetNr === [held.streetNr, held.streetNrSuffix].join(' ');
  return isEcho ? { ...merged, streetNr: held.streetNr } : { ...merged, streetNrSuffix: undefined };
}

function overlayList(name: string, held: unknown[], value: unknown[]): unknown[] {
  const key = (entry: unknown): unknown => (isObject(entry) ? (KEYS[name] ? KEYS[name](entry) : entry.id) : undefined);
  if (!value.every(key)) return value;
  const theirs = groupBy(value, (entry) => String(key(entry)));
  const used = new Set<unknown>();
  const merged = held.flatMap((own) => {
    const entry = theirs.get(String(key(own)))?.shift();
    used.add(entry);
    return entry ? [overlayValue(own, entry)] : KEYS[name] ? [own] : [];
  });
  return [...merged, ...value.filter((entry) => !used.has(entry))];
}

function idOf(entry: unknown): unknown {
  return isObject(entry) ? entry.id : undefined;
}
