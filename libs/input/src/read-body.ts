import { InvalidInput, type Fault, type JsonObject } from '#model';
import { fieldsOf } from './fields.js';
import { checkJson } from './parse-json.js';
import { Reading } from './reading.js';
import { meantParameter } from './suggestions.js';

/** Reads a small request that has no rules beyond its shape. Unlike in an order, an unknown attribute is a fault. */
export function readBody<T extends object>(shape: new () => T, body: unknown): T {
  const reading = new Reading(shape, body);
  reading.localise({ country: '', timeZone: 'utc' });
  const strays = reading.unknown.filter(({ path }) => !path.startsWith('/@'));
  const faults = [...reading.faults, ...strays];
  if (faults.length > 0) throw new InvalidInput(faults);
  // Attributes such as `@type` are accepted but removed, so that they do not become conditions of a filter.
  return Object.fromEntries(Object.entries(reading.value).filter(([name]) => !name.startsWith('@'))) as T;
}

/** As `readBody`, for the parameters of a query string. */
export function readQuery<T extends object>(shape: new () => T, query: Readonly<JsonObject>): T {
  try {
    return readBody(shape, checkJson({ ...query }));
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    const known = [...fieldsOf(shape).keys()];
    throw new InvalidInput(error.faults.map((fault) => asParameterFault(fault, known)));
  }
}

/** Turns a fault in a body's attribute into one in the query parameter of that name. */
function asParameterFault(fault: Fault, known: readonly string[]): Fault {
  const path = fault.path.replace('/', '?');
  if (fault.code !== 'unknownAttribute') return { ...fault, path };
  const all = { text: ` There are: ${known.join(', ')}.`, params: { allowed: known } };
  const { text, params } = meantParameter(path.slice(1), known) ?? all;
  return { path, code: fault.code, params, message: `There is no such parameter.${text}` };
}
