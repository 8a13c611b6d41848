import type { FieldPath } from '#adapter';
import { isObject, same } from '#model';

export function valueAt(content: object, path: FieldPath): unknown {
  return path.reduce<unknown>((holder, step) => {
    if (typeof step === 'string') return isObject(holder) ? holder[step] : undefined;
    const matches = (entry: unknown): boolean =>
      isObject(entry) && Object.entries(step).every(([name, value]) => same(entry[name], value));
    return Array.isArray(holder) ? holder.find(matches) : undefined;
  }, content);
}

export function withValueAt(holder: unknown, [step, ...rest]: FieldPath, value: unknown): unknown {
  if (step === undefined) return value;
  if (typeof step === 'string') {
    const object = isObject(holder) ? holder : {};
    return { ...object, [step]: withValueAt(object[step], rest, value) };
  }
  const list: unknown[] = Array.isArray(holder) ? holder : [];
  const entry = valueAt(list, [step]);
  const written = withValueAt(entry ?? step, rest, value);
  return entry === undefined ? [...list, written] : list.map((other) => (other === entry ? written : other));
}
