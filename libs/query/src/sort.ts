import { FOUND_AS, jsonPathOf, valuesAt } from './document.js';
import { type Field, type Resource, unknownName } from './resource.js';

type Direction = 'ASC' | 'DESC';

/** A list sorts by whichever of its values comes first. Resources with no value come last. */
function term(document: string, { column, path, type }: Field, direction: Direction): string {
  // NULLS LAST would keep Postgres from reading a plain index backwards.
  if (column) return `${column.sql} ${direction}${column.nullable ? ' NULLS LAST' : ''}`;
  // The path is the definition's own text. Leaving it unbound lets a count share the page's parameters.
  const values = valuesAt(document, `'${jsonPathOf(path).replaceAll("'", "''")}'`);
  return `(SELECT ${FOUND_AS[type]} FROM ${values} ORDER BY 1 ${direction} NULLS LAST LIMIT 1) ${direction} NULLS LAST`;
}

export function orderByFor(resource: Resource, keys: string[]): string {
  const terms = new Map<string, string>();
  let direction: Direction = 'ASC';
  for (const key of keys) {
    const path = key.replace(/^[+-]/, '');
    const field = resource.fields.get(path);
    if (!field) throw unknownName('sort key', path, resource.fields.keys());
    if (terms.has(path)) continue;
    direction = key.startsWith('-') ? 'DESC' : 'ASC';
    terms.set(path, term(resource.document, field, direction));
  }
  // The tiebreak runs the same way as the last key, so that one index on both serves either direction.
  return [...terms.values(), `${resource.tiebreak} ${direction}`].join(', ');
}
