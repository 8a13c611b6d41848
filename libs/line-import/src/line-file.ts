import { setImmediate } from 'node:timers/promises';
import { MAX_FAULTS } from '#input';
import { InvalidInput, same } from '#model';
import type { Provider } from '#providers';
import { cellFault, readTable, type CellFault } from '#spreadsheet';
import { readColumns } from './columns.js';
import { idCells, type StatedLine } from './offer-line.js';
import { RowReader, type FileRules } from './read-row.js';

/** Lines in one transaction: few enough for their locks to fit Postgres's lock table, and for other requests to be served between. */
export const LINES_AT_ONCE = 100;

export interface Upload {
  bytes: Buffer;
  contentType: string | undefined;
}

export type RowLine = StatedLine & { row: number };

let lastFile: Promise<unknown> = Promise.resolve();

/** A process works on one file at a time, which bounds the memory that files take. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = lastFile.then(work);
  lastFile = result.catch(() => undefined);
  return result;
}

/** Reads a spreadsheet with a line to a row. Faults in its header are thrown, and those in its rows are returned. */
export async function readLineFile(
  upload: Upload,
  { dialect }: Provider,
  rules: FileRules,
): Promise<{ lines: RowLine[]; faults: CellFault[]; warnings: CellFault[] }> {
  const table = await readTable({ ...upload, country: dialect.country }, rules.required);
  const { names, faults, warnings } = readColumns(table, rules.offerings);
  refuseIfAny(faults);
  if (table.rows.length === 0)
    refuseIfAny([cellFault(table.header.number, undefined, 'required', 'The file has no row below this header.')]);
  const reader = new RowReader(names, rules, dialect);
  const lines: RowLine[] = [];
  const owners = new Map<string, RowLine>();
  for (const [index, row] of table.rows.entries()) {
    if (faults.length >= MAX_FAULTS) break;
    if (index % LINES_AT_ONCE === 0) await setImmediate();
    const read = reader.read(row);
    faults.push(...read.faults);
    const line = read.line && { ...read.line, row: row.number };
    if (!line || isRepeat(line, owners.get(line.productId))) continue;
    if (!owners.has(line.productId)) lines.push(line);
    for (const [column, id] of idCells(line)) {
      const otherRow = owners.get(id)?.row;
      const problem = `Row ${otherRow ?? 0} has the id ${id} too.`;
      if (otherRow === undefined) owners.set(id, line);
      else faults.push(cellFault(row.number, column, 'duplicate', problem, { otherRow, productId: id }));
    }
  }
  return { lines, faults, warnings };
}

export function refuseIfAny(faults: readonly CellFault[]): void {
  if (faults.length > 0) throw new InvalidInput(faults.toSorted((a, b) => a.row - b.row).slice(0, MAX_FAULTS));
}

/** A row that is there twice is one line. */
function isRepeat(line: RowLine, earlier: RowLine | undefined): boolean {
  const content = ({ row, offer, columns, ...rest }: RowLine): unknown => [
    rest,
    offer && [offer.offer.id, offer.values, [...offer.partIds]],
  ];
  return earlier !== undefined && same(content(line), content(earlier));
}
