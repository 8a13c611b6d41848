import { closest, distance } from 'fastest-levenshtein';
import type { Offering } from '#catalog';
import { distinct, type Params } from '#model';
import { cellFault, cellText, headingKey, type CellFault, type Table } from '#spreadsheet';

export const REQUIRED_COLUMNS = ['productId', 'offer'];
export const CUSTOMER_COLUMNS = ['name', 'givenName', 'familyName', 'phone', 'email'];
export const ADDRESS_COLUMNS = ['country', 'postcode', 'city', 'streetName', 'streetNr', 'placeId'];
export const ACCOUNT_COLUMNS = ['agreement', 'billingAccount'];
export const PART = 'part.';

/** The parameters and options of these offers. */
export function valueColumns(offerings: readonly Offering[]): string[] {
  return distinct(offerings.flatMap(({ offer }) => Object.keys({ ...offer.parameters, ...offer.options })));
}

export function partColumns(offerings: readonly Offering[]): string[] {
  return distinct(offerings.flatMap(({ build }) => build.items.slice(1).map(({ id }) => PART + id)));
}

interface Columns {
  /** For each cell of a row, the column's name as we spell it. `null` for one that is not ours, nothing for one with no heading. */
  names: (string | null | undefined)[];
  faults: CellFault[];
  warnings: CellFault[];
}

/** A column of the ISP's own is left out with a warning. One that is nearly ours is refused, as it is surely meant. */
export function readColumns({ header, rows, otherSheets = [] }: Table, offerings: readonly Offering[]): Columns {
  const known = [
    ...[REQUIRED_COLUMNS, CUSTOMER_COLUMNS, ADDRESS_COLUMNS, ACCOUNT_COLUMNS].flat(),
    ...valueColumns(offerings),
    ...partColumns(offerings),
  ];
  const byKey = new Map(known.toReversed().map((name) => [headingKey(name), name]));
  const columns: Columns = { names: [], faults: [], warnings: [] };
  header.cells.map(cellText).forEach((said, index) => {
    const heading = said.slice(0, 100);
    const key = headingKey(heading);
    const name = byKey.get(key);
    const problem = (code: string, message: string, params?: Params): CellFault =>
      cellFault(header.number, heading, code, message, params);
    if (name && columns.names.includes(name))
      columns.faults.push(problem('duplicate', 'An earlier column has this heading too.'));
    columns.names.push(name ?? (heading ? null : undefined));
    if (name !== undefined || !heading || !rows.some(({ cells }) => cellText(cells[index]))) return;

    const near = closest(key, [...byKey.keys()]);
    if (heading.toLowerCase().startsWith(PART)) {
      const allowed = partColumns(offerings);
      const message = `No offer has this part here. There are: ${allowed.join(', ') || 'none'}.`;
      columns.faults.push(problem('unknownColumn', message, { allowed }));
    } else if (distance(key, near) <= Math.min(2, near.length / 5)) {
      const suggestion = byKey.get(near) ?? '';
      columns.faults.push(
        problem('unknownColumn', `There is no such column. Did you mean "${suggestion}"?`, { suggestion }),
      );
    } else {
      columns.warnings.push(problem('unknownColumn', 'The gateway has no such column, so it is not imported.'));
    }
  });
  for (const sheet of otherSheets) {
    // This is about a whole sheet, so its message names no row.
    const message = `The sheet "${sheet}" has no such header, so it is not imported.`;
    columns.warnings.push({ ...cellFault(1, undefined, 'noHeader', message, { sheet }), message });
  }
  return columns;
}
