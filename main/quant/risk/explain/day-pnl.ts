import { toIso, yearsBetween, type Day } from '../../../../shared/domain/dates.ts';
import { failureOf } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import type { Position } from '../../../../shared/domain/positions.ts';
import type { DayPnl } from '../../../../shared/domain/risk/run.ts';
import { curvesOf, reachOf } from '../../factors/factor.ts';
import { observedPath } from '../../factors/index.ts';
import { jumpTo, type Paths } from '../../factors/paths.ts';
import { curveMove, listPairs } from '../../market/curve-move.ts';
import { exchangeRate } from '../../market/exchange-rates.ts';
import { curveAt, indexOnOrBefore, type History } from '../../market/history.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import { fitQuadratic, type CurveFactors } from '../../market/quadratic-curve.ts';
import { mean, sum } from '../../numerics/statistics.ts';
import { hasSameMarks } from '../../pricing/marks.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { valuePositions } from '../../pricing/valuation.ts';
import type { PreviousDay } from './previous-day.ts';

type Causes = DayPnl['causes'];

/**
 * The quadratic through each contract's own change, so that neither a roll nor a day's ageing counts as a move.
 * With too few contracts to fit one, their mean change is the level's.
 */
function factorChanges(history: History, from: Day, to: Day, reach: number): CurveFactors {
  const after = indexOnOrBefore(history, to);
  const move = curveMove(history, indexOnOrBefore(history, from), after);
  if (!move) return { level: 0, slope: 0, curvature: 0 };
  const pairs = listPairs(move.contracts);
  const changes = Float64Array.from(pairs, ({ opening, closing }) => closing - opening);
  const expiries = Int32Array.from(pairs, ({ expiry }) => expiry);
  const fit = fitQuadratic({ ...curveAt(history, after), expiries, settles: changes }, reach);
  return fit ?? { level: mean(changes), slope: 0, curvature: 0 };
}

/** Time passes, then each factor moves in turn, then prices reach their settlements, with full revaluation each time. */
function marketCauses(previous: PricedPortfolio, day: Day): Omit<Causes, 'volatility' | 'newTrades'> {
  const { data, asOf } = previous;
  const curves = curvesOf(previous).map((curve) => ({
    ...curve,
    last: marketCurveOn(data, curve.market, day).curve.expiries.at(-1)!,
    changes: factorChanges(historyOf(data, curve.market), asOf, day, reachOf(curve)),
  }));
  const values = previous.today.slice();
  let explained = 0;
  function gainAlong(path: Paths): number {
    const gain = previous.pnl(path)[0]! - explained;
    explained += gain;
    return gain;
  }
  function gainFrom(factor: keyof CurveFactors, power: number): number {
    for (const { first, factors, last, changes } of curves) {
      factors.forEach(({ delivery }, i) => {
        values[first + i]! += changes[factor] * Math.max(yearsBetween(day, Math.min(delivery, last)), 0) ** power;
      });
    }
    return gainAlong(jumpTo(previous, values, day));
  }

  const time = gainAlong(jumpTo(previous, values, day));
  const shape = { level: gainFrom('level', 0), slope: gainFrom('slope', 1), curvature: gainFrom('curvature', 2) };
  return { time, ...shape, residual: gainAlong(observedPath(previous, data, day)) };
}

/** Today's value of some positions, or their P&L against the trade price, in the portfolio's currency. */
function worth(
  { data, asOf, currency }: PricedPortfolio,
  positions: readonly Position[],
  figure: 'total' | 'pnl',
): number {
  if (positions.length === 0) return 0;
  const valuation = valuePositions(positions, data, asOf);
  const problem = valuation.positions.find((value) => value.problem)?.problem;
  if (problem) throw failureOf(problem);
  return (valuation[figure] ?? 0) * exchangeRate(data.rates, valuation.currency, currency, asOf);
}

/** What today's marks on the options that were held add to their value. */
function volatilityPnl({ portfolio: { positions }, successors }: PreviousDay, today: PricedPortfolio): number {
  const indices = [...positions.keys()].filter((i) => successors[i] && !hasSameMarks(successors[i], positions[i]!));
  const valueOf = (marked: PreviousDay['successors']): number =>
    worth(
      today,
      indices.map((i) => marked[i]!),
      'total',
    );
  return valueOf(successors) - valueOf(positions);
}

function newTradesOf({ portfolio: { asOf }, successors, added }: PreviousDay): { dealt: Position[]; notes: string[] } {
  const gone = successors.filter((successor) => !successor).length;
  // Once a position has gone, an undated one may be the same position restated, with all its past gains in its price.
  const from = toIso(asOf);
  const dealt = added.filter(({ tradeDate }) => (tradeDate === undefined ? gone === 0 : tradeDate > from));
  const restated = added.length - dealt.length;
  const notes = [
    gone > 0 &&
      `Carried to today’s settlement, for want of a closing price: ${countOf(gone, 'position')} removed or changed.`,
    restated > 0 &&
      `Not counted as new trades, for want of today’s trade date: ${countOf(restated, 'position')} added or changed.`,
  ];
  return { dealt, notes: notes.filter((note) => note !== false) };
}

/** The P&L since the trading day before, by cause. */
export function dayPnlOf(previous: PreviousDay, today: PricedPortfolio): DayPnl {
  const { dealt, notes } = newTradesOf(previous);
  const causes = {
    ...marketCauses(previous.portfolio, today.asOf),
    volatility: volatilityPnl(previous, today),
    newTrades: worth(today, dealt, 'pnl'),
  };
  return {
    from: toIso(previous.portfolio.asOf),
    to: toIso(today.asOf),
    total: sum(Object.values(causes)),
    causes,
    notes,
  };
}
