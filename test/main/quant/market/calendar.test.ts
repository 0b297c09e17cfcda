import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calendarOf } from '../../../../main/quant/market/calendar.ts';
import { toDay, toIso } from '../../../../shared/domain/dates.ts';
import { BUILT_IN_MARKETS, builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { MONTH_CODES, monthOf, toIsoMonth, toMonth } from '../../../../shared/domain/months.ts';
import { blankSpecification } from '../../../../shared/domain/specifications.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { dataRows, referenceHistory } from '../../../support/reference-data.ts';

const calendar = (id, changes = {}) => calendarOf({ ...builtInMarket(id), ...changes });

describe('holidays', () => {
  const closedIn = (id, year) => {
    const market = calendar(id);
    const days = Array.from({ length: 365 }, (_, i) => toDay(`${year}-01-01`) + i);
    return days.filter((day) => market.holidayOn(day)).map((day) => toIso(day).slice(5));
  };

  it('are observed on the nearest weekday in the US, but never in the year before', () => {
    expect(closedIn('CL', 2021).join(' ')).toBe('01-01 01-18 02-15 04-02 05-31 07-05 09-06 11-25 12-24');
    expect(closedIn('ZC', 2022).join(' ')).toBe('01-01 01-17 02-21 04-15 05-30 06-20 07-04 09-05 11-24 12-26');
  });

  it('leave Brent trading on most English bank holidays', () => {
    expect(closedIn('BRN', 2021).join(' ')).toBe('01-01 04-02 12-25');
    expect(closedIn('BRN', 2022).join(' ')).toBe('01-01 04-15 12-26');
  });

  it.each(['2010-12-27', '2011-01-03', '2021-12-27', '2022-01-03'])(
    'leave ICE open on %s, the Monday after a Saturday holiday',
    (date) => expect(calendar('BRN').isBusinessDay(toDay(date))).toBe(true),
  );

  it.each(['1981-04-17', '2000-04-21', '2008-03-21', '2011-04-22', '2038-04-23', '2049-04-16'])(
    'put Good Friday on %s',
    (date) => expect(calendar('CL').holidayOn(toDay(date))).toBe('Good Friday'),
  );

  it('take in a market’s own, which move its expiries too', () => {
    const market = calendar('HO', { extraHolidays: ['2024-04-30'] });
    expect(market.businessDays(toDay('2024-04-26'), toDay('2024-05-01')).map(toIso)).toEqual([
      '2024-04-26',
      '2024-04-29',
      '2024-05-01',
    ]);
    expect(toIso(market.expiryOf(toMonth('2024-05')))).toBe('2024-04-29');
  });
});

describe('expiries', () => {
  it.each([
    ['CL', '2020-05', '2020-04-21', 'the 25th is a Saturday'],
    ['CL', '2019-08', '2019-07-22', 'the 25th is a business day'],
    ['RB', '2024-04', '2024-03-28', 'the month ends on Good Friday'],
    ['GC', '2024-12', '2024-12-27', 'the third-last business day'],
    ['ZS', '2024-01', '2024-01-12', 'the 14th is a Sunday'],
    ['ZW', '1999-03', '1999-03-22', 'the rule before 2000'],
    ['BRN', '2016-02', '2016-01-14', 'the last under the old rule'],
    ['BRN', '2016-03', '2016-01-29', 'the first under the new rule'],
    ['BRN', '2020-10', '2020-08-28', 'the month ends on a bank holiday'],
    ['BRN', '2025-02', '2024-12-30', 'never the eve of the new year'],
    ['BRN', '2024-02', '2023-12-28', 'nor the last business day before it'],
    ['EUA', '2021-12', '2021-12-20', 'the last Monday is a bank holiday'],
    ['EUA', '2024-12', '2024-12-16', 'two weeks hold a holiday'],
    ['EUA', '2024-06', '2024-06-24', 'the last Monday'],
    ['SB', '2025-03', '2025-02-28', 'the end of the month before'],
    ['KC', '2024-12', '2024-12-18', 'the day before last notice'],
    ['CC', '2024-12', '2024-12-13', 'the day before last notice'],
    ['CT', '2024-12', '2024-12-06', 'the seventeenth-last business day'],
    ['LE', '2024-08', '2024-08-30', 'the last business day'],
    ['QM', '2020-05', '2020-04-20', 'a day before the full size'],
  ])('%s %s ends on %s: %s', (id, month, date) => expect(toIso(calendar(id).expiryOf(toMonth(month)))).toBe(date));

  it.each([
    ['CL', '2020-05', '2020-04-16'],
    ['NG', '2020-12', '2020-11-24'],
    ['GC', '2024-12', '2024-11-25'],
    ['GC', '2021-04', '2021-03-25'],
    ['GC', '2011-12', '2011-11-22'],
    ['SB', '2025-03', '2025-02-18'],
    ['KC', '2025-03', '2025-02-12'],
    ['CT', '2024-03', '2024-02-09'],
    ['LE', '2024-12', '2024-12-06'],
    ['ZC', '2024-12', '2024-11-22'],
    ['ZC', '2024-07', '2024-06-21'],
  ])('the option on %s %s ends on %s', (id, month, date) =>
    expect(toIso(calendar(id).optionExpiryOf(toMonth(month)))).toBe(date),
  );

  it('put the user’s own date before a dated exception', () => {
    const month = toMonth('2012-12');
    const own = calendarOf(builtInMarket('CL'), new Map([[month, toDay('2012-11-20')]]));
    expect([calendar('CL').expiryOf(month), own.expiryOf(month)].map(toIso)).toEqual(['2012-11-16', '2012-11-20']);
  });

  it('are refused by name where a market has no rule', () => {
    const market = calendarOf(blankSpecification('TTF'));
    expect(() => market.expiryOf(toMonth('2024-12'))).toThrow(/TTF has no expiry rule.*Dec 24/);
    expect(market.optionExpiryOf(toMonth('2024-12'))).toBeUndefined();
  });

  it('keep a contract in front up to and including its last day, and count listed months only', () => {
    const fronts = (date) => calendar('ZC').nearbys(toDay(date), 3).map(toIsoMonth);
    expect(fronts('2024-09-13')).toEqual(['2024-09', '2024-12', '2025-03']);
    expect(fronts('2024-09-14')).toEqual(['2024-12', '2025-03', '2025-05']);
  });

  it('fall on business days, in order, and after their options', async () => {
    const months = fc.integer({ min: monthOf(2005, 1), max: monthOf(2060, 12) });
    await fc.assert(
      fc.property(fc.constantFrom(...BUILT_IN_MARKETS), months, (market, month) => {
        const { expiryOf, optionExpiryOf, isBusinessDay } = calendarOf(market);
        const days = market.optionRule ? [optionExpiryOf(month), expiryOf(month)] : [expiryOf(month)];
        expect(days.every(isBusinessDay)).toBe(true);
        if (market.optionRule) expect(days[0]).toBeLessThan(days[1]);
        expect(expiryOf(month)).toBeLessThan(expiryOf(month + 1));
      }),
      { numRuns: 500 },
    );
  });
});

describeWithData('the calendars against the reference data', () => {
  const table = (file) =>
    dataRows(file).map(([ticker, date]) => {
      const year = Number(ticker.slice(3));
      return [monthOf(year + (year > 50 ? 1900 : 2000), MONTH_CODES.indexOf(ticker[2]) + 1), toDay(date)];
    });
  const column = (name) => {
    const { months, expiries } = referenceHistory(name);
    return [...new Map(Array.from(months, (month, i) => [month, expiries[i]]))];
  };
  const differing = (id, expiries) => {
    const { expiryOf } = calendar(id);
    return expiries.filter(([month, day]) => expiryOf(month) !== day).map(([month]) => toIsoMonth(month));
  };

  it.each([
    ['CL', 287, () => table('wti-expiries-2003-2026.csv'), []],
    ['NG', 287, () => table('natgas-expiries-2003-2026.csv'), []],
    ['HO', 198, () => column('heatingOil'), []],
    ['ZC', 74, () => column('corn'), []],
    ['HG', 184, () => column('copper'), ['1996-11', '1999-11', '2002-11']],
    // This column was made by the bare rule, and so contradicts the exchange's table on three far contracts.
    ['CL', 111, () => column('wti1990s'), ['2005-12', '2006-12', '2007-12']],
  ])('give the %s expiries of %i contracts', (id, count, read, exceptions) => {
    const expiries = read();
    expect(expiries).toHaveLength(count);
    expect(differing(id, expiries).sort()).toEqual(exceptions);
  });

  it('differ from the WTI table of the 1990s on 24 contracts of 82', () => {
    expect(differing('CL', table('wti-expiries-1990-1997.csv'))).toHaveLength(24);
  });

  it('give exactly the days on which WTI settled over 18 years', () => {
    const days = [...referenceHistory('wti').days];
    expect(calendar('CL').businessDays(days[0], days.at(-1))).toEqual(days);
  });
});
