import { meantName } from '#input';
import { InvalidInput, pointerTo, type Fault, type Params } from '#model';

export const MAX_FILE_BYTES = 20 * 1024 * 1024;
export const MAX_ROWS = 50_000;
/** How far down the header may be, below a title. */
export const MAX_ROWS_ABOVE_HEADER = 100;

/** A row as the file has it. `number` counts from 1, as a spreadsheet shows it. */
export interface Row {
  number: number;
  cells: string[];
}

export interface Table {
  header: Row;
  /** The table's rows, without the empty ones. */
  rows: Row[];
  /** The names of the workbook's other sheets that are not empty. */
  otherSheets?: string[];
}

/** A fault or a warning in one row or cell of a file. */
export interface CellFault extends Fault {
  row: number;
  column?: string;
  /** The message without the row and column that it starts with, for showing beside those two. */
  problem: string;
}

/** Normalises a heading, so that `productId`, `Product ID` and `product_id` all match. */
export function headingKey(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

export function hasHeadings(cells: readonly string[], wanted: readonly string[]): boolean {
  const keys = new Set(cells.map(headingKey));
  return wanted.every((heading) => keys.has(headingKey(heading)));
}

export function cellFault(
  row: number,
  column: string | undefined,
  code: string,
  problem: string,
  params?: Params,
): CellFault {
  const where = column === undefined ? `Row ${row}` : `Row ${row}, column ${column}`;
  const path = column === undefined ? `/rows/${row}` : pointerTo(`/rows/${row}`, column);
  return { path, code, params: { ...params, row, column }, message: `${where}: ${problem}`, row, column, problem };
}

export function fileFault(code: string, message: string, params?: Params): InvalidInput {
  return new InvalidInput([{ path: '', code, params, message }]);
}

export function tooManyRows(): InvalidInput {
  return fileFault('tooMany', `The file has more than ${MAX_ROWS.toLocaleString('en')} rows. Split it.`, {
    limit: MAX_ROWS,
  });
}

/**
 * The error for a file with no header. If one of the first rows (`above`) has some of the headings, the error names the
 * missing ones.
 */
export function noHeader(wanted: readonly string[], above: readonly Row[] = []): InvalidInput {
  const near = above.find(({ cells }) => wanted.some((heading) => hasHeadings(cells, [heading])));
  const missing = near ? wanted.filter((heading) => !hasHeadings(near.cells, [heading])) : [];
  if (near && missing.length > 0) return new InvalidInput(missing.map((heading) => missingColumn(near, heading)));
  const message = `No row among the first ${MAX_ROWS_ABOVE_HEADER} is a header with the columns ${wanted.join(' and ')}.`;
  return fileFault('noHeader', message, { limit: MAX_ROWS_ABOVE_HEADER, columns: wanted });
}

function missingColumn({ number, cells }: Row, heading: string): CellFault {
  const value = meantName(heading, cells);
  const hint = value === undefined ? '' : ` If "${value.trim()}" is meant to be it, rename that.`;
  return cellFault(number, heading, 'noHeader', `The header has no such column.${hint}`, { value });
}
