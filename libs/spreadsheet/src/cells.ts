import { MAX_TEXT } from '#input';
import { DATE_CELL } from './workbook.js';

/** What spreadsheets do to text, and what that leaves to be said. */
const DAMAGE: [RegExp, string][] = [
  [
    new RegExp(`^${DATE_CELL}$`),
    'The spreadsheet has made a date of this. Format the column as text, and type it again.',
  ],
  [/^#[\p{Lu}/0]{2,12}[!?]?$/u, 'This is a formula’s error, not a value.'],
  [
    /^\d([.,]\d+)?E\+\d+$/i,
    'The spreadsheet has rounded this long number. Format the column as text, and type it again.',
  ],
  [/\p{Cc}/u, 'This holds a line break or another control character. Look for a stray quotation mark.'],
];

/** A cell's text, without the white space and the marks with which people keep a number as text. */
export function cellText(cell = ''): string {
  return cell
    .normalize()
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g, '')
    .replace(/[\u00a0\u202f]/g, ' ')
    .trim()
    .replace(/^="(.*)"$|^'(?=[\d+])/, '$1');
}

/** Why a cell's text cannot be what its author meant. */
export function damageIn(text: string): string | undefined {
  if (text.length > MAX_TEXT) return `This is longer than ${MAX_TEXT} characters.`;
  return DAMAGE.find(([sign]) => sign.test(text))?.[1];
}
