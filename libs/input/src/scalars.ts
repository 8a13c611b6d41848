import { parsePhoneNumberFromString, isSupportedCountry, type PhoneNumber } from 'libphonenumber-js';
import { DateTime } from 'luxon';
import { isObject, type AddressForms, type Locale, type Params, type Statement, type Warning } from '#model';
import { didYouMean, editsBetween } from './suggestions.js';

// Each `tidy` function normalises a value, as people really send it, to the one form that is stored. A value that it
// cannot normalise is returned as it is, for the field's constraints to refuse.

/** Returned in place of a value by a `tidy` function that can say more exactly than a constraint what is wrong. */
export class Unreadable implements Statement {
  constructor(
    readonly code: string,
    readonly message: string,
    readonly params: Params,
  ) {}
}

/** A value that can be resolved only once the provider, and so the country, is known, such as a phone number. */
export class Local {
  constructor(
    readonly said: string,
    readonly resolve: (locale: Locale) => string | Unreadable,
    /** A warning for the caller, if the result may surprise them. */
    readonly remark?: (resolved: string) => Omit<Warning, 'path'> | undefined,
  ) {}
}

const NOT_ASCII = /[^ -~]/;

/** Trims text and normalises it to Unicode NFC. Blank text becomes undefined. */
export function tidyText(value: unknown): unknown {
  if (typeof value === 'number') return String(value);
  if (typeof value !== 'string') return value;
  return (NOT_ASCII.test(value) ? value.normalize() : value).trim() || undefined;
}

export function tidyChoice(choices: readonly string[]): (value: unknown) => unknown {
  const byWord = new Map(choices.map((choice) => [choice.toLowerCase(), choice]));
  return (value) => {
    const text = tidyText(value);
    return typeof text === 'string' ? (byWord.get(text.toLowerCase().replace(/[\s_-]/g, '')) ?? text) : text;
  };
}

/** As `tidyChoice`, but unknown words are allowed too. A likely misspelling of a known word gets a warning. */
export function tidyWord(known: readonly string[]): (value: unknown) => unknown {
  const tidy = tidyChoice(known);
  return (value) => {
    const word = tidy(value);
    if (typeof word !== 'string' || known.includes(word)) return word;
    const meant = known.find((choice) => editsBetween(word, choice) <= Math.min(choice.length / 4, 2));
    if (!meant) return word;
    const message = `"${word}" means nothing to the gateway.${didYouMean(meant)}`;
    return new Local(
      word,
      () => word,
      () => ({ code: 'unknownWord', params: { value: word, suggestion: meant }, message }),
    );
  };
}

export function tidyCapitals(value: unknown): unknown {
  const text = tidyText(value);
  return typeof text === 'string' ? text.toUpperCase() : text;
}

export function tidyAddress(part: keyof AddressForms): (value: unknown) => unknown {
  const digitsIn = (text: string): number => text.replace(/\D/g, '').length;
  return (value) => {
    const text = tidyText(value);
    if (typeof text !== 'string') return text;
    return new Local(
      text,
      ({ address }) => address?.[part]?.(text) ?? text,
      (readAs) =>
        digitsIn(readAs) > digitsIn(text)
          ? { code: 'zerosAdded', params: { readAs }, message: `This lacked leading zeros, and was read as ${readAs}.` }
          : undefined,
    );
  };
}

export function tidyNumber(value: unknown): unknown {
  const text = tidyText(value);
  return typeof text === 'string' && /^[+-]?\d+(\.\d+)?$/.test(text) ? Number(text) : text && value;
}

export function tidyFlag(value: unknown): unknown {
  const text = tidyText(value);
  return typeof text === 'string' && /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : text;
}

/** Free JSON: text is tidied and nulls are dropped, at every depth. */
export function tidyJson(value: unknown): unknown {
  if (typeof value === 'string') return tidyText(value) ?? '';
  if (Array.isArray(value)) return value.map(tidyJson);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, entry]) => (entry === null ? [] : [[key.normalize(), tidyJson(entry)]])),
  );
}

const ISO_TIME = /^(\d{4})-\d\d-\d\d(T\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$/;
const DATE_FORMS = 'Write 2027-03-15, or 2027-03-15T10:00:00+01:00 with Z or an offset.';

export function tidyInstant(value: unknown): unknown {
  const text = tidyText(value);
  if (typeof text !== 'string') return text;
  const said = text
    .toUpperCase()
    .replace(' ', 'T')
    .replace(/ (?=[+Z-])/, '');
  const [, year, time, zone] = ISO_TIME.exec(said) ?? [];
  const shown = text.slice(0, 40);
  const unreadable = (code: string, problem: string): Unreadable =>
    new Unreadable(code, `"${shown}" ${problem}`, { value: shown });
  if (!year) return unreadable('ambiguousDate', `is not an unambiguous date. ${DATE_FORMS}`);
  if (time && !zone) return unreadable('ambiguousDate', `has no time zone. ${DATE_FORMS}`);
  const parsed = DateTime.fromISO(said, { zone: 'utc' });
  if (!parsed.isValid || parsed.year < 1970 || parsed.year > 9998) {
    return unreadable('invalidDate', 'is not a date between 1970 and 9998.');
  }
  if (time) return parsed.toJSDate().toISOString();
  return new Local(said, ({ timeZone }) =>
    DateTime.fromISO(`${said}T12:00`, { zone: timeZone }).toJSDate().toISOString(),
  );
}

/** The longest plausible national number. Germany allows longer ones, but only with an extension. */
const MAX_NATIONAL_DIGITS = 11;

export function tidyPhone(value: unknown): unknown {
  const text = tidyText(value);
  if (typeof text !== 'string') return text;
  return new Local(text, ({ country }) => {
    const defaultCountry = isSupportedCountry(country) ? country : undefined;
    const read = (said: string): PhoneNumber | undefined =>
      parsePhoneNumberFromString(said, { defaultCountry, extract: false });
    const given = text.replace(/^tel:/i, '');
    // If the number is not valid as given, try two repairs: add the plus that a spreadsheet drops, or remove a leading
    // 0, the trunk prefix that people still write after their country has abolished it.
    const isSound = (number: PhoneNumber | undefined): boolean =>
      number?.isValid() === true && number.nationalNumber.length <= MAX_NATIONAL_DIGITS;
    const first = read(given);
    const phone = isSound(first)
      ? first
      : ([`+${given}`, given.replace(/^0/, '')]
          .map(read)
          .find((other) => isSound(other) && other?.country === country) ?? first);
    if (phone?.isPossible() && !phone.ext) return phone.number;
    const message = `This is not a phone number in international form, or in that of ${country}.`;
    return new Unreadable('invalidPhone', message, { country });
  });
}

/** Every form in which a field with this `tidy` function could have stored the text, across the given locales. */
export function spellingsOf(text: string, tidy: (value: unknown) => unknown, locales: readonly Locale[]): string[] {
  const tidied = tidy(text);
  const forms = tidied instanceof Local ? locales.map((locale) => tidied.resolve(locale)) : [tidied];
  return forms.filter((form) => typeof form === 'string');
}
