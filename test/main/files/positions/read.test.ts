import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { textSheet } from '../../../../main/files/delimited.ts';
import { readPositions, readTypedPosition } from '../../../../main/files/positions/read.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { Failure, unwrap } from '../../../../shared/domain/errors.ts';
import { builtInMarketCalled } from '../../../../shared/domain/markets/built-in.ts';
import { describePosition } from '../../../../shared/domain/portfolios/describe.ts';
import { textOf } from '../../../../shared/domain/portfolios/fields.ts';
import { standardPortfolio } from '../../../../shared/domain/portfolios/portfolio.ts';
import { delimitedText } from '../../../../shared/views/csv.ts';
import { positionTable } from '../../../../shared/views/portfolios/export.ts';
import { call, held, leg, lognormal, mixedBook, month } from '../../../support/books.ts';
import { warningsOf } from '../../../support/notices.ts';

const catalogue = {
  market: builtInMarketCalled,
  earliestLikelyDay: () => toDay('2022-06-28'),
  option: () => undefined,
  priceLevel: () => 80,
  objectionTo: () => undefined,
  doubtAbout: () => null,
};
const HEADER = 'market,type,contract,quantity,strike,expiry,volatility';
const read = (text: string, spelling = {}) => readPositions([textSheet('book.csv', text)], catalogue, spelling);

function positionsIn(text: string, spelling = {}) {
  const { good, bad } = read(text, spelling);
  expect(bad).toEqual([]);
  return good.map((row) => row.position);
}

describe('a row as a desk writes it', () => {
  it.each([
    ['CL,future,CLZ24,10,,,', 'Long 10 lots CL Dec 24 future'],
    ['corn, Futures ,C Z24 Comdty,(3),,,', 'Short 3 lots ZC Dec 24 future'],
    [',fut,NGF5,1,,,', 'Long 1 lot NG Jan 25 future'],
    ['CL,future,CLZ3,1,,,', 'Long 1 lot CL Dec 23 future'],
    ['CL,future,2024-12-01,1,,,', 'Long 1 lot CL Dec 24 future'],
    ['CL,future,CL2,1,,,', 'Long 1 lot CL nearby 2 future'],
    ['CL,forward,CLZ24,1,,,', 'Long 1 lot CL forward, Dec 24'],
    ['CL,forward,,1,,14 Mar 2025,', 'Long 1 lot CL forward, 2025-03-14'],
    ['CL,fwd,90d,1,,,', 'Long 1 lot CL forward, 90 weekdays'],
    ['CL,calendar spread,Dec-24-Jan-25,1,,,', 'Long 1 lot CL Dec 24 − CL Jan 25 spread'],
    ['CL,spread,2024-12/2025-01,1,,,', 'Long 1 lot CL Dec 24 − CL Jan 25 spread'],
    [',spread,CL1-CL2,1,,,', 'Long 1 lot CL nearby 1 − CL nearby 2 spread'],
    [',crack,2*RBZ24+HOZ24-3*CLZ24,1,,,', 'Long 1 lot 2 × RB Dec 24 + HO Dec 24 − 3 × CL Dec 24 spread'],
    ['NG,strip,Cal 25,1,,,', 'Long 1 lot NG Jan 25 to Dec 25 swap'],
    ['NG,swap,3Q25,1,,,', 'Long 1 lot NG Jul 25 to Sep 25 swap'],
    ['NG,swap,Nov24-Mar25,1,,,', 'Long 1 lot NG Nov 24 to Mar 25 swap'],
    ['CL,PUT,Z24,-5,72.5,,0.35', 'Short 5 lots CL Dec 24 72.5 put'],
    ['CL,american call,CLZ24,5,80,,35%', 'Long 5 lots CL Dec 24 80 American call'],
    ['CL,Asian put,Jan 25,5,80,,35%', 'Long 5 lots CL Jan 25 80 average-price put'],
  ])('%s', (row, description) => {
    expect(positionsIn(`${HEADER}\n${row}`).map(describePosition)).toEqual([description]);
  });

  it.each(['0.35', '35%', '35'])('has a volatility of 35%% in %s', (volatility) => {
    expect(positionsIn(`${HEADER}\nCL,call,CLZ24,1,80,2024-11-15,${volatility}`)).toEqual([
      call({ expiry: '2024-11-15' }),
    ]);
  });

  it('has its trade price under strike, if it is linear', () => {
    expect(positionsIn(`${HEADER}\nZC,future,ZCZ24,10,450'2,,`)[0].tradePrice).toBe(450.25);
  });

  it('can spread its type, side and legs over columns', () => {
    const text = `Product;Instrument;C/P;Style;Month;Market 2;B/S;Qty (bbl);Strike;Vol;Trade date;Desk;Tags
      CL;Option;P;A;Dez 24;;Sell;2.500;72,5;35%;28.06.2024;Crude;hedge, winter
      BRN;Spread;;;Dec 24;CL;Buy;1000;;;;;`;
    const [option, spread] = positionsIn(text);
    const labels = { tradeDate: '2024-06-28', book: 'Crude', tags: ['hedge', 'winter'] };
    expect(option).toEqual(
      call({ right: 'put', exercise: 'american', strike: 72.5, quantity: -2500, quantityIn: 'units', ...labels }),
    );
    expect(spread.legs).toEqual([leg('BRN', '2024-12', 1), leg('CL', '2024-12', -1)]);
  });

  it("has a premium that is the price paid, or today's if it has both", () => {
    const [paid, marked] = positionsIn(
      'market,type,contract,quantity,strike,price,premium\nCL,call,Z24,1,80,,4\nCL,call,Z24,1,80,4,5',
    );
    expect(paid).toEqual(call({ tradePrice: 4, volatility: { kind: 'implied', model: 'lognormal' } }));
    expect(marked).toEqual(call({ tradePrice: 4, volatility: { kind: 'implied', model: 'lognormal', premium: 5 } }));
  });
});

describe('a bad row', () => {
  it.each([
    ['CL,futre,CLZ24,1,,,', /column B \(type\): "futre" is not a known type/],
    ['CL,option,CLZ24,1,80,,0.3', /either a call or a put/],
    ['CL,call spread,CLZ24,1,80,,0.3', /is two options/],
    ['XX,future,Z24,1,,,', /"XX" is not a known market/],
    ['NG,future,CLZ24,1,,,', /a contract of CL, but the market is NG/],
    ['CL,future,M1,1,,,', /could be a nearby or a contract month/],
    ['CL,future,2026-12-24,1,,,', /is a day, not a contract month/],
    ['CL,future,CLZ24,ten,,,', /column D \(quantity\): "ten" is not a number/],
    ['CL,future,CLZ24,,,,', /column D \(quantity\): a value is needed/],
    ['CL,future,CLZ24,1,000,,,,9', /more cells than there are headings/],
    ['CL,call,CLZ24,1,,,0.3', /column E \(strike\): a value is needed/],
    ['CL,call,CLZ24,1,80,,implied', /column G \(volatility\): a value is needed/],
    ['CL,call,CLZ24,1,80,,-0.3', /not a positive volatility/],
    ['CL,call,CLZ24,1,80,2024-02-30,0.3', /is not a date/],
    ['CL,call,CL1,1,80,,0.3', /is a nearby, which a fixed strike cannot follow/],
    ['CL,spread call,Z24-F25,1,1,,0.3', /needs a correlation/],
    ['NG,spread,HOZ24-CLZ24,1,,,', /not the market of any leg/],
    ['CL,swap,Dec 25 to Jan 25,1,,,', /must not end before it starts/],
  ])('is explained, and leaves the others: %s', (row, cause) => {
    const { good, bad } = read(`Positions\n\n${HEADER}\n${row}\nCL,future,CLZ24,1,,,`);
    expect(good.map((one) => one.row)).toEqual([5]);
    expect(bad).toMatchObject([{ row: 4, problem: { message: expect.stringMatching(cause) } }]);
    expect(bad[0].problem.message).toContain('book.csv, row 4');
  });

  it('is one whose side and sign disagree', () => {
    expect(read('market,type,contract,quantity,side\nCL,future,Z24,-1,buy').bad[0].problem.message).toContain(
      'but the side is buy',
    );
  });
});

describe('a table', () => {
  it('says what it passed over', () => {
    const row = 'CL,future,CLZ24,1,,2024-11-20,,Ann';
    expect(warningsOf(read(`${HEADER},trader\n${row}\n${row}\nTotal,,,2`))).toEqual([
      'These columns are not read: trader.',
      'Rows 2, 3: The column "expiry" is not used for this future.',
      'Row 4: This is not a position, and is passed over.',
    ]);
  });

  it('says when an error in a spreadsheet has emptied a price', () => {
    expect(warningsOf(read(`${HEADER}\nCL,future,CLZ24,1,#VALUE!,-,`))).toEqual([
      'Row 2: "#VALUE!" is taken as an empty cell.',
    ]);
  });

  it('sets cancelled trades apart, and reads closing prices', () => {
    const { good, cancelled } = read(
      'trade id,type,contract,quantity,status,closing price\nT1,future,CLZ24,1,Live,71.5\nT2,,,,Cancelled,',
    );
    expect(good).toMatchObject([{ position: { reference: 'T1' }, closingPrice: 71.5 }]);
    expect(cancelled).toEqual([{ row: 3, reference: 'T2' }]);
  });

  it('asks which way round its dates are', () => {
    const text = `${HEADER}\nCL,call,CLZ24,1,80,11/10/2024,0.3`;
    expect(() => read(text)).toThrow(expect.objectContaining({ code: 'ambiguous' }));
    expect(positionsIn(text, { dateOrder: 'dmy' })[0].expiry).toBe('2024-10-11');
  });

  it.each([
    ['date,contract,close\n2024-06-28,CLZ24,80', /no row names the columns/],
    ['market,type,contract\nCL,future,Z24', /no quantity column/],
  ])('is refused without the right headings: %s', (text, cause) => {
    expect(() => read(text)).toThrow(cause);
  });

  it('gives rows or a clear failure, whatever is done to its text', async () => {
    const text = delimitedText(positionTable(mixedBook(20)), ',');
    const damage = fc.array(fc.tuple(fc.nat(text.length), fc.nat(4), fc.string({ maxLength: 3 })), { maxLength: 12 });
    await fc.assert(
      fc.property(damage, (cuts) => {
        try {
          const { good, bad } = read(
            cuts.reduce((all, [at, length, put]) => all.slice(0, at) + put + all.slice(at + length), text),
          );
          expect(good.length + bad.length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(Failure);
        }
      }),
    );
  });
});

describe('any position reads back', () => {
  const legs = [leg('HO', '2024-12', 1), leg('CL', '2024-12', -1)];
  const unusual = [
    ...standardPortfolio('HO'),
    held('forward', { delivery: { kind: 'tenor', days: 30, count: 'calendar' }, reference: 'T-1', tags: ['a', 'b c'] }),
    held('forward', { delivery: month('1999-12'), tradePrice: -37.63, tradeDate: '1999-01-04' }),
    held('spread', {
      legs: [{ market: 'CL', contract: { kind: 'nearby', rank: 1 }, ratio: -0.5 }, leg('BRN', '2025-03', 2)],
    }),
    call({ volatility: { kind: 'normal', value: 22.5 }, strike: -5 }),
    call({ volatility: { kind: 'calibration', id: 12 } }),
    call({ volatility: { kind: 'implied', model: 'normal', premium: 5 }, tradePrice: 4 }),
    held('spread-option', { right: 'put', strike: 20, legs, correlation: -0.5, volatility: lognormal(0.4, 0.3) }),
  ];
  // Per cent and back can move the last binary digit.
  const rounded = (positions) =>
    JSON.parse(
      JSON.stringify(positions, (_, value) => (typeof value === 'number' ? Number(value.toPrecision(14)) : value)),
    );

  it('from its fields, and from an exported file', async () => {
    await fc.assert(
      fc.property(fc.nat(), fc.constantFrom(',', ';', '\t'), (seed, delimiter) => {
        const positions = [...unusual, ...mixedBook(20, seed)];
        expect(rounded(positions.map((position) => unwrap(readTypedPosition(textOf(position), catalogue))))).toEqual(
          rounded(positions),
        );
        expect(rounded(positionsIn(delimitedText(positionTable(positions), delimiter)))).toEqual(rounded(positions));
      }),
      { numRuns: 15 },
    );
  });
});
