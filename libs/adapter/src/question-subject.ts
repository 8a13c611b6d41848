import { distinct, type Question } from '#model';

/** A question's `subject`: the same for two requests that name the same fields. */
export function subjectOf(fields: Question['fields'] = []): string | undefined {
  const named = fields.map(({ name, itemId }) => (itemId === undefined ? name : `${itemId}:${name}`));
  return distinct(named).sort().join() || undefined;
}
