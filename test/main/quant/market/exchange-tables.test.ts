import { readFileSync } from 'node:fs';
import * as XLSX from '@e965/xlsx';
import { expect, it } from 'vitest';
import { calendarOf } from '../../../../main/quant/market/calendar.ts';
import { isWeekday, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { monthContaining, toMonth } from '../../../../shared/domain/months.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { dataFile, dataRows } from '../../../support/reference-data.ts';

const calendar = (id) => calendarOf(builtInMarket(id));

/** The dates in a table that no contract of the market ends on. Some tables label their months wrongly. */
function strangers(id, dates, kind = 'expiryOf') {
  const own = calendar(id)[kind];
  const near = (date) => [-1, 0, 1, 2].map((shift) => own(monthContaining(toDay(date)) + shift));
  return dates.filter((date) => !near(date).includes(toDay(date)));
}

function cmeDates(file, column) {
  const { Sheets, SheetNames } = XLSX.read(readFileSync(dataFile(`calendars/${file}`)));
  const rows = XLSX.utils.sheet_to_json(Sheets[SheetNames[0]], { header: 1, raw: false });
  return rows.map((row) => row[column]).filter((cell) => /^\d{4}-/.test(cell));
}

describeWithData('the calendars against the exchanges’ tables', () => {
  it.each([
    ['CL', 'CL', 385],
    ['NG', 'NG', 299],
    ['HO', 'HO', 288],
    ['RB', 'RB', 253],
    ['BRN', 'LCO', 399],
    ['LGO', 'LGO', 311],
    ['GC', 'GC', 38],
    ['SI', 'SI', 36],
    ['HG', 'HG', 41],
    ['ZC', 'C', 17],
    ['ZW', 'W', 13],
    ['ZS', 'S', 23],
    // The settlements of that month roll on the 24th, as the rule does.
    ['HTT', 'HTT', 96, ['2023-11-22']],
  ])('end %s as the table of many products does', (id, prefix, count, differing = []) => {
    const dates = dataRows('calendars/many-products.csv').flatMap(([, own, date]) =>
      own === `"${prefix}"` ? date : [],
    );
    expect(dates).toHaveLength(count);
    expect(strangers(id, dates)).toEqual(differing);
  });

  it('end WTI futures and options as CME’s downloads do', () => {
    const [futures, options] = [cmeDates('cme-wti-futures.xls', 3), cmeDates('cme-wti-options.xlsx', 2)];
    expect([futures.length, options.length]).toEqual([125, 120]);
    expect(strangers('CL', futures)).toEqual([]);
    // The options were downloaded in 2020, before Juneteenth became a holiday.
    const junes = Array.from({ length: 8 }, (_, i) => `${2022 + i}-06`);
    expect(strangers('CL', options, 'optionExpiryOf').map((date) => date.slice(0, 7))).toEqual(junes);
  });

  it('end TTF futures and options as ICE’s table does', () => {
    const { expiryOf, optionExpiryOf } = calendar('TTF');
    const rows = dataRows('calendars/ice_ttf_expiries.csv');
    const byRule = rows.map(([first]) => [
      first,
      ...[expiryOf, optionExpiryOf].map((of) => toIso(of(toMonth(first.slice(0, 7))))),
    ]);
    expect(byRule).toHaveLength(56);
    expect(byRule).toEqual(rows);
  });

  it('give the days on which TTF traded', () => {
    // The last weeks of the file have Sundays too.
    const dates = dataRows('power/ttf-nearby-2018-2026.csv').flatMap(([date]) => (isWeekday(toDay(date)) ? date : []));
    expect(
      calendar('TTF')
        .businessDays(toDay(dates[0]), toDay(dates.at(-1)))
        .map(toIso),
    ).toEqual(dates);
  });

  it('give the days on which Brent settled', () => {
    const dates = dataRows('brent-daily-2007-2025-nearby.csv')
      .flatMap(([date, front]) => (front ? date : []))
      .sort();
    const open = calendar('BRN')
      .businessDays(toDay(dates[0]), toDay(dates.at(-1)))
      .map(toIso);
    expect(dates.filter((date) => !open.includes(date))).toEqual([]);
    expect(open.filter((date) => !dates.includes(date))).toEqual([]);
  });
});
