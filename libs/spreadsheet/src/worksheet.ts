import { DATE_CELL, numberText, UNCALCULATED_CELL } from './number-formats.js';
import { hasHeadings, MAX_ROWS, MAX_ROWS_ABOVE_HEADER, tooManyRows, type Row } from './table.js';
import type { Attributes, XmlArchive } from './xml-archive.js';

const MAX_COLUMNS = 500;

export interface Shared {
  strings: readonly string[];
  formats: readonly string[];
}

/** Gathers a rich text's runs, without its phonetic hints. */
class TextRuns {
  private text = '';
  private isPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isPhonetic = false;
    if (name === 't' && !this.isPhonetic) this.text += text;
  }

  /** The copy lets go of the chunk of XML that the text was cut from. */
  take(): string {
    const text = this.text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
    this.text = '';
    return Buffer.from(text).toString();
  }
}

export async function readStrings(archive: XmlArchive, path: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  const runs = new TextRuns();
  await archive.read(path, {
    open: (name) => runs.open(name),
    close: (name, text) => (name === 'si' ? strings.push(runs.take()) : runs.close(name, text)),
  });
  return strings;
}

/** The rows that are not empty. Of a sheet without the header, only the first few. */
export async function readWorksheet(
  archive: XmlArchive,
  path: string | undefined,
  shared: Shared,
  headings: readonly string[],
): Promise<Row[]> {
  const rows: Row[] = [];
  const runs = new TextRuns();
  let row: Row = { number: 0, cells: [] };
  let cell: Attributes = {};
  let column = 0;
  let hasHeader = false;
  await archive.read(path, {
    open(name, attributes) {
      runs.open(name);
      if (name === 'row') [row, column] = [{ number: Number(attributes.r ?? row.number + 1), cells: [] }, -1];
      if (name === 'c')
        [cell, column] = [{ ...attributes }, attributes.r ? positionOf(attributes.r).column : column + 1];
      if (name === 'mergeCell') fillDown(rows, attributes.ref ?? '');
    },
    close(name, text) {
      runs.close(name, text);
      if (name === 'v' || name === 'f') cell[name] = text;
      const value = name === 'c' ? valueOf(cell, runs.take(), shared) : '';
      if (value.trim() && column < MAX_COLUMNS) row.cells[column] = value;
      if (name !== 'row' || row.cells.length === 0 || (!hasHeader && rows.length >= MAX_ROWS_ABOVE_HEADER)) return;
      row.cells = Array.from(row.cells, (each: string | undefined) => each ?? '');
      hasHeader ||= hasHeadings(row.cells, headings);
      if (rows.push(row) > MAX_ROWS + MAX_ROWS_ABOVE_HEADER) throw tooManyRows();
    },
  });
  return rows;
}

function valueOf(
  { t: type = 'n', s: style = '0', v: value = '', f: formula }: Attributes,
  inline: string,
  shared: Shared,
): string {
  if (type === 'inlineStr') return inline;
  if (value === '') return formula !== undefined && type !== 'str' ? UNCALCULATED_CELL : '';
  if (type === 's') return shared.strings[Number(value)] ?? '';
  if (type === 'b') return String(value === '1' || value === 'true');
  if (type === 'd') return DATE_CELL;
  return type === 'n' ? numberText(value, shared.formats[Number(style)]) : value;
}

/** Of a reference such as `AB12`. Columns count from 0. */
function positionOf(reference: string): { row: number; column: number } {
  const [, letters = '', digits] = /^([A-Z]+)(\d+)/.exec(reference.toUpperCase()) ?? [];
  const column = Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
  return { row: Number(digits), column };
}

/** A cell that is merged over several rows is stored in the first, and holds for all. */
function fillDown(rows: readonly Row[], range: string): void {
  const [top, bottom] = range.split(':').map(positionOf);
  if (!top || !bottom || bottom.row === top.row) return;
  // Rows are sorted, and only empty ones are missing.
  let index = Math.min(top.row, rows.length) - 1;
  for (let step = rows.length; step >= 1; step = Math.floor(step / 2))
    while ((rows[index - step]?.number ?? 0) >= top.row) index -= step;
  const value = rows[index]?.number === top.row ? rows[index]?.cells[top.column] : undefined;
  for (let below = rows[++index]; value && below && below.number <= bottom.row; below = rows[++index]) {
    while (below.cells.length < top.column) below.cells.push('');
    below.cells[top.column] = value;
  }
}
