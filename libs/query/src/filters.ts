import { findField, type Field, type Resource, unknownName } from './resource.js';

const OPERATORS = ['eq', 'ne', 'gt', 'gte', 'lt', 'lte'] as const;

export type Operator = (typeof OPERATORS)[number];

export interface Filter {
  field: Field;
  operator: Operator;
  /** Alternatives, each as it was typed. */
  texts: string[];
}

const SIGNS: Record<string, Operator> = {
  '=': 'eq',
  '==': 'eq',
  '!=': 'ne',
  '>': 'gt',
  '>=': 'gte',
  '<': 'lt',
  '<=': 'lte',
};

/**
 * Spells a comparison with a suffix. A query string parser splits at the first plain `=`, so `a>=1` arrives as
 * `a>` and `1`, while `a>1` and `a%3E%3D1` arrive as a name with no value.
 */
export function respell(name: string, text: string): { name: string; text: string } {
  const whole = text === '' ? name : `${name}=${text}`;
  const [, path, sign = '', value = ''] = /^([^<>!=]+)([<>!=]=|[<>=])(.*)$/s.exec(whole) ?? [];
  if (path === undefined || path === name) return { name, text };
  return { name: `${path.trim()}.${SIGNS[sign] ?? 'eq'}`, text: value };
}

export function splitOperator(resource: Resource, name: string): { path: string; suffix?: Operator } {
  const suffix = resource.fields.has(name) ? undefined : OPERATORS.find((operator) => name.endsWith(`.${operator}`));
  return { path: suffix ? name.slice(0, -suffix.length - 1) : name, suffix };
}

export function readFilter(resource: Resource, name: string, texts: string[], otherNames: string[]): Filter {
  const { path, suffix } = splitOperator(resource, name);
  const field = findField(resource, path);
  if (!field) throw unknownName('filter', path, [...resource.fields.keys(), ...(suffix ? [] : otherNames)]);
  // TMF630 also writes "or" as `a=1;a=2`. Free text may hold just that, so it is looked for whole as well.
  const isFreeText = !field.enum && (field.type === 'string' || field.type === 'any');
  const alternatives = texts.flatMap((text) => [...(isFreeText ? [text] : []), ...text.split(`;${name}=`)]);
  return { field, operator: suffix ?? 'eq', texts: [...new Set(alternatives)] };
}
