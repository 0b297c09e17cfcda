import { attemptOr } from '../../../shared/domain/attempt.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import type { SchemeFigures } from '../../../shared/domain/risk/analyses.ts';
import type { RiskSettings } from '../../../shared/domain/risk/settings.ts';
import { STANDARD_SCHEMES } from '../../../shared/domain/schemes.ts';
import { forecastOf, riskMeasuresOf, type Exposure } from './exposure.ts';
import { standardErrorsOf } from './measures.ts';

function figuresOf(exposure: Exposure, settings: RiskSettings, progress: Progress): SchemeFigures {
  const { scenarios, pnl } = forecastOf(exposure, settings, progress);
  return {
    scheme: settings.scheme,
    measures: riskMeasuresOf(pnl, settings.level),
    scenarios: pnl.length,
    standardError: scenarios.sources ? null : standardErrorsOf(pnl, settings.level).var,
    notes: scenarios.warnings,
  };
}

/** Every scheme that needs only prices, and the chosen one, under the same settings. One that cannot run says why. */
export function compareSchemes(exposure: Exposure, settings: RiskSettings, progress: Progress): SchemeFigures[] {
  const schemes = [...new Set([...STANDARD_SCHEMES, settings.scheme])];
  return schemes.map((scheme, i) =>
    attemptOr(
      () =>
        figuresOf(
          exposure,
          { ...settings, scheme },
          partOf(progress, i / schemes.length, (i + 1) / schemes.length, scheme),
        ),
      (reason) => ({ scheme, measures: null, scenarios: null, standardError: null, notes: [reason] }),
    ),
  );
}
