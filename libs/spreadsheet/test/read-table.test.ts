import { zipSync, unzipSync, strFromU8, strToU8 } from 'fflate';
import { describe, expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { cellText, damageIn, readTable } from '#spreadsheet';

const HEADINGS = ['productId', 'offer'];
const read = (bytes: Buffer | string, country = 'PL', contentType?: string) =>
  readTable({ bytes: Buffer.from(bytes), contentType, country }, HEADINGS);
const cells = async (...source: Parameters<typeof read>) =>
  (await read(...source)).rows.map((row) => row.cells.map(cellText));
const faults = (...source: Parameters<typeof read>) => read(...source).catch((error) => error.faults);
const csv = (separator: string, end = '\r\n') =>
  ['productId', 'offer', 'name'].join(separator) + end + ['7', 'fibre', '"Łucja, ""Żak"""'].join(separator) + end;
const ROWS = [['7', 'fibre', 'Łucja, "Żak"']];
const latin = (text: string) => Buffer.from(`productId;offer;name\n7;fibre;${text}\n`, 'latin1');

describe('a CSV file', () => {
  it.each<[string, Buffer | string]>([
    ...[',', ';', '\t', '|', '; '].map((separator): [string, string] => [
      `"${separator}" between its cells`,
      csv(separator),
    ]),
    ['Unix line ends', csv(',', '\n')],
    ['old Mac line ends', csv(',', '\r')],
    ['a byte-order mark', `\ufeff${csv(';')}`],
    ['UTF-16', Buffer.from(`\ufeff${csv('\t')}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${csv('\t')}`, 'utf16le').swap16()],
    ['decomposed accents', csv(',').normalize('NFD')],
    ['a line for the separator', `sep=;\r\n${csv(';')}`],
    ['a title with a stray quotation mark', `Lines on "24 May\n\n${csv(';')}`],
    ['empty rows', `${csv(';').replace('\r\n', '\r\n;;\r\n\r\n')};;\r\n`],
    ['other headings’ case', csv(',').replace('productId,offer', '"Product ID",OFFER')],
  ])('reads the same with %s', async (_, file) => {
    expect(await cells(file)).toEqual(ROWS);
  });

  it('is read in the Windows code page of its country, or in the one that is declared', async () => {
    expect(await cells(latin('\xa3\xf3d\x9f'), 'PL', 'text/csv; charset=utf-8')).toEqual([['7', 'fibre', 'Łódź']]);
    expect(await cells(latin('C\x9cur d\x92\xe9t\xe9'), 'FR')).toEqual([['7', 'fibre', 'Cœur d’été']]);
    expect(await cells(latin('\xa6l\xb1sk'), 'PL', 'text/csv; charset=iso-8859-2')).toEqual([['7', 'fibre', 'Śląsk']]);
  });

  it.each([
    ['ISO 8859-2 that is not declared', latin('\xa6l\xb1sk'), 'PL', 2],
    ['a DOS code page', latin('M\x81ller'), 'DE', 2],
    ['rows in two encodings', Buffer.concat([latin('M\xfcller'), Buffer.from('8;fibre;Jäger')]), 'DE', 3],
    ['letters that were damaged before', 'productId;offer;name\n7;fibre;MÃ¼ller', 'DE', 2],
  ])('is refused with its row for %s', async (_, file, country, row) => {
    expect(await faults(file, country)).toMatchObject([{ code: 'undecodable', row }]);
  });

  it('numbers its rows as a spreadsheet does', async () => {
    const { header, rows } = await read('Title\n\nproductId,offer\n1,"a\nb"\n\n2,c\n');
    expect([header, ...rows].map(({ number }) => number)).toEqual([3, 4, 6]);
    expect(await faults('productId,offer\n1,a\n2,"b\n3,c\n')).toMatchObject([{ code: 'malformed', row: 3 }]);
  });

  it('passes over a million empty lines, and still counts them', { timeout: 20_000 }, async () => {
    const above = `productId,offer\n1,a${'\n'.repeat(1_000_001)}`;
    expect((await read(`${above}2,b\n \n3,c`)).rows.map(({ number }) => number)).toEqual([2, 1_000_003, 1_000_005]);
    expect(await faults(`${above}2,"b`)).toMatchObject([{ code: 'malformed', row: 1_000_003 }]);
  });

  it('is refused where a separator inside a value has made a row longer', async () => {
    expect(await faults('productId;offer;name;city\n1;a;Groß;\n2;a;Müller; Hans;\n')).toMatchObject([
      { code: 'malformed', row: 3 },
    ]);
    expect(await cells('productId;offer\n1;"Kowal" sp. z o.o.;\n2;a;\n')).toMatchObject([
      ['1', '"Kowal" sp. z o.o.', ''],
      ['2', 'a', ''],
    ]);
  });

  it('is refused without a header, and past the limit of rows', async () => {
    expect(await faults('Title\nproductId,ofer\n1,a')).toMatchObject([
      { row: 2, column: 'offer', problem: expect.stringContaining('"ofer"') },
    ]);
    expect(await faults('id,plan\n1,a')).toMatchObject([{ code: 'noHeader' }]);
    expect((await read(`productId,offer\n${'1,a\n'.repeat(50_000)}`)).rows).toHaveLength(50_000);
    expect(await faults(`productId,offer\n${'1,a\n'.repeat(50_001)}`)).toMatchObject([{ code: 'tooMany' }]);
  });
});

describe('a workbook', () => {
  const workbook = (...sheets: any[][][]) =>
    writeWorkbook(sheets.map((data, index) => ({ data, sheet: `S${index}`, dateFormat: 'd.m.yy' }))).toBuffer();
  const edited = (bytes: Buffer, edit: (xml: string) => string) => {
    const files = unzipSync(bytes);
    const name = 'xl/worksheets/sheet1.xml';
    return Buffer.from(zipSync({ ...files, [name]: strToU8(edit(strFromU8(files[name]))) }));
  };

  it('is read from the sheet that has the header, with numbers as their digits', async () => {
    const file = await workbook([['Notes']], [['Lines'], [], [null, ...HEADINGS], [null, 300100000010, true]]);
    expect((await read(file)).rows).toEqual([{ number: 4, cells: ['', '300100000010', 'true'] }]);
  });

  it('shows what the spreadsheet has damaged', async () => {
    const file = await workbook([HEADINGS, [1234567890123456e3, new Date('2027-12-07'), 99]]);
    const [row] = await cells(
      edited(file, (xml) => xml.replace(/<c r="C2".*?<\/c>/, '<c r="C2" t="e"><v>#N/A</v></c>')),
    );
    expect(row.map((cell) => damageIn(cell)?.message)).toEqual(
      [/rounded/, /date/, /formula/].map((cause) => expect.stringMatching(cause)),
    );
  });

  it('gives a merged cell to each of its rows, and a number the zeros that it shows', async () => {
    const file = await workbook(
      [
        HEADINGS,
        [
          { value: 42, format: '00000' },
          { value: 'a', rowSpan: 2 },
        ],
        ['2', null],
        ['3', 'b'],
      ],
      [['Notes']],
    );
    expect(await cells(file)).toEqual([
      ['00042', 'a'],
      ['2', 'a'],
      ['3', 'b'],
    ]);
    expect((await read(file)).otherSheets).toEqual(['S1']);
  });

  it('is read without references, with text in its cells, and shows a formula that has no value', async () => {
    const row = (...each: string[]) => `<row>${each.join('')}</row>`;
    const text = (value: string) => `<c t="inlineStr"><is><r><t>${value}</t></r><rPh><t>hint</t></rPh></is></c>`;
    const data = `<sheetData>${row(...HEADINGS.map(text))}${row(text('A &amp; B'), '<c><f>A1</f></c>')}</sheetData>`;
    const [[name, formula]] = await cells(
      edited(await workbook([['x']]), (xml) => xml.replace(/<sheetData>.*<\/sheetData>/s, data)),
    );
    expect([name, damageIn(formula)?.message]).toEqual(['A & B', expect.stringMatching(/calculated/)]);
  });

  it('is refused if two sheets have lines, if it is cut short, or if it is too large', async () => {
    const file = await workbook([HEADINGS, ['1', 'a']], [HEADINGS, ['2', 'a']]);
    expect(await faults(file)).toMatchObject([{ code: 'ambiguous', message: expect.stringContaining('"S0", "S1"') }]);
    expect(await faults(file.subarray(0, 900))).toMatchObject([{ code: 'undecodable' }]);
    const long = edited(file, (xml) =>
      xml.replace('</sheetData>', `${'<row><c><v>1</v></c></row>'.repeat(50_200)}</sheetData>`),
    );
    expect(await faults(long)).toMatchObject([{ code: 'tooMany' }]);
  });
});
