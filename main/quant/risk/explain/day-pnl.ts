import { DAYS_PER_YEAR, toIso, yearsBetween, type Day } from '../../../../shared/dates.ts';
import { Failure } from '../../../../shared/errors.ts';
import { countOf } from '../../../../shared/format.ts';
import { positionKeys, type OptionPosition, type Position } from '../../../../shared/positions.ts';
import type { DayPnl } from '../../../../shared/risk/run.ts';
import type { Curve } from '../../market/history.ts';
import { marketCurveOn, type MarketData } from '../../market/market-data.ts';
import { fitQuadratic, type Factors } from '../../market/quadratic-curve.ts';
import { exchangeRate } from '../../market/rates.ts';
import { mean, sum } from '../../numerics/statistics.ts';
import { valuePositions } from '../../pricing/valuation.ts';
import { realisedPrices } from '../backtest/realised.ts';
import type { Exposure } from '../exposure.ts';
import { curveMove } from '../schemes/curve-move.ts';
import { nodesByMarket } from '../schemes/scheme.ts';

type Causes = DayPnl['causes'];

/**
 * The quadratic through each contract's own change, so that neither a roll nor a day's ageing counts as a move.
 * With too few contracts to fit one, their mean change is the level's.
 */
function factorChanges(before: Curve, after: Curve, reach: number): Factors {
  const move = curveMove(before, after)?.contracts;
  if (!move) return { level: 0, slope: 0, curvature: 0 };
  const changes = Float64Array.from(move.closing, (price, i) => price - move.opening[i]!);
  const expiries = Int32Array.from(move.tenors, (tenor) => before.day + tenor);
  const fit = fitQuadratic({ ...after, expiries, settles: changes }, reach);
  return fit ?? { level: mean(changes), slope: 0, curvature: 0 };
}

/** Time passes, then each factor moves in turn, then prices reach their settlements, with full revaluation each time. */
function marketCauses({ past: { data }, book }: Exposure, day: Day): Omit<Causes, 'volatility' | 'newTrades'> {
  const groups = nodesByMarket(book).map((group) => {
    const [before, after] = [book.asOf, day].map((on) => marketCurveOn(data, group.market, on).curve);
    const last = after!.expiries.at(-1)!;
    return { ...group, last, changes: factorChanges(before!, after!, Math.max(group.longestTenor, DAYS_PER_YEAR)) };
  });
  let prices: Float64Array = book.prices.slice();
  let explained = 0;
  function gainSoFar(): number {
    const gain = book.pnl({ day, prices }) - explained;
    explained += gain;
    return gain;
  }
  function gainFrom(factor: keyof Factors, power: number): number {
    for (const { first, end, last, changes } of groups) {
      for (let node = first; node < end; node++) {
        const years = Math.max(yearsBetween(day, Math.min(book.nodes[node]!.delivery, last)), 0);
        prices[node]! += changes[factor] * years ** power;
      }
    }
    return gainSoFar();
  }

  const time = gainSoFar();
  const factors = { level: gainFrom('level', 0), slope: gainFrom('slope', 1), curvature: gainFrom('curvature', 2) };
  prices = realisedPrices(data, book, day);
  return { time, ...factors, residual: gainSoFar() };
}

/** Today's value of some positions, or their P&L against the trade price, in the portfolio's currency. */
function worth({ past: { data }, book }: Exposure, positions: readonly Position[], figure: 'total' | 'pnl'): number {
  if (positions.length === 0) return 0;
  const valuation = valuePositions(positions, data, book.asOf);
  const problem = valuation.positions.find((value) => value.problem)?.problem;
  if (problem) throw new Failure(problem.code, problem.message, problem.remedy);
  return (valuation[figure] ?? 0) * exchangeRate(data.rates, valuation.currency, book.currency);
}

/** An implied volatility belongs to its day's premium, so it is carried forward as the number it was. */
function withVolatilityOf(day: Day, held: OptionPosition, data: MarketData): Position {
  if (held.volatility.kind !== 'implied') return held;
  const used = valuePositions([held], data, day).positions[0]!.volatility;
  return used ? { ...held, volatility: { kind: used.distribution, value: used.value } } : held;
}

const marksOf = (held: OptionPosition): string =>
  JSON.stringify([held.volatility, 'correlation' in held && held.correlation]);

/** What changed between the two lists of positions. */
function tradingCauses(
  previous: Exposure,
  today: Exposure,
): Pick<Causes, 'volatility' | 'newTrades'> & Pick<DayPnl, 'notes'> {
  const gone = new Map(positionKeys(previous.positions).map((key, place) => [key, previous.positions[place]!]));
  const added: Position[] = [];
  const marks = { before: [] as Position[], after: [] as Position[] };
  positionKeys(today.positions).forEach((key, place) => {
    const [before, after] = [gone.get(key), today.positions[place]!];
    gone.delete(key);
    if (!before) added.push(after);
    else if ('volatility' in before && 'volatility' in after && marksOf(before) !== marksOf(after)) {
      marks.before.push(withVolatilityOf(previous.book.asOf, before, today.past.data));
      marks.after.push(after);
    }
  });

  // Once a position has gone, an undated one may be the same position restated, with all its past gains in its price.
  const from = toIso(previous.book.asOf);
  const dealt = added.filter(({ tradeDate }) => (tradeDate === undefined ? gone.size === 0 : tradeDate > from));
  const restated = added.length - dealt.length;
  const notes = [
    gone.size > 0 &&
      `Carried to today’s settlement, for want of a closing price: ${countOf(gone.size, 'position')} removed or changed.`,
    restated > 0 &&
      `Not counted as new trades, for want of today’s trade date: ${countOf(restated, 'position')} added or changed.`,
  ];
  return {
    volatility: worth(today, marks.after, 'total') - worth(today, marks.before, 'total'),
    newTrades: worth(today, dealt, 'pnl'),
    notes: notes.filter((note) => note !== false),
  };
}

/** The P&L since the trading day before, by cause. */
export function dayPnlOf(previous: Exposure, today: Exposure): DayPnl {
  const { notes, ...trading } = tradingCauses(previous, today);
  const causes = { ...marketCauses(previous, today.book.asOf), ...trading };
  return {
    from: toIso(previous.book.asOf),
    to: toIso(today.book.asOf),
    total: sum(Object.values(causes)),
    causes,
    notes,
  };
}
