import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { decodeText } from '#input';
import { InvalidInput } from '#model';
import { messageOf } from './logger.js';
import { StartError, type Env } from './settings.js';

/** The environment over `.env`, which may have been saved on Windows: UTF-16, a byte-order mark, CRLF. */
export function loadEnv(file = '.env', env: Env = process.env): Env {
  if (!existsSync(file)) return env;
  try {
    return { ...parse(decodeText(readFileSync(file))), ...env };
  } catch (error) {
    const why = error instanceof InvalidInput ? 'it is not UTF-8 or UTF-16. Save it as UTF-8.' : messageOf(error);
    throw new StartError(`${file} cannot be read: ${why}`);
  }
}
