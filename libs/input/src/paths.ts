import { fieldsOf, type Shape } from './fields.js';

interface Leaf {
  type: 'string' | 'number' | 'boolean' | 'date' | 'any';
  enum?: readonly string[];
}

/** Every dotted path in a shape, for filters. Below free JSON, and where a shape holds itself, any path goes. */
export function pathsOf(shape: Shape, prefix = '', within: readonly Shape[] = []): Record<string, Leaf> {
  const paths: Record<string, Leaf> = {};
  for (const [name, field] of fieldsOf(shape)) {
    const path = prefix + name;
    const inner = field.shape?.();
    if (inner && inner !== shape && !within.includes(inner)) {
      Object.assign(paths, pathsOf(inner, `${path}.`, [...within, shape]));
      continue;
    }
    if (field.type !== 'object' && field.type !== 'list') paths[path] = { type: field.type, enum: field.enum };
    if (inner ?? field.type === 'any') paths[`${path}.*`] = { type: 'any' };
  }
  return paths;
}
