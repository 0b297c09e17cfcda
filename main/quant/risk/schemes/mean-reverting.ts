import type { Day } from '../../../../shared/domain/dates.ts';
import { curvesOf, deliveriesOf, type CurveSection } from '../../factors/factor.ts';
import type { Stepper } from '../../factors/paths.ts';
import { interpolate } from '../../numerics/search.ts';
import { expm1 } from '../../numerics/series.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { nearbyModelsOf, type Nearby } from './nearby-models.ts';
import { checkTableSize, resample, sourcesOf, type Resampling } from './resampling.ts';
import { curvePaths, type Scheme } from './scheme.ts';
import type { ShockSource } from './shocks.ts';
import { spanOf } from './window.ts';

/** Where deliveries lie among the nearbys: 1.25 is a quarter of the way from the second to the third. */
function ranksOf(nearbys: readonly Nearby[], deliveries: readonly Day[]): number[] {
  const expiries = nearbys.map(({ expiry }) => expiry);
  const ranks = [...nearbys.keys()];
  return deliveries.map((delivery) => interpolate(expiries, ranks, delivery));
}

function exposuresOf(portfolio: PricedPortfolio, group: CurveSection, nearbys: readonly Nearby[]): number[] {
  const exposures = nearbys.map(() => 0);
  ranksOf(nearbys, deliveriesOf(group)).forEach((rank, i) => {
    const exposure = portfolio.deltas[group.first + i]! * (nearbys[0]!.isPlain ? 1 : Math.abs(group.today[i]!));
    exposures[Math.floor(rank)]! += (1 - (rank % 1)) * exposure;
    exposures[Math.ceil(rank)]! += (rank % 1) * exposure;
  });
  return exposures.map((exposure, rank) => exposure * Math.sqrt(nearbys[rank]!.fit.nextVariance));
}

/** A nearby's log return on each step of each path: `drift` plus `scale` times a value. Those are laid out as the picks are. */
interface Returns {
  readonly drift: number;
  readonly scale: number;
  readonly values: Float64Array;
}

function returnsAlong(
  { price, isPlain, fit }: Nearby,
  shocks: Float64Array,
  { count, steps, picks }: Resampling,
): Returns {
  const { intercept, loading, constant, reaction, memory, nextVariance } = fit;
  const firstDrift = intercept + loading * (isPlain ? price : Math.log(price));
  const firstDeviation = Math.sqrt(nextVariance);
  if (steps === 1) return { drift: firstDrift, scale: firstDeviation, values: shocks };
  const returns = new Float64Array(picks.length);
  for (let scenario = 0, i = 0; scenario < count; scenario++) {
    let drift = firstDrift;
    let deviation = firstDeviation;
    for (let step = 1; step <= steps; step++, i++) {
      const error = deviation * shocks[picks[i]!]!;
      returns[i] = drift + error;
      if (step === steps) continue;
      drift += loading * returns[i]!;
      deviation = Math.sqrt(constant + reaction * error * error + memory * deviation * deviation);
    }
  }
  return { drift: 0, scale: 1, values: returns };
}

/** Adds a blend of two nearbys' returns to the totals, from every `steps`th of their values from index `at` on. */
function addBlend(totals: Float64Array, near: Returns, far: Returns, weight: number, at: number, steps: number): void {
  const drift = near.drift + weight * (far.drift - near.drift);
  const perLow = (1 - weight) * near.scale;
  const perHigh = weight * far.scale;
  const low = near.values;
  const high = far.values;
  for (let path = 0; path < totals.length; path++, at += steps)
    totals[path]! += drift + perLow * low[at]! + perHigh * high[at]!;
}

function toPrices(returns: Float64Array, price: number, base: number, isPlain: boolean): void {
  for (let path = 0; path < returns.length; path++)
    returns[path] = price + (isPlain ? returns[path]! : base * expm1(returns[path]!));
}

/** As a delivery nears it takes the returns of ever nearer ranks. */
function stepperOf(
  group: CurveSection,
  nearbys: readonly Nearby[],
  returnsOf: (rank: number) => Returns,
  { steps, days }: Resampling,
): Stepper {
  const { isPlain } = nearbys[0]!;
  const ageing = deliveriesOf(group).map((delivery, i) => {
    const livingDays = days.slice(0, steps).filter((day) => day < delivery);
    const ranks = ranksOf(
      nearbys,
      livingDays.map((day) => delivery - (day - group.asOf)),
    );
    const price = group.today[i]!;
    return {
      price,
      // A price at or below zero has no log return, so it changes by as much as its nearby does.
      base: price > 0 ? price : nearbys[Math.round(ranks[0]!)]!.price,
      near: ranks.map((rank) => returnsOf(Math.floor(rank))),
      far: ranks.map((rank) => returnsOf(Math.ceil(rank))),
      weights: ranks.map((rank) => rank % 1),
    };
  });
  return (prices, width) => {
    const columns = ageing.map((_, i) => prices.subarray((group.first + i) * width, (group.first + i + 1) * width));
    return (scenario, _from, to) =>
      ageing.forEach(({ price, base, near, far, weights }, i) => {
        const own = columns[i]!.fill(0);
        for (let step = 0; step < to && step < weights.length; step++)
          addBlend(own, near[step]!, far[step]!, weights[step]!, scenario * steps + step, steps);
        toPrices(own, price, base, isPlain);
      });
  };
}

/** Each nearby reverts to its mean with GARCH errors; the shocks join their standardised residuals. */
export function meanRevertingScheme(shocksFrom: ShockSource): Scheme {
  return (request) => {
    const { portfolio, settings } = request;
    const { markets, moves, notices, nearbys } = nearbyModelsOf(request);
    const series = nearbys.flat();
    checkTableSize(settings.draws, series.length * (settings.horizon + 2));
    const exposures = curvesOf(portfolio).flatMap((group, market) => exposuresOf(portfolio, group, nearbys[market]!));
    const shocks = shocksFrom(
      series.map(({ fit }) => fit.residuals),
      exposures,
      request,
    );
    const resampling = resample(shocks.size, portfolio, settings);
    const known: Returns[] = [];
    function returnsOf(nearby: Nearby): Returns {
      const index = series.indexOf(nearby);
      return (known[index] ??= returnsAlong(nearby, shocks.of(index), resampling));
    }
    return {
      count: resampling.count,
      days: resampling.days,
      sources: shocks.drawn ? undefined : sourcesOf(resampling, moves),
      span: spanOf(moves),
      notices,
      pathsOf: curvePaths(markets, resampling, (curve, market) => {
        const own = nearbys[market]!;
        return stepperOf(curve, own, (rank) => returnsOf(own[rank]!), resampling);
      }),
    };
  };
}
