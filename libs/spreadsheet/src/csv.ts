import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { CsvError, parse } from 'csv-parse';
import { MAX_FAULTS } from '#input';
import { InvalidInput } from '#model';
import { cellFault, hasHeadings, MAX_ROWS, MAX_ROWS_ABOVE_HEADER, noHeader, tooManyRows, type Row } from './table.js';

/** Tried in this order, most likely first, because a heading may itself contain one of the later characters. */
const SEPARATORS = [';', '\t', ',', '|', '^', '~', ':', ' '];
const CHUNK_BYTES = 64 * 1024;
const MAX_ROW_LENGTH = 100_000;

/** Reads the header and every non-empty row below it. The separator is detected from the header line. */
export async function readCsv(text: string, headings: readonly string[]): Promise<Row[]> {
  const { offset, above, delimiter } = findHeader(text, headings);
  // Trimming lets a quoted cell follow a space, but would swallow the separator if that is white space itself.
  const options = {
    delimiter,
    relax_column_count: true,
    // The parser builds an Error for each row that is not as wide as the header. Without this option, a million empty
    // lines took a minute.
    skip_empty_lines: true,
    ltrim: delimiter.trim() !== '',
    max_record_size: MAX_ROW_LENGTH,
  };
  const rows: Row[] = [];
  let parsed = 0;
  /** The number that a spreadsheet shows for the row that is being read. Empty lines count too. */
  const rowNumber = (): number => above + parsed + parser.info.empty_lines + 1;
  const keep = (cells: string[]): null => {
    if (cells.some((cell) => cell.trim())) rows.push({ number: rowNumber(), cells });
    parsed++;
    if (rows.length > MAX_ROWS + 1) throw tooManyRows();
    return null;
  };
  const parser = parse({ ...options, record_delimiter: ['\r\n', '\n', '\r'], relax_quotes: true, on_record: keep });
  try {
    await pipeline(Readable.from(inChunks(Buffer.from(text.slice(offset)))), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const problem = 'A quotation mark opens a cell and does not close it, or the row is far too long.';
    throw new InvalidInput([cellFault(rowNumber(), undefined, 'malformed', problem)]);
  }
  refuseShiftedRows(rows);
  return rows;
}

/**
 * Refuses rows with extra cells, even empty ones, because they are the sign of an unquoted separator inside a value.
 * Some programs end every row with a separator, so extra cells that all rows have are allowed.
 */
function refuseShiftedRows([header, ...rows]: readonly Row[]): void {
  const shortest = rows.length > 1 ? rows.reduce((least, { cells }) => Math.min(least, cells.length), Infinity) : 0;
  const width = Math.max(header?.cells.length ?? 0, shortest);
  const problem = 'It has more cells than the header. If a value holds the separator, put it in quotation marks.';
  const shifted = rows.filter(({ cells }) => cells.length > width).slice(0, MAX_FAULTS);
  if (shifted.length > 0)
    throw new InvalidInput(shifted.map(({ number }) => cellFault(number, undefined, 'malformed', problem)));
}

/** Finds the header line. The lines above it are not parsed as CSV, because a title may contain anything. */
function findHeader(text: string, headings: readonly string[]): { offset: number; above: number; delimiter: string } {
  const passed: Row[] = [];
  for (const { 0: line, index: offset } of text.matchAll(/[^\r\n]*(?:\r\n|\r|\n|$)/g)) {
    const delimiter =
      line.length < MAX_ROW_LENGTH && SEPARATORS.find((each) => hasHeadings(line.split(each), headings));
    if (delimiter) return { offset, above: passed.length, delimiter };
    // A spreadsheet reads a leading `sep=` line as an instruction and does not show it, so it does not count as a row.
    if (!/^"?sep=/i.test(line) || offset > 0)
      passed.push({ number: passed.length + 1, cells: line.slice(0, 1000).split(/[;\t,|]/) });
    if (passed.length > MAX_ROWS_ABOVE_HEADER) break;
  }
  throw noHeader(headings, passed);
}

/** Yields to the event loop between chunks, so that a large file does not block other requests. */
async function* inChunks(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
    yield bytes.subarray(start, start + CHUNK_BYTES);
    await setImmediate();
  }
}
