import { InvalidInput, type JsonObject } from '#model';
import { fieldsOf } from './fields.js';
import { checkJson } from './parse-json.js';
import { Reading } from './reading.js';
import { meantParameter } from './suggestions.js';

/** For a small request with no further rules, in which an unknown attribute can only be a mistake. */
export function readBody<T extends object>(shape: new () => T, body: unknown): T {
  const reading = new Reading(shape, body);
  reading.localise({ country: '', timeZone: 'utc' });
  const strays = reading.unknown.filter(({ path }) => !path.startsWith('/@'));
  const faults = [
    ...reading.faults,
    ...strays.map(({ path, message }) => ({ path, code: 'unknownAttribute', message })),
  ];
  if (faults.length > 0) throw new InvalidInput(faults);
  // `@type` and its like are let through, but must not end up among a filter's conditions.
  return Object.fromEntries(Object.entries(reading.value).filter(([name]) => !name.startsWith('@'))) as T;
}

/** As `readBody`, for the parameters of a query string. */
export function readQuery<T extends object>(shape: new () => T, query: Readonly<JsonObject>): T {
  try {
    return readBody(shape, checkJson({ ...query }));
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    const known = [...fieldsOf(shape).keys()];
    throw new InvalidInput(
      error.faults.map(({ path, code, message }) => {
        const name = path.slice(1);
        const unknown = `There is no such parameter.${meantParameter(name, known) || ` There are: ${known.join(', ')}.`}`;
        return { path: path.replace('/', '?'), code, message: code === 'unknownAttribute' ? unknown : message };
      }),
    );
  }
}
