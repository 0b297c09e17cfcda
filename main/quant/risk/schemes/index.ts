import { toIso } from '../../../../shared/domain/dates.ts';
import { Failure } from '../../../../shared/domain/errors.ts';
import type { Notice } from '../../../../shared/domain/notices/index.ts';
import { noProgress, partOf, type Progress } from '../../../../shared/domain/progress.ts';
import { SCHEMES, type SchemeId, type SchemeSettings } from '../../../../shared/domain/schemes.ts';
import { addGains } from '../../factors/paths.ts';
import { isOpen, type PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { calibratedScheme } from './calibrated.ts';
import { filteredSimulation } from './filtered.ts';
import { withOthersFromHistory } from './from-history.ts';
import { historicalSimulation } from './historical.ts';
import { meanRevertingScheme } from './mean-reverting.ts';
import { normalShocks } from './normal-shocks.ts';
import { quadraticScheme } from './quadratic.ts';
import type { Scenarios, Scheme } from './scheme.ts';
import { pastShocks } from './shocks.ts';

const REGISTRY: Readonly<Record<SchemeId, Scheme>> = {
  FHS: filteredSimulation,
  EP250: withOthersFromHistory(quadraticScheme(pastShocks)),
  ND250: withOthersFromHistory(quadraticScheme(normalShocks)),
  MRGN: withOthersFromHistory(meanRevertingScheme(normalShocks)),
  MRGEP: withOthersFromHistory(meanRevertingScheme(pastShocks)),
  HS250: historicalSimulation,
  MODEL: withOthersFromHistory(calibratedScheme),
};

export interface Forecast {
  readonly scenarios: Scenarios;
  /** The portfolio's P&L in each scenario. */
  readonly pnl: Float64Array;
  /** Those of the portfolio and of the scenarios. */
  readonly notices: readonly Notice[];
}

/** The P&L of any portfolio in the scenarios' markets, in each of them, by full revaluation. */
export function revalue(portfolio: PricedPortfolio, scenarios: Scenarios, progress?: Progress): Float64Array {
  if (!scenarios.linearPnl) return portfolio.pnl(scenarios.pathsOf(portfolio), progress);
  const { weights, carry, rest } = portfolio.split(scenarios.days.at(-1)!);
  const pnl = scenarios.linearPnl(portfolio, weights);
  addGains(pnl, 1, rest.pnl(scenarios.pathsOf(rest), progress), 0, -carry);
  return pnl;
}

/** A scheme's scenarios for a portfolio, from the prices known on its as-of date, and the portfolio's P&L in each. */
export function forecast(
  portfolio: PricedPortfolio,
  scheme: SchemeId,
  settings: SchemeSettings,
  progress: Progress = noProgress,
): Forecast {
  if (!isOpen(portfolio)) {
    throw new Failure(
      'insufficient-data',
      `The portfolio has no open position on ${toIso(portfolio.asOf)}, so it has no risk to measure.`,
      'Add a position, or choose a date on which one is open.',
    );
  }
  const scenarios = REGISTRY[scheme]({
    portfolio,
    settings: { ...settings, window: settings.window ?? SCHEMES[scheme].window },
    progress: partOf(progress, 0, 0.5),
  });
  const notices = [...portfolio.notices, ...scenarios.notices];
  return { scenarios, pnl: revalue(portfolio, scenarios, partOf(progress, 0.5, 1)), notices };
}
