import { truncateSync } from 'node:fs';
import { CFB } from '@e965/xlsx';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { textSheet } from '../../../main/files/delimited.ts';
import { openSheets } from '../../../main/files/open.ts';
import { unpacksWithin } from '../../../main/files/zip.ts';
import { IMPORT_LIMITS } from '../../../shared/domain/imports/limits.ts';
import { dateCell, fileWith, workbookBytes } from '../../support/files.ts';

const cellsOf = (sheet) => [...sheet.rows()].map(({ cells }) => cells);
const read = async (content, name = 'file.csv') => cellsOf((await openSheets(fileWith(name, content)))[0]);

describe('a text file', () => {
  const text = 'book,price\nCafé Zürich €,61.5\n';

  it.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', true],
    ['utf-16le', false],
    ['utf-16be', false],
    ['windows-1252', false],
  ])('is read from %s (byte-order mark: %s)', async (encoding, addBOM) => {
    expect(await read(iconv.encode(text, encoding, { addBOM }))).toEqual([
      ['book', 'price'],
      ['Café Zürich €', '61.5'],
    ]);
  });

  it.each(['\n', '\r\n', '\r', '\r\r\n'])(
    'keeps its row numbers over many pieces, with lines ending in %j',
    async (end) => {
      const lines = Array.from({ length: 12_000 }, (_, i) => `${i + 1},"é,${end}x"`);
      const rows = [...(await openSheets(fileWith('long.csv', lines.join(end))))[0].rows()];
      expect(rows).toHaveLength(lines.length);
      expect(rows.filter(({ number, cells }) => cells[0] !== String(number) || cells[1] !== 'é,\nx')).toEqual([]);
    },
  );

  it.each([
    ['Prices, daily\nFrom us, to you\ndate;settle\n2024-01-02;61,5', ['2024-01-02', '61,5']],
    ['date;a;b\n02.01.2024;61,5;-62,25', ['02.01.2024', '61,5', '-62,25']],
    ['date\tsettle\nJan 2, 2024\t1,234.5', ['Jan 2, 2024', '1,234.5']],
    ['market,lots,tags\nCL,5,a;b;c\nNG,6,d;e;f', ['NG', '6', 'd;e;f']],
    ['sep=|\na|b\n1,2|3', ['1,2', '3']],
    ['a , b\n\n ,\n="01" , "1,5" ', ['01', '1,5']],
  ])('finds the delimiter of %j', async (content, last) => {
    expect((await read(content)).at(-1)).toEqual(last);
    expect(cellsOf(textSheet('Pasted text', content)).at(-1)).toEqual(last);
  });

  it('is still UTF-8 with one stray byte', async () => {
    expect((await read(Buffer.concat([Buffer.from('Zürich é ü,'), Buffer.from([0xe9])])))[0][0]).toBe('Zürich é ü');
  });

  it('names the row of a quotation mark that is left open', async () => {
    await expect(read('a,b\n1,2\n3,"4\n5,6\n')).rejects.toThrow('file.csv, row 3: a quotation mark');
  });
});

describe('a workbook', () => {
  it.each([
    ['xlsx', false, 43941],
    ['xlsx', true, 42479],
    ['xls', false, 43941],
    ['xls', true, 42479],
  ])('as .%s (from 1904: %s) gives dates, numbers and errors', async (bookType, date1904, serial) => {
    const rows = [[], [dateCell(serial), 61.5, ' text ', { t: 'e', v: 42 }]];
    const sheets = await openSheets(
      fileWith('misnamed.csv', workbookBytes({ One: [['x']], Two: rows }, { bookType, date1904 })),
    );
    expect(sheets.map(({ tab }) => tab)).toEqual(['One', 'Two']);
    expect([...sheets[1].rows()]).toEqual([{ number: 2, cells: ['2020-04-20', 61.5, 'text', '#N/A'] }]);
  });

  it('can be an HTML table, whose text is left as it is', async () => {
    expect(await read('<table><tr><td>01/02/2024</td><td>1,234</td></tr></table>', 'web.xls')).toEqual([
      ['01/02/2024', '1,234'],
    ]);
  });

  it('is refused when it is cut short', async () => {
    await expect(read(workbookBytes({ One: [[1]] }).subarray(0, 900), 'cut.xlsx')).rejects.toThrow(
      'cut.xlsx is damaged',
    );
  });

  it('is measured by what it really unpacks to', () => {
    const archive = CFB.utils.cfb_new();
    CFB.utils.cfb_add(archive, 'sheet.xml', Buffer.alloc(100_000));
    const zip = Buffer.from(CFB.write(archive, { fileType: 'zip', type: 'buffer', compression: true }));
    expect([unpacksWithin(zip, 101_000), unpacksWithin(zip, 99_000)]).toEqual([true, false]);
  });
});

describe('any file', () => {
  it('is refused by name when it is absent, binary, one endless line or too large', async () => {
    await expect(openSheets({ path: '/no/such.csv', name: 'such.csv' })).rejects.toThrow(
      'Cannot read such.csv: no such file',
    );
    await expect(read(Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'))).rejects.toThrow(
      'neither text nor a workbook',
    );
    await expect(read('x'.repeat(2 * IMPORT_LIMITS.rowCharacters))).rejects.toThrow('is not a table');
    await expect(read(','.repeat(IMPORT_LIMITS.columns))).rejects.toThrow('more than 16,384 columns');
    const huge = fileWith('huge.csv', '');
    truncateSync(huge.path, IMPORT_LIMITS.fileBytes + 1);
    await expect(openSheets(huge)).rejects.toThrow('huge.csv is 501 MB, and the limit is 500 MB.');
  });
});
