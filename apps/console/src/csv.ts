/** A spreadsheet runs a cell that starts like a formula, even a quoted one, unless an apostrophe comes first. */
function cell(text = ''): string {
  return `"${(/^(\s*[=+\-@]|[\t\r\n])/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
}

export function toCsv(rows: (string | undefined)[][]): string {
  return rows.map((row) => `${row.map((text) => cell(text)).join(',')}\r\n`).join('');
}
