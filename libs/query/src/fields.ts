import { findField, type Resource, unknownName } from './resource.js';

export type Select = <T extends object>(resource: T) => Partial<T>;

const ALWAYS = ['id', 'href'];

function pick(value: unknown, paths: string[][]): unknown {
  if (paths.some((path) => path.length === 0)) return value;
  if (Array.isArray(value)) return value.map((entry) => pick(entry, paths)).filter((entry) => entry !== undefined);
  if (typeof value !== 'object' || value === null) return undefined;
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, child]) => {
      const below = paths.filter(([first]) => first === name).map((path) => path.slice(1));
      const picked = below.length > 0 ? pick(child, below) : undefined;
      return picked === undefined ? [] : [[name, picked]];
    }),
  );
}

/** The top-level attributes that these `fields` reach into. Undefined if they ask for everything. */
export function attributesOf(names: readonly string[]): string[] | undefined {
  return names.length === 0 ? undefined : [...ALWAYS, ...names].map((name) => name.split('.')[0] ?? name);
}

export function selectorFor(resource: Resource, names: string[]): Select {
  if (names.length === 0) return (whole) => whole;
  const wanted = [...new Set(names)].filter((name) => name.toLowerCase() !== 'none' && !ALWAYS.includes(name));
  const unknown = wanted.find((name) => !resource.selectable.has(name) && !findField(resource, name));
  if (unknown !== undefined) throw unknownName('field', unknown, resource.selectable);

  const paths = [...ALWAYS, ...wanted].map((name) => name.split('.'));
  return <T extends object>(whole: T) => pick(whole, paths) as Partial<T>;
}
