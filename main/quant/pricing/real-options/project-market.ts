import { DAYS_PER_YEAR, toIso, type Day } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import { quoteValue } from '../../../../shared/domain/market.ts';
import { canValueProjects, valuesOf, type Calibration } from '../../../../shared/domain/models/calibration.ts';
import type { CurveModel } from '../../market/curve-model.ts';
import { curveAt, indexOnOrBefore, type History } from '../../market/history.ts';
import type { YieldCurve } from '../../market/rates.ts';
import { impliedScale } from '../../models/curve-model.ts';
import { modelCalled } from '../../models/registry.ts';
import { interpolate } from '../../numerics/search.ts';
import type { ProjectMarket } from './forwards.ts';

/** The market's curve as far as it goes, and the calibration's from there. */
export function projectMarket(
  calibration: Calibration,
  model: CurveModel,
  history: History,
  asOf: Day,
  rates: YieldCurve,
): ProjectMarket {
  if (!canValueProjects(calibration)) {
    throw new Failure(
      'invalid-input',
      `${model.name} cannot value a project, which takes a Gaussian model of the log price with constant speeds.`,
      'Choose a calibration of another model, such as Schwartz–Smith.',
    );
  }
  const curve = curveAt(history, indexOnOrBefore(history, asOf));
  if (curve.settles.some((settle) => settle <= 0)) {
    throw new Failure(
      'insufficient-data',
      `${history.market.id} has a price of zero or less on ${toIso(curve.day)}, which a log model cannot start from.`,
      'Choose another as-of date.',
    );
  }
  const scaleOf = impliedScale(calibration);
  const extended = model.extension(history, asOf);
  return {
    dynamics: modelCalled(calibration.settings.model).dynamics(valuesOf(calibration)),
    forward(years) {
      const delivery = asOf + DAYS_PER_YEAR * years;
      const future =
        delivery > curve.expiries.at(-1)! ? extended(delivery) : interpolate(curve.expiries, curve.settles, delivery);
      // With stochastic rates a forward price differs from a futures price.
      return future * model.rateAdjustment(years, years);
    },
    volatilityScale: (years) => scaleOf(asOf + DAYS_PER_YEAR * years),
    discount: (years) => Math.exp(-rates(years) * years),
    quoteValue: quoteValue(history.market),
  };
}
