import { cache, memoised } from '../../../shared/domain/cache.ts';
import type { Day } from '../../../shared/domain/dates.ts';
import { isStrip } from '../../../shared/domain/maturities.ts';
import { monthContaining, toIsoMonth, type Month } from '../../../shared/domain/months.ts';
import { lengthOf, toPeriod, type Period } from '../../../shared/domain/periods.ts';
import type { Specification } from '../../../shared/domain/specifications.ts';
import { calendarOf } from './calendar.ts';
import { packHistory, tradingDays, type ContractSeries } from './contract-series.ts';
import { lastDayOf, valueOn } from './daily-series.ts';
import { monthVolume } from './delivery-volume.ts';
import type { History } from './history.ts';
import { curvePlan, monthlyPrices, type CurvePlan } from './monthly-curve.ts';
import { SeasonalShape } from './seasonal-shape.ts';

/** A quote of a month, quarter, season or year, beside its price on the monthly curve. */
export interface ProductQuote extends Period {
  readonly day: Day;
  readonly settle: number;
  readonly implied: number;
}

/** Rounding can part a quote from the mean of its months by this much. */
const toleranceOf = ({ priceDecimals }: Specification): number => 1.001 * 10 ** -Math.min(priceDecimals, 2);

export const disagrees = (
  market: Specification,
  { settle, implied }: Pick<ProductQuote, 'settle' | 'implied'>,
): boolean => Math.abs(settle - implied) > toleranceOf(market);

/**
 * One curve of months for each day, from the products quoted that day. Long products are shaped by what was quoted up
 * to that day, and never later. `visit` is shown each day's products.
 */
export function periodHistory(
  market: Specification,
  series: readonly ContractSeries[],
  visit?: (products: ProductQuote[]) => void,
): History {
  const calendar = calendarOf(market);
  const listed = series.map(({ maturity, prices }) => ({ ...toPeriod(maturity), prices }));
  const stored = new Map(series.map(({ maturity, expiry }) => [maturity, expiry]));
  const expiryOf = memoised((month: Month) => stored.get(toIsoMonth(month)) ?? calendar.expiryOf(month));
  const volumeOf = memoised((month: Month) => monthVolume(market, month));
  const { days } = tradingDays(series.map(({ prices }) => prices));
  const shape = new SeasonalShape();
  const plans = cache<CurvePlan>();
  const [starts, months, expiries, settles]: [number[], Month[], Day[], number[]] = [[0], [], [], []];
  for (const day of days) {
    const products = listed.filter(
      ({ prices }) => day >= prices.first && day <= lastDayOf(prices) && !Number.isNaN(valueOn(prices, day)),
    );
    const quotes = products.map(({ prices }) => valueOn(prices, day));
    const present = monthContaining(day);
    const ahead = (length: number): Map<Month, number> =>
      new Map(
        products.flatMap((one, i) =>
          lengthOf(one) === length && one.first > present ? [[one.first, quotes[i]!]] : [],
        ),
      );
    shape.learn(ahead(1), ahead(3));
    const plan = plans(listed, products, () => curvePlan(products, volumeOf));
    const { prices, implied } = monthlyPrices(plan, quotes, shape.weights());
    plan.months.forEach((month, place) => {
      if (expiryOf(month) < day) return;
      months.push(month);
      expiries.push(expiryOf(month));
      settles.push(prices[place]!);
    });
    starts.push(months.length);
    visit?.(products.map(({ first, last }, i) => ({ first, last, day, settle: quotes[i]!, implied: implied[i]! })));
  }
  return {
    market,
    days,
    starts: Int32Array.from(starts),
    months: Int32Array.from(months),
    expiries: Int32Array.from(expiries),
    settles: Float64Array.from(settles),
  };
}

/** The history that calculations read: the contracts as quoted, or where strips are quoted too, their monthly curves. */
export function historyFrom(market: Specification, series: readonly ContractSeries[]): History {
  return series.some(({ maturity }) => isStrip(maturity)) ? periodHistory(market, series) : packHistory(market, series);
}

/** The quotes as they came, in a history for each length of product, the shortest first. */
export function historiesByLength(market: Specification, series: readonly ContractSeries[]): History[] {
  const spanOf = ({ maturity }: ContractSeries): number => (isStrip(maturity) ? lengthOf(toPeriod(maturity)) : 1);
  return [...new Set(series.map(spanOf))]
    .sort((a, b) => a - b)
    .map((span) => ({
      ...packHistory(
        market,
        series.filter((one) => spanOf(one) === span),
      ),
      span,
    }));
}
