import { attemptOr } from '../../../shared/domain/attempt.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import { partOf, type Progress } from '../../../shared/domain/progress.ts';
import type { SchemeFigures } from '../../../shared/domain/risk/analyses.ts';
import type { RiskSettings } from '../../../shared/domain/risk/settings.ts';
import { STANDARD_SCHEMES } from '../../../shared/domain/schemes.ts';
import type { PricedPortfolio } from '../pricing/priced-portfolio.ts';
import { forecastOf, riskMeasuresOf } from './forecast.ts';
import { standardErrorsOf } from './measures.ts';

type Figures = Omit<SchemeFigures, 'notes'>;

function figuresOf(portfolio: PricedPortfolio, settings: RiskSettings, progress: Progress): Figures {
  const { scenarios, pnl } = forecastOf(portfolio, settings, progress);
  return {
    scheme: settings.scheme,
    measures: riskMeasuresOf(pnl, settings.level),
    scenarios: pnl.length,
    standardError: scenarios.sources ? null : standardErrorsOf(pnl, settings.level).var,
    notices: scenarios.notices,
  };
}

/** Every scheme that needs only prices, and the chosen one, under the same settings. One that cannot run says why. */
export function compareSchemes(portfolio: PricedPortfolio, settings: RiskSettings, progress: Progress): Figures[] {
  const schemes = [...new Set([...STANDARD_SCHEMES, settings.scheme])];
  return schemes.map((scheme, i) =>
    attemptOr(
      () =>
        figuresOf(
          portfolio,
          { ...settings, scheme },
          partOf(progress, i / schemes.length, (i + 1) / schemes.length, scheme),
        ),
      (reason) => ({
        scheme,
        measures: null,
        scenarios: null,
        standardError: null,
        notices: [notice('scheme-failed', { scheme, reason })],
      }),
    ),
  );
}
