import { toIso, yearsBetween, type Day } from '../../../../shared/domain/dates.ts';
import { failureOf } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import type { Position } from '../../../../shared/domain/positions.ts';
import type { CurvePart, DayPnl } from '../../../../shared/domain/risk/run.ts';
import { curvesOf, reachOf, type RiskFactor } from '../../factors/factor.ts';
import { observedPath } from '../../factors/index.ts';
import { endOf, jumpTo, onlyMoving } from '../../factors/paths.ts';
import { curveMove, listPairs } from '../../market/curve-move.ts';
import { exchangeRate } from '../../market/exchange-rates.ts';
import { curveAt, indexOnOrBefore, type History } from '../../market/history.ts';
import { historyOf, marketCurveOn } from '../../market/market-data.ts';
import { fitQuadratic, quadraticPrice, type CurveFactors } from '../../market/quadratic-curve.ts';
import { covariance, mean, sum } from '../../numerics/statistics.ts';
import { hasSameMarks } from '../../pricing/marks.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { valuePositions } from '../../pricing/valuation.ts';
import type { PreviousDay } from './previous-day.ts';

type Causes = DayPnl['causes'];

const FLAT: CurveFactors = { level: 0, slope: 0, curvature: 0 };

/** The least-squares constant, line and quadratic. Each adds a part that is orthogonal to the rest over the contracts. */
type Fits = Readonly<Record<CurvePart, CurveFactors>>;

/**
 * Fits to each contract's own change, so that neither a roll nor a day's ageing counts as a move. With too few contracts
 * for a quadratic, all three are their mean change.
 */
function fittedChanges(history: History, from: Day, to: Day, reach: number): Fits {
  const after = indexOnOrBefore(history, to);
  const move = curveMove(history, indexOnOrBefore(history, from), after);
  const pairs = move ? listPairs(move.contracts) : [];
  const changes = Float64Array.from(pairs, ({ opening, closing }) => closing - opening);
  const expiries = Int32Array.from(pairs, ({ expiry }) => expiry);
  const curve = { ...curveAt(history, after), expiries, settles: changes };
  const fit = fitQuadratic(curve, reach);
  if (!fit) {
    const constant = { ...FLAT, level: move ? mean(changes) : 0 };
    return { parallel: constant, tilt: constant, bend: constant };
  }
  const fitted = changes.subarray(fit.first, fit.end);
  const years = Float64Array.from(expiries.subarray(fit.first, fit.end), (expiry) => yearsBetween(curve.day, expiry));
  const slope = covariance(years, fitted) / covariance(years, years);
  const tilt = { ...FLAT, level: mean(fitted) - slope * mean(years), slope };
  return { parallel: { ...FLAT, level: mean(fitted) }, tilt, bend: fit };
}

const IN_TURN: readonly RiskFactor['kind'][] = ['price', 'volatility', 'zero-rate', 'exchange-rate'];

/**
 * Time passes, each part of the curve moves in turn, prices reach their settlements, and then each other kind of factor
 * moves, with full revaluation each time.
 */
function marketCauses(
  previous: PricedPortfolio,
  day: Day,
): Omit<Causes, 'volatility' | 'newTrades'> & Pick<DayPnl, 'curve'> & { surfaces: number } {
  const { data, asOf } = previous;
  const curves = curvesOf(previous).map((curve) => ({
    ...curve,
    last: marketCurveOn(data, curve.market, day).curve.expiries.at(-1)!,
    fits: fittedChanges(historyOf(data, curve.market), asOf, day, reachOf(curve)),
  }));
  function pnlAfter(changeOf: (fits: Fits) => CurveFactors): number {
    const values = previous.today.slice();
    for (const { first, factors, last, fits } of curves) {
      const change = changeOf(fits);
      factors.forEach(({ delivery }, i) => {
        values[first + i]! += quadraticPrice(change, Math.max(yearsBetween(day, Math.min(delivery, last)), 0));
      });
    }
    return previous.pnl(jumpTo(previous, values, day))[0]!;
  }

  const time = pnlAfter(() => FLAT);
  const [parallel, tilted, fitted] = [
    pnlAfter((fits) => fits.parallel),
    pnlAfter((fits) => fits.tilt),
    pnlAfter((fits) => fits.bend),
  ];
  const level = pnlAfter(({ bend }) => ({ ...FLAT, level: bend.level }));
  const sloped = pnlAfter(({ bend }) => ({ ...bend, curvature: 0 }));
  const observed = observedPath(previous, data, day);
  const [priced, remarked, discounted, whole] = IN_TURN.map((_, last) => {
    const moves = previous.factors.map(({ kind }) => IN_TURN.indexOf(kind) <= last);
    return previous.pnl(onlyMoving(observed, previous.today, moves))[0]!;
  }) as [number, number, number, number];
  return {
    time,
    level: level - time,
    slope: sloped - level,
    curvature: fitted - sloped,
    residual: priced - fitted,
    surfaces: remarked - priced,
    rates: discounted - remarked,
    currency: whole - discounted,
    curve: { parallel: parallel - time, tilt: tilted - parallel, bend: fitted - tilted },
  };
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

/** The share of the day's price moves over which their curvature is measured. */
const SMALL_SHARE = 0.01;

/** Each Greek times the day's move. Theta is the whole of time's effect, and vega includes the options' own new marks. */
function byGreeks(previous: PricedPortfolio, day: Day, theta: number, ownMarks: number): DayPnl['greeks'] {
  const { today, factors, deltas, vegas } = previous;
  const changes = endOf(observedPath(previous, previous.data, day), 0).map((value, i) => value - today[i]!);
  const firstOrder = (slopes: Float64Array): number => sum(changes.map((change, i) => change * slopes[i]!));
  const along = (share: number): number =>
    previous.pnl(
      jumpTo(
        previous,
        today.map((value, i) => value + (factors[i]!.kind === 'price' ? share * changes[i]! : 0)),
      ),
    )[0]!;
  const gamma = (along(SMALL_SHARE) + along(-SMALL_SHARE)) / (2 * SMALL_SHARE ** 2);
  return { delta: firstOrder(deltas), gamma, vega: firstOrder(vegas) + ownMarks, theta };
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
  const { curve, surfaces, ...market } = marketCauses(previous.portfolio, today.asOf);
  const ownMarks = volatilityPnl(previous, today);
  const causes = {
    ...market,
    volatility: surfaces + ownMarks,
    newTrades: worth(today, dealt, 'pnl'),
  };
  return {
    from: toIso(previous.portfolio.asOf),
    to: toIso(today.asOf),
    total: sum(Object.values(causes)),
    causes,
    curve,
    greeks:
      previous.portfolio.nonlinear.length === 0
        ? undefined
        : byGreeks(previous.portfolio, today.asOf, market.time, ownMarks),
    notes,
  };
}

/** The total of `dayPnlOf`, for a fraction of the work. */
export function dayTotalOf(previous: PreviousDay, today: PricedPortfolio): number {
  const { portfolio } = previous;
  const market = portfolio.pnl(observedPath(portfolio, today.data, today.asOf))[0]!;
  return market + volatilityPnl(previous, today) + worth(today, newTradesOf(previous).dealt, 'pnl');
}
