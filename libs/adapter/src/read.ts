import { DateTime } from 'luxon';
import { isObject, type JsonObject } from '#model';

// Tolerant parsers for single values that providers send. Each accepts any input, and returns nothing if it is
// unusable. They do not mark a value as read, so read any value that goes into a report through a `WireObject`.

export function object(value: unknown): JsonObject {
  return isObject(value) ? value : {};
}

/** One value where a list belongs counts as a list of one. */
export function list(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

export function objects(value: unknown): JsonObject[] {
  return list(value).filter(isObject);
}

/** Trimmed text; a number or boolean counts as its text. */
export function text(value: unknown): string | undefined {
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return typeof value === 'string' ? value.trim().normalize() || undefined : undefined;
}

/** Text in lower case, for looking up states and event types. */
export function word(value: unknown): string | undefined {
  return text(value)?.toLowerCase();
}

export function flag(value: unknown): boolean | undefined {
  const said = word(value);
  return said === 'true' || said === 'false' ? said === 'true' : undefined;
}

export function numeric(value: unknown): number | undefined {
  const number = Number(text(value));
  return Number.isFinite(number) ? number : undefined;
}

/** Systems write years such as 1970, 2000, 2999 and 9999 where they have no time. No order or fibre line is that far off. */
const REAL_YEARS = { first: 2002, last: 2899 };

/** Milliseconds since 1970. A time with no zone is local to `zone`, and a bare date is noon there. A placeholder is none. */
export function millis(value: unknown, zone: string): number | undefined {
  const said = text(value)?.toUpperCase().replace(' ', 'T');
  if (!said || !/^\d{4}-\d\d-\d\d/.test(said)) return undefined;
  const time = DateTime.fromISO(said.length === 10 ? `${said}T12:00` : said, {
    // Most times carry their own offset. Use UTC for those, as resolving a zone costs more than the rest of the parse.
    zone: /T.*[Z+-]/.test(said) ? 'utc' : zone,
  });
  return time.isValid && time.year >= REAL_YEARS.first && time.year <= REAL_YEARS.last ? time.toMillis() : undefined;
}

/** As `millis`, but ISO 8601 in UTC. */
export function instant(value: unknown, zone: string): string | undefined {
  const time = millis(value, zone);
  return time === undefined ? undefined : new Date(time).toISOString();
}

/** Looks a provider's word up in a table, whatever its letter case and stray spaces. */
export function wordTable<T>(table: Readonly<Record<string, T>>): (value: unknown) => T | undefined {
  const byWord = new Map(Object.entries(table).map(([key, entry]) => [key.toLowerCase(), entry]));
  return (value) => byWord.get(word(value) ?? '');
}

export type StateTable<T> = (value: unknown) => { state: T; isUnlisted: boolean } | undefined;

/**
 * Looks a state up as `wordTable` does. A sub-state that the table lacks, such as `inProgress.scheduled`, is looked up
 * by its first part, and has `isUnlisted` set.
 */
export function stateTable<T>(table: Readonly<Record<string, T>>): StateTable<T> {
  const find = wordTable(table);
  return (value) => {
    const listed = find(value);
    const state = listed ?? find(text(value)?.split('.')[0]?.trim());
    return state === undefined ? undefined : { state, isUnlisted: listed === undefined };
  };
}

export function isGiven(value: unknown): boolean {
  return value !== undefined && value !== null;
}

/** Whether this is an order or a task that a provider has stored. An error or a message may have an id, but has no state. */
export function isResource(body: unknown): boolean {
  const { id, state } = object(body);
  return text(id) !== undefined && text(state) !== undefined;
}
