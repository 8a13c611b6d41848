import { Info } from 'luxon';
import { MAX_TEXT } from '#input';
import type { Statement } from '#model';
import { DATE_CELL } from './number-formats.js';

const MONTHS = ['en', 'pl', 'fr', 'de']
  .flatMap((locale) => Info.months('short', { locale }))
  .map((name) => name.replace('.', ''))
  .join('|');
/** How a spreadsheet writes 4/6 or 10-12 to a CSV file once it has taken that for a date. */
const DATE = String.raw`\d\d?[-. ] ?(${MONTHS}|Mrz)\.?|(${MONTHS}|Mrz)[-.] ?\d\d|\d\d?[./]\d\d?[./](19|20)\d\d|(19|20)\d\d-\d\d-\d\d`;
/** What database exports write for a missing value. The match is case-sensitive, because Null can be a family name. */
const NOTHING = /^(NULL|null|\\N|[([<]null[)\]>]|\[NULL\]|NaN|nan|N\/A|n\/a)$/;

/** The signs that a spreadsheet has damaged a cell's text, each with what to tell the user. */
const DAMAGE: [RegExp, string][] = [
  [
    new RegExp(`^(${DATE_CELL}|${DATE})$`, 'i'),
    'The spreadsheet has made a date or a fraction of this. Format the column as text, and type it again.',
  ],
  [/^#[\p{Lu}/0]{2,12}[!?]?$/u, 'This is a formula that has an error or has not been calculated.'],
  [
    /^\d([.,]\d+)?E\+\d+$/i,
    'The spreadsheet has rounded this long number. Format the column as text, and type it again.',
  ],
  [/\p{Cc}/u, 'This holds a line break or another control character. Look for a stray quotation mark.'],
];

/** A cell's text, without surrounding white space or the `="..."` and `'` that keep a number as text. `7.0` is `7`. */
export function cellText(cell = ''): string {
  return cell
    .normalize()
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim()
    .replace(/^="(.*)"$|^'(?=[\d+])/, '$1')
    .replace(/^(\d+)[.,]0{1,2}$/, '$1')
    .replace(NOTHING, '');
}

/** Says what is wrong if a cell's text is too long or was damaged by a spreadsheet. */
export function damageIn(text: string): Omit<Statement, 'code'> | undefined {
  if (text.length > MAX_TEXT)
    return { params: { limit: MAX_TEXT }, message: `This is longer than ${MAX_TEXT} characters.` };
  const [, message] = DAMAGE.find(([sign]) => sign.test(text)) ?? [];
  return message === undefined ? undefined : { message };
}
