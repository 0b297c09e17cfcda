import { attemptOr } from '../../../shared/domain/attempt.ts';
import { notice, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { RiskSettings } from '../../../shared/domain/risk/settings.ts';
import type { PricedPortfolio } from '../pricing/priced-portfolio.ts';
import { measure } from './forecast.ts';

/** Of the VaR under FHS. docs/scoreboard.md has how often a VaR below this share was exceeded. */
export const LEAST_SHARE = 0.6;
/** In money. Below it, both figures may be rounding error. */
const LEAST_VAR = 1;

/**
 * Warns of a VaR far below that of FHS. A few factors miss most of a spread's risk, and a window that is not filtered
 * lags a storm. With too short a history for FHS there is nothing to check against.
 */
export function crossCheck(
  portfolio: PricedPortfolio,
  settings: RiskSettings,
  valueAtRisk: number,
  progress: Progress,
): Notice[] {
  const { scheme } = settings;
  if (scheme === 'FHS') return [];
  const usual = { ...settings, scheme: 'FHS', window: undefined, volatilityFloor: undefined } as const;
  const filtered = attemptOr(
    () => measure(portfolio, usual, progress).var,
    () => 0,
  );
  return filtered >= LEAST_VAR && valueAtRisk < LEAST_SHARE * filtered
    ? [notice('below-filtered', { scheme, var: valueAtRisk, filtered, currency: portfolio.currency })]
    : [];
}

/** A book, the one that it lies in and a limit on either may have the same positions. The first warning stands for all. */
export function withoutRepeatedDoubts(notices: readonly Notice[]): Notice[] {
  const doubted = notices.map((one) => (one.code === 'below-filtered' ? `${one.var} ${one.filtered}` : undefined));
  return notices.filter((_, i) => doubted[i] === undefined || doubted.indexOf(doubted[i]) === i);
}
