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
