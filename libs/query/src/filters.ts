import { badValue, InvalidParameter, quoted, shortened, type Doubt } from './invalid-parameter.js';
import { findField, type Field, type Resource, unknownName } from './resource.js';

const OPERATORS = ['eq', 'ne', 'gt', 'gte', 'lt', 'lte'] as const;

/**
 * Operators from other APIs. They are refused explicitly, because in a path into free JSON an operator would be read as
 * an attribute name and silently match nothing.
 */
const FOREIGN_OPERATOR =
  /(\.(regex|i?like|contains|startsWith|endsWith|in|nin|exists|between|[gl]e|neq)|\[\$?\w*\]|[*~^$])$/i;

export type Operator = (typeof OPERATORS)[number];

export interface Filter {
  field: Field;
  operator: Operator;
  /** The alternative values to match, as the caller typed them. */
  texts: string[];
  /** True if `texts` has a single value that is matched as a whole, and not split into alternatives. */
  isLiteral?: boolean;
  /** The likely mistake in this filter, which is reported if the query finds nothing. */
  doubt?: Doubt;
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
 * Rewrites a comparison such as `a>=1` in suffix form, `a.gte=1`. A query string parser splits at the first plain `=`,
 * so `a>=1` arrives as `a>` and `1`, while `a>1` and `a%3E%3D1` arrive as a name with no value.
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
  if (resource.extra.has(path)) throw badValue('unknownName', path, 'takes only =.');
  const foreign = resource.fields.has(path) ? undefined : FOREIGN_OPERATOR.exec(path)?.[0];
  if (foreign) {
    const search = resource.extra.has('q') ? ' To find the start of a name, search with q.' : '';
    const ours = `A filter takes =, with a comma for "or", or ends in .ne, .gt, .gte, .lt or .lte.${search}`;
    throw new InvalidParameter('unknownName', `There is no comparison ${quoted(foreign)}. ${ours}`, {
      value: shortened(foreign),
    });
  }
  const field = findField(resource, path);
  if (!field) throw unknownName('filter', path, [...resource.fields.keys(), ...(suffix ? [] : otherNames)]);
  // TMF630 also writes "or" as `a=1;a=2`. Free text could contain that literally, so the unsplit value is matched too.
  const isFreeText = !field.enum && (field.type === 'string' || field.type === 'any');
  const alternatives = texts.flatMap((text) => [...(isFreeText ? [text] : []), ...text.split(`;${name}=`)]);
  const doubt = joinedFilter(resource, texts.join().replaceAll(`;${name}=`, ','), otherNames);
  if (!doubt) return { field, operator: suffix ?? 'eq', texts: [...new Set(alternatives)] };
  // Free text may really contain `;b=2`, so match it as a whole. Matching only a part would hide the caller's mistake.
  if (!isFreeText || texts.length > 1) throw new InvalidParameter('invalidValue', doubt.message, doubt.params);
  return { field, operator: suffix ?? 'eq', texts, isLiteral: true, doubt };
}

/** Detects TMF630's `a=1;b=2`, which is not supported and would otherwise be read as one odd value of `a`. */
export function joinedFilter(resource: Resource, text: string, otherNames: string[]): Doubt | undefined {
  const name = Array.from(text.matchAll(/;\s*([\w.@]+)[=<>!]/g), ([, each = '']) => each).find(
    (each) => otherNames.includes(each) || findField(resource, splitOperator(resource, each).path),
  );
  const instead = 'For "and", use &. For "or" across attributes, ask twice.';
  if (!name) return undefined;
  return {
    params: { name: shortened(name) },
    message: `A semicolon cannot join this filter with ${quoted(name)}. ${instead}`,
  };
}
