import { toIso, yearsBetween, type Day } from '../../../../shared/domain/dates.ts';
import { failureOf } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import type { Position } from '../../../../shared/domain/positions.ts';
import type { DayPnl } from '../../../../shared/domain/risk/run.ts';
import { curveAt, indexOnOrBefore, type History } from '../../market/history.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import { fitQuadratic, type Factors } from '../../market/quadratic-curve.ts';
import { exchangeRate } from '../../market/rates.ts';
import { mean, sum } from '../../numerics/statistics.ts';
import { valuePositions } from '../../pricing/valuation.ts';
import { realisedPrices } from '../backtest/realised.ts';
import type { Exposure } from '../exposure.ts';
import { curveMove, listPairs } from '../schemes/curve-move.ts';
import { nodesByMarket } from '../schemes/scheme.ts';
import type { PreviousDay } from './previous-day.ts';

type Causes = DayPnl['causes'];

/**
 * The quadratic through each contract's own change, so that neither a roll nor a day's ageing counts as a move.
 * With too few contracts to fit one, their mean change is the level's.
 */
function factorChanges(history: History, from: Day, to: Day, reach: number): Factors {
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
function marketCauses({ past: { data }, book }: Exposure, day: Day): Omit<Causes, 'volatility' | 'newTrades'> {
  const groups = nodesByMarket(book).map((group) => ({
    ...group,
    last: marketCurveOn(data, group.market, day).curve.expiries.at(-1)!,
    changes: factorChanges(historyOf(data, group.market), book.asOf, day, group.reach),
  }));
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
  if (problem) throw failureOf(problem);
  return (valuation[figure] ?? 0) * exchangeRate(data.rates, valuation.currency, book.currency);
}

const marksOf = (held: Position): string =>
  JSON.stringify(['volatility' in held && held.volatility, 'correlation' in held && held.correlation]);

/** What today's marks on the options that were held add to their value. */
function volatilityPnl({ positions, successors }: PreviousDay, today: Exposure): number {
  const places = [...positions.keys()].filter(
    (i) => successors[i] && marksOf(successors[i]) !== marksOf(positions[i]!),
  );
  const valueOf = (marked: PreviousDay['successors']): number =>
    worth(
      today,
      places.map((i) => marked[i]!),
      'total',
    );
  return valueOf(successors) - valueOf(positions);
}

function newTradesOf({ book, successors, added }: PreviousDay): { dealt: Position[]; notes: string[] } {
  const gone = successors.filter((successor) => !successor).length;
  // Once a position has gone, an undated one may be the same position restated, with all its past gains in its price.
  const from = toIso(book.asOf);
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
export function dayPnlOf(previous: PreviousDay, today: Exposure): DayPnl {
  const { dealt, notes } = newTradesOf(previous);
  const causes = {
    ...marketCauses(previous, today.book.asOf),
    volatility: volatilityPnl(previous, today),
    newTrades: worth(today, dealt, 'pnl'),
  };
  return {
    from: toIso(previous.book.asOf),
    to: toIso(today.book.asOf),
    total: sum(Object.values(causes)),
    causes,
    notes,
  };
}
