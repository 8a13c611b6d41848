import { randomUUID } from 'node:crypto';
import { join } from 'node:path';

export const CATALOG_FILE = join(import.meta.dirname, '../../../../apps/sandbox/catalog.yaml');

const PARTS = ['play', 'main', 'access', 'outlet', 'connection'];

/** A spreadsheet of lines of six products each, with its header. */
export function linesOf(count: number): string[][] {
  const header = [
    'productId',
    'offer',
    'name',
    'phone',
    'email',
    'postcode',
    'city',
    'streetName',
    'streetNr',
    'placeId',
  ];
  const rows = Array.from({ length: count }, (_, index) => [
    ...[randomUUID(), 'fibre-300', `Client Numéro${index}`, `01 45 ${100_000 + index}`, `client${index}@example.org`],
    ...['33000', 'Bordeaux', `Rue ${index % 500}`, String(index % 90), `IMB/33063/X/${index}`],
    ...PARTS.map(() => randomUUID()),
  ]);
  return [[...header, ...PARTS.map((part) => `part.${part}`)], ...rows];
}
