import { valuesOf, type ParameterEstimate } from '../../../shared/domain/models/calibration.ts';
import type { DatedSeries } from '../../../shared/domain/models/diagnostics.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import { sum } from '../numerics/statistics.ts';
import { diagonal, type Dynamics, type Gaussian, type Vector } from './engine/dynamics.ts';
import { emptyTrace, filter, type Trace } from './engine/filter.ts';
import { priceOfRisk } from './engine/futures.ts';
import { devianceOf } from './engine/likelihood.ts';
import { maximiseLikelihood } from './engine/maximum-likelihood.ts';
import type { Panel } from './engine/panel.ts';
import { searchSpace, type Parameter, type Parameters, type Values } from './engine/parameters.ts';
import { smooth } from './engine/smoother.ts';
import { emptySystem, tabulate, type StateSpace, type System } from './engine/system.ts';
import { fixedParameter, parameterEstimate, searchNotices } from './estimates.ts';
import { factorSeries, stateOn } from './factors.ts';
import { errorName, errorParameter, errorsReader, panelOf } from './measurement.ts';
import type { Estimation, Evidence, Factor, Model } from './model.ts';
import { meanPriceOf, type Sample } from './sample.ts';
import { monthsQuoted, premiaOf, seasonalPattern, seasonName, seasonParameter } from './seasonality.ts';

/** The prior variance of a log price, as in Schwartz and Smith's published set-up: next to no knowledge. */
export const WIDE = 100;
/** A group fitted with no error had one quote a date. Later curves may put several in it, which cannot all be exact. */
const LEAST_ERROR = 1e-5;

/** All that a model has to say of itself to be fitted by the Kalman filter. */
export interface Declaration<Free extends string, Given extends string> extends Pick<
  Model,
  'id' | 'name' | 'summary' | 'link'
> {
  readonly factors: readonly Factor[];
  readonly parameters: Parameters<Free>;
  /** Numbers that come from outside the futures prices, such as an interest rate. */
  readonly given?: (evidence: Evidence) => (ParameterEstimate & { name: Given })[];
  readonly dynamics: (values: Values<Free | Given>) => Omit<Dynamics, 'link'>;
  /** Replaces the loose prior, in which the first factor is near the first quote and the others are near zero. */
  readonly prior?: (values: Values<Free | Given>, loose: Gaussian) => Gaussian;
  /** The short rate on each date of the sample where it was observed, for a model that has it as a factor. */
  readonly shortRates?: (evidence: Evidence) => ReadonlyMap<number, number>;
  /** Weighted sums of the factors whose market prices of risk vary, and so are worth drawing through time. */
  readonly risks?: Readonly<Record<string, Vector>>;
  /** Step between dates by Euler's approximation instead of exactly. */
  readonly euler?: boolean;
  readonly notes?: readonly string[];
}

type AnyDeclaration = Declaration<string, string>;

export interface KalmanModel extends Model {
  /** The log-likelihood of the evidence as a function of the parameters, measurement errors and seasons included. */
  likelihoodOf(evidence: Evidence, names: readonly string[]): (values: Values) => number;
}

function dynamicsOf(declared: AnyDeclaration, values: Values): Dynamics {
  return { link: declared.link, ...declared.dynamics(values) };
}

/** What a proportion is multiplied by to put it in the model's units. */
const sizeOf = ({ link }: AnyDeclaration, sample: Sample): number => (link === 'log' ? 1 : meanPriceOf(sample));

/** The state space on a panel, for any values of the named parameters. */
function setUp(
  declared: AnyDeclaration,
  evidence: Evidence,
  names: readonly string[],
  panel: Panel,
  leastError = 0,
): (values: Values) => StateSpace {
  const firstQuote = evidence.sample.values[0]!;
  const size = sizeOf(declared, evidence.sample);
  const loosePrior = {
    mean: declared.factors.map((_, i) => (i === 0 ? firstQuote : 0)),
    covariance: diagonal(declared.factors.map(() => WIDE * size ** 2)),
  };
  const errorsAt = errorsReader(panel, names, leastError * size);
  const seasonal = evidence.settings.seasonality === 'on';
  return (values) => ({
    dynamics: dynamicsOf(declared, values),
    prior: declared.prior?.(values, loosePrior) ?? loosePrior,
    euler: declared.euler ?? false,
    errors: errorsAt(values),
    seasons: seasonal ? premiaOf(values) : [],
  });
}

/** The model's own parameters, the measurement errors, and every seasonal premium but the one that the rest imply. */
function freeParameters(
  declared: AnyDeclaration,
  { sample, settings }: Evidence,
  panel: Panel,
  months: readonly number[],
): Parameters {
  const free: Record<string, Parameter> = { ...declared.parameters };
  for (const group of [...new Set(panel.groups)].sort((a, b) => a - b)) {
    if (group > 0) free[errorName(group)] = errorParameter(settings.errors, group, declared.link);
  }
  if (months.length > 0) {
    const { premia } = seasonalPattern(sample);
    const size = sizeOf(declared, sample);
    for (const month of months.slice(0, -1))
      free[seasonName(month)] = seasonParameter(month, declared.link, premia[month]! / size);
  }
  return free;
}

function estimate(declared: AnyDeclaration, evidence: Evidence, progress: Progress): Estimation {
  const { sample, settings } = evidence;
  const given = declared.given?.(evidence) ?? [];
  const panel = panelOf(evidence, declared.shortRates?.(evidence));
  const months = settings.seasonality === 'on' ? monthsQuoted(sample) : [];
  const free = freeParameters(declared, evidence, panel, months);
  const space = searchSpace(free, meanPriceOf(sample));
  const spaceAt = setUp(declared, evidence, space.names, panel);

  const lastMonth = months.at(-1);
  const impliedPremium = (values: Values): number =>
    -sum(months.slice(0, -1).map((month) => values[seasonName(month)]!));
  const values = valuesOf({ parameters: given });
  const deviance = devianceOf(panel, declared.factors.length, Object.keys(declared.parameters).length, (point) => {
    space.valuesAt(point).forEach((value, i) => (values[space.names[i]!] = value));
    if (lastMonth !== undefined) values[seasonName(lastMonth)] = impliedPremium(values);
    return spaceAt(values);
  });
  const maximum = maximiseLikelihood(deviance, space, { ...settings, dates: sample.days.length }, progress);

  const parameters = space.names.map((name, i) => parameterEstimate(name, free[name]!, maximum.estimates[i]!));
  if (lastMonth !== undefined) {
    const { label, unit } = seasonParameter(lastMonth, declared.link);
    const premium = impliedPremium(valuesOf({ parameters }));
    parameters.push(
      fixedParameter(seasonName(lastMonth), label, unit, premium, 'Set so that the premia add up to zero.'),
    );
  }
  return {
    parameters: [...parameters, ...given],
    reached: maximum.reached,
    notices: searchNotices(maximum, parameters),
    notes: declared.notes ?? [],
  };
}

interface Filtering {
  readonly panel: Panel;
  readonly system: System;
  readonly trace: Trace;
  /** Fills the system and the trace, and returns the log-likelihood. */
  readonly run: (values: Values) => number;
}

function filtering(declared: AnyDeclaration, evidence: Evidence, names: readonly string[], leastError = 0): Filtering {
  const panel = panelOf(evidence, declared.shortRates?.(evidence));
  const spaceAt = setUp(declared, evidence, names, panel, leastError);
  const system = emptySystem(panel, declared.factors.length);
  const trace = emptyTrace(panel);
  return { panel, system, trace, run: (values) => filter(panel, tabulate(system, spaceAt(values), panel), trace) };
}

function filtered(declared: AnyDeclaration, evidence: Evidence, values: Values): Filtering {
  const result = filtering(declared, evidence, Object.keys(values), LEAST_ERROR);
  if (Number.isNaN(result.run(values))) throw new Error(`The filter of ${declared.name} broke down on these quotes.`);
  return result;
}

/** The smoothed factors, and the market prices of any risks that the model names. */
function series(declared: AnyDeclaration, evidence: Evidence, values: Values): DatedSeries[] {
  const { panel, system, trace } = filtered(declared, evidence, values);
  const states = smooth(panel, system, trace, emptySystem(panel, system.factors));
  const dynamics = dynamicsOf(declared, values);
  const pricesOfRisk = Object.entries(declared.risks ?? {}).map(([risk, weights]): DatedSeries => ({
    label: `Market price of risk: ${risk}`,
    unit: 'number',
    values: Array.from(evidence.sample.days, (_, date) => priceOfRisk(dynamics, weights, stateOn(states, date))),
  }));
  return [...factorSeries(declared.factors, states), ...pricesOfRisk];
}

export function kalmanModel<Free extends string, Given extends string = never>(
  declaration: Declaration<Free, Given>,
): KalmanModel {
  const declared: AnyDeclaration = declaration;
  const { id, name, summary, link } = declared;
  return {
    id,
    name,
    summary,
    link,
    method: 'Kalman filter',
    minContracts: 1,
    curveContracts: Math.max(declared.factors.length, 2),
    dynamics: (values) => dynamicsOf(declared, values),
    estimate: (evidence, progress) => estimate(declared, evidence, progress),
    states: (evidence, values) => filtered(declared, evidence, values).trace.means,
    series: (evidence, values) => series(declared, evidence, values),
    likelihoodOf: (evidence, names) => filtering(declared, evidence, names).run,
  };
}
