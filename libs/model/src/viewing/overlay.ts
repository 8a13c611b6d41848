import { extend, isObject, withoutGaps, type JsonObject } from '../common/json.js';

/** What tells a list's entries apart, where it is not their id. A provider may leave any of these out of its echo. */
const KEYS: Record<string, ((entry: JsonObject) => unknown) | undefined> = {
  place: ({ role }) => role,
  relatedParty: ({ role }) => role,
  productRelationship: ({ product }) => idOf(product),
};

/** What was ordered, with the provider's attributes laid over it. An echo of our own value takes nothing away from it. */
export function overlay<T extends object>(ours: T, theirs: JsonObject | undefined): T {
  const merged: JsonObject = extend(ours as JsonObject, {});
  for (const [name, value] of Object.entries(theirs ?? {})) {
    const held = merged[name];
    merged[name] =
      Array.isArray(held) && Array.isArray(value) ? overlayList(name, held, value) : overlayValue(held, value);
  }
  return merged as T;
}

/** As `overlay`, but where we have a value it stays, and a list only grows. */
export function fillGaps<T extends object>(ours: T, theirs: JsonObject | undefined): T {
  const merged: JsonObject = extend(ours as JsonObject, {});
  for (const [name, value] of Object.entries(theirs ?? {})) {
    const held = merged[name];
    if (!Array.isArray(held) || !Array.isArray(value) || !value.every((entry) => idOf(entry)))
      merged[name] = held ?? value;
    else merged[name] = [held, value.filter((entry) => !held.some((own) => idOf(own) === idOf(entry)))].flat();
  }
  return merged as T;
}

function overlayValue(held: unknown, value: unknown): unknown {
  if (!isObject(held) || !isObject(value)) return value;
  if (held.id !== undefined && value.id !== undefined && held.id !== value.id) return value;
  const merged: JsonObject = extend(held, withoutGaps(value));
  if (isObject(held.product)) merged.product = overlayValue(held.product, value.product ?? {});
  if (value.streetNr === undefined || value.streetNrSuffix !== undefined || value.streetNr === held.streetNr)
    return merged;
  // A provider may hold a house number and its suffix as one.
  const isEcho = value.streetNr === [held.streetNr, held.streetNrSuffix].join(' ');
  return isEcho ? { ...merged, streetNr: held.streetNr } : { ...merged, streetNrSuffix: undefined };
}

function overlayList(name: string, held: unknown[], value: unknown[]): unknown[] {
  const key = (entry: unknown): unknown => (isObject(entry) ? (KEYS[name] ? KEYS[name](entry) : entry.id) : undefined);
  if (!value.every(key)) return value;
  const rest = [...value];
  const merged = held.flatMap((own) => {
    const index = rest.findIndex((entry) => key(entry) === key(own));
    return index >= 0 ? [overlayValue(own, rest.splice(index, 1)[0])] : KEYS[name] ? [own] : [];
  });
  return [...merged, ...rest];
}

function idOf(entry: unknown): unknown {
  return isObject(entry) ? entry.id : undefined;
}
