export { cellText, damageIn } from './cells.js';
export { readTable } from './read-table.js';
export { cellFault, headingKey, MAX_FILE_BYTES, type CellFault, type Row, type Table } from './table.js';
export { isWorkbook } from './workbook.js';
