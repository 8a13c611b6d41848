import { isObject, type JsonObject } from './json.js';

/** Lists whose entries are told apart by their role. */
const BY_ROLE = ['place', 'relatedParty'];

/** What was ordered, with the provider's attributes laid over it. An echo of our own value takes nothing away from it. */
export function overlay<T extends object>(ours: T, theirs: JsonObject | undefined): T {
  const merged: JsonObject = { ...(ours as JsonObject) };
  for (const [name, value] of Object.entries(theirs ?? {})) {
    const held = merged[name];
    merged[name] =
      Array.isArray(held) && Array.isArray(value) ? overlayList(name, held, value) : overlayValue(held, value);
  }
  return merged as T;
}

/** As `overlay`, but where we have a value it stays, and a list only grows. */
export function fillGaps<T extends object>(ours: T, theirs: JsonObject | undefined): T {
  const merged: JsonObject = { ...(ours as JsonObject) };
  for (const [name, value] of Object.entries(theirs ?? {})) {
    const held = merged[name];
    if (!Array.isArray(held) || !Array.isArray(value) || !value.every((entry) => keyOf(entry, 'id')))
      merged[name] = held ?? value;
    else
      merged[name] = [
        held,
        value.filter((entry) => !held.some((own) => keyOf(own, 'id') === keyOf(entry, 'id'))),
      ].flat();
  }
  return merged as T;
}

function overlayValue(held: unknown, value: unknown): unknown {
  if (!isObject(held) || !isObject(value)) return value;
  const isAnother = held.id !== undefined && value.id !== undefined && held.id !== value.id;
  return isAnother
    ? value
    : { ...held, ...Object.fromEntries(Object.entries(value).filter(([, each]) => each !== undefined)) };
}

function overlayList(name: string, held: unknown[], value: unknown[]): unknown[] {
  const key = BY_ROLE.includes(name) ? 'role' : 'id';
  if (!value.every((entry) => keyOf(entry, key))) return value;
  const rest = [...value];
  const merged = held.flatMap((own) => {
    const index = rest.findIndex((entry) => keyOf(entry, key) === keyOf(own, key));
    // A provider may leave a role out of its echo, but its list of references is whole.
    return index >= 0 ? [overlayValue(own, rest.splice(index, 1)[0])] : key === 'role' ? [own] : [];
  });
  return [...merged, ...rest];
}

function keyOf(entry: unknown, key: string): unknown {
  return isObject(entry) ? entry[key] : undefined;
}
