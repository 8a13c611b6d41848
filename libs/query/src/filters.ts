import { InvalidParameter, quoted } from './invalid-parameter.js';
import { findField, type Field, type Resource, unknownName } from './resource.js';

const OPERATORS = ['eq', 'ne', 'gt', 'gte', 'lt', 'lte'] as const;

/** Other APIs' comparisons. Below free JSON, one would pass for an attribute that nothing has. */
const FOREIGN_OPERATOR =
  /(\.(regex|i?like|contains|startsWith|endsWith|in|nin|exists|between|[gl]e|neq)|\[\$?\w*\]|[*~^$])$/i;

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
  const foreign = resource.fields.has(path) ? undefined : FOREIGN_OPERATOR.exec(path)?.[0];
  if (foreign) {
    const search = resource.extra.has('q') ? ' To find the start of a name, search with q.' : '';
    const ours = `A filter takes =, with a comma for "or", or ends in .ne, .gt, .gte, .lt or .lte.${search}`;
    throw new InvalidParameter('unknownName', `There is no comparison ${quoted(foreign)}. ${ours}`);
  }
  const field = findField(resource, path);
  if (!field) throw unknownName('filter', path, [...resource.fields.keys(), ...(suffix ? [] : otherNames)]);
  // TMF630 also writes "or" as `a=1;a=2`. Free text may hold just that, so it is looked for whole as well.
  const isFreeText = !field.enum && (field.type === 'string' || field.type === 'any');
  const alternatives = texts.flatMap((text) => [...(isFreeText ? [text] : []), ...text.split(`;${name}=`)]);
  for (const text of texts.flatMap((each) => each.split(`;${name}=`))) refuseSecondFilter(resource, text, otherNames);
  return { field, operator: suffix ?? 'eq', texts: [...new Set(alternatives)] };
}

/** TMF630's `a=1;b=2` would be taken for one odd value of `a`, and find nothing. */
export function refuseSecondFilter(resource: Resource, text: string, otherNames: string[]): void {
  for (const [, name = ''] of text.matchAll(/;\s*([\w.@]+)[=<>!]/g)) {
    if (!otherNames.includes(name) && !findField(resource, splitOperator(resource, name).path)) continue;
    const message = `A semicolon cannot join this filter with ${quoted(name)}. For "and", use &. For "or" across attributes, ask twice.`;
    throw new InvalidParameter('invalidValue', message);
  }
}
