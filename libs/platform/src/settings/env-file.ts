import { existsSync } from 'node:fs';
import { StartError } from '../start-error.js';
import type { Env } from './settings-reader.js';
import { readTextFile } from './text-file.js';

export interface EnvFile {
  values: Env;
  /** Wherever something in the file is not taken as it was written. None quotes a value. */
  remarks: string[];
}

export const NO_ENV_FILE: EnvFile = { values: {}, remarks: [] };

const SPACE = String.raw`[^\S\n]`;
const NAME = String.raw`(?:export${SPACE}+)?(?<name>[\w.-]+)(?:${SPACE}*=|:(?=${SPACE}))`;
const QUOTED = String.raw`${SPACE}*(?<quote>["'\x60])(?<quoted>(?:\\\k<quote>|(?!\k<quote>)[^])*)\k<quote>(?:(?<glued>#[^\n]*)|${SPACE}+#[^\n]*|${SPACE}*)`;
const ENTRY = new RegExp(String.raw`${SPACE}*(?:${NAME}(?:${QUOTED}|(?<bare>[^\n]*))|(?<other>[^\n]*))\n`, 'gy');

export function readEnvFile(path = '.env'): EnvFile {
  if (!existsSync(path)) return NO_ENV_FILE;
  const { text, problem = '' } = readTextFile(path);
  if (text === undefined) throw new StartError(`${path} cannot be read (${problem}).`);
  return parseEnvFile(text);
}

/**
 * The usual `.env` syntax, in which, as for Docker Compose, only a `#` after a space starts a comment. The dotenv
 * package and Node's own reader cut a value at any `#`, and skip what they cannot read, without a word.
 */
export function parseEnvFile(text: string): EnvFile {
  const values = new Map<string, string>();
  const remarks: string[] = [];
  let line = 1;
  for (const entry of `${text.replace(/\r\n?/g, '\n')}\n`.matchAll(ENTRY)) {
    const { name, quote, quoted, glued, bare = '', other } = entry.groups ?? {};
    const remark = (what: string): number => remarks.push(`.env, line ${line}: ${what}`);
    if (other && !other.startsWith('#')) remark('this is not NAME=value, so it is left out.');
    if (name) {
      if (values.get(name)) remark(`${name} is set again, and this value replaces the earlier one.`);
      const [uncommented = '', comment] = bare.split(/\s#/);
      const value = quote === '"' ? quoted?.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : quoted;
      if (comment !== undefined)
        remark(
          `${name} ends before " #", which starts a comment. Put the value in quotes, with all that is part of it.`,
        );
      if (glued) remark(`${name} ends at its closing quote, and the "#" after that starts a comment.`);
      if (/^\s*["'`]/.test(bare)) remark(`the quotes of ${name} do not enclose it, so they count as part of it.`);
      if (value?.includes('\n')) remark(`${name} holds a line break. For a backslash, use single quotes.`);
      values.set(name, value ?? uncommented.trim());
    }
    line += entry[0].split('\n').length - 1;
  }
  return { values: Object.fromEntries(values), remarks };
}
