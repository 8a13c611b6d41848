import { readYamlFile, StartError } from '#platform';
import { Catalog } from './catalog.js';
import { brokenReferences } from './references.js';
import { catalogFile } from './schema.js';

/** `known` are the names that an offer may be built for. A bad file stops the start, with each fault's line. */
export function loadCatalog(file: string | undefined, known: readonly string[]): Catalog {
  if (file === undefined) return new Catalog({ offers: {}, examples: {} });
  const { data, faults } = readYamlFile('CATALOG_FILE', file, catalogFile, (read) => brokenReferences(read, known));
  if (!data) throw new StartError(`The catalogue is not valid:\n${faults.map((fault) => `  - ${fault}`).join('\n')}`);
  return new Catalog(data);
}
