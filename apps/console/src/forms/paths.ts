import type { Api } from '../api/client.js';

// A field's path: text names an attribute, and an object names the entry of a list that has those values.

export type Body = Record<string, unknown>;
export type Path = Api['Field']['path'];
type Step = Path[number];

const isBody = (value: unknown): value is Body => typeof value === 'object' && value !== null;

function indexIn(list: unknown, wanted: Body): number {
  const matches = (entry: unknown): boolean =>
    isBody(entry) &&
    Object.entries(wanted).every(([name, value]) => JSON.stringify(entry[name]) === JSON.stringify(value));
  return Array.isArray(list) ? list.findIndex(matches) : -1;
}

function below(holder: unknown, step: Step): unknown {
  return isBody(holder) ? holder[typeof step === 'string' ? step : indexIn(holder, step)] : undefined;
}

export function readAt(body: Body, path: Path): unknown {
  return path.reduce<unknown>(below, body);
}

/** A copy with the value in place. With no value, whatever was there only to hold it goes too. */
export function writeAt(holder: unknown, [step, ...rest]: Path, value: unknown): unknown {
  if (step === undefined) return value;
  if (typeof step === 'string') {
    const { [step]: old, ...others } = isBody(holder) ? holder : {};
    const inner = writeAt(old, rest, value);
    if (inner !== undefined) return { ...(isBody(holder) && holder), [step]: inner };
    return Object.keys(others).length > 0 ? others : undefined;
  }
  const list: unknown[] = Array.isArray(holder) ? holder : [];
  const index = indexIn(list, step);
  const entry = writeAt(list[index] ?? step, rest, value);
  const isBare = !isBody(entry) || Object.keys(entry).every((name) => name in step);
  const next = list.toSpliced(index < 0 ? list.length : index, 1, ...(isBare ? [] : [entry]));
  return next.length > 0 ? next : undefined;
}

/** The JSON Pointer by which a fault names this place. An entry that the body lacks is `-`. */
export function pointerTo(body: Body, path: Path): string {
  let holder: unknown = body;
  return path
    .map((step) => {
      const name = typeof step === 'string' ? step : String(indexIn(holder, step)).replace('-1', '-');
      holder = below(holder, step);
      return `/${name}`;
    })
    .join('');
}
