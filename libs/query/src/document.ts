import type { Attribute } from './resource.js';

const TEXT = `(found.value #>> '{}')`;
const DAY = String.raw`^(?!0000)\d{4}-\d\d-\d\d`;
const TIME = String.raw`T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-](0\d|1[0-5]):[0-5]\d)`;

/** A value found in the document, as an SQL value. One of another kind is NULL, so no stored row can fail a cast. */
export const FOUND_AS: Record<Attribute['type'], string> = {
  any: `NULLIF(found.value, 'null')`,
  string: `CASE jsonb_typeof(found.value) WHEN 'string' THEN ${TEXT} END`,
  number: `CASE jsonb_typeof(found.value) WHEN 'number' THEN found.value::numeric END`,
  boolean: `CASE jsonb_typeof(found.value) WHEN 'boolean' THEN found.value::boolean END`,
  date: `CASE
    WHEN jsonb_path_exists(to_jsonb(left(${TEXT}, 10)), '$.datetime()', '{}', true) IS NOT TRUE THEN NULL
    WHEN ${TEXT} ~ '${DAY}${TIME}$' THEN ${TEXT}::timestamptz
    WHEN ${TEXT} ~ '${DAY}$' THEN (${TEXT} || 'T00:00Z')::timestamptz END`,
};

/** Lax mode steps into lists by itself, and `[*]` opens one at the end. */
export function jsonPathOf(path: string): string {
  const steps = path.split('.').map((name) => JSON.stringify(name));
  return `lax $.${steps.join('.')}[*]`;
}

/** A FROM item with one row, `found.value`, for each value at the path. */
export function valuesAt(document: string, jsonPathSql: string): string {
  return `jsonb_path_query(${document}, ${jsonPathSql}::jsonpath) AS found(value)`;
}
