import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { calendarOf } from '../../../../main/quant/market/calendar.ts';
import { buildHistory, historyUpTo } from '../../../../main/quant/market/history.ts';
import { findFlags } from '../../../../main/quant/market/quality/index.ts';
import { quotesOn } from '../../../../main/quant/market/quality/scan.ts';
import { SAMPLE_MARKET, sampleHistory } from '../../../../main/quant/market/sample-market.ts';
import { dayOfWeek, toDay, toIso } from '../../../../shared/domain/dates.ts';
import { tenorDelivery } from '../../../../shared/domain/maturities.ts';
import { toMonth } from '../../../../shared/domain/months.ts';
import { describeWithData } from '../../../support/prerequisites.ts';
import { referenceHistory } from '../../../support/reference-data.ts';

const sample = sampleHistory();
const year = historyUpTo(sample, toDay('2020-06-30'));
const clean = quotesOn(year, 0, year.days.length - 1);
const calendar = calendarOf(SAMPLE_MARKET);
const DECEMBER = toMonth('2020-12');

const flagsIn = (history, more = {}) => findFlags({ history, afterExpiry: [], constantMaturity: false, ...more });
const flagsOf = (quotes, changes = {}, more = {}) =>
  flagsIn(buildHistory({ ...SAMPLE_MARKET, ...changes }, quotes), more);
const brief = (flags) => flags.map(({ kind, from, to }) => `${kind} ${toIso(from)} ${toIso(to)}`);

const during =
  (from, to = from) =>
  (quote) =>
    quote.day >= toDay(from) && quote.day <= toDay(to);
const decemberOn = (date) => (quote) => during(date)(quote) && quote.month === DECEMBER;
const changed = (test, settle, quotes = clean) =>
  quotes.map((quote) => (test(quote) ? { ...quote, settle: settle(quote) } : quote));
const priceOf = (day, month) => clean.find((quote) => quote.day === day && quote.month === month)?.settle;
const frontOnly = clean.filter((quote, i) => quote.day !== clean[i - 1]?.day);

describe('clean prices', () => {
  it('raise no flag, whether daily, weekly or of one nearby', () => {
    expect(flagsIn(sample)).toEqual([]);
    expect(flagsOf(clean.filter((quote) => dayOfWeek(quote.day) === 1))).toEqual([]);
    expect(flagsOf(frontOnly)).toEqual([]);
    expect(flagsOf(clean.slice(0, 1))).toEqual([]);
  });

  it('do not lack their holidays in a market that has no calendar', () => {
    expect(flagsOf(clean, { holidays: 'none' })).toEqual([]);
  });
});

describe('spikes', () => {
  it('are found in one contract, and blamed on it alone', async () => {
    const days = [...year.days].slice(1, -1).map(toIso);
    await fc.assert(
      fc.property(fc.constantFrom(...days), fc.constantFrom(0.1, 0.9, 1.1, 10), (date, factor) => {
        const flags = flagsOf(changed(decemberOn(date), ({ settle }) => settle * factor));
        expect(brief(flags)).toEqual([`spike ${date} ${date}`]);
        expect(flags[0].quotes.map(({ month }) => month)).toEqual([DECEMBER]);
      }),
      { numRuns: 30 },
    );
  });

  it('are found in a whole curve, and in a lone nearby', () => {
    for (const quotes of [clean, frontOnly]) {
      const flags = flagsOf(changed(during('2020-02-05'), ({ settle }) => settle + 30, quotes));
      expect(brief(flags)).toEqual(['spike 2020-02-05 2020-02-05']);
    }
  });

  it('are found on the latest day, before they can reverse', () => {
    const [flag] = flagsOf(changed(decemberOn('2020-06-30'), ({ settle }) => settle + 9));
    expect(flag.message).toMatch(/Dec 20 contract went from [\d.]+ to [\d.]+ on the latest day/);
  });

  it('are not a fall that lasts', () => {
    expect(flagsOf(changed(during('2020-02-05', '2020-06-30'), ({ settle }) => settle * 0.7))).toEqual([]);
  });

  it('are found at constant maturities', () => {
    const tenors = clean.flatMap((quote, i) =>
      i % 24 < 6 ? [{ ...quote, expiry: tenorDelivery(`${(i % 24) + 1}M`, quote.day) }] : [],
    );
    const wrong = tenors.filter(during('2020-03-02'))[3];
    const quotes = changed(
      (quote) => quote === wrong,
      ({ settle }) => settle + 9,
      tenors,
    );
    expect(brief(flagsOf(quotes, {}, { constantMaturity: true }))).toEqual(['spike 2020-03-02 2020-03-02']);
  });
});

describe('levels', () => {
  it('flag a zero once, and not as a spike too', () => {
    expect(brief(flagsOf(changed(decemberOn('2020-02-05'), () => 0)))).toEqual(['zero 2020-02-05 2020-02-05']);
    expect(brief(flagsOf(changed(during('2019-07-01'), () => 0)))).toEqual(['zero 2019-07-01 2019-07-01']);
  });

  it.each([
    ['one quote', decemberOn('2020-02-05'), 100, {}],
    ['the last weeks', during('2020-06-01', '2020-06-30'), 100, {}],
    ['most of the history', during('2019-07-01', '2020-05-29'), 100, {}],
    ['all of it', () => true, 0.01, {}],
    ['the first weeks, with no price range to go by', during('2019-07-01', '2019-07-31'), 0.01, { priceRange: null }],
  ])('flag other units in %s', (_, test, factor, market) => {
    const flags = flagsOf(
      changed(test, ({ settle }) => settle * factor),
      market,
    );
    expect(flags).toMatchObject([{ kind: 'units', factor: 1 / factor }]);
    expect(flags[0].quotes).toHaveLength(clean.filter(test).length);
  });
});

describe('days', () => {
  it('flag a stale curve from its first repeat to its last', () => {
    const quotes = changed(during('2020-02-05', '2020-02-07'), ({ month }) => priceOf(toDay('2020-02-04'), month));
    expect(brief(flagsOf(quotes))).toEqual(['stale 2020-02-05 2020-02-07']);
  });

  it('flag a gap across a weekend and a holiday as one', () => {
    const flags = flagsOf(clean.filter((quote) => !during('2020-02-14', '2020-02-18')(quote)));
    expect(brief(flags)).toEqual(['missing 2020-02-14 2020-02-18']);
    expect(flags[0].message).toContain('2 business days');
  });

  it('flag a day that lost most of its contracts', () => {
    const quotes = clean.filter((quote) => !during('2020-06-30')(quote) || quote.month < DECEMBER);
    expect(brief(flagsOf(quotes))).toEqual(['thin 2020-06-30 2020-06-30']);
  });

  it('flag weekend and holiday rows by name', () => {
    const copied = (date) => clean.filter(during('2020-02-14')).map((quote) => ({ ...quote, day: toDay(date) }));
    const flags = flagsOf([...clean, ...copied('2020-02-15'), ...copied('2020-02-17')]);
    expect(flags.map(({ message }) => /\((.*)\)/.exec(message)[1])).toEqual(["Presidents' Day", 'weekend']);
  });

  it('flag prices after expiry, contract by contract', () => {
    const late = (month, days) => {
      const expiry = calendar.expiryOf(toMonth(month));
      return { day: expiry + days, month: toMonth(month), expiry, settle: 60 };
    };
    const afterExpiry = [late('2020-02', 1), late('2020-02', 2), late('2020-03', 1)];
    expect(brief(flagsOf(clean, {}, { afterExpiry }))).toEqual([
      'expired 2020-02-21 2020-02-21',
      'expired 2020-01-22 2020-01-23',
    ]);
  });
});

describeWithData('flags in the reference data', () => {
  it('are April 2020 and nothing else in 18 years of WTI', () => {
    expect(flagsIn(referenceHistory('wti'))).toMatchObject([
      { kind: 'spike', quotes: [{ day: toDay('2020-04-20'), settle: -37.63 }] },
    ]);
  });

  it.each([
    ['gas', { spike: 1, closed: 1 }],
    ['wti1990s', { spike: 10, thin: 27, stale: 2, closed: 1, missing: 1 }],
    ['heatingOil', { spike: 1, thin: 2, stale: 3, missing: 1 }],
    ['corn', { stale: 9 }],
    ['copper', { thin: 1, stale: 6 }],
  ])('are few in %s', (name, expected) => {
    const counts = {};
    for (const { kind } of flagsIn(referenceHistory(name))) counts[kind] = (counts[kind] ?? 0) + 1;
    expect(counts).toEqual(expected);
  });

  it.each([
    ['wti', 259, 275],
    ['gas', 259, 275],
    ['heatingOil', 185, 229],
    ['corn', 157, 201],
    ['copper', 173, 215],
  ])('catch a price 5 per cent off in %s %i times in %i', (name, caught, planted) => {
    const history = referenceHistory(name);
    const { days, starts, settles } = history;
    const dates = new Set();
    for (let i = 40; i < days.length - 2; i += 17) {
      settles[starts[i] + (i % (starts[i + 1] - starts[i]))] *= 1.05;
      dates.add(days[i]);
    }
    const found = flagsIn(history).filter(({ kind, from }) => kind === 'spike' && dates.has(from));
    expect([found.length, dates.size]).toEqual([caught, planted]);
  });

  it.each([
    ['wti', 'early', 112],
    ['gas', 'early', 224],
    ['gas', 'late', 224],
  ])('catch %s nearbys that roll two days %s, %i times in 224', (name, when, caught) => {
    const history = referenceHistory(name);
    const { days, starts, months, settles } = history;
    const rolls = [...days.keys()].filter((i) => i > 0 && months[starts[i]] !== months[starts[i - 1]]);
    const wrongDays = rolls.map((roll) => (when === 'early' ? [roll - 2, roll - 1] : [roll, roll + 1]));
    for (const day of wrongDays.flat()) {
      const curve = settles.subarray(starts[day], starts[day + 1]);
      if (when === 'early') curve.copyWithin(0, 1);
      else curve.copyWithin(1, 0);
    }
    const planted = new Set(wrongDays.map(([first, last]) => `roll ${toIso(days[first])} ${toIso(days[last])}`));
    const found = brief(flagsIn(history)).filter((flag) => planted.has(flag));
    expect([found.length, rolls.length]).toEqual([caught, 224]);
  });
});
