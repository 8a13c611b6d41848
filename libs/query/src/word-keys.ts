import type { Bind } from './resource.js';

/** Letters that have no accent to strip. */
const PLAIN_LETTERS: Record<string, string> = { ł: 'l', ß: 'ss', œ: 'oe', æ: 'ae', ø: 'o' };

/** The words of a name or address, as a search matches them: whole, in any letter case, with or without accents. */
export function wordKeys(text: string): string[] {
  const plain = text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\p{M}łßœæø]/gu, (letter) => PLAIN_LETTERS[letter] ?? '');
  return [...new Set(plain.match(/[\p{L}\p{N}]{1,40}/gu))].map((word) => `w:${word}`);
}

/** The condition that a row's `keys` hold this text after one of the prefixes, or hold all of its words. */
export function keysMatch(text: string, prefixes: readonly string[], bind: Bind): string {
  const words = wordKeys(text);
  const byKey = `keys && ${bind(prefixes.map((prefix) => prefix + text))}::text[]`;
  return words.length > 0 ? `${byKey} OR keys @> ${bind(words)}::text[]` : byKey;
}
