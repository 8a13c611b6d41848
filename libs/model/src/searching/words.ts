/** Letters that have no accent to strip. */
const PLAIN_LETTERS: Record<string, string> = { ł: 'l', ß: 'ss', œ: 'oe', æ: 'ae', ø: 'o' };

/** In lower case and without accents. */
export function plainLetters(text: string): string {
  return text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\p{M}łßœæø]/gu, (letter) => PLAIN_LETTERS[letter] ?? '');
}

/** The words of a name or address, in plain letters. */
export function wordsOf(text: string): string[] {
  return plainLetters(text).match(/[\p{L}\p{N}]{1,40}/gu) ?? [];
}

/** As a keyboard without umlauts has it: Mueller for Müller. */
export function withoutUmlauts(text: string): string {
  return text.normalize().replace(/[äöü]/gi, (letter) => `${letter.normalize('NFD').charAt(0)}e`);
}
