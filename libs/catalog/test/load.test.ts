import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { z } from 'zod';
import { loadCatalog } from '#catalog';
import { catalogFile } from '../src/schema.js';

const folder = mkdtempSync(join(tmpdir(), 'order-gateway-catalog-'));
afterAll(() => rmSync(folder, { recursive: true }));

const GOOD = `offers:
  home:
    name: Fibre à la maison
    parameters: { speed: { description: Speed, choices: [slow, fast] } }
    providers:
      fit:
        items:
          - id: line
            offering: FTTH
            characteristics: [{ name: rate, parameter: speed, map: { slow: 1, fast: 2 } }]
          - { id: extra, offering: EXTRA, reliesOn: line }
`;

function load(content: string | Buffer) {
  writeFileSync(join(folder, 'offers.yaml'), content);
  return loadCatalog(join(folder, 'offers.yaml'), ['fit']);
}

it.each([
  ['offering: FTTH', 'offering: 0042', 9, 'in quotes'],
  ['offering: FTTH', 'offering: FTTH\n            colour: red', 10, 'colour'],
  ['offering: FTTH', 'offering: FTTH\n            offering: FTTC', 10, 'unique'],
  ['fit:', 'telekom:', 7, 'no provider or dialect'],
  ['parameter: speed', 'parameter: sped', 10, 'no parameter "sped"'],
  [', fast: 2', '', 10, 'no value for: fast'],
  ['reliesOn: line', 'reliesOn: lime', 11, 'No earlier item'],
  ['reliesOn: line', 'reliesOn: line, when: tv', 11, 'no option "tv"'],
])('names the file, line and cause when %j becomes %j', (from, to, line, cause) => {
  expect(() => load(GOOD.replace(from, to))).toThrow(new RegExp(`offers.yaml:${line}: .*${cause}`));
});

it('reads a file saved on Windows', () => {
  const saved = Buffer.from(`\ufeff${GOOD.replaceAll('\n', '\r\n').normalize('NFD')}`, 'utf16le');
  expect(load(saved).find('home')).toEqual(load(GOOD).find('home'));
});

it('says so when the file is missing', () => {
  expect(() => loadCatalog(join(folder, 'none.yaml'), [])).toThrow(/CATALOG_FILE .* ENOENT/);
});

it('ships the JSON Schema of what it reads (UPDATE=1 writes it anew)', () => {
  const file = join(import.meta.dirname, '../../../docs/catalog.schema.json');
  const schema = z.toJSONSchema(catalogFile, { io: 'input' });
  if (process.env.UPDATE) writeFileSync(file, JSON.stringify(schema));
  expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(schema);
});
