import { meantChoice, spellingsOf } from '#input';
import type { Filter } from './filters.js';
import { quoted, shortened, type Doubt } from './invalid-parameter.js';
import type { Accounts, Field, Resource } from './resource.js';

/**
 * The likely mistake in a filter, which is reported only if the query finds nothing. The value cannot be refused up
 * front, because a stored resource may really have it.
 */
export function doubtAbout(
  resource: Resource,
  { field, operator, texts }: Filter,
  accounts: Accounts,
): Doubt | undefined {
  if (operator !== 'eq') return undefined;
  const values = texts.flatMap((text) => text.split(/,|;\w+=/)).map((value) => value.trim());
  if (values.every((value) => !value)) return { message: 'This filter has no value. Give it one, or leave it out.' };
  const ids = accounts.map(({ id }) => id);
  const stranger = field.path === 'provider' && values.find((value) => !ids.includes(value.toLowerCase()));
  if (stranger) {
    const { text, params } = meantChoice(stranger, ids);
    return {
      params: { value: shortened(stranger), ...params },
      message: `There is no provider ${quoted(stranger)}.${text}`,
    };
  }
  if (values.some((value) => /^[*%]|[*%]$/.test(value))) {
    const search = resource.extra.has('q') ? ' To find the start of a name, search with q.' : '';
    return { message: `A filter matches a whole value, and takes no wildcard.${search}` };
  }
  if (values.some((value) => value === 'null' || value === 'undefined'))
    return { message: 'A filter cannot ask for an attribute that is absent.' };
  return field.type === 'string' && !field.enum
    ? values.map((value) => flawIn(value, field, accounts)).find(Boolean)
    : undefined;
}

/** Why a body with this value would be refused, in which case no stored resource can have it. */
function flawIn(value: string, { tidy, constraints = [] }: Field, accounts: Accounts): Doubt | undefined {
  if (!tidy || !value) return undefined;
  const [stored] = spellingsOf(
    value,
    tidy,
    accounts.map(({ dialect }) => dialect),
  );
  if (stored === undefined)
    return {
      params: { value: shortened(value) },
      message: `${quoted(value)} is not a value that this attribute can have.`,
    };
  return constraints.find((constraint) => !constraint.holds(stored));
}
