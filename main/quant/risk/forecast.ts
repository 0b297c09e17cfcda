import { toIso } from '../../../shared/domain/dates.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { RiskMeasures } from '../../../shared/domain/risk/run.ts';
import { BASEL_ES_LEVEL, type RiskSettings } from '../../../shared/domain/risk/settings.ts';
import type { FactorSet } from '../factors/factor.ts';
import { jumpTo, type Paths } from '../factors/paths.ts';
import { isOpen, type PricedPortfolio } from '../pricing/priced-portfolio.ts';
import { measuresOfSorted } from './measures.ts';
import { forecast, type Forecast } from './schemes/index.ts';

/** One scenario, in which nothing moves. */
function emptyForecast({ asOf, notices }: PricedPortfolio): Forecast {
  const span = { from: asOf, to: asOf };
  const pathsOf = (target: FactorSet): Paths => jumpTo(target, target.today);
  return {
    scenarios: { count: 1, days: [asOf, asOf], sources: [span], span, notices: [], pathsOf },
    pnl: Float64Array.of(0),
    notices: [notice('nothing-open', { asOf: toIso(asOf) }), ...notices],
  };
}

export function forecastOf(portfolio: PricedPortfolio, settings: RiskSettings, progress: Progress): Forecast {
  return isOpen(portfolio) ? forecast(portfolio, settings.scheme, settings, progress) : emptyForecast(portfolio);
}

export function riskMeasuresOf(pnl: Float64Array, level: number): RiskMeasures {
  const sorted = pnl.slice().sort();
  return { ...measuresOfSorted(sorted, level), es975: measuresOfSorted(sorted, BASEL_ES_LEVEL).es };
}

export function measure(portfolio: PricedPortfolio, settings: RiskSettings, progress: Progress): RiskMeasures {
  return riskMeasuresOf(forecastOf(portfolio, settings, progress).pnl, settings.level);
}
