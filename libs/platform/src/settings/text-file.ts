import { readFileSync } from 'node:fs';
import { decodeText } from '#input';
import { InvalidInput } from '#model';
import { codeOf, messageOf } from '../logger.js';

/** A file that may have been saved on Windows: UTF-16, a byte-order mark, CRLF. The problem does not quote its path. */
export function readTextFile(path: string): { text?: string; problem?: string } {
  try {
    return { text: decodeText(readFileSync(path)) };
  } catch (error) {
    return { problem: error instanceof InvalidInput ? 'save it as UTF-8' : (codeOf(error) ?? messageOf(error)) };
  }
}
