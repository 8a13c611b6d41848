import { parsePhoneNumberFromString } from 'libphonenumber-js';
import { storable } from '#input';
import { withoutUmlauts, wordsOf, type Searchable } from '#model';
import { InvalidParameter } from './invalid-parameter.js';
import type { Bind } from './resource.js';

// Search terms are stored in a tsvector, because its index supports prefix matches. This file builds the terms for both
// the rows and the queries, so no Postgres text search dictionary is involved.

/** A tsvector holds at most 1 MB, and a character takes up to three bytes. */
const MAX_CHARACTERS = 250_000;
const MAX_WORDS = 30;
/** A phone number: six or more digits, with the usual separators. Anything shorter is a postcode or a house number. */
const PHONE = /(?<![\p{L}\d])[+(]*\d(?:[\s./()–-]*\d){5,}(?![\p{L}\d])/u;

const FORM_OF_ADDRESS = /^(herrn?|frau|pani?|monsieur|madame|mme|mrs?|dr|ul|ulica)\.?\s+(?=\p{L})/iu;

const idTerm = (id: string): string => `#${storable(id.normalize().toLowerCase().slice(0, 300))}`;

/** A phone number's terms, with and without the country code, so that a search for the national number finds it too. */
function phoneTerms(said: string): string[] {
  const digits = said.replace('(0)', '').replace(/\D/g, '').replace(/^0+/, '').slice(0, 30);
  const national = /^\(?(\+|00)/.test(said) ? parsePhoneNumberFromString(`+${digits}`)?.nationalNumber : undefined;
  return [digits, national].flatMap((form) => (form ? `+${form}` : []));
}

/** A row's search terms, to be passed to `array_to_tsvector`. */
export function searchTerms({ ids, texts, phones }: Searchable): string[] {
  // Aachener Straße is also typed as Aachenerstraße, and d’Aubigné as Daubigne.
  const joined = texts.map((each = '') => each.replace(/['’-]|\s+(?=str)/gi, ''));
  const text = [...texts, ...joined].join(' ');
  const terms = new Set([
    ...phones.flatMap((phone) => (phone ? phoneTerms(phone) : [])),
    ...wordsOf(text),
    ...wordsOf(withoutUmlauts(text)),
    ...ids.flatMap((id) => (id ? idTerm(id) : [])),
  ]);
  let characters = 0;
  return [...terms].filter((term) => (characters += term.length) <= MAX_CHARACTERS);
}

const lexeme = (term: string): string => `'${term.replace(/['\\]/g, '$&$&')}'`;
const either = (queries: string[]): string => `(${[...new Set(queries)].join(' | ')})`;

/** The `tsquery` that matches the terms of a row which has this id. */
export function idQuery(id: string): string {
  return lexeme(idTerm(id));
}

/** The condition that the terms in `column` have this id. */
export function hasId(column: string, id: string, bind: Bind): string {
  return `${column} @@ ${bind(idQuery(id))}::tsquery`;
}

/** The SQL condition for a search: the terms in `column` contain the whole text as an id, or else every part of it. */
export function matchesSearch(column: string, text: string, bind: Bind): string {
  const phone = PHONE.exec(text)?.[0];
  const readings = [
    wordQueries(text),
    phone
      ? [either(phoneTerms(phone).map(lexeme).concat(idQuery(phone))), ...wordQueries(text.replace(phone, ' '))]
      : [],
  ];
  const conditions = readings.flatMap((queries) => (queries.length > 0 ? hasAll(column, queries, bind) : []));
  return [hasId(column, text, bind), ...conditions].join(' OR ');
}

/** Words match by prefix, as they may be abbreviated. Numbers must match exactly: house 8 is not house 81. */
function wordQueries(typed: string): string[] {
  const text = typed.replace(FORM_OF_ADDRESS, '').replace(/(?<=str)a(ß|ss)e\b/gi, '');
  const [plain, spelt] = [wordsOf(text), wordsOf(withoutUmlauts(text))];
  if (plain.length > MAX_WORDS)
    throw new InvalidParameter('outOfRange', `A search takes at most ${MAX_WORDS} words.`, { limit: MAX_WORDS });
  return plain.map((word, index) =>
    either([word, spelt[index] ?? word].map((form) => lexeme(form) + (/\d/.test(form) ? '' : ':*'))),
  );
}

/** A one-letter prefix matches much of the index, so it is checked only on the rows that any other words have found. */
function hasAll(column: string, queries: string[], bind: Bind): string {
  const telling = queries.filter((query) => !/^\('.':\*/u.test(query));
  const indexed = telling.length > 0 ? telling : queries;
  const all =
    indexed.length < queries.length ? ` AND ts_match_vq(${column}, ${bind(queries.join(' & '))}::tsquery)` : '';
  return `(${column} @@ ${bind(indexed.join(' & '))}::tsquery${all})`;
}
