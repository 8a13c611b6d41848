import { InvalidInput, isObject, pointerTo, type Fault, type Params } from '#model';
import { decodeText } from './decode.js';

export const MAX_BODY_BYTES = 1024 * 1024;
const MAX_DEPTH = 32;
/** For a list in a caller's body that states no limit of its own. */
export const MAX_ENTRIES = 1000;
/** For a list in a provider's message. An order of 500 offers has a few thousand items there. */
const MAX_PROVIDER_ENTRIES = 5000;
const MAX_TEXT_SHOWN = 10_000;
export const MAX_FAULTS = 1000;

/** NUL and lone surrogates, which Postgres cannot store as text. */
// eslint-disable-next-line no-control-regex
const UNSTORABLE = /[\u0000\p{Surrogate}]/gu;
/** Those characters can get into JSON only as escapes, so a body with no such escape need not be searched for them. */
const SUSPECT = /\\u(?:0000|d[89a-f])/i;
const MAYBE_LONG_INTEGER = /[:,[]\s*-?\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Parses a caller's body. Refuses anything that could not be stored and returned unchanged. */
export function parseJson(bytes: Uint8Array, contentType?: string): unknown {
  const text = decodeText(bytes, contentType);
  return checkJson(parse(text), SUSPECT.test(text));
}

export function checkJson(value: unknown, checkText = true): unknown {
  const faults: Fault[] = [];
  inspect(value, [], checkText, faults);
  if (faults.length > 0) throw new InvalidInput(faults);
  return value;
}

/** Parses a provider's body. Nobody would correct and resend it, so a character that cannot be stored is replaced. */
export function parseProviderJson(bytes: Uint8Array, contentType?: string): unknown {
  const text = decodeText(bytes, contentType);
  const value = parse(text);
  const faults: Fault[] = [];
  inspect(value, [], false, faults);
  const tooDeep = faults.find(({ code }) => code === 'tooDeep');
  if (tooDeep) throw new InvalidInput([tooDeep]);
  return SUSPECT.test(text) ? repair(value) : value;
}

/** Throws if a provider's message has a list that is longer than the gateway reads. */
export function checkLists(value: unknown): void {
  if (typeof value !== 'object' || value === null) return;
  if (Array.isArray(value) && value.length > MAX_PROVIDER_ENTRIES) {
    const params = { count: value.length, limit: MAX_PROVIDER_ENTRIES };
    const message = `A list has ${params.count} entries; the limit is ${params.limit}.`;
    throw new InvalidInput([{ path: '', code: 'tooMany', params, message }]);
  }
  for (const entry of Object.values(value)) checkLists(entry);
}

export function storable(text: string): string {
  return text.replace(UNSTORABLE, '\uFFFD');
}

function repair(value: unknown): unknown {
  if (typeof value === 'string') return storable(value);
  if (Array.isArray(value)) return value.map(repair);
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [storable(key), repair(entry)]));
}

function parse(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    // The parser's message can quote the body, so only its position is passed on.
    const position = /at position (\d+)/.exec(String(error))?.[1];
    const params = position
      ? { line: text.slice(0, Number(position)).split('\n').length, character: Number(position) }
      : undefined;
    const near = params ? ` near line ${params.line}, character ${params.character}` : '';
    const message = text.trim() ? `The body is not valid JSON${near}.` : 'The body is empty. Send JSON.';
    throw new InvalidInput([{ path: '', code: 'invalidJson', params, message }]);
  }
  if (!MAYBE_LONG_INTEGER.test(text)) return value;
  // A long id sent as a number would lose its last digits, so it is read as text.
  const isUnsafe = (token: string): boolean => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (isUnsafe(token) ? `"${token}"` : token)));
}

function inspect(value: unknown, keys: (string | number)[], checkText: boolean, faults: Fault[]): void {
  const fault = (code: string, message: string, params?: Params): void => {
    if (faults.length < MAX_FAULTS)
      faults.push({ path: storable(keys.reduce<string>(pointerTo, '')), code, params, message });
  };
  if (checkText && [keys.at(-1), value].some((text) => typeof text === 'string' && storable(text) !== text)) {
    fault('invalidCharacter', 'The text holds a NUL character or half of a surrogate pair.');
  }
  if (typeof value === 'number' && !Number.isFinite(value)) fault('invalidNumber', 'The number is too large.');
  if (typeof value !== 'object' || value === null) return;
  if (keys.length >= MAX_DEPTH) {
    fault('tooDeep', `The body is nested more than ${MAX_DEPTH} levels deep.`, { limit: MAX_DEPTH });
    return;
  }
  for (const key of Object.keys(value)) {
    keys.push(key);
    if (key === '__proto__') fault('reservedName', 'No attribute may be called __proto__.');
    inspect((value as Record<string, unknown>)[key], keys, checkText, faults);
    keys.pop();
  }
}

/** A provider's body for a person to read: its JSON, or else the start of its text. */
export function readRaw(bytes: Buffer, contentType?: string): unknown {
  try {
    return parseProviderJson(bytes, contentType);
  } catch {
    return storable(bytes.toString().slice(0, MAX_TEXT_SHOWN));
  }
}

/** `JSON.stringify` for Postgres, which refuses the lone surrogate that truncating a string can leave. */
export function storableJson(value: unknown): string {
  const json = JSON.stringify(value);
  if (!/\\ud[89a-f]/.test(json)) return json;
  return JSON.stringify(value, (_, entry: unknown) => (typeof entry === 'string' ? storable(entry) : entry));
}
