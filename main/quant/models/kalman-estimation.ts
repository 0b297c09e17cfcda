import { valuesOf, type ParameterEstimate } from '../../../shared/domain/models/calibration.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import { mean, sum } from '../numerics/statistics.ts';
import { volatilityTargets } from './contract-moves.ts';
import { devianceOf, type Deviance } from './engine/likelihood.ts';
import { approach, maximiseLikelihood } from './engine/maximum-likelihood.ts';
import type { Panel } from './engine/panel.ts';
import { searchSpace, type Parameter, type Parameters, type SearchSpace, type Values } from './engine/parameters.ts';
import type { Target } from './engine/targets.ts';
import { fixedParameter, parameterEstimate, searchNotices } from './estimates.ts';
import { dynamicsOf, filtered, filtering, panelFor, setUp, sizeOf, type AnyDeclaration } from './kalman-filtering.ts';
import { errorName, errorParameter } from './measurement.ts';
import type { Estimation, Evidence } from './model.ts';
import { errorPersistence, PERSISTENT, pricingErrors } from './pricing-errors.ts';
import { meanPriceOf } from './sample.ts';
import { monthsQuoted, seasonalPattern, seasonName, seasonParameter } from './seasonality.ts';

const CURVE_RESIDUAL: Parameter = { kind: 'bend', label: 'Curve residual at one year', unit: 'fraction', start: 0 };
const HELD_TO_MOVES =
  'Pricing errors persist from date to date, so the volatilities are held to those that the contracts realised, and the standard errors allow for it.';
/** The share of the progress bar that the first, rough fit takes. */
const PILOT_SHARE = 0.2;
/** The largest standard error of the log of the long-term price that goes without a warning. */
const LOOSE_LEVEL = 0.25;

/** The measurement errors, and every seasonal premium but the one that the rest imply. */
function measurementParameters(
  declared: AnyDeclaration,
  { sample, settings }: Evidence,
  panel: Panel,
  months: readonly number[],
): Parameters {
  const free: Record<string, Parameter> = {};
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

/** A higher premium, with the log of the long-term price higher by that over the speed, gives the very same curves. */
function levelNotices({ premia = [] }: AnyDeclaration, parameters: readonly ParameterEstimate[]): Notice[] {
  const named = (wanted: string): ParameterEstimate => parameters.find(({ name }) => name === wanted)!;
  const errors = premia.map(({ premium, speed }) => (named(premium).standardError ?? 0) / named(speed).value);
  return errors.some((error) => error > LOOSE_LEVEL) ? [notice('loose-equilibrium', {})] : [];
}

/** A search for some parameters, whose deviance may hold the volatilities to targets. */
interface Problem {
  readonly free: Parameters;
  readonly space: SearchSpace;
  readonly deviance: Deviance;
  /** With the given numbers, and the premium that the others imply. */
  readonly valuesAt: (point: Float64Array) => Values;
}

function problemOf(
  declared: AnyDeclaration,
  evidence: Evidence,
  panel: Panel,
  given: Values,
  months: readonly number[],
  targets: readonly Target[] = [],
): Problem {
  const hasConvexity =
    declared.link === 'log' && Object.values(declared.parameters).some(({ kind }) => kind === 'speed');
  const own = { ...declared.parameters, ...(targets.length > 0 && hasConvexity && { curveResidual: CURVE_RESIDUAL }) };
  const free = { ...own, ...measurementParameters(declared, evidence, panel, months) };
  const space = searchSpace(free, meanPriceOf(evidence.sample));
  const spaceAt = setUp(declared, evidence, space.names, panel);
  const [lastMonth, otherMonths] = [months.at(-1), months.slice(0, -1)];
  const values = { ...given };
  function valuesAt(point: Float64Array): Values {
    space.valuesAt(point).forEach((value, i) => (values[space.names[i]!] = value));
    if (lastMonth !== undefined)
      values[seasonName(lastMonth)] = -sum(otherMonths.map((month) => values[seasonName(month)]!));
    return values;
  }
  const deviance = devianceOf(
    panel,
    declared.factors.length,
    Object.keys(own).length,
    (point) => spaceAt(valuesAt(point)),
    targets,
    space.isLinear,
  );
  return { free, space, deviance, valuesAt };
}

/**
 * Maximum likelihood takes pricing errors to be independent. Where a rough fit shows that they persist, the `moves`
 * estimator adds a curve residual and holds the volatilities to those realised. A square-root model's noise levels
 * are taken from each rough fit in turn and held fixed in the next, which keeps the gradient exact.
 */
export function estimate(declared: AnyDeclaration, evidence: Evidence, progress: Progress): Estimation {
  const { sample, settings } = evidence;
  const dates = sample.days.length;
  const given = declared.given?.(evidence) ?? [];
  const panel = panelFor(declared, evidence);
  const months = settings.seasonality === 'on' ? monthsQuoted(sample) : [];
  const problemWith = (targets?: readonly Target[]): Problem =>
    problemOf(declared, evidence, panel, valuesOf({ parameters: given }), months, targets);
  let problem = problemWith();
  let first = problem.space.start();

  /** Moves `first` near the maximum, and says whether the pricing errors there persist. */
  function pilot(): boolean {
    const { deviance, valuesAt } = problem;
    const objective = (point: Float64Array): number => {
      progress(0, 'A first fit');
      return deviance.objective(point);
    };
    first = approach({ ...deviance, objective }, first, dates);
    const values = valuesAt(first);
    const rough = filtered(declared, evidence, values);
    panel.noiseLevels?.set(rough.panel.noiseLevels!);
    const model = {
      link: declared.link,
      dynamics: () => dynamicsOf(declared, values),
      states: () => rough.trace.means,
    };
    return errorPersistence(sample, pricingErrors(model, evidence, values)) > PERSISTENT;
  }

  if (declared.squareRoot) pilot();
  const hasPilot = settings.estimator === 'moves' || declared.squareRoot === true;
  const persistent = hasPilot && pilot() && settings.estimator === 'moves';
  const targets = persistent ? volatilityTargets(evidence) : [];
  if (targets.length > 0) {
    const [{ names }, reached] = [problem.space, first];
    problem = problemWith(targets);
    first = Float64Array.from(problem.space.names, (name) => reached[names.indexOf(name)] ?? 0);
    if (declared.squareRoot) pilot();
  }

  const { free, space, deviance, valuesAt } = problem;
  const maximum = maximiseLikelihood(
    deviance,
    space,
    { ...settings, dates, first, persistent },
    hasPilot ? partOf(progress, PILOT_SHARE, 1) : progress,
  );
  const values = valuesAt(maximum.point);
  const parameters = space.names.map((name, i) => parameterEstimate(name, free[name]!, maximum.estimates[i]!));
  for (const month of months.slice(-1)) {
    const { label, unit } = seasonParameter(month, declared.link);
    parameters.push(
      fixedParameter(
        seasonName(month),
        label,
        unit,
        values[seasonName(month)]!,
        'Set so that the premia add up to zero.',
      ),
    );
  }
  let excess = 0;
  if (targets.length > 0 || declared.squareRoot) {
    // Neither the cost of the targets nor the noise levels of a rough fit are part of the likelihood.
    const {
      run,
      panel: { noiseLevels },
    } = filtering(declared, evidence, space.names);
    excess = run(values) - maximum.reached[0]!;
    if (noiseLevels)
      parameters.push(
        fixedParameter(
          'usualYield',
          'Mean convenience yield',
          'fraction',
          mean(noiseLevels.subarray(1)),
          'Over the period. Volatilities by maturity are shown at this yield.',
        ),
      );
  }
  return {
    parameters: [...parameters, ...given],
    reached: maximum.reached.map((value) => value + excess),
    allowsForPersistence: persistent,
    notices: [...searchNotices(maximum, parameters), ...levelNotices(declared, parameters)],
    notes: [...(declared.notes ?? []), ...(targets.length > 0 ? [HELD_TO_MOVES] : [])],
  };
}
