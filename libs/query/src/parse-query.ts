import { capOf, COUNTS, type CountedPaging } from '#input';
import { type Fault, InvalidInput } from '#model';
import { anyOf, conditionFor } from './conditions.js';
import { doubtAbout } from './doubts.js';
import { attributesOf, type Select, selectorFor } from './fields.js';
import { joinedFilter, readFilter, respell, splitOperator } from './filters.js';
import { badValue, InvalidParameter } from './invalid-parameter.js';
import type { Accounts, Bind, Resource } from './resource.js';
import { orderByFor } from './sort.js';

export interface ParsedQuery {
  /** The SQL condition, without the `WHERE` keyword. `TRUE` when nothing is filtered. */
  where: string;
  /** The SQL sort, without `ORDER BY`. It has no placeholders, so the count and the page take the same parameters. */
  orderBy: string;
  limit: number;
  offset: number;
  /** With `count=capped`, the number of rows at which counting stops. */
  cap?: number;
  /** The values of `$1`, `$2` and so on in `where`. */
  parameters: unknown[];
  /** The names of the filters in the query, without their operators. */
  filtered: string[];
  /** Likely mistakes in its filters. If the query finds nothing, it is refused with these faults. */
  doubts: Fault[];
  /** Cuts a resource down to the `fields` asked for. */
  select: Select;
  /** With `fields`, the top-level attributes that `select` needs. */
  attributes?: string[];
}

const CONTROLS = ['fields', 'sort', 'limit', 'offset', 'count'];
const DEFAULT_LIMIT = 100;
const MAX_LIMIT = 1_000;
/** Limited because each condition searches the JSON document of every row that no index rules out. */
const MAX_CONDITIONS = 200;

// Postgres can store neither NUL nor half of a surrogate pair.
const UNSTORABLE = /[\0\p{Surrogate}]/u;

function listOf(texts: string[]): string[] {
  return texts.flatMap((text) => text.split(',').map((entry) => entry.trim())).filter(Boolean);
}

function readCount(texts: string[], max: number): number | undefined {
  if (texts.length === 0) return undefined;
  const text = [...new Set(texts)].join(',').trim();
  if (!/^\d+$/.test(text)) throw badValue('invalidValue', text, 'is not a whole number, 0 or more.');
  if (Number(text) > max) throw badValue('outOfRange', text, `is too large: the most is ${max}.`, { limit: max });
  return Number(text);
}

function readCounting(texts: string[]): CountedPaging['count'] {
  const text = [...new Set(texts)].join(',').trim();
  const found = COUNTS.find((each) => each === text.toLowerCase());
  if (found ?? texts.length === 0) return found;
  throw badValue('invalidValue', text, `is not one of: ${COUNTS.join(', ')}.`, { allowed: COUNTS });
}

function readParameter(name: string, value: unknown): { name: string; text: string }[] {
  return [value].flat().map((text) => {
    if (typeof text !== 'string') throw new InvalidParameter('invalidValue', 'The value must be text.');
    if (UNSTORABLE.test(name) || UNSTORABLE.test(text)) {
      throw new InvalidParameter('invalidValue', 'Text cannot hold a NUL character or a lone surrogate.');
    }
    // Some generated clients send the OpenAPI `filters` parameter as `filters[name]=value`, ignoring its declared
    // style.
    return respell(name.replace(/^filters?\[(.+)\]$/, '$1'), text);
  });
}

/** Reads a TMF630 query from a parsed query string. Throws `InvalidInput` with a fault for each bad parameter. */
export function parseQuery(
  resource: Resource,
  query: Readonly<Record<string, unknown>>,
  accounts: Accounts = [],
): ParsedQuery {
  const faults: Fault[] = [];
  const reading = <T>(name: string, read: () => T): T | undefined => {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InvalidParameter)) throw error;
      faults.push({ path: `?${name}`, code: error.code, params: error.params, message: error.message });
      return undefined;
    }
  };

  const given = new Map<string, string[]>();
  for (const [key, value] of Object.entries(query)) {
    for (const { name, text } of reading(key, () => readParameter(key, value ?? [])) ?? []) {
      given.set(name, [...(given.get(name) ?? []), text]);
    }
  }

  const parameters: unknown[] = [];
  const bind: Bind = (value) => {
    if (parameters.length < 2 * MAX_CONDITIONS) return `$${parameters.push(value)}`;
    const message = `The query has over ${MAX_CONDITIONS} conditions. Split it into several.`;
    throw new InvalidParameter('outOfRange', message, { limit: MAX_CONDITIONS });
  };
  const filters = [...given].filter(([name]) => !CONTROLS.includes(name));
  const otherNames = [...CONTROLS, ...resource.extra.keys()];
  const doubts: Fault[] = [];
  const conditionOn = (name: string, texts: string[]): string => {
    const extra = resource.extra.get(name);
    if (extra) {
      const joined = joinedFilter(resource, texts.join(), otherNames);
      if (joined) throw new InvalidParameter('invalidValue', joined.message, joined.params);
      return anyOf(texts.map((text) => extra(text.normalize('NFC'), bind)));
    }
    const filter = readFilter(resource, name, texts, otherNames);
    const doubt = filter.doubt ?? doubtAbout(resource, filter, accounts);
    if (doubt) doubts.push({ path: `?${name}`, code: 'invalidValue', params: doubt.params, message: doubt.message });
    return conditionFor(resource.document, filter, bind, accounts);
  };
  const conditions = filters.flatMap(([name, texts]) => reading(name, () => conditionOn(name, texts)) ?? []);

  const control = <T>(name: string, read: (texts: string[]) => T): T | undefined =>
    reading(name, () => read(given.get(name) ?? []));
  const select = control('fields', (texts) => selectorFor(resource, listOf(texts)));
  const orderBy = control('sort', (texts) => {
    const keys = listOf(texts);
    return orderByFor(resource, keys.length > 0 ? keys : listOf([resource.defaultSort ?? '']));
  });
  const limit = control('limit', (texts) => readCount(texts, MAX_LIMIT)) ?? DEFAULT_LIMIT;
  const offset = control('offset', (texts) => readCount(texts, Number.MAX_SAFE_INTEGER)) ?? 0;
  const cap = capOf({ offset, limit, count: control('count', readCounting) });

  if (faults.length > 0 || !select || !orderBy) throw new InvalidInput(faults);
  const filtered = filters.map(([name]) => splitOperator(resource, name).path);
  return {
    where: conditions.join(' AND ') || 'TRUE',
    orderBy,
    limit,
    offset,
    cap,
    parameters,
    filtered,
    doubts,
    select,
    attributes: control('fields', (texts) => attributesOf(listOf(texts))),
  };
}
