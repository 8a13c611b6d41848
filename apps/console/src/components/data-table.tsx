import { Checkbox, UnstyledButton, VisuallyHidden } from '@mantine/core';
import type { MouseEvent, ReactNode } from 'react';
import { useLocation } from 'wouter';
import classes from './data-table.module.css';
import type { Selection } from './use-selection.js';

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ReactNode;
  /** As narrow as its content. */
  isTight?: boolean;
  /** Its content makes no sense without its title, so a narrow screen repeats that. */
  needsTitle?: boolean;
  hasHiddenTitle?: boolean;
  /** Left out where the table would be cramped. */
  isMinor?: boolean;
  width?: string;
  /** The API's `sort` on the first click. The second reverses it. */
  sort?: string;
}

export interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  idOf: (row: Row) => string;
  /** Where a click on the row leads. The keyboard uses a link in one of its cells. */
  hrefOf?: (row: Row) => string | undefined;
  sorting?: { value: string; onChange: (sort: string) => void };
  /** `nameOf` gives nothing for a row that cannot be chosen. */
  choosing?: { selection: Selection; nameOf: (row: Row) => string | undefined };
}

const reversed = (sort: string): string => (sort.startsWith('-') ? sort.slice(1) : `-${sort}`);

export function DataTable<Row>(props: TableProps<Row> & { rows: Row[]; isBusy?: boolean }): ReactNode {
  const { label, columns, rows, idOf, hrefOf, sorting, choosing, isBusy } = props;
  const [, go] = useLocation();
  const choosable = rows.filter((row) => choosing?.nameOf(row) !== undefined).map(idOf);
  const selection = choosable.length > 0 ? choosing?.selection : undefined;
  const chosen = choosable.filter((id) => selection?.ids.includes(id));

  const open = (event: MouseEvent, href: string | undefined): void => {
    const isOnControl =
      event.target instanceof Element && event.target.closest('a, button, input, details, [data-choice]');
    if (href && !isOnControl && !getSelection()?.toString()) go(href);
  };

  return (
    <div className={classes.frame} aria-busy={isBusy}>
      <table className={classes.table} aria-label={label}>
        <thead>
          <tr>
            {selection && (
              <th>
                <Checkbox
                  size="xs"
                  aria-label="Select all on this page"
                  checked={chosen.length === choosable.length}
                  indeterminate={chosen.length > 0 && chosen.length < choosable.length}
                  onChange={({ target }) => selection.set(target.checked ? choosable : [])}
                />
              </th>
            )}
            {columns.map((column) => (
              <Heading key={column.title} column={column} sorting={sorting} />
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={idOf(row)} data-opens={hrefOf?.(row)} onClick={(event) => open(event, hrefOf?.(row))}>
              {selection && (
                <td data-tight data-choice>
                  {choosable.includes(idOf(row)) && (
                    <Checkbox
                      size="xs"
                      mt={2}
                      aria-label={`Select ${choosing?.nameOf(row) ?? ''}`}
                      checked={chosen.includes(idOf(row))}
                      onChange={() => selection.toggle(idOf(row))}
                    />
                  )}
                </td>
              )}
              {columns.map(({ title, cell, isTight, isMinor, needsTitle }) => (
                <td key={title} data-tight={isTight} data-minor={isMinor} data-label={needsTitle ? title : undefined}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Heading<Row>({ column, sorting }: { column: Column<Row> } & Pick<TableProps<Row>, 'sorting'>): ReactNode {
  const { title, sort, width, hasHiddenTitle, isMinor } = column;
  if (!sort || !sorting)
    return <th style={{ width }}>{hasHiddenTitle ? <VisuallyHidden>{title}</VisuallyHidden> : title}</th>;
  const isSorted = [sort, reversed(sort)].includes(sorting.value);
  const isDescending = sorting.value.startsWith('-');
  return (
    <th
      style={{ width }}
      data-minor={isMinor}
      aria-sort={isSorted ? (isDescending ? 'descending' : 'ascending') : undefined}
    >
      <UnstyledButton
        className={classes.sort}
        onClick={() => sorting.onChange(isSorted ? reversed(sorting.value) : sort)}
      >
        {title} <span aria-hidden>{isSorted ? (isDescending ? '↓' : '↑') : '↕'}</span>
      </UnstyledButton>
    </th>
  );
}
