import { plain } from '../words/plain.js';
import { pointerTo, readAt, type Body } from './paths.js';
import { keyOf, type Field } from './values.js';

interface Finding {
  path: string;
  message: string;
}

export interface Placed {
  byField: Map<string, string>;
  /** Those that are about no field of the form. */
  others: string[];
}

/** The fields that a finding is about: the one at or above its path, else all below it. */
function fieldsAt(path: string, fields: Field[], body: Body): Field[] {
  if (!path.startsWith('/'))
    return fields.filter((field) => path === `?${field.path.filter((step) => typeof step === 'string').join()}`);
  const pointed = fields.map((field) => ({ field, pointer: pointerTo(body, field.path) }));
  const at = pointed.filter(({ pointer }) => `${path}/`.startsWith(`${pointer}/`));
  return (at.length > 0 ? at : pointed.filter(({ pointer }) => pointer.startsWith(`${path}/`))).map(
    ({ field }) => field,
  );
}

export function placeFindings(findings: Finding[], fields: Field[], body: Body): Placed {
  const placed: Placed = { byField: new Map(), others: [] };
  for (const { path, message } of findings) {
    const about = fieldsAt(path, fields, body);
    // Something about a whole item or list belongs to no one field, unless it has just one, or one that is missing.
    const field =
      about.length === 1 ? about[0] : about.find((each) => each.required && readAt(body, each.path) === undefined);
    if (field) placed.byField.set(keyOf(field), [placed.byField.get(keyOf(field)), plain(message)].join(' ').trim());
    else if (!placed.others.includes(plain(message))) placed.others.push(plain(message));
  }
  return placed;
}

/** A field that says by itself that it is not sent needs no warning of that. */
export function warningsOf(warnings: Finding[], fields: Field[], body: Body): string[] {
  return warnings.flatMap(({ path, message }) => {
    const about = fieldsAt(path, fields, body);
    if (about.length > 0 && about.every(({ isKeptOnly }) => isKeptOnly) && /not sent|takes no/.test(message)) return [];
    const said = plain(message).replace('was still open when this came', 'is still open');
    return about.length === 1 ? `${about[0]?.label ?? ''}: ${said}` : said;
  });
}
