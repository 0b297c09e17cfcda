import { Failure } from '../../../../shared/domain/errors.ts';
import { countOf } from '../../../../shared/domain/format.ts';
import { leaseOf, type Project, type ProjectValues, type Trigger } from '../../../../shared/domain/pricer/project.ts';
import type { Simulation } from '../../../../shared/domain/pricer/trade.ts';
import { noProgress } from '../../../../shared/domain/progress.ts';
import { boundaryOf, expectationGiven, type Expectation } from '../../numerics/least-squares-monte-carlo.ts';
import { covariance, mean } from '../../numerics/statistics.ts';
import { plainValuer, scheduleOf, type Schedule } from './cash-flows.ts';
import { ABANDON, deferral, IDLE, operation, PRODUCE, type Deferral, type Operation } from './decisions.ts';
import { simulateForwards, type Forwards, type ProjectMarket } from './forwards.ts';

/** Paths times periods times stages, which bounds both time and memory. A period costs about this many stages itself. */
const MOST_WORK = 1e9;
const STAGES_PER_PERIOD = 60;
const DEGREE_TODAY = 5;
/** The picture of value against spot takes this many points, from the middle of the training paths' range. */
const PICTURE = { points: 31, from: 0.15, to: 0.75 };

function check({ project, periods, stages, lastChance }: Schedule, { paths }: Simulation): void {
  if (periods < lastChance + stages) {
    throw new Failure(
      'invalid-input',
      `A lease of ${leaseOf(project)} years is too short to defer for ${project.deferYears} and then produce for ${project.production.length}.`,
      'Lengthen the lease, or defer for less.',
    );
  }
  const most = Math.floor(MOST_WORK / (periods * (stages + STAGES_PER_PERIOD)));
  if (paths > most) {
    throw new Failure(
      'too-large',
      `${countOf(paths, 'path')} of ${countOf(periods, 'decision')} are too many to simulate.`,
      `Use at most ${countOf(most, 'path')}, or fewer decisions a year.`,
    );
  }
}

type Estimate = ProjectValues['options']['all'];

/** The holder can always leave an option unused, so a rule that does worse than `least` is not followed. */
function estimateOf(gains: Float64Array, least = 0): Estimate {
  return { value: Math.max(mean(gains), least), standardError: Math.sqrt(covariance(gains, gains) / gains.length) };
}

/** The premium is precise where investing is likely, and the payoff where it is not. Their best blend is used. */
function deferralGains(
  { premia, payoffs }: Deferral,
  { training }: Forwards,
  plainValue: number,
  investment: number,
): Float64Array {
  const gains = premia.slice(training).map((premium) => premium + investment);
  const gaps = gains.map((gain, path) => payoffs[training + path]! - plainValue - gain);
  const weight = Math.min(Math.max(-covariance(gains, gaps) / covariance(gaps, gaps) || 0, 0), 1);
  return gains.map((gain, path) => gain + weight * gaps[path]!);
}

/** Where the training paths that act give way to those that do not. The first valuation path has today's price. */
function triggerOf({ starts, training }: Forwards, side: 'above' | 'below', acts: (path: number) => boolean): Trigger {
  const acted = starts.filter((_, path) => acts(path)).length;
  const turns = acted > 0 && acted < training;
  return { price: turns ? boundaryOf(starts, side === 'above' ? acted : training - acted) : null, now: acts(training) };
}

function operatingTriggers(
  forwards: Forwards,
  { whenOpen, whenShut }: Operation,
): Pick<ProjectValues['triggers'], 'shutIn' | 'restart' | 'abandon'> {
  // A project that is worth shutting in is abandoned from there, at a lower price.
  const shutsIn = whenOpen.includes(IDLE);
  return {
    shutIn: triggerOf(forwards, 'below', (path) => shutsIn && whenOpen[path] !== PRODUCE),
    restart: triggerOf(forwards, 'above', (path) => whenShut[path] === PRODUCE),
    abandon: triggerOf(forwards, 'below', (path) => (shutsIn ? whenShut : whenOpen)[path] === ABANDON),
  };
}

/**
 * Today the training paths differ in their spot price alone, and one smooth curve in it places the triggers best. The
 * valuation paths all start from today's curve, so their own mean is their expectation.
 */
function expectationToday({ starts, training, paths }: Forwards): Expectation {
  const powers = Array.from({ length: DEGREE_TODAY }, (_, power) =>
    Float64Array.from(
      { length: paths },
      (__, path) => Math.log((starts[path] ?? starts[0]!) / starts[training >> 1]!) ** (power + 1),
    ),
  );
  const regression = expectationGiven(powers, training, 1);
  return (later, into) => regression(later, into).fill(mean(later.subarray(training)), training);
}

/** A project's value as it stands and the value of its options, by least-squares Monte Carlo. */
export function valueProject(
  project: Project,
  market: ProjectMarket,
  simulation: Simulation,
  progress = noProgress,
): ProjectValues {
  const schedule = scheduleOf(project, market);
  check(schedule, simulation);
  const { periods, stages, lastChance, firstOutput } = schedule;
  const forwards = simulateForwards(market, periods, project.decisionsPerYear, simulation);
  const { paths, training, starts } = forwards;
  const plainAt = plainValuer(schedule, market, forwards);
  const shutting = operation(schedule, paths, { shutIn: true, abandon: false });
  const abandoning = operation(schedule, paths, { shutIn: false, abandon: true });
  const flexible = operation(schedule, paths, { shutIn: true, abandon: true });
  const [deferring, everything] = [deferral(schedule, paths), deferral(schedule, paths, flexible)];
  const [now, delayed, unbuilt] = [new Float64Array(paths), new Float64Array(paths), new Float64Array(paths)];
  let operating: ReturnType<typeof operatingTriggers> | undefined;

  for (let step = periods - 1; step >= 0; step--) {
    progress(1 - step / periods);
    const plainValue = plainAt(step);
    if (step === 0) plainValue(0, step, unbuilt);
    const expectation =
      step === 0
        ? expectationToday(forwards)
        : expectationGiven([plainValue(firstOutput, step, now), ...forwards.factorsAt(step)], training);
    for (let stage = 0; stage <= Math.min(step + firstOutput, stages - 1); stage++) {
      const moment = {
        step,
        stage,
        expectation,
        now: plainValue(stage, step, now),
        delayed: plainValue(stage, step + 1, delayed),
      };
      flexible.decide(moment);
      if (stage <= step) shutting.decide(moment);
      if (stage === step) abandoning.decide(moment);
      if (stage === 0 && step <= lastChance) for (const chance of [deferring, everything]) chance.decide(moment);
      if (step === 0 && stage === firstOutput) operating = operatingTriggers(forwards, flexible);
    }
  }

  const plainOn = (path: number): number => unbuilt[path]! - project.investment;
  const value = plainOn(training);
  const defer = estimateOf(deferralGains(deferring, forwards, value, project.investment), Math.max(-value, 0));
  const [shutIn, abandon] = [
    estimateOf(shutting.open[0]!.subarray(training)),
    estimateOf(abandoning.open[0]!.subarray(training)),
  ];
  const all = estimateOf(
    deferralGains(everything, forwards, value, project.investment),
    Math.max(defer.value, shutIn.value, abandon.value),
  );
  return {
    value,
    options: { defer, shutIn, abandon, all },
    spot: market.forward(0),
    triggers: {
      breakEven: triggerOf(forwards, 'above', (path) => plainOn(path) > 0),
      invest: triggerOf(forwards, 'above', (path) => everything.invests[path] === 1),
      ...operating!,
    },
    bySpot: Array.from({ length: PICTURE.points }, (_, point) => {
      const path = Math.floor(training * (PICTURE.from + ((PICTURE.to - PICTURE.from) * point) / (PICTURE.points - 1)));
      return { spot: starts[path]!, value: plainOn(path), withOptions: unbuilt[path]! + everything.expected[path]! };
    }),
  };
}
