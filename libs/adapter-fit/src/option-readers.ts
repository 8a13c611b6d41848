import { flag, list, numeric, text, wordTable, type Checks } from '#adapter';
import { isObject, pointerTo, type Params } from '#model';

// `providerOptions` is raw JSON from the CRM. Each reader both validates a value and normalises it for the request.

type Reader<T> = (value: unknown, path: string, checks: Checks) => T | undefined;
type Fields<R> = { [K in keyof R]?: R[K] extends Reader<infer T> ? T : never };

function isAbsent(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === 'string' && value.trim() === '');
}

function scalar<T>(read: (value: unknown) => T | undefined, expected: string, params?: Params): Reader<T> {
  return (value, path, checks) => {
    if (isAbsent(value)) return undefined;
    const result = read(value);
    if (result === undefined) checks.fault(path, 'invalid', `This must be ${expected}.`, params);
    return result;
  };
}

export const someText = scalar((value) => (typeof value === 'boolean' ? undefined : text(value)), 'text');

export const yesOrNo = scalar(flag, 'true or false');

export const count = scalar((value) => {
  const number = numeric(value) ?? 0;
  return Number.isSafeInteger(number) && number > 0 ? number : undefined;
}, 'a whole number above 0');

export function oneOf<T extends string>(words: readonly T[]): Reader<T> {
  return scalar(wordTable(Object.fromEntries(words.map((entry) => [entry, entry]))), `one of ${words.join(', ')}`, {
    allowed: words,
  });
}

export function required<T>(read: Reader<T>, what: string): Reader<T> {
  return (value, path, checks) => {
    if (isAbsent(value)) checks.need(path, undefined, what);
    return read(value, path, checks);
  };
}

export function listOf<T>(read: Reader<T>): Reader<T[]> {
  return (value, path, checks) => {
    const pathOf = (index: number): string => (Array.isArray(value) ? pointerTo(path, index) : path);
    const entries = list(value).flatMap((entry, index) => read(entry, pathOf(index), checks) ?? []);
    return entries.length > 0 ? entries : undefined;
  };
}

export function fields<R extends Record<string, Reader<unknown>>>(readers: R): Reader<Fields<R>> {
  const names = Object.keys(readers);
  return (value, path, checks) => {
    const given = scalar((raw) => (isObject(raw) ? raw : undefined), 'an object')(value, path, checks);
    if (!given) return undefined;
    for (const name of Object.keys(given)) {
      if (name.startsWith('@') || names.includes(name)) continue;
      checks.unknownOption(pointerTo(path, name), names);
    }
    const entries = Object.entries(readers)
      .map(([name, read]) => [name, read(given[name], pointerTo(path, name), checks)] as const)
      .filter(([, entry]) => entry !== undefined);
    return entries.length > 0 ? (Object.fromEntries(entries) as Fields<R>) : undefined;
  };
}

/** Turns what was read into its shape on the wire. */
export function mapped<T, W>(read: Reader<T>, toWire: (value: T, path: string, checks: Checks) => W): Reader<W> {
  return (value, path, checks) => {
    const result = read(value, path, checks);
    return result === undefined ? undefined : toWire(result, path, checks);
  };
}

export function typed<T extends object>(type: string, read: Reader<T>): Reader<T & { '@type': string }> {
  return mapped(read, (value) => ({ '@type': type, ...value }));
}
