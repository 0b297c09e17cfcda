import { describe, expect, it } from 'vitest';
import { rolledBook } from '../../../../main/quant/pricing/rolled-book.ts';
import { valuePositions } from '../../../../main/quant/pricing/valuation.ts';
import { backtest } from '../../../../main/quant/risk/backtest/index.ts';
import { backtestSettings } from '../../../../shared/domain/backtests/settings.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { monthContaining } from '../../../../shared/domain/months.ts';
import {
  cellColumns,
  coverageColumns,
  coverageRows,
  trafficLightColumns,
} from '../../../../shared/views/backtests/tables.ts';
import { held, leg } from '../../../support/books.ts';
import { onMonths, onRanks } from '../../../support/desk-books.ts';
import { withQuotes } from '../../../support/histories.ts';
import { marketDataOf } from '../../../support/markets.ts';
import { AS_OF, option, wanderingHistory } from '../../../support/risk.ts';

const winter = (quote) => ({ ...quote, settle: quote.settle * (monthContaining(quote.expiry) % 12 < 3 ? 1.1 : 1) });
const data = marketDataOf([wanderingHistory(), withQuotes(wanderingHistory('GAS', 2), winter)]);
const on = (date: string, positions) => rolledBook(positions, data, toDay(AS_OF)).positionsOn(toDay(date));
const monthsOn = (date: string, positions) =>
  on(date, positions).flatMap((one) => (one.legs ?? [one]).map(({ contract }) => contract.month));

describe('a rolled book', () => {
  const pair = { '2025-03': 10, '2025-04': -10 };

  it('keeps a seasonal pair on its months until its first leg expires', () => {
    const spread = held('spread', { market: 'GAS', legs: [leg('GAS', '2025-03', 1), leg('GAS', '2025-04', -1)] });
    for (const positions of [[spread], onMonths('GAS', pair), onMonths('GAS', { ...pair, '2025-04': -9 })]) {
      expect(monthsOn('2023-02-28', positions)).toEqual(['2023-03', '2023-04']);
      expect(monthsOn('2023-03-01', positions)).toEqual(['2024-03', '2024-04']);
      expect(monthsOn(AS_OF, positions)).toEqual(['2025-03', '2025-04']);
    }
  });

  it('keeps the rest on their ranks, and all of a market without seasons', () => {
    expect(monthsOn('2023-10-16', onMonths('GAS', { '2024-08': 3, ...pair }))).toEqual([
      '2023-12',
      '2024-03',
      '2024-04',
    ]);
    expect(monthsOn('2023-10-16', onMonths('CL', pair))).toEqual(['2024-07', '2024-08']);
  });

  it('keeps an option as far from the money, and drops what has expired', () => {
    const today = option('2024-12', 5, 90, { tradeDate: '2024-06-03', tradePrice: 2 });
    const [then, ...rest] = on('2023-10-16', [today, ...onMonths('CL', { '2024-01': 1 })]);
    const moneyness = (one, date) => one.strike / valuePositions([one], data, toDay(date)).positions[0].underlying;
    expect([then.month, then.expiry, rest]).toEqual(['2024-04', '2024-03-27', []]);
    expect(moneyness(then, '2023-10-16')).toBeCloseTo(moneyness(today, AS_OF), 10);
    expect(() => on(AS_OF, onMonths('CL', { '2024-01': 1 }))).toThrow('nothing to roll');
  });

  it('backtests as the same ranks do', () => {
    const run = (positions, rolled) => backtest(positions, data, backtestSettings.parse({ schemes: ['FHS'], rolled }));
    const named = onMonths('CL', { '2024-08': 1, '2024-10': -2 });
    expect(run(named, true).daily).toEqual(run(onRanks('CL', [0, 1, 0, -2]), false).daily);
  });
});

it('passes no judgement on ten days', () => {
  const result = backtest(
    onRanks('CL', [1]),
    data,
    backtestSettings.parse({ schemes: ['FHS', 'HS250'], from: '2024-06-14' }),
  );
  const shown = (columns, header, rows) => [
    ...new Set(columns.filter((column) => column.header === header).flatMap(({ value }) => rows.map(value))),
  ];
  expect(result.days).toBe(10);
  expect(result.cells.filter(({ best }) => best)).toEqual([]);
  expect(result.ranking[0].verdict).toMatch(/^Too few days: 10 forecasts/);
  expect(shown(trafficLightColumns(result), 'Zone', result.ranking)).toEqual(['Too few days']);
  expect(shown(coverageColumns(result), 'Best', coverageRows(result))).toEqual(['Too few days']);
  expect(shown(cellColumns(result), 'Kupiec', result.cells)).toEqual([null]);
});
