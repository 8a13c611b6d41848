let last = 0;

/**
 * Thirteen digits, rising. They count hundredths of a millisecond since 2025, so a restart with no saved state
 * cannot repeat one that a gateway still remembers.
 */
export function nextId(): string {
  last = Math.max(last + 1, (Date.now() - Date.UTC(2025, 0)) * 100);
  return String(last);
}
