import { readFileSync } from 'node:fs';
import { isNode, LineCounter, parseDocument, type Document } from 'yaml';
import { decodeText } from '#input';
import { codeOf, messageOf, StartError } from '#platform';
import { Catalog } from './catalog.js';
import { brokenReferences, type Flaw } from './references.js';
import { catalogFile } from './schema.js';

/** `known` are the names that an offer may be built for. A bad file stops the start, with each fault's line. */
export function loadCatalog(file: string | undefined, known: readonly string[]): Catalog {
  if (file === undefined) return new Catalog({ offers: {}, examples: {} });
  const lineCounter = new LineCounter();
  const refuse = (faults: [offset: number, message: string][]): StartError => {
    const lines = faults
      .toSorted(([a], [b]) => a - b)
      .map(([offset, message]) => `  - ${file}:${lineCounter.linePos(offset).line}: ${message}`);
    return new StartError(`The catalogue is not valid:\n${[...new Set(lines)].join('\n')}`);
  };

  const document = parseDocument(readText(file), { lineCounter, merge: true, prettyErrors: false });
  if (document.errors.length > 0) throw refuse(document.errors.map(({ pos, message }) => [pos[0], message]));
  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    throw refuse([[0, messageOf(error)]]);
  }
  const { data, error } = catalogFile.safeParse(value);
  const flaws: Flaw[] = data
    ? brokenReferences(data, known)
    : error.issues.map((issue) => ({
        message: issue.message,
        path: [...issue.path, ...('keys' in issue ? issue.keys.slice(0, 1) : [])],
      }));
  if (!data || flaws.length > 0)
    throw refuse(
      flaws.map(({ path, message }) => [offsetOf(document, path), `${path.join('.') || 'the file'}: ${message}`]),
    );
  return new Catalog(data);
}

function readText(file: string): string {
  try {
    return decodeText(readFileSync(file)).normalize().replace(/\r\n?/g, '\n');
  } catch (error) {
    throw new StartError(`CATALOG_FILE ${file} cannot be read: ${codeOf(error) ?? 'it is not UTF-8 or UTF-16'}.`);
  }
}

/** Where the value is; for one that is missing or behind an alias, where the nearest thing that holds it is. */
function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  const node = document.getIn(path, true);
  if (isNode(node) && node.range) return node.range[0];
  return path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0;
}
