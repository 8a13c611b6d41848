import { FOUND_AS, jsonPathOf, valuesAt } from './document.js';
import type { Filter, Operator } from './filters.js';
import { InvalidParameter } from './invalid-parameter.js';
import type { Accounts, Attribute, Bind, Field } from './resource.js';
import { looksLikeDate, type Period, readNumber, readPeriod, readScalars, type Scalar, toNumber } from './values.js';

type Comparison = Exclude<Operator, 'eq' | 'ne'>;

interface Target {
  document: string;
  field: Field;
  bind: Bind;
  accounts: Accounts;
  isLiteral?: boolean;
}

const SIGNS: Record<Comparison, string> = { gt: '>', gte: '>=', lt: '<', lte: '<=' };

/** "After a day" starts at its end, and "up to a day" includes all of it. */
const PERIOD_BOUNDS: Record<Comparison, [sign: string, bound: keyof Period]> = {
  gt: ['>=', 'end'],
  gte: ['>=', 'start'],
  lt: ['<', 'start'],
  lte: ['<', 'end'],
};

const SQL_TYPES: Record<Attribute['type'], string> = {
  string: 'text',
  number: 'numeric',
  boolean: 'boolean',
  date: 'timestamptz',
  any: 'jsonb',
};

export function anyOf(conditions: string[]): string {
  return `(${conditions.map((condition) => `(${condition})`).join(' OR ')})`;
}

/** True if the column passes the test, or any of the document's values at the path does. */
function some({ document, field, bind }: Target, type: Attribute['type'], test: (value: string) => string): string {
  if (field.column) return test(field.column.sql);
  return `EXISTS (SELECT FROM ${valuesAt(document, bind(jsonPathOf(field.path)))} WHERE ${test(FOUND_AS[type])})`;
}

function equals(target: Target, texts: string[]): string {
  const { field, bind, accounts } = target;
  if (field.type === 'date') {
    const periods = texts.flatMap((text) => text.split(',')).map(readPeriod);
    const within = (value: string, { start, end }: Period): string =>
      `${value} >= ${bind(start)}::timestamptz AND ${value} < ${bind(end)}::timestamptz`;
    return some(target, 'date', (value) => anyOf(periods.map((period) => within(value, period))));
  }

  const read = (text: string): Scalar[] =>
    readScalars(field, field.path === 'provider' ? text.toLowerCase() : text, accounts);
  const scalars = target.isLiteral ? texts : [...new Set(texts.flatMap(read))];
  const { key, type } = field;
  if (key) return `${key.column} && ${bind(scalars.map((scalar) => `${key.prefix}${scalar}`))}::text[]`;

  const values = type === 'any' ? scalars.map((scalar) => JSON.stringify(scalar)) : scalars;
  // Use `=` and not `ANY` for a single value, so that an index that starts with this column can return sorted rows.
  const wanted =
    values.length === 1 ? `${bind(values[0])}::${SQL_TYPES[type]}` : `ANY(${bind(values)}::${SQL_TYPES[type]}[])`;
  return some(target, type, (value) => `${value} = ${wanted}`);
}

function typeOfBound(text: string): Attribute['type'] {
  if (looksLikeDate(text)) return 'date';
  return toNumber(text) === undefined ? 'string' : 'number';
}

function compares(target: Target, comparison: Comparison, text: string): string {
  const { field, bind } = target;
  if (field.type === 'boolean' || field.enum) {
    throw new InvalidParameter('invalidValue', `The values of "${field.path}" have no order. Use = or .ne.`, {
      attribute: field.path,
    });
  }
  const type = field.type === 'any' ? typeOfBound(text) : field.type;
  const against = (sign: string, bound: string | number): string =>
    some(target, type, (value) => `${value} ${sign} ${bind(bound)}::${SQL_TYPES[type]}`);

  if (type === 'string') return against(SIGNS[comparison], text.normalize('NFC'));
  const [sign, bound] = PERIOD_BOUNDS[comparison];
  return anyOf(
    text
      .split(',')
      .map((part) =>
        type === 'date' ? against(sign, readPeriod(part)[bound]) : against(SIGNS[comparison], readNumber(part)),
      ),
  );
}

/** `ne` is the exact opposite of `eq`: it also finds a resource that has no value at the path. */
export function conditionFor(
  document: string,
  { field, operator, texts, isLiteral }: Filter,
  bind: Bind,
  accounts: Accounts,
): string {
  const target = { document, field, bind, accounts, isLiteral };
  if (operator === 'eq') return equals(target, texts);
  if (operator === 'ne') return `(${equals(target, texts)}) IS NOT TRUE`;
  return anyOf(texts.map((text) => compares(target, operator, text)));
}
