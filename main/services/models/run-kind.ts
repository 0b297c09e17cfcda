import { decimal, percent } from '../../../shared/domain/format.ts';
import { calibration, calibrationInputs } from '../../../shared/domain/models/calibration.ts';
import type { Calibration, CalibrationInputs } from '../../../shared/domain/models/calibration.ts';
import type { Figure } from '../../../shared/domain/runs.ts';
import { historyOf } from '../../quant/market/market-data.ts';
import { calibrate } from '../../quant/models/calibrate.ts';
import { matchedTo, surfaceToMatch } from '../../quant/models/implied.ts';
import type { RunKind } from '../runs/run-kind.ts';

function figuresOf({ likelihood, inSample }: Calibration): Figure[] {
  const error = { key: 'pricingError', label: 'Pricing error', value: inSample.relative, format: percent(2) };
  return likelihood
    ? [{ key: 'logLikelihood', label: 'Log-likelihood', value: likelihood.value, format: decimal(1) }, error]
    : [error];
}

export const calibrationRun: RunKind<CalibrationInputs, Calibration> = {
  name: 'calibration',
  inputs: calibrationInputs,
  result: calibration,
  compute({ market, settings }, data, progress) {
    const surface = settings.implied ? surfaceToMatch(data, market, settings) : undefined;
    const fit = calibrate(historyOf(data, market), data.rates, settings, progress);
    return surface ? matchedTo(surface, fit, data) : fit;
  },
  summarise: ({ market, settings }, result) => ({
    title: `${result.modelName}, ${settings.sampling}, ${result.from} to ${result.to}`,
    subject: market,
    portfolioId: null,
    asOf: result.to,
    figures: figuresOf(result),
  }),
};
