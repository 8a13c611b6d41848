import { setImmediate } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import { MAX_FAULTS } from '#input';
import { InvalidInput, same } from '#model';
import { Logger } from '#platform';
import { Providers, type Provider } from '#providers';
import { cellFault, readTable, type CellFault, type Table } from '#spreadsheet';
import { PART, readColumns, REQUIRED_COLUMNS } from './columns.js';
import type { ImportProgress, ImportSummary } from './import.dto.js';
import { LineImportService } from './line-import.service.js';
import type { OfferLine } from './offer-line.js';
import { RowReader } from './read-row.js';
import { neededPartColumns } from './template.js';

/** Lines in one transaction: few enough for their locks to fit Postgres's lock table, and for other requests to be served between. */
const LINES_AT_ONCE = 100;
const MAX_WARNINGS = 100;

type RowLine = OfferLine & { row: number };

type OnProgress = (progress: ImportProgress) => void;

export interface Upload {
  bytes: Buffer;
  contentType: string | undefined;
}

/** Imports a spreadsheet with a line to a row. All of it is checked before any of it is stored. */
@Injectable()
export class SheetImportService {
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly providers: Providers,
    private readonly catalog: Catalog,
    private readonly lines: LineImportService,
    private readonly logger: Logger,
  ) {}

  import(providerId: string, upload: Upload, dryRun: boolean, onProgress?: OnProgress): Promise<ImportSummary> {
    const provider = this.providers.get(providerId);
    // One file at a time, which bounds the memory that they take.
    const summary = this.last.then(() => this.run(provider, upload, dryRun, onProgress));
    this.last = summary.catch(() => undefined);
    return summary;
  }

  private async run(
    provider: Provider,
    upload: Upload,
    dryRun: boolean,
    onProgress?: OnProgress,
  ): Promise<ImportSummary> {
    const table = await readTable({ ...upload, country: provider.dialect.country }, REQUIRED_COLUMNS);
    const { lines, faults, warnings } = await this.readLines(provider, table);
    let result = await this.take(provider, faults.length < MAX_FAULTS ? lines : [], true, onProgress);
    refuseIfAny([...faults, ...result.conflicts]);
    if (!dryRun) result = await this.take(provider, lines, false, onProgress);

    // A conflict that has arisen since the check leaves its line out.
    const all = [...warnings, ...result.conflicts, ...result.remarks];
    const warning = all.slice(0, MAX_WARNINGS);
    if (!dryRun) this.logger.info({ provider: provider.id, ...result.counts }, 'lines imported');
    return { dryRun, lines: lines.length, ...result.counts, warning };
  }

  private async readLines(
    provider: Provider,
    table: Table,
  ): Promise<{ lines: RowLine[]; faults: CellFault[]; warnings: CellFault[] }> {
    const offerings = this.catalog.offeringsAt(provider);
    const { names, faults, warnings } = readColumns(table, offerings);
    refuseIfAny(faults);
    if (table.rows.length === 0)
      refuseIfAny([cellFault(table.header.number, undefined, 'required', 'The file has no row below this header.')]);
    const reader = new RowReader(names, offerings, provider.dialect);
    const lines: RowLine[] = [];
    const owners = new Map<string, RowLine>();
    for (const [index, row] of table.rows.entries()) {
      if (faults.length >= MAX_FAULTS) break;
      if (index % LINES_AT_ONCE === 0) await setImmediate();
      const read = reader.read(row);
      faults.push(...read.faults);
      const line = read.line && { ...read.line, row: row.number };
      if (!line || isRepeat(line, owners.get(line.productId))) continue;
      lines.push(line);
      for (const [column, id] of [
        ['productId', line.productId],
        ...Array.from(line.partIds, ([part, id]) => [PART + part, id]),
      ]) {
        const owner = owners.get(id ?? '');
        if (owner) {
          const problem = `Row ${owner.row} has the id ${id ?? ''} too.`;
          faults.push(
            cellFault(row.number, column ?? '', 'duplicate', problem, { otherRow: owner.row, productId: id ?? '' }),
          );
        } else if (id) owners.set(id, line);
      }
    }
    return { lines, faults, warnings };
  }

  private async take(
    provider: Provider,
    lines: readonly RowLine[],
    dryRun: boolean,
    onProgress: OnProgress | undefined,
  ): Promise<{
    counts: Pick<ImportSummary, 'created' | 'updated' | 'unchanged'>;
    conflicts: CellFault[];
    remarks: CellFault[];
  }> {
    const counts = { created: 0, updated: 0, unchanged: 0 };
    const [conflicts, remarks]: [CellFault[], CellFault[]] = [[], []];
    const lacking = new Map(
      neededPartColumns(provider, this.catalog.offeringsAt(provider)).map((column) => [column, [] as number[]]),
    );
    const rowsById = new Map<string | undefined, number>();
    for (let start = 0; start < lines.length; start += LINES_AT_ONCE) {
      onProgress?.({ step: dryRun ? 'checking' : 'storing', done: start, lines: lines.length });
      const batch = lines.slice(start, start + LINES_AT_ONCE);
      for (const [index, { outcome, conflict, remark, unnamed, heldAs }] of (
        await this.lines.take(provider, batch, dryRun)
      ).entries()) {
        const row = batch[index]?.row ?? 0;
        counts[outcome]++;
        const first = rowsById.get(heldAs);
        if (first)
          conflicts.push(
            cellFault(row, 'productId', 'duplicate', `Row ${first} has this line too, under its other name.`, {
              otherRow: first,
            }),
          );
        else if (heldAs !== undefined) rowsById.set(heldAs, row);
        for (const itemId of unnamed) lacking.get(PART + itemId)?.push(row);
        if (conflict)
          conflicts.push(cellFault(row, conflict.column, 'productIdTaken', conflict.message, conflict.params));
        if (remark) remarks.push(cellFault(row, remark.column, 'kept', remark.message, remark.params));
      }
    }
    for (const [column, rows] of lacking) {
      const message = `This id is missing in ${rows.length} of the rows. An order that must name this part is refused until it is imported.`;
      if (rows[0] !== undefined)
        remarks.unshift(cellFault(rows[0], column, 'required', message, { count: rows.length }));
    }
    return { counts, conflicts, remarks };
  }
}

/** A row that is there twice is one line. */
function isRepeat(line: RowLine, earlier: RowLine | undefined): boolean {
  const content = ({ row, parts, partIds, offering, columns, ...rest }: RowLine): unknown => [
    rest,
    offering.offer.id,
    [...partIds],
  ];
  return earlier !== undefined && same(content(line), content(earlier));
}

function refuseIfAny(faults: readonly CellFault[]): void {
  if (faults.length > 0) throw new InvalidInput(faults.toSorted((a, b) => a.row - b.row).slice(0, MAX_FAULTS));
}
