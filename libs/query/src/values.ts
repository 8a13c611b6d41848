import { DateTime } from 'luxon';
import { meantChoice, spellingsOf, tidyChoice, tidyInstant } from '#input';
import { badValue } from './invalid-parameter.js';
import type { Accounts, Attribute } from './resource.js';

/** From `start` up to, but not including, `end`. */
export interface Period {
  start: string;
  end: string;
}

export type Scalar = string | number | boolean;

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[ +-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)?)?$/i;
const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
]);

export function toNumber(text: string): number | undefined {
  // An unescaped `+` in a query string arrives as a space, so "1e 21" was sent as "1e+21".
  const spelling = text.trim().replace(/e /i, 'e+');
  return NUMBER.test(spelling) && Number.isFinite(Number(spelling)) ? Number(spelling) : undefined;
}

function toBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(text.trim().toLowerCase());
}

function refuse(text: string, expected: string): never {
  throw badValue('invalidValue', text, `is not ${expected}.`);
}

export function readNumber(text: string): number {
  return toNumber(text) ?? refuse(text, 'a number');
}

export function looksLikeDate(text: string): boolean {
  return DATE.test(text.trim());
}

/**
 * A date without a time covers that UTC day. A timestamp covers one millisecond, the precision of the times we return.
 */
export function readPeriod(text: string): Period {
  const asInBody = DATE.test(text.trim()) ? undefined : tidyInstant(text.replace(/ {2}(?=\d)/, ' +'));
  const [, day, time, zone] = DATE.exec(typeof asInBody === 'string' ? asInBody : text.trim()) ?? [];
  if (time && !zone) {
    throw badValue('ambiguousDate', text, 'has no time zone. End it with Z or an offset such as +02:00.');
  }
  const iso = time && zone ? `${day ?? ''}T${time}${zone.replace(' ', '+').toUpperCase()}` : (day ?? '');
  const start = DateTime.fromISO(iso, { zone: 'utc' });
  if (!start.isValid || start.year < 1) refuse(text, 'a date such as 2026-03-31 or 2026-03-31T09:30:00Z');

  // Postgres cannot read the "+010000" with which ISO writes the day after 9999-12-31.
  const write = (instant: DateTime<true>): string => instant.toISO().replace(/^\+0/, '');
  return { start: write(start), end: write(start.plus(time ? { milliseconds: 1 } : { days: 1 })) };
}

function readEnum(text: string, members: readonly string[]): string {
  const tidied = tidyChoice(members)(unquoted(text.trim()));
  const member = members.find((candidate) => candidate === tidied);
  if (member !== undefined) return member;
  const hint = meantChoice(text, members);
  throw badValue('invalidValue', text, `is not a known value.${hint.text}`, hint.params);
}

/** TMF630 allows quotes around a value. */
function unquoted(text: string): string {
  return text.replace(/^(["'])(.+)\1$/s, '$2');
}

/** An unescaped `+` arrives as a space. Restore it in an e-mail address and at the start of a phone number. */
function withPlusRestored(text: string): string {
  return /^[^@]+@[^@ ]+$/.test(text) ? text.replaceAll(' ', '+') : text.replace(/^ (?=\d)/, '+');
}

/** A comma may mean "or" or belong to the value, and nothing tells which, so both readings count. */
function readTexts(text: string): string[] {
  const parts = text.includes(',') ? text.split(',').flatMap((part) => [part, part.trim()]) : [];
  return [text, ...parts.filter(Boolean)]
    .flatMap((reading) => [reading, withPlusRestored(reading)])
    .flatMap((reading) => [reading, unquoted(reading.trim()).normalize('NFC')]);
}

/** Every value that an equality filter on anything but a date stands for. */
export function readScalars(attribute: Attribute, text: string, accounts: Accounts): Scalar[] {
  const { type, enum: members, tidy } = attribute;
  const parts = text.split(',');
  if (members) return parts.map((part) => readEnum(part, members));
  if (type === 'number') return parts.map(readNumber);
  if (type === 'boolean') return parts.map((part) => toBoolean(part) ?? refuse(part, 'true or false'));
  if (type === 'any') return [...readTexts(text), ...parts.flatMap((part) => toNumber(part) ?? toBoolean(part) ?? [])];
  const locales = accounts.map(({ dialect }) => dialect);
  return readTexts(text).flatMap((reading) => [reading, ...(tidy ? spellingsOf(reading, tidy, locales) : [])]);
}
