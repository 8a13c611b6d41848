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
