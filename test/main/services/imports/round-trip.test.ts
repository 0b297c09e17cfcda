import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deleteQuotes } from '../../../../main/store/quotes.ts';
import { calendarDate, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { MONTH_CODES, MONTH_NAMES } from '../../../../shared/domain/months.ts';
import { dateCell, workbookBytes } from '../../../support/files.ts';
import { importBench, lines } from '../../../support/imports.ts';

// Gold, since its prices have thousands. The December 2019 contract last traded on the 27th, so the days span a roll,
// and the contracts a change of decade.
const DAYS = ['2019-12-23', '2019-12-26', '2019-12-27', '2019-12-30', '2020-01-02', '2020-01-03'].map(toDay);
const CONTRACTS = [
  [2019, 12],
  [2020, 2],
  [2020, 4],
  [2020, 6],
].map(([year, month]) => ({ year, month }));
const contractAt = (day, rank) => CONTRACTS[rank + Number(day > DAYS[2])];

const two = (value) => String(value % 100).padStart(2, '0');
const code = ({ month }) => MONTH_CODES[month - 1];
const serial = (day) => day - toDay('1899-12-30');
const spelled = (write) => (day) => write(calendarDate(day));

const DATES = [
  toIso,
  (day) => `${toIso(day)}T00:00:00-06:00`,
  (day) => toIso(day).replaceAll('-', ''),
  (day) => String(serial(day)),
  spelled(({ year, month, date }) => `${month}/${date}/${year}`),
  spelled(({ year, month, date }) => `${two(date)}.${two(month)}.${year}`),
  spelled(({ year, month, date }) => `${two(date)}/${two(month)}/${two(year)}`),
  spelled(({ year, month, date }) => `${date}-${MONTH_NAMES[month - 1]}-${two(year)}`),
  spelled(({ year, month, date }) => `${MONTH_NAMES[month - 1]} ${date}, ${year}`),
];
const NUMBERS = [
  String,
  ...['en-US', 'de-DE', 'fr-FR', 'de-CH'].map(
    (locale) => new Intl.NumberFormat(locale, { minimumFractionDigits: 2 }).format,
  ),
];
const NAMES = [
  (one) => `GC${code(one)}${two(one.year)}`,
  (one) => `GC${code(one)}${one.year % 10} Comdty`,
  (one) => `GC${code(one)}${one.year}`,
  (one) => `${MONTH_NAMES[one.month - 1]} ${two(one.year)}`,
  (one) => `${one.year}${two(one.month)}`,
  (one) => `${one.year}-${two(one.month)}`,
];
const NEARBYS = ['GC#', 'GC0#', 'GCc#', 'GC# Comdty', 'M#', 'F#'];

/** Each gives a header and rows. `cell` spells a day, a contract or a price. */
const LAYOUTS = {
  long: (quotes, cell) => [
    ['Date', 'Contract', 'Settle'],
    quotes.map((one) => [cell.day(one.day), cell.name(one.contract), cell.price(one.settle)]),
  ],
  contracts: (quotes, cell) => [
    ['Date', ...CONTRACTS.map(cell.name)],
    DAYS.map((day) => [
      cell.day(day),
      ...CONTRACTS.map((contract) =>
        cell.price(quotes.find((one) => one.day === day && one.contract === contract)?.settle),
      ),
    ]),
  ],
  nearbys: (quotes, cell) => [
    ['Date', ...[1, 2, 3].map(cell.nearby)],
    DAYS.map((day) => [
      cell.day(day),
      ...[0, 1, 2].map((rank) => cell.price(quotes.find((one) => one.day === day && one.rank === rank)?.settle)),
    ]),
  ],
  pairs: (quotes, cell) => [
    CONTRACTS.flatMap((contract) => ['Date', cell.name(contract)]),
    DAYS.map((_, row) =>
      CONTRACTS.flatMap((contract) => {
        const one = quotes.filter((quote) => quote.contract === contract)[row];
        return one ? [cell.day(one.day), cell.price(one.settle)] : ['', ''];
      }),
    ),
  ],
};

const settle = fc.integer({ min: 90_000, max: 200_000 }).map((cents) => cents / 100);
const history = fc.tuple(settle, fc.array(fc.option(settle), { minLength: 17, maxLength: 17 })).map((settles) =>
  settles.flat().flatMap((price, i) => {
    const [day, rank] = [DAYS[Math.floor(i / 3)], i % 3];
    return price === null ? [] : { day, rank, contract: contractAt(day, rank), settle: price };
  }),
);

const style = fc.record({
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  date: fc.constantFrom(...DATES),
  number: fc.constantFrom(...NUMBERS),
  name: fc.constantFrom(...NAMES),
  nearby: fc.constantFrom(...NEARBYS),
  missing: fc.constantFrom('', '#N/A N/A', 'null', '-'),
  format: fc.constantFrom(',', ';', '\t', '|', 'xlsx', 'xls'),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r', '\r\r\n'),
  letterCase: fc.constantFrom('toString', 'toLowerCase', 'toUpperCase'),
  padding: fc.constantFrom('', ' '),
  ...Object.fromEntries(
    ['marked', 'titled', 'newestFirst', 'allQuoted', 'typed', 'date1904'].map((flag) => [flag, fc.boolean()]),
  ),
});

function write(quotes, style) {
  const isWorkbook = style.format.startsWith('xls');
  const typed = isWorkbook && style.typed;
  const date1904 = typed && style.date1904;
  const [header, body] = LAYOUTS[style.layout](quotes, {
    day: typed ? (day) => dateCell(serial(day) - (date1904 ? 1462 : 0)) : style.date,
    price: (price) => (price === undefined ? style.missing : typed ? price : style.number(price)),
    name: style.name,
    nearby: (rank) => style.nearby.replace('#', rank),
  });
  if (style.newestFirst) body.reverse();
  const table = style.titled
    ? [['Clôtures, simulées'], [], header, ...body, [], ['Source: a test']]
    : [header, ...body];
  const rows = table.map((row) =>
    row.map((cell) => (typeof cell === 'string' ? cell[style.letterCase]() + style.padding : cell)),
  );
  if (isWorkbook) return workbookBytes({ Prices: rows }, { bookType: style.format, date1904 });
  const quote = (cell) => (style.allQuoted || cell.includes(style.format) ? `"${cell}"` : cell);
  const text = rows.map((row) => row.map(quote).join(style.format + style.padding)).join(style.lineEnd);
  const isLegacy = style.encoding === 'windows-1252';
  return iconv.encode(isLegacy ? text.replaceAll('\u202f', '\u00a0') : text, style.encoding, {
    addBOM: style.marked && !isLegacy,
  });
}

describe('a history in any layout and spelling', () => {
  it('reads back equal', async () => {
    const bench = importBench();
    const property = fc.asyncProperty(history, style, async (quotes, style) => {
      deleteQuotes(bench.db, 'GC');
      await bench.run(write(quotes, style), { market: 'GC' });
      expect(await bench.prices('GC')).toEqual(
        quotes.map((one) => `${toIso(one.day)} ${NAMES[0](one.contract)} ${one.settle}`),
      );
    });
    await fc.assert(property, { numRuns: 150 });
  });
});

describe('a mangled file', () => {
  const WORDS = [
    ...[
      'date',
      'contract',
      'settle',
      'expiry',
      'tenor',
      'rate',
      'symbol',
      'nearby',
      'contract month',
      'contract year',
      'Total',
    ],
    ...[
      'CLZ24',
      'CL1',
      'CL399',
      'XYZ4',
      'Dec 24',
      '3M',
      '9999D',
      'M1',
      '2024-12',
      '219912',
      '12',
      '2024',
      '0',
      '-1',
      '1e308',
      '5%',
    ],
    ...[
      '2024-01-22',
      '1930-01-01',
      '2129-12-31',
      '01/02/03',
      '43941',
      '70.5',
      '1,234',
      '"',
      '""',
      '#N/A',
      '__proto__',
      '',
    ],
  ];
  const soup = fc
    .array(fc.array(fc.constantFrom(...WORDS), { maxLength: 5 }), { maxLength: 6 })
    .map((rows) => Buffer.from(lines(...rows.map((row) => row.join()))));
  const valid = fc.tuple(history, style).map(([quotes, style]) => write(quotes, style));
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(12),
    fc.oneof(fc.constantFrom(...WORDS, ',', '\n').map(Buffer.from), fc.uint8Array({ maxLength: 3 })),
  );
  const mangled = fc
    .tuple(valid, fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([bytes, edits]) =>
      edits.reduce(
        (file, [place, cut, insert]) =>
          Buffer.concat([file.subarray(0, place % file.length), insert, file.subarray((place % file.length) + cut)]),
        bytes,
      ),
    );

  it('gives a result or a clear error, and never a fault', async () => {
    const bench = importBench();
    const outcomes = new Set();
    // The workbook library remarks on each record that it does not know.
    onTestFinished(vi.spyOn(console, 'error').mockReturnValue().mockRestore);
    const property = fc.asyncProperty(
      fc.oneof(soup, mangled),
      fc.constantFrom(undefined, 'GC', 'XY'),
      async (bytes, market) => {
        // A preview reports whatever failure is meant for the user, and throws any other.
        const { report, problem } = await bench.preview(bytes, { market });
        outcomes.add(problem?.code ?? 'imports');
        if (problem) expect(problem.message).not.toMatch(/undefined|NaN|\[object/);
        else
          expect(report.markets.flatMap(({ front }) => front).filter(([, price]) => !Number.isFinite(price))).toEqual(
            [],
          );
      },
    );
    await fc.assert(property, { numRuns: 400 });
    expect([...outcomes]).toEqual(expect.arrayContaining(['imports', 'invalid-input', 'ambiguous']));
  });
});
