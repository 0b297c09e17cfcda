import { Failure } from '../../../../shared/domain/errors.ts';
import { valuesOf, type ParameterEstimate } from '../../../../shared/domain/models/calibration.ts';
import { notice } from '../../../../shared/domain/notices/index.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import { forwardDifferences } from '../../numerics/optimiser.ts';
import { mean, quantile, sum } from '../../numerics/statistics.ts';
import type { Dynamics } from '../engine/dynamics.ts';
import { maximiseLikelihood, type Maximum } from '../engine/maximum-likelihood.ts';
import { correlation, drift, searchSpace, speed, volatility } from '../engine/parameters.ts';
import type { Parameters, Values } from '../engine/parameters.ts';
import { WIDTH } from '../engine/system.ts';
import { estimated, parameterEstimate, sampleCorrelation, sampleVolatility, searchNotices } from '../estimates.ts';
import { factorSeries, leastSquaresStates } from '../factors.ts';
import type { Estimation, Evidence, Factor, Model } from '../model.ts';
import { changesOf, realisedCorrelation, realisedVolatility } from '../realised.ts';
import { gapsOf, type Sample } from '../sample.ts';
import { leastSquaresSeasons, withoutSeasons } from '../seasonality.ts';
import { exactCurveBeyond, exactNoise, exactVariance, withExactVolatilities } from './gabillon-exact-pricing.ts';
import { exactFitStudies } from './gabillon-exact.ts';
import { constantForm, ratioVariance, riskPriceForm, shockForm, type Noise } from './gabillon-forms.ts';
import { extrapolatedLongPrices, logSpotProxies, monthlyEstimates } from './gabillon-long-price.ts';

type Fitted = Noise & Values<'beta' | 'eta' | 'lambda' | 'muLong'>;

interface Form extends Pick<Model, 'id' | 'name' | 'summary'> {
  readonly factors: readonly Factor[];
  readonly speeds: Parameters;
  readonly dynamics: (values: Fitted) => Dynamics;
  /** Further parameters, from each date's log spot price and the log price that its curve tends to. */
  readonly premia?: (
    values: Fitted,
    spots: readonly number[],
    limits: readonly number[],
    years: number,
  ) => ParameterEstimate[];
  readonly notes: readonly string[];
}

const PRICES: readonly Factor[] = [
  { label: 'Spot price', unit: 'log-price' },
  { label: 'Long-term price', unit: 'log-price' },
];
const BETA = speed('Speed of mean reversion', 1.5);
const NO_PREMIUM = 'This form has no risk premium, so its real-world forecasts are the risk-neutral ones.';
/** A long-term price more volatile than this is an artefact of extrapolating curves that do not level off. */
const WILDEST = 3;

/** A curve under half the usual length says little of the long-term price, and one such date can double its volatility. */
function withoutShortCurves({ starts, ticks }: Sample, limits: readonly number[]): number[] {
  const lengths = Float64Array.from(limits, (_, date) => ticks[starts[date + 1]! - 1]!);
  const usual = quantile(lengths.slice().sort(), 0.5);
  return limits.map((limit, date) => (lengths[date]! < usual / 2 ? NaN : limit));
}

function noiseEstimates(
  spots: readonly number[],
  limits: readonly number[],
  gaps: readonly number[],
): ParameterEstimate[] {
  const [spot, long] = [changesOf(spots), changesOf(limits)];
  const count = gaps.length;
  return [
    parameterEstimate(
      'sigmaSpot',
      volatility('Spot volatility', 0),
      sampleVolatility(realisedVolatility(spot, gaps), count),
    ),
    parameterEstimate(
      'sigmaLong',
      volatility('Long-term volatility', 0),
      sampleVolatility(realisedVolatility(long, gaps), count),
    ),
    parameterEstimate(
      'rho',
      correlation('Correlation of spot and long-term'),
      sampleCorrelation(realisedCorrelation(spot, long, gaps), count),
    ),
  ];
}

/**
 * The speeds that price the quotes best, with each date's long-term price chosen by least squares. The volatilities
 * depend on those prices and slightly bend the curve, so a first pass takes the long-term price as riskless.
 */
function estimate(form: Form, evidence: Evidence, progress: Progress): Estimation {
  const seasons = leastSquaresSeasons(evidence, 'log');
  const sample = withoutSeasons(evidence.sample, valuesOf({ parameters: seasons }));
  const gaps = gapsOf(evidence);
  const spots = logSpotProxies(sample);
  const space = searchSpace(form.speeds, 1);
  const persistent = evidence.settings.estimator === 'moves';
  const curveForm = form.premia ? constantForm : form.dynamics;

  function pass(
    noise: Values,
    starts: number,
    part: Progress,
  ): { maximum: Maximum; parameters: ParameterEstimate[]; limits: number[] } {
    const fitAt = (speeds: readonly number[]): ReturnType<typeof leastSquaresStates> => {
      const values = { ...noise, ...Object.fromEntries(space.names.map((name, i) => [name, speeds[i]!])) };
      return leastSquaresStates(sample, curveForm(values as Fitted), (date) => [spots[date]!]);
    };
    // With the errors' variance concentrated out, this is minus the log-likelihood of least squares.
    const objective = (point: Float64Array): number =>
      (sample.values.length / 2) * Math.log(fitAt(space.valuesAt(point)).squaredErrors);
    const search = { starts, seed: evidence.settings.seed, dates: sample.values.length, persistent };
    const byDate = (point: Float64Array): Float64Array => {
      const { squaresByDate, squaredErrors } = fitAt(space.valuesAt(point));
      return squaresByDate.map((squares) => (sample.values.length * squares) / (2 * squaredErrors));
    };
    const maximum = maximiseLikelihood(
      { objective, gradient: forwardDifferences(objective), byDate },
      space,
      search,
      part,
    );
    const { states } = fitAt(maximum.estimates.map(({ value }) => value));
    const limits = spots.map((_, date) => states[WIDTH * date + 1]!);
    const speeds = space.names.map((name, i) => parameterEstimate(name, form.speeds[name]!, maximum.estimates[i]!));
    const parameters = [...speeds, ...noiseEstimates(spots, withoutShortCurves(sample, limits), gaps)];
    if (!(valuesOf({ parameters }).sigmaLong! < WILDEST)) {
      throw new Failure(
        'insufficient-data',
        `The curves of ${sample.market.id} do not level off within the quoted maturities, so they imply no long-term price.`,
        'Include longer contracts, or use a model that is fitted by the Kalman filter.',
      );
    }
    return { maximum, parameters, limits };
  }

  const riskless = { sigmaSpot: realisedVolatility(changesOf(spots), gaps), sigmaLong: 0, rho: 0 };
  const { maximum, parameters, limits } = pass(
    valuesOf(pass(riskless, 1, partOf(progress, 0, 0.3))),
    evidence.settings.starts,
    partOf(progress, 0.3, 1),
  );
  const values = valuesOf({ parameters }) as Fitted;
  const premia = form.premia?.(values, spots, limits, sum(gaps)) ?? [];
  return {
    parameters: [...parameters, ...premia, ...seasons],
    notices: [
      ...searchNotices(maximum, parameters),
      ...(values.sigmaLong > values.sigmaSpot ? [notice('loose-long-price', {})] : []),
    ],
    allowsForPersistence: persistent,
    notes: form.notes,
  };
}

function gabillonModel(form: Form): Model {
  const dynamics = (values: Values): Dynamics => form.dynamics(values as Fitted);
  function statesOf(sample: Sample, values: Values): Float64Array {
    const spots = logSpotProxies(sample);
    return leastSquaresStates(sample, dynamics(values), (date) => [spots[date]!]).states;
  }
  return {
    id: form.id,
    name: form.name,
    summary: form.summary,
    method: 'Least squares',
    link: 'log',
    minContracts: form.factors.length + 1,
    dynamics,
    estimate: (evidence, progress) => estimate(form, evidence, progress),
    states: ({ sample }, values) => statesOf(withoutSeasons(sample, values), values),
    series(evidence, values) {
      const sample = withoutSeasons(evidence.sample, values);
      const monthly = monthlyEstimates({ ...evidence, sample });
      return [
        ...factorSeries(form.factors, statesOf(sample, values)),
        {
          label: 'Long-term price, month by month',
          unit: 'price',
          values: monthly.map((month) => month?.longPrice ?? null),
        },
        { label: 'Long-term price, extrapolated', unit: 'price', values: extrapolatedLongPrices(sample) },
        { label: 'Speed, month by month', unit: 'number', values: monthly.map((month) => month?.beta ?? null) },
      ];
    },
    studies: (evidence, values) =>
      exactFitStudies({ ...evidence, sample: withoutSeasons(evidence.sample, values) }, exactNoise(values)),
  };
}

export const gabillon = gabillonModel({
  id: 'gabillon',
  name: 'Gabillon',
  summary: 'The curve bends from the spot price towards a long-term price, like a cantilever (1991, equation 26).',
  factors: PRICES,
  speeds: { beta: BETA },
  dynamics: constantForm,
  notes: [NO_PREMIUM],
});

export const gabillonExact: Model = {
  ...gabillon,
  id: 'gabillon-exact',
  name: 'Gabillon, exact fit',
  summary:
    'The same with a speed that varies with time, to match each maturity’s price and volatility (equations 21 to 23).',
  estimate: (evidence, progress) => withExactVolatilities(evidence, gabillon.estimate(evidence, progress)),
  varianceBetween: exactVariance,
  curveBeyond: exactCurveBeyond,
};

export const gabillonShock = gabillonModel({
  id: 'gabillon-shock',
  name: 'Gabillon with a short-term shock',
  summary: 'The same with a fading shock to the convenience yield, for humps at the front (equation 28).',
  factors: [...PRICES, { label: 'Shock to the convenience yield', unit: 'fraction' }],
  speeds: { beta: { ...BETA, start: 0.7 }, eta: speed('Speed at which the shock fades', 4, 'beta') },
  dynamics: shockForm,
  notes: [NO_PREMIUM, 'The shock is measured afresh on each date, but it has no volatility in forecasts or scenarios.'],
});

export const gabillonRiskPrice = gabillonModel({
  id: 'gabillon-risk-price',
  name: 'Gabillon with a price of risk',
  summary: 'The spot price reverts to the long-term price, and its risk earns a premium (equation 31).',
  factors: PRICES,
  speeds: { beta: BETA },
  dynamics: riskPriceForm,
  premia(values, spots, limits, years) {
    const { beta, sigmaSpot, sigmaLong } = values;
    const growth = (levels: readonly number[], sigma: number): number =>
      (levels.at(-1)! - levels[0]!) / years + sigma ** 2 / 2;
    const priced = beta * (mean(limits) - mean(spots)) + ratioVariance(values) / 4;
    const lambda = (growth(spots, sigmaSpot) - priced) / sigmaSpot;
    return [
      parameterEstimate(
        'lambda',
        drift('Market price of spot risk', 'number'),
        estimated(lambda, 1 / Math.sqrt(years)),
      ),
      parameterEstimate(
        'muLong',
        drift('Long-term price drift'),
        estimated(growth(limits, sigmaLong), sigmaLong / Math.sqrt(years)),
      ),
    ];
  },
  notes: [
    'Curves alone cannot tell the price of risk from the long-term price, so it comes from how fast the spot price grew.',
  ],
});
