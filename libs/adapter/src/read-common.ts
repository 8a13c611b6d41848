import { unlessBlank, type JsonObject, type Note, type Ref } from '#model';
import { isGiven } from './read.js';
import type { WireObject } from './wire-object.js';

// Readers for the parts of a message that are alike in every dialect.

/**
 * Reads the entries of a list. An entry for which `read` returns undefined goes to `unmapped`. Pass `keyOf` if an order
 * holds only one value per key, such as one party per role: the last entry with a key then wins, and the earlier
 * entries go to `unmapped` too.
 */
export function readEach<T>(
  entries: readonly WireObject[],
  read: (entry: WireObject) => T | undefined,
  keyOf?: (value: T) => string | undefined,
): T[] {
  // Most lists that a reader asks for are not in the message.
  if (entries.length === 0) return [];
  const kept = new Map<string | number, { entry: WireObject; value: T }>();
  for (const [index, entry] of entries.entries()) {
    const value = read(entry);
    if (value === undefined) {
      entry.passOver();
      continue;
    }
    const key = keyOf?.(value) ?? index;
    kept.get(key)?.entry.passOver();
    kept.set(key, { entry, value });
  }
  return Array.from(kept.values(), ({ value }) => value);
}

export function readRef(ref: WireObject): Ref | undefined {
  const id = ref.text('id');
  return id === undefined ? undefined : { id, href: ref.text('href'), name: ref.text('name') };
}

export function readNote(note: WireObject): Note | undefined {
  const text = note.text('text');
  return text === undefined ? undefined : { text, author: note.text('author'), date: note.instant('date') };
}

/** Returns the characteristics that have a value. One with a missing or empty value is left out of `unmapped` too. */
export function characteristicsWithValues(characteristics: readonly WireObject[]): WireObject[] {
  return characteristics.filter((characteristic) => {
    const { value } = characteristic.raw;
    if ((value ?? '') === '') characteristic.use('id', 'name', 'valueType');
    return isGiven(value);
  });
}

/** Adds the unread attributes of a notification's envelope to the `unmapped` of the resource that it carried. */
export function withUnreadEnvelope<T extends { unmapped?: JsonObject }>(read: T, envelope: WireObject): T {
  return { ...read, unmapped: unlessBlank({ ...read.unmapped, ...envelope.unread('notification').unmapped }) };
}
