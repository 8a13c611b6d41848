import type { Field, Shape } from './fields.js';
import { rulesOf, type Rule } from './rules.js';

export interface Leaf extends Pick<Field, 'enum' | 'tidy'> {
  type: 'string' | 'number' | 'boolean' | 'date' | 'any';
  description?: string;
  constraints?: Rule['constraints'];
  /** Where a shape holds itself: the prefix of the paths that hold here too. */
  repeats?: string;
}

/** Every dotted path in a shape, for filters. One that ends in `.*` stands for those below free JSON or a repeated shape. */
export function pathsOf(shape: Shape, prefix = '', above = new Map<Shape, string>()): Record<string, Leaf> {
  const within = new Map(above).set(shape, prefix);
  const paths: Record<string, Leaf> = {};
  for (const [name, field] of rulesOf(shape).byName) {
    const path = prefix + name;
    const { type, tidy, description, constraints } = field;
    const inner = field.shape?.();
    if (inner && !within.has(inner)) Object.assign(paths, pathsOf(inner, `${path}.`, within));
    else if (inner ?? type === 'any') paths[`${path}.*`] = { type: 'any', repeats: inner && within.get(inner) };
    if (type !== 'object' && type !== 'list') paths[path] = { type, enum: field.enum, tidy, description, constraints };
  }
  return paths;
}
