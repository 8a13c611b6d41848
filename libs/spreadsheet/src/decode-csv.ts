import { isUtf8 } from 'node:buffer';
import { decodeText } from '#input';
import { InvalidInput, type Params } from '#model';
import { cellFault } from './table.js';

/** The countries in which Windows saves "CSV" as windows-1250. For any other, windows-1252 is assumed. */
const CENTRAL_EUROPEAN = ['PL', 'CZ', 'SK', 'HU', 'SI', 'HR', 'RO'];

/** An accented Latin letter in UTF-8, when each of its bytes is read as one character. */
const UTF8_LETTER = /[\xc3-\xc5][\x80-\xbf]/;
/** What an accented letter of DOS, Mac OS or ISO 8859-2 turns into, when it is read in a Windows code page. */
const STRAY_SYMBOL = /[\x80-\x9f]|\p{L}[±¶¦¬ˇ†‡ˆ‰‹›˜™¤¢¥¸„‚ƒ…©¨˘”Ľ]\p{L}|\p{Ll}[±¶†ˆ˜‚]|[¦¬¶±]\p{Ll}/u;
/** Text that was damaged before it was saved: a replacement character, or UTF-8 that was read as a code page. */
const DAMAGED = /\ufffd|Ã[\u0080-\u00bfŸ]|[ÅĹ][‚›„¼º]/;

/** The text of a file in Unicode, in the declared charset, or else in the Windows code page of `country`. */
export function decodeCsv(bytes: Buffer, contentType: string | undefined, country: string): string {
  const codePage = CENTRAL_EUROPEAN.includes(country) ? 'windows-1250' : 'windows-1252';
  const isMarked =
    bytes.subarray(0, 4).some((byte) => byte === 0) || /^(efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3));
  // Ignore a declared UTF-8, because many clients declare it whatever they send.
  const isDeclared = /charset\s*=\s*"?(?!utf-?8)\w/i.test(contentType ?? '');
  if (isMarked || isDeclared || isUtf8(bytes))
    return unless(
      DAMAGED,
      decodeText(bytes, contentType),
      'An accented letter was damaged before this file was saved.',
    );

  const advice = 'Save the file as "CSV UTF-8", or name its charset in Content-Type.';
  const lines = bytes.toString('latin1').split('\n');
  const mixed = lines.findIndex((line) => UTF8_LETTER.test(line) && isUtf8(Buffer.from(line, 'latin1')));
  if (mixed >= 0) throw undecodable(mixed + 1, `This row is in UTF-8, and others are not. ${advice}`);
  const text = decodeText(bytes, `text/csv; charset=${codePage}`);
  return unless(STRAY_SYMBOL, text, `The file is neither in UTF-8 nor in ${codePage}. ${advice}`, codePage);
}

function unless(sign: RegExp, text: string, problem: string, charset?: string): string {
  const at = text.search(sign);
  if (at < 0) return text;
  const shown = text.slice(Math.max(at - 12, 0), at + 12).replace(/\p{C}/gu, ' ');
  throw undecodable(text.slice(0, at).split('\n').length, `It reads "${shown}". ${problem}`, { value: shown, charset });
}

function undecodable(row: number, problem: string, params?: Params): InvalidInput {
  return new InvalidInput([cellFault(row, undefined, 'undecodable', problem, params)]);
}
