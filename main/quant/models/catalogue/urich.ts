import { Matrix, solve } from 'ml-matrix';
import { Failure } from '../../../../shared/domain/errors.ts';
import { formatNumber, percent } from '../../../../shared/domain/format.ts';
import { valuesOf, type ParameterEstimate } from '../../../../shared/domain/models/calibration.ts';
import { principalLoadings } from '../../numerics/linear-algebra.ts';
import { mean, sum } from '../../numerics/statistics.ts';
import { diagonal, inner, type Dynamics } from '../engine/dynamics.ts';
import type { Values } from '../engine/parameters.ts';
import { leastSquaresStates, stateOn } from '../factors.ts';
import type { Estimation, Evidence, Model } from '../model.ts';
import { changesAt, realisedCovariance, tenorsOf } from '../realised.ts';
import { gapsOf } from '../sample.ts';
import { leastSquaresSeasons, withoutSeasons } from '../seasonality.ts';
import { AGEING } from './quadratic.ts';

// Three modes, each a quadratic in maturity: the fewest that leave no arbitrage. They span every quadratic, so the
// factors are kept as level, slope and curvature, and the modes' random walks are read back from those.

const MODES = [1, 2, 3];
const TERMS = ['Level', 'Slope', 'Curvature'];
const MIN_CHANGES = 10;

/** One row for each term and one column for each mode. */
const modesOf = (values: Values): number[][] => TERMS.map((term) => MODES.map((mode) => values[`mode${mode}${term}`]!));
const powersOf = (years: number): number[] => [1, years, years * years];

function dynamics(values: Values): Dynamics {
  const modes = modesOf(values);
  const none = [0, 0, 0];
  return {
    link: 'price',
    spot: [1, 0, 0],
    covariance: modes.map((a) => modes.map((b) => inner(a, b))),
    realWorld: { feedback: diagonal(none), constant: none },
    riskNeutral: { feedback: AGEING, constant: none },
  };
}

function estimate(evidence: Evidence): Estimation {
  const seasons = leastSquaresSeasons(evidence, 'price');
  const sample = withoutSeasons(evidence.sample, valuesOf({ parameters: seasons }));
  const tenors = tenorsOf(sample);
  const changes = tenors.map((years) => changesAt(sample, years, 'maturity'));
  const complete = (_: number, date: number): boolean => changes.every((atTenor) => !Number.isNaN(atTenor[date]));
  const gaps = gapsOf(evidence).filter(complete);
  if (tenors.length < MODES.length || gaps.length < MIN_CHANGES) {
    throw new Failure(
      'insufficient-data',
      `Three modes need curves that span three of the standard maturities on most dates, and those of ${sample.market.id} do not.`,
      'Include more contracts.',
    );
  }
  const known = changes.map((atTenor) => atTenor.filter(complete));
  const covariance = new Matrix(known.map((a) => known.map((b) => realisedCovariance(a, b, gaps))));
  const components = principalLoadings(covariance);
  const polynomials = new Matrix(tenors.map(powersOf));

  const parameters = MODES.flatMap((mode) => {
    const component = components.getColumn(mode - 1);
    const share = formatNumber(inner(component, component) / covariance.trace(), percent(2));
    const upright = component.map((loading) => (component[0]! < 0 ? -loading : loading));
    const coefficients = solve(polynomials, Matrix.columnVector(upright)).getColumn(0);
    return TERMS.map((term, i): ParameterEstimate => ({
      name: `mode${mode}${term}`,
      label: `Mode ${mode}: ${term.toLowerCase()}`,
      unit: 'price',
      value: coefficients[i]!,
      standardError: null,
      status: 'estimated',
      meaning: `Its move in a typical year. The mode explains ${share} of the variance.`,
    }));
  });
  const months = tenors.map((years) => Math.round(12 * years));
  return {
    parameters: [...parameters, ...seasons],
    notices: [],
    notes: [`The modes come from price changes at ${months.join(', ')} months.`],
  };
}

const states = ({ sample }: Evidence, values: Values): Float64Array =>
  leastSquaresStates(withoutSeasons(sample, values), dynamics(values)).states;

export const urich: Model = {
  id: 'urich',
  name: 'Urich modes',
  summary: 'Three independent random walks, each moving the curve in a polynomial shape (2000).',
  method: 'Principal components',
  link: 'price',
  minContracts: 3,
  dynamics,
  estimate,
  states,
  series(evidence, values) {
    const factors = states(evidence, values);
    const byDate = new Matrix(
      Array.from(evidence.sample.days, (_, date) => stateOn(factors, date).subarray(0, TERMS.length)),
    );
    const walks = solve(new Matrix(modesOf(values)), byDate.transpose(), true).to2DArray();
    return walks.map((walk, i) => {
      const centre = mean(walk);
      return { label: `Mode ${i + 1}`, unit: 'number', values: walk.map((value) => value - centre) };
    });
  },
  studies({ sample }, values) {
    const modes = modesOf(values);
    const lines = MODES.map((mode) => ({
      name: `Mode ${mode}`,
      points: [0, ...tenorsOf(sample)].map((years): [number, number] => [
        years,
        sum(powersOf(years).map((power, term) => power * modes[term]![mode - 1]!)),
      ]),
    }));
    return [{ title: 'Modes of fluctuation', quantity: 'Move in a typical year', unit: 'price', lines }];
  },
};
