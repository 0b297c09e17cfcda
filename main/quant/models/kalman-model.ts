import type { DatedSeries } from '../../../shared/domain/models/diagnostics.ts';
import { priceOfRisk } from './engine/futures.ts';
import type { Values } from './engine/parameters.ts';
import { smooth } from './engine/smoother.ts';
import { emptySystem } from './engine/system.ts';
import { factorSeries, stateOn } from './factors.ts';
import { estimate } from './kalman-estimation.ts';
import { dynamicsOf, filtered, filtering, type AnyDeclaration, type Declaration } from './kalman-filtering.ts';
import type { Evidence, Model } from './model.ts';

export interface KalmanModel extends Model {
  /** The log-likelihood of the evidence as a function of the parameters, measurement errors and seasons included. */
  likelihoodOf(evidence: Evidence, names: readonly string[]): (values: Values) => number;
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
