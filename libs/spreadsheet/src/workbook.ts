import { once } from 'node:events';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';
import { Worker } from 'node:worker_threads';
import { unzip, zipSync, type UnzipFileFilter, type Unzipped } from 'fflate';
import type { InvalidInput } from '#model';
import { fileFault, hasHeadings, MAX_ROWS, MAX_ROWS_ABOVE_HEADER, noHeader, tooManyRows, type Row } from './table.js';

const MAX_UNPACKED_BYTES = 80 * 1024 * 1024;
const MAX_HEAP_MB = 300;
const TIME_LIMIT_MS = 30_000;

/** Stands for a cell that the spreadsheet holds as a date, which no column takes. */
export const DATE_CELL = '#DATE!';

// The reader holds a whole sheet in memory and does not yield, so it gets a thread with limits of its own. A number keeps
// its digits. Past fifteen, a spreadsheet has rounded it, which the exponent then shows.
const THREAD = `
  const { parentPort, workerData: { library, bytes, dateCell } } = require('node:worker_threads');
  const read = require(library);
  const parseNumber = (said) => (Math.abs(said) < 1e15 ? String(Number(said)) : Number(said).toExponential());
  const text = (cell) => (cell instanceof Date ? dateCell : String(cell ?? ''));
  (read.default ?? read)(Buffer.from(bytes.buffer), { parseNumber }).then((sheets) =>
    parentPort.postMessage(sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data.flatMap((cells, index) => (cells.some((cell) => cell !== null) ? { number: index + 1, cells: cells.map(text) } : [])),
    }))));`;

/** Whether these are the first bytes of a zip file, or of the older container that `.xls` and encrypted files have. */
export function isWorkbook(bytes: Buffer): boolean {
  return ['504b0304', 'd0cf11e0'].includes(bytes.toString('hex', 0, 4));
}

/** The header and the rows below it, from the one sheet that has such a header. */
export async function readWorkbook(bytes: Buffer, headings: readonly string[]): Promise<Row[]> {
  const sheets = await readSheets(await repacked(bytes));
  const tables = sheets.flatMap(({ name, rows }) => {
    const at = rows.slice(0, MAX_ROWS_ABOVE_HEADER).findIndex(({ cells }) => hasHeadings(cells, headings));
    return at < 0 ? [] : { name, rows: rows.slice(at) };
  });
  const filled = tables.filter(({ rows }) => rows.length > 1);
  if (filled.length > 1) {
    const names = filled.map(({ name }) => `"${name}"`).join(', ');
    throw fileFault('ambiguous', `Several sheets have such rows: ${names}. Import each from a file of its own.`);
  }
  const [table] = [...filled, ...tables];
  if (!table) throw noHeader(headings);
  return table.rows;
}

/** The workbook's XML alone, once it has proved to be within the limits. */
async function repacked(bytes: Buffer): Promise<Uint8Array> {
  let size = 0;
  const filter: UnzipFileFilter = ({ name, originalSize }) =>
    /^xl\/(worksheets\/|_rels\/)?[^/]+\.(xml|rels)$/.test(name) && (size += originalSize) <= MAX_UNPACKED_BYTES;
  const files = await promisify<Uint8Array, { filter: UnzipFileFilter }, Unzipped>(unzip)(bytes, { filter }).catch(
    () => {
      throw unreadable();
    },
  );
  if (size > MAX_UNPACKED_BYTES)
    throw fileFault(
      'tooLarge',
      `The workbook unpacks to over ${MAX_UNPACKED_BYTES / 1024 / 1024} MB. Save its sheet as CSV, or split it.`,
    );
  for (const [name, data] of Object.entries(files)) {
    if (!name.startsWith('xl/worksheets/')) continue;
    const xml = Buffer.from(data.buffer, data.byteOffset, data.length);
    if (filledRows(xml) > MAX_ROWS + MAX_ROWS_ABOVE_HEADER) throw tooManyRows();
    // The reader would give a formula's error as an empty cell. As text, it is found and refused.
    if (xml.includes(' t="e"')) files[name] = Buffer.from(xml.toString().replaceAll(' t="e"', ' t="str"'));
  }
  return zipSync(files, { level: 0 });
}

function filledRows(xml: Buffer): number {
  let count = 0;
  for (let start = 0, end; (end = xml.indexOf('</row>', start)) >= 0; start = end + 1) {
    const row = xml.subarray(start, end);
    if (row.includes('</v>') || row.includes('</is>')) count++;
  }
  return count;
}

async function readSheets(bytes: Uint8Array): Promise<{ name: string; rows: Row[] }[]> {
  const worker = new Worker(THREAD, {
    eval: true,
    execArgv: [],
    workerData: { library: createRequire(import.meta.url).resolve('read-excel-file/node'), bytes, dateCell: DATE_CELL },
    transferList: [bytes.buffer as ArrayBuffer],
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MB },
  });
  try {
    const signal = AbortSignal.timeout(TIME_LIMIT_MS);
    return ((await once(worker, 'message', { signal })) as [{ name: string; rows: Row[] }[]])[0];
  } catch {
    throw unreadable();
  } finally {
    await worker.on('error', () => undefined).terminate();
  }
}

function unreadable(): InvalidInput {
  const message =
    'This workbook cannot be read: it is damaged, too large, protected by a password, or not an .xlsx file. Save its sheet as CSV.';
  return fileFault('undecodable', message);
}
