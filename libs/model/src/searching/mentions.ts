import { plainLetters, wordsOf } from './words.js';

// Recognises a customer in text that nothing ties to an order, such as an unmatched notification. The text may be JSON,
// XML, or a broken piece of either.

export interface Identifiers {
  /** Of the customer, or of their orders, tasks and products. */
  ids: string[];
  names: string[];
  emails: string[];
  phones: string[];
}

/** A phone number's last digits are the same with any prefix. */
const PHONE_DIGITS = 9;
/** Anything shorter could stand in another customer's data by chance. */
const SHORTEST = 5;

const DIGIT_GROUPS = /\d+(?:[ .()/-]{1,3}\d+)*/g;
/** An attribute that holds a person's name or a part of it, with its value. `streetName` is not one. */
const NAME_FIELD =
  /(?<![\w/])(?:given|first|middle|family|last|sur|full)?_?name\\?["']?\s*[:=>]\s*\\?["']?([^"<\\]{1,200})/g;

/** Whether the text has one of the ids, e-mail addresses or phone numbers, or one of the names as a whole. */
export function mentions(raw: string, identifiers: Identifiers): boolean {
  const { ids, names, emails, phones } = telling(identifiers);
  const text = unescaped(raw);
  const has = (pattern: string, flags?: string): boolean => new RegExp(pattern, flags).test(text);
  return (
    ids.some((id) => text.includes(id) && has(`(?<!\\w)${literal(id)}(?!\\w)`)) ||
    emails.some((email) => has(`(?<![\\w.+-])${literal(email)}(?![\\w-]|\\.\\w)`, 'i')) ||
    (phones.length > 0 && phoneTermsOf(text).some((term) => phones.includes(term))) ||
    (names.length > 0 && hasName(plainLetters(text), names.map(wordsOf)))
  );
}

/** What a text is indexed by, so that `mentions` need be asked only of those that have one of the `termSets`. */
export function termsOfText(raw: string): string[] {
  const text = unescaped(raw);
  return [...new Set([...wordsOf(text), ...phoneTermsOf(text)])];
}

/** A text that mentions one of the identifiers has all the terms of one of these sets. */
export function termSets(identifiers: Identifiers): string[][] {
  const { ids, names, emails, phones } = telling(identifiers);
  const sets = [...[...ids, ...names, ...emails].map(wordsOf), ...phones.map((term) => [term])];
  return sets.filter(({ length }) => length > 0);
}

function telling({ ids, names, emails, phones }: Identifiers): Identifiers {
  const isLong = ({ length }: string): boolean => length >= SHORTEST;
  const digits = phones.map((phone) => phone.replace(/\D/g, '')).filter(isLong);
  return {
    ids: ids.filter(isLong),
    names: names.filter(isLong),
    emails: emails.filter(isLong),
    phones: digits.map(phoneTerm),
  };
}

/** Words that only add up to a name do not count: Anna Nowak of Polna street is not Anna Polna. */
function hasName(text: string, names: readonly string[][]): boolean {
  const sorted = (words: readonly string[]): string => [...new Set(words)].sort().join(' ');
  const inFields = text.split(/[{}]/).flatMap((object) => {
    const values = Array.from(object.matchAll(NAME_FIELD), ([, value = '']) => value);
    return [...values, values.join(' ')].map((value) => sorted(wordsOf(value)));
  });
  return names.some(
    (words) =>
      words.length > 0 && (inFields.includes(sorted(words)) || (words.length > 1 && inProse(words).test(text))),
  );
}

/** The name as it was given, or turned round as in "Polna, Anna", where no further word may follow. */
function inProse(words: readonly string[]): RegExp {
  const turned = words.slice(1).map((_, index) => [...words.slice(index + 1), ...words.slice(0, index + 1)]);
  const forms = [words.join("[\\s'’.-]+"), ...turned.map((each) => `${each.join("[\\s,'’-]+")}(?! +\\p{L})`)];
  return new RegExp(`(?<![\\p{L}\\p{N}]|\\p{L}-)(?:${forms.join('|')})(?![\\p{L}\\p{N}]|-\\p{L})`, 'u');
}

/** Another number may follow a phone number after a space, so it can end with any group of digits. */
function phoneTermsOf(text: string): string[] {
  return (text.match(DIGIT_GROUPS) ?? []).flatMap((run) => {
    let digits = '';
    const ends = run.split(/\D+/).map((group) => (digits = (digits + group).slice(-PHONE_DIGITS)));
    return ends.filter(({ length }) => length >= SHORTEST).map(phoneTerm);
  });
}

function phoneTerm(digits: string): string {
  return `+${digits.slice(-PHONE_DIGITS)}`;
}

function unescaped(json: string): string {
  return json
    .replace(/\\u([0-9a-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\\[nrt]/g, '\n')
    .replaceAll('\\/', '/');
}

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
