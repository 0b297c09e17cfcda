import type { ParameterEstimate } from '../../../shared/domain/models/calibration.ts';
import { diagonal, noiseLevel, type Dynamics, type Gaussian, type Vector } from './engine/dynamics.ts';
import { emptyTrace, filter, type Trace } from './engine/filter.ts';
import type { Panel } from './engine/panel.ts';
import type { Parameters, Values } from './engine/parameters.ts';
import { emptySystem, tabulate, type StateSpace, type System } from './engine/system.ts';
import { stateOn } from './factors.ts';
import { errorsReader, panelOf } from './measurement.ts';
import type { Evidence, Factor, Model } from './model.ts';
import { meanPriceOf, type Sample } from './sample.ts';
import { premiaOf } from './seasonality.ts';

/** The prior variance of a log price, as in Schwartz and Smith's published set-up: next to no knowledge. */
export const WIDE = 100;
/** A group fitted with no error had one quote a date. Later curves may put several in it, which cannot all be exact. */
const LEAST_ERROR = 1e-5;
/** A square-root factor sets the noise of the next move, which barely changes the factor: this many passes settle both. */
const LEVEL_PASSES = 2;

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
  /** For a long-term price that no quote shows: the risk premium and the speed of each factor that reverts to it. */
  readonly premia?: readonly { readonly premium: NoInfer<Free>; readonly speed: NoInfer<Free> }[];
  /** Step between dates by Euler's approximation instead of exactly. */
  readonly euler?: boolean;
  /** Whether `dynamics` has a `squareRoot`. */
  readonly squareRoot?: boolean;
  readonly notes?: readonly string[];
}

export type AnyDeclaration = Declaration<string, string>;

export function dynamicsOf(declared: AnyDeclaration, values: Values): Dynamics {
  return { link: declared.link, curveResidual: values.curveResidual, ...declared.dynamics(values) };
}

/** What a proportion is multiplied by to put it in the model's units. */
export const sizeOf = ({ link }: AnyDeclaration, sample: Sample): number => (link === 'log' ? 1 : meanPriceOf(sample));

export function panelFor(declared: AnyDeclaration, evidence: Evidence): Panel {
  const panel = panelOf(evidence, declared.shortRates?.(evidence));
  return declared.squareRoot ? { ...panel, noiseLevels: new Float64Array(panel.moves.length).fill(1) } : panel;
}

/** The state space on a panel, for any values of the named parameters. */
export function setUp(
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

interface Filtering {
  readonly panel: Panel;
  readonly system: System;
  readonly trace: Trace;
  /** Fills the system and the trace, and returns the log-likelihood. */
  readonly run: (values: Values) => number;
}

export function filtering(
  declared: AnyDeclaration,
  evidence: Evidence,
  names: readonly string[],
  leastError = 0,
): Filtering {
  const panel = panelFor(declared, evidence);
  const spaceAt = setUp(declared, evidence, names, panel, leastError);
  const system = emptySystem(panel, declared.factors.length);
  const trace = emptyTrace(panel);
  function run(values: Values): number {
    const space = spaceAt(values);
    tabulate(system, space, panel);
    const { noiseLevels } = panel;
    const { squareRoot } = space.dynamics;
    if (noiseLevels && squareRoot) {
      noiseLevels.fill(squareRoot.longRun, 1);
      for (let pass = 0; pass < LEVEL_PASSES; pass++) {
        filter(panel, system, trace);
        for (let date = 1; date < noiseLevels.length; date++) {
          noiseLevels[date] = noiseLevel(squareRoot, stateOn(trace.means, date - 1));
        }
      }
    }
    return filter(panel, system, trace);
  }
  return { panel, system, trace, run };
}

export function filtered(declared: AnyDeclaration, evidence: Evidence, values: Values): Filtering {
  const result = filtering(declared, evidence, Object.keys(values), LEAST_ERROR);
  if (Number.isNaN(result.run(values))) throw new Error(`The filter of ${declared.name} broke down on these quotes.`);
  return result;
}
