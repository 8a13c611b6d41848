// The gateway gives each of its sentences a code, and the values in it as params. The console words the sentence from
// those, and never takes the gateway's English apart.

/** In a table of wordings, marks a code whose message from the gateway already suits a clerk. */
export const AS_WRITTEN = undefined;

/** Writes a clerk's sentence. It declares the params that its code has. `timeZone` is the provider's. */
export type Wording = ((params: never, timeZone?: string) => string) | typeof AS_WRITTEN;

/**
 * The table's wording for a code. Returns nothing if the table has none or there is no code, as on what an earlier
 * release stored. The caller then shows the gateway's message untouched.
 */
export function worded(
  table: Partial<Record<string, Wording>>,
  { code, params = {} }: { code?: string; params?: object },
  timeZone?: string,
): string | undefined {
  const wording = code !== undefined && Object.hasOwn(table, code) ? table[code] : undefined;
  return wording?.(params as never, timeZone);
}
