import { meantChoice, spellingsOf } from '#input';
import type { Filter } from './filters.js';
import { quoted } from './invalid-parameter.js';
import type { Accounts, Field, Resource } from './resource.js';

/**
 * What is probably wrong with a filter, if it finds nothing. Its value cannot be refused beforehand, because a stored
 * resource may have just that one.
 */
export function doubtAbout(
  resource: Resource,
  { field, operator, texts }: Filter,
  accounts: Accounts,
): string | undefined {
  if (operator !== 'eq') return undefined;
  const values = texts.flatMap((text) => text.split(/,|;\w+=/)).map((value) => value.trim());
  if (values.every((value) => !value)) return 'This filter has no value. Give it one, or leave it out.';
  const ids = accounts.map(({ id }) => id);
  const stranger = field.path === 'provider' && values.find((value) => !ids.includes(value.toLowerCase()));
  if (stranger) return `There is no provider ${quoted(stranger)}.${meantChoice(stranger, ids)}`;
  if (values.some((value) => /^[*%]|[*%]$/.test(value))) {
    const search = resource.extra.has('q') ? ' To find the start of a name, search with q.' : '';
    return `A filter matches a whole value, and takes no wildcard.${search}`;
  }
  if (values.some((value) => value === 'null' || value === 'undefined'))
    return 'A filter cannot ask for an attribute that is absent.';
  return field.type === 'string' && !field.enum
    ? values.map((value) => flawIn(value, field, accounts)).find(Boolean)
    : undefined;
}

/** Why no body with this value would be accepted. */
function flawIn(value: string, { tidy, constraints = [] }: Field, accounts: Accounts): string | undefined {
  if (!tidy || !value) return undefined;
  const [stored] = spellingsOf(
    value,
    tidy,
    accounts.map(({ dialect }) => dialect),
  );
  if (stored === undefined) return `${quoted(value)} is not a value that this attribute can have.`;
  return constraints.find((constraint) => !constraint.holds(stored))?.message;
}
