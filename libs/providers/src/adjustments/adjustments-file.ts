import { validateHeaderName } from 'node:http';
import { closest } from 'fastest-levenshtein';
import jsonata from 'jsonata';
import { z } from 'zod';
import { GENERAL_CODES, type Dialect } from '#adapter';
import { readYamlFile, StartError, type Flaw, type SettingsReader } from '#platform';

const expression = z.string('Write the expression as text, in quotes.').trim().min(1);
const text = z.string('Write this as text, in quotes.');

const adjustmentsFile = z.preprocess(
  // A file of comments alone is empty.
  (value) => value ?? {},
  z.strictObject({
    headers: z.record(z.string(), text).default({}),
    paths: z.record(z.string().min(1), text).default({}),
    outgoing: z.strictObject({ submit: expression, cancel: expression, change: expression }).partial().default({}),
    incoming: expression.optional(),
    warnOnly: z.array(z.union([text.trim().min(1), z.int().transform(String)])).default([]),
  }),
);

type AdjustmentsFile = z.output<typeof adjustmentsFile>;

/** How a provider differs from its document. `docs/adjustments.md` explains each key. */
export interface Adjustments extends AdjustmentsFile {
  /** The values that came from variables. */
  secrets: string[];
}

export const NO_ADJUSTMENTS: Adjustments = { headers: {}, paths: {}, outgoing: {}, warnOnly: [], secrets: [] };

const VARIABLE = /\$\{(\w+)\}/g;
/** With any of these wrong, a request could be cut short or reach another server. */
const RESERVED_HEADERS = ['host', 'content-length', 'transfer-encoding', 'connection'];

/** Adds each fault in the file, with its line, to `read.faults`. None quotes a header's value. */
export function readAdjustments(read: SettingsReader, setting: string, dialects: readonly Dialect[]): Adjustments {
  const file = read.text(setting);
  if (file === undefined) return NO_ADJUSTMENTS;
  const secrets: string[] = [];
  const fill = (value: string): string =>
    value.replace(VARIABLE, (_, name: string) => {
      const secret = read.text(name) ?? '';
      secrets.push(secret);
      return secret;
    });
  try {
    const { data, faults } = readYamlFile(setting, file, adjustmentsFile, (found) => [
      ...headerFlaws(found, read, fill),
      ...pathFlaws(found),
      ...codeFlaws(found, dialects),
      ...expressionFlaws(found),
    ]);
    read.faults.push(...faults.map((fault) => `${setting} ${fault}`));
    if (!data) return NO_ADJUSTMENTS;
    const headers = Object.fromEntries(Object.entries(data.headers).map(([name, value]) => [name, fill(value)]));
    return { ...data, headers, secrets: [...new Set(secrets)] };
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    read.faults.push(error.message);
    return NO_ADJUSTMENTS;
  }
}

function headerFlaws({ headers }: AdjustmentsFile, read: SettingsReader, fill: (value: string) => string): Flaw[] {
  const problemWith = (name: string, value: string): string | undefined => {
    try {
      validateHeaderName(name);
    } catch {
      return 'This is not the name of a header.';
    }
    if (RESERVED_HEADERS.includes(name.toLowerCase())) return 'The gateway sets this header itself.';
    const unset = Array.from(value.matchAll(VARIABLE), ([, variable = '']) => variable).find(
      (variable) => !read.text(variable),
    );
    if (unset) return `The variable ${unset} is not set.`;
    if (value.replace(VARIABLE, '').includes('${'))
      return 'Write a variable as ${NAME}, in letters, digits and underscores.';
    return /[^ -~]/.test(fill(value)) ? 'A header’s value can hold no line break or accent.' : undefined;
  };
  return Object.entries(headers).flatMap(([name, value]) => {
    const message = problemWith(name, value);
    return message ? { path: ['headers', name], message } : [];
  });
}

function pathFlaws({ paths }: AdjustmentsFile): Flaw[] {
  return Object.entries(paths).flatMap(([from, to]) => {
    const at = ['paths', from];
    if (/[^!-~]|#/.test(to)) return { path: at, message: 'Write this as it goes in a URL, with spaces and # encoded.' };
    // Otherwise the replacement could run on into the base URL's host.
    if (from.startsWith('/') && !to.startsWith('/')) return { path: at, message: 'This must start with / too.' };
    return [];
  });
}

/** Another dialect's code is let through, so that several accounts can share a file. */
function codeFlaws({ warnOnly }: AdjustmentsFile, dialects: readonly Dialect[]): Flaw[] {
  const known = [...GENERAL_CODES, ...dialects.flatMap(({ ruleCodes = [] }) => ruleCodes)];
  return warnOnly.flatMap((entry, index) => {
    const [code = ''] = entry.split(/\s/);
    const message = `No rule has the code "${code}". Did you mean "${closest(code, known)}"?`;
    return known.includes(code) ? [] : { path: ['warnOnly', index], message };
  });
}

function expressionFlaws({ outgoing, incoming }: AdjustmentsFile): Flaw[] {
  const all = [
    ...Object.entries(outgoing).map(([name, source]) => ({ path: ['outgoing', name], source })),
    { path: ['incoming'], source: incoming },
  ];
  return all.flatMap(({ path, source }) => {
    try {
      if (source !== undefined) jsonata(source);
      return [];
    } catch (error) {
      const { message, position } = error as jsonata.JsonataError;
      return { path, message: `${message}, at character ${position} of the expression.` };
    }
  });
}
