import { readFileSync } from 'node:fs';
import { isNode, LineCounter, parseDocument, type Document } from 'yaml';
import type { z } from 'zod';
import { decodeText } from '#input';
import { codeOf, messageOf } from './logger.js';
import { StartError } from './start-error.js';

/** Something wrong in a file, at the path of the value. */
export interface Flaw {
  path: PropertyKey[];
  message: string;
}

/**
 * Reads the YAML file that a setting names, as it may have been saved on any system. `check` finds what the schema
 * cannot. Gives the data, or every fault as "file:line: cause", and `locate` to word later flaws so. Throws if the file cannot be read at all.
 */
export function readYamlFile<T>(
  setting: string,
  file: string,
  schema: z.ZodType<T>,
  check: (data: T) => Flaw[],
): { data?: T; faults: string[]; locate: (flaws: Flaw[]) => string[] } {
  const lineCounter = new LineCounter();
  const worded = (faults: [offset: number, message: string][]): string[] => {
    const lines = faults
      .toSorted(([a], [b]) => a - b)
      .map(([offset, message]) => `${file}:${lineCounter.linePos(offset).line}: ${message}`);
    return [...new Set(lines)];
  };

  const document = parseDocument(readText(setting, file), { lineCounter, merge: true, prettyErrors: false });
  const locate = (flaws: Flaw[]): string[] =>
    worded(flaws.map(({ path, message }) => [offsetOf(document, path), `${path.join('.') || 'the file'}: ${message}`]));
  if (document.errors.length > 0)
    return { faults: worded(document.errors.map(({ pos, message }) => [pos[0], message])), locate };
  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    return { faults: worded([[0, messageOf(error)]]), locate };
  }
  const { success, data, error } = schema.safeParse(value);
  const flaws: Flaw[] = success
    ? check(data)
    : error.issues.map((issue) => ({
        message: issue.message,
        path: [...issue.path, ...('keys' in issue ? issue.keys.slice(0, 1) : [])],
      }));
  return { data: flaws.length === 0 ? data : undefined, faults: locate(flaws), locate };
}

function readText(setting: string, file: string): string {
  try {
    return decodeText(readFileSync(file)).normalize().replace(/\r\n?/g, '\n');
  } catch (error) {
    throw new StartError(`${setting} ${file} cannot be read: ${codeOf(error) ?? 'it is not UTF-8 or UTF-16'}.`);
  }
}

/** Where the value is; for one that is missing or behind an alias, where the nearest thing that holds it is. */
function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  const node = document.getIn(path, true);
  if (isNode(node) && node.range) return node.range[0];
  return path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0;
}
