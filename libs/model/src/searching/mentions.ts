import { plainLetters, wordsOf } from './words.js';

// Recognises a customer in text that nothing ties to an order, such as an unmatched notification. The text may be JSON,
// XML, or a broken piece of either.

export interface Identifiers {
  /** Of their orders, tasks and products. */
  ids: string[];
  /** Their own. */
  partyIds: string[];
  names: string[];
  emails: string[];
  phones: string[];
}

/** A phone number's last digits are the same with any prefix. */
const PHONE_DIGITS = 9;
const LONGEST_PHONE = 16;
/** Anything shorter could stand in another customer's data by chance. */
const SHORTEST = 5;

const DIGIT_GROUPS = /\+?\d+(?:[ .()/-]{1,3}\d+)*/g;
/** An attribute that holds a person's name or a part of it, with its value. `streetName` is not one. */
const NAME_FIELD =
  /(?<![\w/])(?:given|first|middle|family|last|sur|full)?_?name\\?["']?\s*[:=>]\s*\\?["']?([^"<\\]{1,200})/g;

/** Many streets are named after people. */
const STREET_BEFORE =
  '(?:\\b(?:rue|avenue|boulevard|place|allee|impasse|chemin|quai|ul|ulica|al|aleja|plac)\\.? +|streetname\\W+)';
const STREET_AFTER = ' +(?:str|strasse|weg|platz|allee)\\b';

/** Whether the text has one of the ids, e-mail addresses or phone numbers, or one of the names as a whole. */
export function mentions(raw: string, identifiers: Identifiers): boolean {
  const { ids, partyIds, names, emails, phones } = telling(identifiers);
  const text = unescaped(raw);
  return (
    ids.some((id) => hasId(text, id)) ||
    partyIds.some((id) => hasPartyId(text, id)) ||
    emails.some((email) => new RegExp(`(?<![\\w.+-])${literal(email)}(?![\\w-]|\\.\\w)`, 'i').test(text)) ||
    (phones.length > 0 && numbersIn(text).some((number) => phones.some((phone) => isPhone(number, phone)))) ||
    (names.length > 0 && hasName(plainLetters(text), names))
  );
}

/** What a text is indexed by, so that `mentions` need be asked only of those that have one of the `termSets`. */
export function termsOfText(raw: string): string[] {
  const text = unescaped(raw);
  return [...new Set([...wordsOf(text), ...numbersIn(text).map(phoneTerm)])];
}

/** A text that mentions one of the identifiers has all the terms of one of these sets. */
export function termSets(identifiers: Identifiers): string[][] {
  const { ids, partyIds, names, emails, phones } = telling(identifiers);
  const sets = [
    ...[...ids, ...partyIds, ...names, ...emails].map(wordsOf),
    ...phones.map((phone) => [phoneTerm(phone)]),
  ];
  return sets.filter(({ length }) => length > 0);
}

function telling({ ids, partyIds, names, emails, phones }: Identifiers): Identifiers {
  const long = (values: string[]): string[] => values.filter(({ length }) => length >= SHORTEST);
  return { ids: long(ids), partyIds, names: long(names), emails: long(emails), phones: long(phones) };
}

/** `C-1042` is not in `C-10421` or in `C-1042-2`. */
function hasId(text: string, id: string): boolean {
  return text.includes(id) && new RegExp(`(?<!\\w-?)${literal(id)}(?!-?\\w)`).test(text);
}

/** A short id or a plain number could be a postcode or an item's id, so it counts only as the id of a customer. */
function hasPartyId(text: string, id: string): boolean {
  if (id.length >= SHORTEST && /\D/.test(id)) return hasId(text, id);
  const asId = new RegExp(`id["']?\\s*[:=>]\\s*["']?${literal(id)}(?!-?\\w)`, 'i');
  return objectsIn(text).some((object) => /customer|locationAContact/i.test(object) && asId.test(object));
}

/** Words that only add up to a name do not count: Anna Nowak of Polna street is not Anna Polna. */
function hasName(text: string, names: readonly string[]): boolean {
  const sorted = (name: string): string => [...new Set(wordsOf(name))].sort().join(' ');
  const inFields = objectsIn(text).flatMap((object) => {
    const values = Array.from(object.matchAll(NAME_FIELD), ([, value = '']) => value);
    return [...values, values.join(' ')].map(sorted).filter(Boolean);
  });
  return names.some((name) => inFields.includes(sorted(name)) || inProse(name)?.test(text));
}

/** The name as it was given, or turned round as in "Polna, Anna", where no further word may follow. One word is too little. */
function inProse(name: string): RegExp | undefined {
  const parts = name.split(/\s+/).flatMap((part) => wordsOf(part).join("[ '’.-]") || []);
  if (parts.length < 2) return undefined;
  const turned = parts.slice(1).map((_, index) => [...parts.slice(index + 1), ...parts.slice(0, index + 1)]);
  const forms = [parts.join('\\.?\\s+'), ...turned.map((each) => `${each.join(',?\\s+')}(?! +\\p{L})`)];
  const [before, after] = [`[\\p{L}\\p{N}]|\\p{L}-|${STREET_BEFORE}`, `[\\p{L}\\p{N}]|-\\p{L}|${STREET_AFTER}`];
  return new RegExp(`(?=${parts.join('|')})(?<!${before})(?:${forms.join('|')})(?!${after})`, 'u');
}

/** The stretches of text between braces, each of which belongs to one JSON object. */
function objectsIn(text: string): string[] {
  return text.split(/[{}]/);
}

/** What may be a phone number. Another number may follow after a space, so it can end with any group of digits. */
function numbersIn(text: string): string[] {
  return (text.match(DIGIT_GROUPS) ?? []).flatMap((run) => {
    let number = '';
    const groups = run
      .replace('(0)', ' ')
      .replace(/^00/, '+')
      .split(/[ .()/-]+/);
    const ends = groups.map((group) => (number = (number + group).slice(-LONGEST_PHONE)));
    return ends.filter(({ length }) => length >= SHORTEST);
  });
}

/** Two numbers that both have a country code must agree in that too. */
function isPhone(number: string, phone: string): boolean {
  return number.startsWith('+') && phone.startsWith('+') ? number === phone : phoneTerm(number) === phoneTerm(phone);
}

function phoneTerm(number: string): string {
  return `+${number.replace(/\D/g, '').slice(-PHONE_DIGITS)}`;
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
