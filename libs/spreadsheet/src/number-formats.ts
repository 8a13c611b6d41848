import type { XmlArchive } from './xml-archive.js';

/** These stand for cells that hold no text, whatever the spreadsheet shows in them. */
export const DATE_CELL = '#DATE!';
export const UNCALCULATED_CELL = '#CALC!';

/** The built-in formats that show a number as a fraction, a date or a time. */
const isBuiltInDate = (id: number): boolean =>
  (id >= 12 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

/** The number format of each of a workbook's cell styles. */
export async function readFormats(archive: XmlArchive, path: string | undefined): Promise<string[]> {
  const custom = new Map<string | undefined, string | undefined>();
  const formats: string[] = [];
  let isInCells = false;
  await archive.read(path, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmt' && !custom.has(numFmtId)) custom.set(numFmtId, formatCode);
      if (name === 'cellXfs') isInCells = true;
      if (name === 'xf' && isInCells)
        formats.push(custom.get(numFmtId) ?? (isBuiltInDate(Number(numFmtId)) ? 'd' : ''));
    },
    close: (name) => (isInCells &&= name !== 'cellXfs'),
  });
  return formats.map((format) => format.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, ''));
}

/** A number keeps its digits, and the zeros that its format shows. Past fifteen it has been rounded, which the exponent then shows. */
export function numberText(stored: string, format = ''): string {
  const number = Number(stored);
  if (/[dmyhs]|\?\//i.test(format)) return DATE_CELL;
  if (Math.abs(number) >= 1e15) return number.toExponential();
  return /^0+$/.test(format) ? String(number).padStart(format.length, '0') : String(number);
}
