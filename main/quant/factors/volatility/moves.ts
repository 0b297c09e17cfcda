import { cache } from '../../../../shared/domain/cache.ts';
import { indexOnOrBefore, type History } from '../../market/history.ts';
import { historyOf, type MarketData } from '../../market/market-data.ts';
import { tenorPrices } from '../../market/surfaces/realised.ts';
import { smileAt, surfaceOf, usableSlicesBy } from '../../market/surfaces/surface.ts';
import type { SmileAt, Surface, SurfaceHistory } from '../../market/surfaces/surface.ts';
import { LONGEST_HOLIDAY_DAYS, pastMoves, type Period } from '../past-moves.ts';

/** How a market's implied volatility changed over a past period. */
export interface VolatilityMove {
  readonly source: 'own' | 'proxy' | 'realised';
  /** The change in log volatility at each log moneyness, for an option with `tenor` days to run whose moneyness shifts. */
  changeAt(tenor: number, shift: number): SmileAt;
  /** Where it is alike at every strike, and `tenorMultiple` times one number: that number. */
  readonly flatChange?: number;
}

/** Over more days than this an option ages too far to be followed, so the surfaces are compared at one tenor. */
const LONGEST_AGEING_DAYS = 12;

/** The change of one expiry, on the terms that both days quote, so that neither a roll nor a gap passes for a move. */
function surfaceMove(
  history: SurfaceHistory | undefined,
  { rates }: MarketData,
  { from, to }: Period,
): VolatilityMove['changeAt'] | undefined {
  const [opening, closing] = [from, to].map(
    (day) => history && usableSlicesBy(history, rates, day, day - LONGEST_HOLIDAY_DAYS),
  );
  if (!opening || !closing || opening.day === closing.day) return undefined;
  const isAged = to - from <= LONGEST_AGEING_DAYS;
  const shared = ({ day, slices }: Surface, other: Surface): Surface | undefined =>
    surfaceOf(
      day,
      slices.filter(({ term }) => other.slices.some((slice) => slice.term === term)),
    );
  const common = [shared(opening, closing), shared(closing, opening)];
  const [before, after] = isAged ? common : [opening, closing].map(({ day, slices }) => surfaceOf(day, slices));
  if (!before || !after) return undefined;
  return (tenor, shift) => {
    const [was, is] = [smileAt(before, before.day + tenor), smileAt(after, (isAged ? before : after).day + tenor)];
    return (logMoneyness) => Math.log(is(logMoneyness + shift) / was(logMoneyness));
  };
}

/**
 * A moving average of the size of price changes three months out stands in for implied volatility there. Its changes are
 * larger at shorter tenors, by this power. These numbers give it about the daily spread of WTI's implied volatilities.
 */
const REALISED = { tenor: 91, weight: 0.06, power: 0.4, shortestTenor: 14, fewestDays: 10 };

function logSizesOf(history: History): Float64Array {
  const logs = new Float64Array(history.days.length).fill(NaN);
  for (let index = 1, average = 0; index < logs.length; index++) {
    const prices = tenorPrices(history, index, REALISED.tenor);
    if (prices) average += Math.max(REALISED.weight, 1 / index) * (Math.abs(prices[1] - prices[0]) - average);
    if (index >= REALISED.fewestDays && average > 0) logs[index] = Math.log(average);
  }
  return logs;
}

const knownChanges = cache<(period: Period) => number>();

/** Gives the change in the log of that average, or NaN where the prices do not cover a period. */
const realisedChanges = (history: History): ((period: Period) => number) =>
  knownChanges(history, [], () => {
    const [logs, { days }] = [logSizesOf(history), history];
    let last = 0;
    return ({ from, to }) => {
      // Moves mostly come in order.
      const first = days[last] === from ? last : indexOnOrBefore(history, from);
      if (first < 0) return NaN;
      last = days[first + 1] === to ? first + 1 : indexOnOrBefore(history, to);
      return days[last]! >= to - LONGEST_HOLIDAY_DAYS ? logs[last]! - logs[first]! : NaN;
    };
  });

/** How many times the realised change an option with `tenor` days to run takes. */
export const tenorMultiple = (tenor: number): number =>
  (REALISED.tenor / Math.max(tenor, REALISED.shortestTenor)) ** REALISED.power;

class RealisedMove implements VolatilityMove {
  readonly source = 'realised';
  readonly flatChange: number | undefined;
  private readonly change: number;

  constructor(change: number, { from, to }: Period) {
    this.change = change;
    this.flatChange = to - from > LONGEST_AGEING_DAYS ? undefined : change;
  }

  changeAt(tenor: number): SmileAt {
    // Over weeks, realised volatility itself changes as much as the shortest options' does.
    const change = this.change * tenorMultiple(this.flatChange === undefined ? Math.max(tenor, REALISED.tenor) : tenor);
    return () => change;
  }
}

function newMove(data: MarketData, market: string, period: Period): VolatilityMove {
  const surfaces = data.surfaces.get(market);
  for (const source of surfaces ? (['own', 'proxy'] as const) : []) {
    const changeAt = surfaceMove(surfaces![source], data, period);
    if (changeAt) return { source, changeAt };
  }
  const own = historyOf(data, market);
  // Days that the market's own prices lack are replayed from another market's, and so is their volatility.
  for (const history of [own, data.histories.get(own.market.proxy ?? market) ?? own, ...data.histories.values()]) {
    const change = realisedChanges(history)(period);
    if (!Number.isNaN(change)) return new RealisedMove(change, period);
  }
  return new RealisedMove(0, period);
}

const moves = pastMoves<VolatilityMove>();

/** From the market's own surface where it has both days, or else its proxy's, or else from realised volatility. */
export const volatilityMoves = (data: MarketData, market: string): ((period: Period) => VolatilityMove) =>
  moves(data, market, (period) => newMove(data, market, period));

const ofWindow = cache<Float64Array>();

/** Each period's `flatChange`, or NaN if it has none. A long history has too many for a move to be made of each. */
export function flatChanges(data: MarketData, market: string, periods: readonly Period[]): Float64Array {
  function read(): Float64Array {
    const moveOver = volatilityMoves(data, market);
    const own = data.surfaces.has(market) ? undefined : realisedChanges(historyOf(data, market));
    const changes = new Float64Array(periods.length);
    periods.forEach((period, i) => {
      const change = own && period.to - period.from <= LONGEST_AGEING_DAYS ? own(period) : NaN;
      changes[i] = Number.isNaN(change) ? (moveOver(period).flatChange ?? NaN) : change;
    });
    return changes;
  }
  return ofWindow(periods, [data], read, market);
}
