import * as fc from 'fast-check';
import { create } from 'fontkit';
import { describe, expect, it } from 'vitest';
import { charts, table, text } from '../../../main/reports/document.ts';
import { writeReport } from '../../../main/reports/writers/index.ts';
import { FONTS } from '../../../main/reports/writers/pdf/font.ts';
import { textWidth } from '../../../main/reports/writers/text-width.ts';
import { decimal, money, percent, signed } from '../../../shared/domain/format.ts';
import { warningsOf } from '../../support/notices.ts';
import {
  describeWithPdfReader,
  htmlText,
  pdfPages,
  sheetRows,
  wordsOutsideMargins,
  workbookOf,
} from '../../support/reports.ts';

const COLUMNS = [
  { header: 'Name', value: (row) => row.name },
  { header: 'Day', value: (row) => row.day, format: 'date' },
  { header: 'Gain', value: (row) => row.gain, format: signed(money('USD')) },
  { header: 'Share', value: (row) => row.share, format: percent() },
];
const rowsOf = (count, name = 'Row') =>
  Array.from({ length: count }, (_, i) => ({
    name: `${name} ${i}`,
    day: '2024-06-28',
    gain: -1234.56 * (i + 1),
    share: i ? 0.125 : null,
  }));

const chartOf = (name) => ({
  title: `Chart of ${name}`,
  x: { kind: 'category', title: 'Across', categories: [name] },
  y: { kind: 'number', title: 'Up', format: decimal(0) },
  series: [{ kind: 'bar', name, points: [[name, 3]] }],
});

const reportOf = (subject, blocks = [table('Gains', COLUMNS, rowsOf(2, subject)), charts(chartOf(subject))]) => ({
  title: 'Daily risk',
  subject,
  asOf: '2024-06-28',
  method: 'FHS, 99%, 1 day',
  createdAt: '2024-06-28T18:00:00.000Z',
  simulated: true,
  sections: [
    {
      heading: 'Summary',
      blocks: [
        { kind: 'figures', figures: [{ label: 'VaR 99%', value: 5432.1, format: money('USD') }] },
        text(subject),
        ...blocks,
      ],
    },
  ],
});
const contentOf = async (report, format) => (await writeReport(report, format)).content;

describeWithPdfReader('a PDF', () => {
  it('holds its figures as text and its charts as vectors', async () => {
    const content = await contentOf(reportOf('Crude'), 'pdf');
    const [page] = pdfPages(content);
    for (const expected of ['$5,432', 'Crude 1 2024-06-28 −$2,469 12.5%', 'Across', 'Simulated data', 'Page 1 of 1']) {
      expect(page).toContain(expected);
    }
    expect(content.toString('latin1')).not.toContain('/Subtype /Image');
  });

  it('keeps every word, those of its charts too, inside the margins', async () => {
    const report = reportOf('A long name '.repeat(6), [
      charts(chartOf('Left'), chartOf('Right')),
      table('Gains', COLUMNS, rowsOf(3, 'x'.repeat(200))),
    ]);
    expect(wordsOutsideMargins(await contentOf(report, 'pdf'))).toEqual([]);
  });

  it('repeats the header of a long table on each numbered page, and loses no row', async () => {
    const pages = pdfPages(await contentOf(reportOf('Crude', [table('Gains', COLUMNS, rowsOf(120))]), 'pdf'));
    expect(pages.length).toBeGreaterThan(2);
    pages.forEach((page, i) => {
      expect(page).toContain('Name Day Gain Share');
      expect(page).toContain(`Page ${i + 1} of ${pages.length}`);
    });
    expect(pages.join('').match(/Row \d+/g)).toEqual(rowsOf(120).map(({ name }) => name));
  });

  it('cuts a table too wide for the page into parts, with no figure broken', async () => {
    const wide = Array.from({ length: 30 }, (_, i) => ({
      header: 'P&L',
      group: `Book ${i >> 1}`,
      value: () => 1e9 + i,
      format: money('USD'),
    }));
    const [page] = pdfPages(
      await contentOf(reportOf('Crude', [table('Wide', [COLUMNS[0], ...wide], rowsOf(1))]), 'pdf'),
    );
    expect(page.match(/\$1,000,000,0\d\d/g)).toHaveLength(30);
    expect(page.match(/Row 0/g).length).toBe(page.match(/Wide/g).length);
  });

  it.each(['Société Générale', 'Łódź İş Đà Nẵng', 'Нефть Αθήνα', '<b>x</b>', '=1+1'])(
    'keeps %s intact',
    async (name) => {
      const { content, notices } = await writeReport(reportOf(name), 'pdf');
      // In the title, the text, two rows, the chart's title and axis, and the footer.
      expect(pdfPages(content)[0].split(name)).toHaveLength(8);
      expect(warningsOf({ notices })).toEqual([]);
    },
  );

  it('warns, on the page and to the user, of characters that its font lacks', async () => {
    const { content, notices } = await writeReport(reportOf('原油 desk'), 'pdf');
    expect(warningsOf({ notices })).toEqual([expect.stringContaining('lacks 原 油')]);
    expect(pdfPages(content)[0]).toMatch(/□□ desk[^]*The PDF font lacks/);
  });

  it('is the same file when written again', async () => {
    expect((await contentOf(reportOf('Crude'), 'pdf')).equals(await contentOf(reportOf('Crude'), 'pdf'))).toBe(true);
  });
});

describe('a workbook', () => {
  it('holds real numbers and dates with formats, under a frozen header', async () => {
    const workbook = workbookOf(await contentOf(reportOf('Crude'), 'xlsx'));
    expect(workbook.SheetNames).toEqual(['Summary', 'Gains']);
    expect(sheetRows(workbook, 'Summary')).toContainEqual(expect.arrayContaining(['VaR 99%', 5432.1]));
    expect(workbook.Sheets.Gains).toMatchObject({
      B2: { t: 'n', v: 45_471, w: '2024-06-28' },
      C2: { t: 'n', v: -1234.56, w: '-$1,235' },
      D3: { t: 'n', v: 0.125, w: '12.5%' },
    });
    expect(workbook.Sheets.Gains.D2).toBeUndefined();
    expect(String(workbook.files['xl/worksheets/sheet2.xml'].content)).toMatch(
      /<pane [^>]*ySplit="1"[^>]*state="frozen"/,
    );
  });

  it('has all the rows of a table that a page cuts short, under names that Excel accepts', async () => {
    const long = 'P&L: a title/far too long for the tab of a sheet';
    const report = reportOf('Crude', [table(long, COLUMNS, rowsOf(50), 3), table(long, COLUMNS, rowsOf(4), 0)]);
    const workbook = workbookOf(await contentOf(report, 'xlsx'));
    expect(workbook.SheetNames.slice(1)).toEqual(['P&L a title far too long for th', 'P&L a title far too long for 2']);
    expect(workbook.SheetNames.slice(1).map((name) => sheetRows(workbook, name).length)).toEqual([51, 5]);
    expect(htmlText(await contentOf(report, 'html')).match(/Row \d+|first 3 of 50/g)).toEqual([
      'Row 0',
      'Row 1',
      'Row 2',
      'first 3 of 50',
    ]);
  });
});

describe('an HTML file', () => {
  it('holds its figures and charts, and fetches nothing', async () => {
    const content = await contentOf(reportOf('Crude'), 'html');
    expect(htmlText(content)).toContain('Crude 1 2024-06-28 −$2,469 12.5%');
    expect(content.toString()).toMatch(/<svg[^]*Across/);
    expect(content.toString()).not.toMatch(/<script|<link|\b(src|href)=|url\((?!#)/);
    expect((await contentOf(reportOf('Crude'), 'html')).equals(content)).toBe(true);
  });
});

describe('a chart on a page', () => {
  it('is laid out by the widths of the font', () => {
    const face = create(FONTS.regular);
    for (const character of ['−', ...Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i))]) {
      const [{ advanceWidth }] = face.glyphsForString(character);
      expect(textWidth(character, 100)).toBe(Math.round((100 * advanceWidth) / face.unitsPerEm));
    }
  });

  it('takes the whole width for long names, and keeps both ends of the longest', async () => {
    const names = ['Long 10 lots CL Jan 26 to Dec 26 70 average-price call', `Short ${'very '.repeat(30)}long put`];
    const flat = {
      title: 'Components',
      x: { kind: 'number', title: 'Loss', format: money('USD') },
      y: { kind: 'category', title: 'Position', categories: names },
      series: [{ kind: 'bar', name: 'VaR', points: names.map((name) => [name, 1]) }],
    };
    const html = String(await contentOf(reportOf('Crude', [charts(chartOf('Left'), flat)]), 'html'));
    expect(html.match(/<svg width="880"/g)).toHaveLength(2);
    expect(html).toContain(`>${names[0]}<`);
    expect(html).toMatch(/>Short [a-z ]+…[a-z ]+ long put</);
  });
});

it('keeps any name as text in a workbook and in HTML', async () => {
  const tags = (content) => content.toString().match(/<\/?\w+/g);
  const plain = tags(await contentOf(reportOf('x'), 'html'));
  const staysText = async (name) => {
    const { Sheets } = workbookOf(await contentOf(reportOf(name), 'xlsx'));
    expect(Sheets.Summary.A2).toMatchObject({ t: 's', v: name });
    expect(Sheets.Summary.A2.f).toBeUndefined();
    expect(Sheets.Gains.A2).toMatchObject({ t: 's', v: `${name} 0` });
    const html = await contentOf(reportOf(name), 'html');
    expect(tags(html)).toEqual(plain);
    expect(htmlText(html)).toContain(`Chart of ${name}`);
  };
  const names = fc.string({ unit: fc.constantFrom(...'<>&"\'=+-@/{}|;#b1原é'), minLength: 1 });
  const examples = [['=1+1'], ['<b>x</b>'], ['</svg><script>'], ['&amp;'], ['原油']];
  await fc.assert(fc.asyncProperty(names, staysText), { numRuns: 25, examples });
});
