import { DAYS_PER_YEAR } from '../../../../shared/domain/dates.ts';
import type { Study } from '../../../../shared/domain/models/diagnostics.ts';
import { WIDTH } from '../engine/system.ts';
import { leastSquaresStates } from '../factors.ts';
import type { Evidence } from '../model.ts';
import { changesAt, realisedVolatility, tenorsOf, valueAt } from '../realised.ts';
import { gapsOf } from '../sample.ts';
import { constantForm, ratioVariance, type Noise } from './gabillon-forms.ts';
import { logSpotProxies } from './gabillon-long-price.ts';

/** Today's market at one maturity. */
interface Pillar {
  readonly years: number;
  readonly logPrice: number;
  readonly volatility: number;
}

/** Gabillon's general model, whose speed and convenience yield vary with time so as to match the market exactly. */
interface ExactFit {
  /** Zero, then the pillars up to the first whose volatility the two prices cannot produce. */
  readonly years: readonly number[];
  /** Equation (22), midway between neighbouring maturities: β(t), and δ(t) less the interest rate. */
  readonly implied: readonly { years: number; beta: number; yieldOverRate: number }[];
  /** Equation (21): the log price at `years[now]` for delivery at `years[delivery]`, given the two log prices then. */
  logPrice(now: number, delivery: number, logSpot: number, logLong: number): number;
}

/** B, the weight of the spot price, from the volatility of a futures price: the larger root of equation (23). */
export function spotWeight(noise: Noise, volatility: number): number {
  const half = noise.sigmaLong * (noise.rho * noise.sigmaSpot - noise.sigmaLong);
  const variance = ratioVariance(noise);
  return (Math.sqrt(half ** 2 + variance * (volatility ** 2 - noise.sigmaLong ** 2)) - half) / variance;
}

export function exactFit(pillars: readonly Pillar[], noise: Noise, logSpot: number, logLong: number): ExactFit {
  const variance = ratioVariance(noise);
  // At each maturity: B(0, t), ln A(0, t), and the integral of v/B² so far.
  const knots = [{ years: 0, weight: 1, logScale: 0, integral: 0 }];
  const implied = [];
  for (const { years, logPrice, volatility } of pillars) {
    const weight = spotWeight(noise, volatility);
    if (!(weight > 0)) break;
    const last = knots.at(-1)!;
    const span = years - last.years;
    const beta = Math.log(last.weight / weight) / span;
    const integralAfter = (time: number): number =>
      last.integral + (variance / last.weight ** 2) * (beta === 0 ? time : Math.expm1(2 * beta * time) / (2 * beta));
    const logScale = logPrice - weight * logSpot - (1 - weight) * logLong;
    knots.push({ years, weight, logScale, integral: integralAfter(span) });
    const curveTerms = (logScale - last.logScale) / span + (beta * (logScale + last.logScale)) / 2;
    const varianceTerm = (beta * weight * last.weight * integralAfter(span / 2)) / 2;
    implied.push({ years: years - span / 2, beta, yieldOverRate: -curveTerms - varianceTerm });
  }
  return {
    years: knots.map(({ years }) => years),
    implied,
    logPrice(now, delivery, spot, long) {
      const [from, to] = [knots[now]!, knots[delivery]!];
      const weight = to.weight / from.weight;
      const logScale =
        to.logScale - weight * from.logScale - (weight * (weight - 1) * from.weight ** 2 * from.integral) / 2;
      return logScale + weight * spot + (1 - weight) * long;
    },
  };
}

const SPOT_SHOCK = 0.1;

/** The exact fit to the last date's prices and to the realised volatilities. The sample is free of seasonality. */
export function exactFitStudies(evidence: Evidence, values: Noise & { beta: number }): Study[] {
  const { sample } = evidence;
  const date = sample.days.length - 1;
  const day = sample.days[date]!;
  const gaps = gapsOf(evidence);
  const pillars = tenorsOf(sample)
    .map((years) => ({
      years,
      logPrice: valueAt(sample, date, day + DAYS_PER_YEAR * years),
      volatility: realisedVolatility(changesAt(sample, years, 'delivery'), gaps),
    }))
    .filter(({ logPrice }) => !Number.isNaN(logPrice));
  const spots = logSpotProxies(sample);
  const logLong = leastSquaresStates(sample, constantForm(values), (i) => [spots[i]!]).states[WIDTH * date + 1]!;
  const fit = exactFit(pillars, values, spots[date]!, logLong);
  if (fit.implied.length < 2) return [];

  const curveAt = (now: number, logSpot: number): [number, number][] =>
    fit.years.slice(now).map((years, i) => [years, Math.exp(fit.logPrice(now, now + i, logSpot, logLong))]);
  const firstPillar = fit.logPrice(0, 1, spots[date]!, logLong);
  return [
    {
      title: 'Exact fit: implied speed',
      quantity: 'Speed',
      unit: 'number',
      lines: [{ name: 'Speed', points: fit.implied.map(({ years, beta }) => [years, beta]) }],
    },
    {
      title: 'Exact fit: base convenience yield',
      quantity: 'Less the interest rate',
      unit: 'fraction',
      lines: [
        {
          name: 'Convenience yield',
          points: fit.implied.map(({ years, yieldOverRate }) => [years, yieldOverRate]),
        },
      ],
    },
    {
      title: 'Exact fit: after a front move',
      quantity: evidence.settings.seasonality === 'on' ? 'Trend' : 'Price',
      unit: 'price',
      lines: [
        { name: 'Today', points: curveAt(0, spots[date]!) },
        { name: 'Front up 10%', points: curveAt(1, firstPillar + Math.log(1 + SPOT_SHOCK)) },
        { name: 'Front down 10%', points: curveAt(1, firstPillar + Math.log(1 - SPOT_SHOCK)) },
      ],
    },
  ];
}
