import { readCsv } from './csv.js';
import { decodeCsv } from './decode-csv.js';
import { MAX_ROWS, noHeader, tooManyRows, type Table } from './table.js';
import { isWorkbook, readWorkbook } from './workbook.js';

interface Source {
  bytes: Buffer;
  contentType: string | undefined;
  /** Whose Windows code page it may be in. */
  country: string;
}

/** Reads a CSV file or a workbook, however it was saved. Its header is the first row that has all of `headings`. */
export async function readTable({ bytes, contentType, country }: Source, headings: readonly string[]): Promise<Table> {
  const { rows: all, ...rest } = isWorkbook(bytes)
    ? await readWorkbook(bytes, headings)
    : { rows: await readCsv(decodeCsv(bytes, contentType, country), headings) };
  const [header, ...rows] = all;
  if (!header) throw noHeader(headings);
  if (rows.length > MAX_ROWS) throw tooManyRows();
  return { header, rows, ...rest };
}
