import type { FormField } from '#adapter';
import { same } from '#model';
import { valueAt } from './value-at.js';

/** What an order from the API may hold beside a field, and would outweigh or stand in for it. */
const SIBLINGS: Partial<Record<string, { name: string; label: string }>> = {
  familyName: { name: 'name', label: 'Whole name' },
  phone: { name: 'mobile', label: 'Mobile' },
  streetName: { name: 'id', label: 'Provider’s address key' },
};

/** Fits a blank form's fields to an order that was accepted, so that nothing hidden overrules what a person corrects. */
export function fieldsFor(content: object, fields: readonly FormField[]): FormField[] {
  return fields.flatMap((field) => {
    const [last, parent] = [field.path.at(-1), field.path.slice(0, -1)];
    const has = (name: string): boolean => valueAt(content, [...parent, name]) !== undefined;
    if (typeof last !== 'string' || parent.length === 0) return field;
    // If the order passed with this party or place but without this value, it gave the same in another way.
    const own = {
      ...field,
      required: field.required && (has(last) || valueAt(content, parent) === undefined),
    };
    const isByWholeName = field.path[0] === 'relatedParty' && has('name') && !has('familyName');
    const kept = isByWholeName && (last === 'givenName' || last === 'familyName') ? [] : [own];
    const sibling = SIBLINGS[last];
    const path = [...parent, sibling?.name ?? ''];
    if (!sibling || !has(sibling.name) || fields.some((other) => same(other.path, path))) return kept;
    return [{ ...field, path, label: sibling.label, required: false, sample: undefined }, ...kept];
  });
}
