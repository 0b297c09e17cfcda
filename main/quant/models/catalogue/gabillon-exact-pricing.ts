import { countOf } from '../../../../shared/domain/format.ts';
import { valuesOf } from '../../../../shared/domain/models/calibration.ts';
import { sum } from '../../numerics/statistics.ts';
import type { Vector } from '../engine/dynamics.ts';
import { volatility, type Values } from '../engine/parameters.ts';
import { fixedParameter, parameterEstimate, sampleVolatility } from '../estimates.ts';
import type { Estimation, Evidence } from '../model.ts';
import { changesAt, realisedVolatility, tenorsOf } from '../realised.ts';
import { gapsOf } from '../sample.ts';
import { withoutSeasons } from '../seasonality.ts';
import { spotWeight } from './gabillon-exact.ts';
import { ratioVariance, type Noise } from './gabillon-forms.ts';

// The general model prices from today: a future's weight on the spot price at a later time is B(0, T) / B(0, t).

type Fitted = Noise & Values<'beta'>;

const PILLAR = /^volatility(\d+)m$/;
/** The long-term volatility is lowered to this share of the lowest realised one, where the fit needs it to be. */
const BELOW_LOWEST = 0.9;

/** The noise of the exact fit. */
export const exactNoise = (values: Values): Fitted => ({
  ...(values as Fitted),
  sigmaLong: values.sigmaLongExact ?? values.sigmaLong!,
});

/** Adds the realised volatility of each maturity. */
export function withExactVolatilities(evidence: Evidence, fit: Estimation): Estimation {
  const values = valuesOf(fit) as Fitted;
  const sample = withoutSeasons(evidence.sample, values);
  const gaps = gapsOf(evidence);
  const pillars = tenorsOf(sample)
    .map((years) => ({
      months: Math.round(12 * years),
      realised: realisedVolatility(changesAt(sample, years, 'delivery'), gaps),
    }))
    .filter(({ realised }) => realised > 0);
  const parameters = pillars.map(({ months, realised }) =>
    parameterEstimate(
      `volatility${months}m`,
      volatility(`Volatility at ${countOf(months, 'month')}`, 0),
      sampleVolatility(realised, gaps.length),
    ),
  );
  if (!pillars.every(({ realised }) => spotWeight(values, realised) > 0)) {
    const lowered = BELOW_LOWEST * Math.min(...pillars.map(({ realised }) => realised));
    const meaning = 'Lowered, since no mix of the two prices would otherwise move as little as the far contracts.';
    parameters.push(fixedParameter('sigmaLongExact', 'Long-term volatility, exact fit', 'fraction', lowered, meaning));
  }
  return {
    ...fit,
    parameters: [...fit.parameters, ...parameters],
    notes: [
      ...fit.notes,
      'The exact fit prices options and long deliveries. It has no history, so pricing errors, forecasts and scenarios are those of the constant speed.',
    ],
  };
}

/** A span of time over which the speed is constant, and B(0, t) at its start. */
interface Span {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly beta: number;
}

/** Past the last matched maturity, the speed is that of the constant form. */
function spansOf(values: Values): Span[] {
  const spans: Span[] = [];
  let [from, weight] = [0, 1];
  for (const [name, realised] of Object.entries(values)) {
    const months = PILLAR.exec(name)?.[1];
    if (months === undefined) continue;
    const [to, next] = [Number(months) / 12, spotWeight(exactNoise(values), realised)];
    spans.push({ from, to, weight, beta: Math.log(weight / next) / (to - from) });
    [from, weight] = [to, next];
  }
  return [...spans, { from, to: Infinity, weight, beta: values.beta! }];
}

/** The integral of (B(0, maturity) / B(0, t))^power over t. */
function weightIntegral(spans: readonly Span[], power: number, start: number, end: number, maturity: number): number {
  const weightAt = (years: number): number => {
    const { from, weight, beta } = spans.find(({ to }) => years <= to)!;
    return Math.log(weight) - beta * (years - from);
  };
  return sum(
    spans.map(({ from, to, beta }) => {
      const [low, high] = [Math.max(from, start), Math.min(to, end)];
      if (high <= low) return 0;
      const length = beta === 0 ? high - low : -Math.expm1(-power * beta * (high - low)) / (power * beta);
      return Math.exp(power * (weightAt(maturity) - weightAt(high))) * length;
    }),
  );
}

/** Equation (23), summed over time. */
export function exactVariance(values: Values): (from: number, to: number, maturity: number) => number {
  const { sigmaSpot, sigmaLong, rho } = exactNoise(values);
  const spans = spansOf(values);
  return (from, to, maturity) =>
    sigmaLong ** 2 * (to - from) +
    2 * sigmaLong * (rho * sigmaSpot - sigmaLong) * weightIntegral(spans, 1, from, to, maturity) +
    ratioVariance(exactNoise(values)) * weightIntegral(spans, 2, from, to, maturity);
}

/**
 * Equation (22) run forwards from the last contract, with the speed and convenience yield of the constant form. So the
 * curve leaves that contract's price and tends to the long-term price itself.
 */
export function exactCurveBeyond(
  values: Values,
  state: Vector,
  last: { years: number; value: number },
): (years: number) => number {
  const { beta } = values as Fitted;
  const logLong = state[1]!;
  const excessVariance =
    ratioVariance(exactNoise(values)) *
    (weightIntegral(spansOf(values), 2, 0, last.years, last.years) - 1 / (2 * beta));
  return (years) => {
    const kept = Math.exp(-beta * (years - last.years));
    return logLong + kept * (last.value - logLong) + (excessVariance * kept * (kept - 1)) / 2;
  };
}
