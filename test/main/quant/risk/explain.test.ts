import { describe, expect, it } from 'vitest';
import { black76 } from '../../../../main/quant/pricing/formulas/european.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { toIsoMonth, toMonth } from '../../../../shared/domain/months.ts';
import { pnlRows } from '../../../../shared/views/risk/tables.ts';
import { withQuotes } from '../../../support/histories.ts';
import {
  AS_OF,
  assessed,
  DAY_COUNT,
  expiryOf,
  future,
  madeHistory,
  option,
  wanderingHistory,
} from '../../../support/risk.ts';

const yearsTo = (expiry) => (expiry - toDay(AS_OF)) / 365;
/** Flat at 80, until the last day moves each contract by `change(years to run)`. */
const movedBy = (change) => [
  madeHistory((place, expiry) => 80 + (place === DAY_COUNT - 1 ? change(yearsTo(expiry)) : 0)),
];
const settings = { scheme: 'HS250' };

describe('the day’s P&L', () => {
  it('recovers a known move of level, slope and curvature', () => {
    const years = yearsTo(expiryOf('2025-03'));
    const { causes, total } = assessed(
      movedBy((t) => 2 - 3 * t + 0.5 * t * t),
      [future('2025-03', 10)],
      { settings },
    ).dayPnl;
    expect(causes.level).toBeCloseTo(20_000, 5);
    expect(causes.slope).toBeCloseTo(-30_000 * years, 5);
    expect(causes.curvature).toBeCloseTo(5000 * years ** 2, 5);
    expect(causes.residual).toBeCloseTo(0, 5);
    expect(causes.time).toBe(0);
    expect(total).toBeCloseTo(10_000 * (2 - 3 * years + 0.5 * years ** 2), 5);
  });

  it('splits that move into parts that are orthogonal over the curve, and add up to the same', () => {
    const months = Array.from({ length: 12 }, (_, i) => toIsoMonth(toMonth('2024-08') + i));
    const curved = movedBy((t) => 2 - 12 * t + 10 * t * t).map((history) =>
      withQuotes(history, (quote) => (quote.expiry > expiryOf('2025-07') ? [] : quote)),
    );
    const parts = months.map((month) => assessed(curved, [future(month, 1)], { settings }).dayPnl);
    const product = (a, b) => parts.reduce((total, { curve }) => total + curve[a] * curve[b], 0);
    expect(product('parallel', 'tilt')).toBeCloseTo(0, 4);
    expect(product('parallel', 'bend')).toBeCloseTo(0, 4);
    expect(product('tilt', 'bend')).toBeCloseTo(0, 4);
    for (const { curve, total } of parts) {
      expect(curve.parallel).toBeCloseTo(parts.reduce((all, part) => all + part.total, 0) / 12, 6);
      expect(curve.parallel + curve.tilt + curve.bend).toBeCloseTo(total, 6);
    }
    expect(
      pnlRows(parts[0])
        .map(({ cause }) => cause)
        .slice(0, 4),
    ).toEqual(['Parallel move', 'Tilt', 'Bend', 'Residual']);
  });

  it('leaves most of one contract’s lone move as residual', () => {
    const lone = movedBy((t) => (t === yearsTo(expiryOf('2024-12')) ? 1 : 0));
    const { causes, total } = assessed(lone, [future('2024-12', 1)], { settings }).dayPnl;
    expect(total).toBeCloseTo(1000, 6);
    expect(causes.residual).toBeGreaterThan(750);
  });

  it('puts an option’s decay under time and its new mark under volatility', () => {
    const years = yearsTo(expiryOf('2024-12') - 5);
    const price = (volatility, time) => 1000 * black76(1, 80, 80, volatility * Math.sqrt(time));
    const remarked = option('2024-12', 1, 80, { volatility: { kind: 'lognormal', value: 0.4 } });
    const previousPositions = [option('2024-12', 1, 80)];
    const { causes } = assessed(
      movedBy(() => 0),
      [remarked],
      { settings, previousPositions },
    ).dayPnl;
    expect(causes.time).toBeCloseTo(price(0.3, years) - price(0.3, years + 1 / 365), 6);
    expect(causes.volatility).toBeCloseTo(price(0.4, years) - price(0.3, years), 6);
    expect(causes.level).toBeCloseTo(0, 6);
  });

  it('counts a new trade from its price, and not the move before it', () => {
    const positions = [future('2024-12', 1), future('2024-12', 5, { tradeDate: AS_OF, tradePrice: 81.5 })];
    const { causes, total } = assessed(
      movedBy(() => 2),
      positions,
      { settings },
    ).dayPnl;
    expect(causes.newTrades).toBeCloseTo(2500, 6);
    expect(total).toBeCloseTo(4500, 6);
  });

  it('does not take the old gains of a restated position for a new trade', () => {
    const previousPositions = [future('2024-12', 10, { tradePrice: 60 })];
    const restated = [future('2024-12', 12, { tradePrice: 63 })];
    const { total, notes } = assessed(
      movedBy(() => 1),
      restated,
      { settings, previousPositions },
    ).dayPnl;
    expect(total).toBeCloseTo(10_000, 6);
    expect(notes).toHaveLength(2);
  });
});

describe('the change in VaR', () => {
  const histories = [wanderingHistory()];
  const held = [future('2024-12', 10)];
  const yesterday = assessed(histories, held, { asOf: '2024-06-27' });
  const today = assessed(histories, held);

  it('is all market when nothing was traded', () => {
    expect(today.change.previous).toMatchObject({ asOf: '2024-06-27', var: yesterday.var, es: yesterday.es });
    expect(today.change.market.var).toBe(today.var - yesterday.var);
    expect(today.change.positions.var).toBe(0);
  });

  it.each([
    ['the previous run', [future('2024-12', 30)], held],
    ['trade dates', [...held, future('2024-12', 20, { tradeDate: AS_OF })], null],
  ])('puts a tripled book down to positions, known from %s', (_, positions, previousPositions) => {
    const { change } = assessed(histories, positions, { previousPositions });
    expect(change.market.var).toBeCloseTo(today.var - yesterday.var, 6);
    expect(change.positions.var).toBeCloseTo(2 * today.var, 6);
  });

  it('starts from nothing on a portfolio’s first day', () => {
    const { change, var: total } = assessed(histories, [future('2024-12', 10, { tradeDate: AS_OF })]);
    expect([change.previous.var, change.market.var, change.positions.var]).toEqual([0, 0, total]);
  });
});

describe('an option marked by its premium', () => {
  const marked = (premium) => [
    option('2024-12', 1, 80, { volatility: { kind: 'implied', model: 'lognormal', premium } }),
  ];
  const rallied = movedBy(() => 9);

  it('gains the change in its premium, and none of that is put down to trading', () => {
    const { dayPnl, change } = assessed(rallied, marked(12), { settings, previousPositions: marked(6) });
    expect(dayPnl.total).toBeCloseTo(6000, 3);
    expect(change.positions.var).toBe(0);
  });

  it('keeps today’s volatility, not today’s premium, for a day with no record', () => {
    const years = yearsTo(expiryOf('2024-12') - 5);
    const [before, after] = [
      black76(1, 80, 80, 0.3 * Math.sqrt(years + 1 / 365)),
      black76(1, 89, 80, 0.3 * Math.sqrt(years)),
    ];
    expect(assessed(rallied, marked(after), { settings }).dayPnl.total).toBeCloseTo(1000 * (after - before), 3);
  });
});
