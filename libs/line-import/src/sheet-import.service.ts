import { Injectable } from '@nestjs/common';
import { Catalog } from '#catalog';
import { MAX_FAULTS } from '#input';
import { chunks } from '#model';
import { Logger } from '#platform';
import { Providers, type Provider } from '#providers';
import { cellFault, type CellFault } from '#spreadsheet';
import { PART, REQUIRED_COLUMNS } from './columns.js';
import type { ImportProgress, ImportSummary } from './import.dto.js';
import { inTurn, LINES_AT_ONCE, readLineFile, refuseIfAny, type RowLine, type Upload } from './line-file.js';
import { LineImportService, type ImportRun } from './line-import.service.js';
import type { OfferLine } from './offer-line.js';
import { neededPartColumns } from './template.js';

const MAX_WARNINGS = 100;

interface SheetRun extends ImportRun {
  onProgress?: (progress: ImportProgress) => void;
}

interface Pass {
  counts: Pick<ImportSummary, 'created' | 'updated' | 'unchanged'>;
  conflicts: CellFault[];
  remarks: CellFault[];
}

/** Imports a spreadsheet with a line to a row. All of it is checked before any of it is stored. */
@Injectable()
export class SheetImportService {
  constructor(
    private readonly providers: Providers,
    private readonly catalog: Catalog,
    private readonly lines: LineImportService,
    private readonly logger: Logger,
  ) {}

  import(providerId: string, upload: Upload, run: SheetRun): Promise<ImportSummary> {
    const provider = this.providers.get(providerId);
    return inTurn(() => this.importFile(provider, upload, run));
  }

  private async importFile(provider: Provider, upload: Upload, run: SheetRun): Promise<ImportSummary> {
    const { dryRun } = run;
    const { faults, warnings, ...file } = await readLineFile(upload, provider, {
      required: REQUIRED_COLUMNS,
      offerings: this.catalog.offeringsAt(provider),
    });
    const lines = file.lines.filter((line): line is RowLine & OfferLine => line.offer !== undefined);
    let result = await this.pass(provider, faults.length < MAX_FAULTS ? lines : [], { ...run, dryRun: true });
    refuseIfAny([...faults, ...result.conflicts]);
    if (!dryRun) result = await this.pass(provider, lines, run);

    // A conflict that has arisen since the check leaves its line out.
    const warning = [...warnings, ...result.conflicts, ...result.remarks].slice(0, MAX_WARNINGS);
    if (!dryRun) this.logger.info({ provider: provider.id, ...result.counts }, 'lines imported');
    return { dryRun, lines: lines.length, ...result.counts, warning };
  }

  private async pass(provider: Provider, lines: readonly (RowLine & OfferLine)[], run: SheetRun): Promise<Pass> {
    const { counts, conflicts, remarks }: Pass = {
      counts: { created: 0, updated: 0, unchanged: 0 },
      conflicts: [],
      remarks: [],
    };
    const needed = neededPartColumns(provider, this.catalog.offeringsAt(provider));
    const lacking = new Map(needed.map((column) => [column, [] as number[]]));
    const rowsById = new Map<string | undefined, number>();
    for (const [number, batch] of chunks(lines, LINES_AT_ONCE).entries()) {
      run.onProgress?.({
        step: run.dryRun ? 'checking' : 'storing',
        done: number * LINES_AT_ONCE,
        lines: lines.length,
      });
      const outcomes = await this.lines.take(provider, batch, run);
      for (const [index, { outcome, conflict, remarks: overruled, unnamed, heldAs }] of outcomes.entries()) {
        const row = batch[index]?.row ?? 0;
        counts[outcome]++;
        const otherRow = rowsById.get(heldAs);
        const twice = `Row ${otherRow ?? 0} has this line too, under this or another of its names.`;
        if (otherRow) conflicts.push(cellFault(row, 'productId', 'duplicate', twice, { otherRow }));
        else if (heldAs !== undefined) rowsById.set(heldAs, row);
        for (const itemId of unnamed) lacking.get(PART + itemId)?.push(row);
        if (conflict)
          conflicts.push(cellFault(row, conflict.column, 'productIdTaken', conflict.message, conflict.params));
        for (const { column, message, params } of remarks.length < MAX_WARNINGS ? overruled : [])
          remarks.push(cellFault(row, column, 'kept', message, params));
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
