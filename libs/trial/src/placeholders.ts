import { isObject, type JsonObject } from '#model';

const PLACEHOLDER = /\$\{([^{}]*)\}/g;

export type Placeholder = { kind: 'day'; days: number } | { kind: 'product'; itemId: string } | { kind: 'unknown' };

/** A copy of `body` in which each `${…}` in a text is replaced by what `fill` gives. `path` leads to that text. */
export function filled(
  body: JsonObject,
  fill: (placeholder: Placeholder, path: readonly string[]) => string,
): JsonObject {
  const walk = (value: unknown, path: readonly string[]): unknown => {
    if (typeof value === 'string') return value.replace(PLACEHOLDER, (_, name: string) => fill(read(name), path));
    if (Array.isArray(value)) return value.map((each, index) => walk(each, [...path, String(index)]));
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, walk(each, [...path, name])]));
  };
  return walk(body, []) as JsonObject;
}

function read(name: string): Placeholder {
  const [, days, itemId] = /^(?:day\.(\d{1,3})|product\.(.+))$/.exec(name.trim()) ?? [];
  if (days !== undefined) return { kind: 'day', days: Number(days) };
  return itemId === undefined ? { kind: 'unknown' } : { kind: 'product', itemId };
}
