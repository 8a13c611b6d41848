import { posix } from 'node:path';
import { InvalidInput } from '#model';
import { readFormats } from './number-formats.js';
import { fileFault, hasHeadings, noHeader, type Row } from './table.js';
import { readStrings, readWorksheet } from './worksheet.js';
import { XmlArchive, type Attributes } from './xml-archive.js';

// Workbooks are parsed here and not by a library, because the libraries hold a whole sheet in memory, and return a
// formula's error or a merged cell as an empty cell.

interface Sheet {
  name: string;
  rows: Row[];
}

/** Whether these are the first bytes of a zip file, or of the older container that `.xls` and encrypted files have. */
export function isWorkbook(bytes: Buffer): boolean {
  return ['504b0304', 'd0cf11e0'].includes(bytes.toString('hex', 0, 4));
}

/**
 * Reads the header and the rows below it from the one sheet that has these headings. Also returns the names of the
 * other sheets that are not empty.
 */
export async function readWorkbook(
  bytes: Buffer,
  headings: readonly string[],
): Promise<{ rows: Row[]; otherSheets: string[] }> {
  const sheets = await readSheets(bytes, headings).catch((error: unknown) => {
    throw error instanceof InvalidInput ? error : unreadable();
  });
  if (sheets.length === 0) throw unreadable();
  const tables = sheets.flatMap(({ name, rows }) => {
    const at = rows.findIndex(({ cells }) => hasHeadings(cells, headings));
    return at < 0 ? [] : { name, rows: rows.slice(at) };
  });
  const filled = tables.filter(({ rows }) => rows.length > 1);
  if (filled.length > 1) {
    const names = filled.map(({ name }) => name);
    const quoted = names.map((name) => `"${name}"`).join(', ');
    const message = `Several sheets have such rows: ${quoted}. Import each from a file of its own.`;
    throw fileFault('ambiguous', message, { sheets: names });
  }
  const [table] = [...filled, ...tables];
  if (!table)
    throw noHeader(
      headings,
      sheets.flatMap(({ rows }) => rows),
    );
  const others = sheets.filter(({ name, rows }) => rows.length > 0 && !tables.some((each) => each.name === name));
  return { rows: table.rows, otherSheets: others.map(({ name }) => name) };
}

async function readSheets(bytes: Buffer, headings: readonly string[]): Promise<Sheet[]> {
  const archive = await XmlArchive.open(bytes);
  const elements = async (path: string, wanted: string): Promise<Attributes[]> => {
    const found: Attributes[] = [];
    await archive.read(path, { open: (name, attributes) => name === wanted && found.push(attributes) });
    return found;
  };
  const parts = await elements('xl/_rels/workbook.xml.rels', 'Relationship');
  const pathOf = (isWanted: (part: Attributes) => boolean | undefined): string | undefined => {
    const target = parts.find(isWanted)?.Target;
    return target && posix.resolve('/xl', target).slice(1);
  };
  const shared = {
    strings: await readStrings(
      archive,
      pathOf(({ Type }) => Type?.endsWith('/sharedStrings')),
    ),
    formats: await readFormats(
      archive,
      pathOf(({ Type }) => Type?.endsWith('/styles')),
    ),
  };
  const sheets: Sheet[] = [];
  for (const sheet of await elements('xl/workbook.xml', 'sheet')) {
    const id = Object.entries(sheet).find(([name]) => name.endsWith(':id'))?.[1];
    sheets.push({
      name: sheet.name ?? '',
      rows: await readWorksheet(
        archive,
        pathOf(({ Id }) => Id === id),
        shared,
        headings,
      ),
    });
  }
  return sheets;
}

function unreadable(): InvalidInput {
  const message =
    'This workbook cannot be read: it is damaged, protected by a password, or not an .xlsx file. Save its sheet as CSV.';
  return fileFault('undecodable', message);
}
