import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import type { RiskMeasures, Span } from '../../../../shared/domain/risk/run.ts';
import { STRESSED_WINDOW, type RiskSettings } from '../../../../shared/domain/risk/settings.ts';
import type { FactorSet } from '../../factors/factor.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { riskMeasuresOf } from '../forecast.ts';
import { measuresOfSorted } from '../measures.ts';
import { replayScenarios } from '../schemes/historical.ts';
import { revalue } from '../schemes/index.ts';
import { windowOf } from '../schemes/window.ts';

function replaceInSorted(sorted: Float64Array, leaving: number, entering: number): void {
  const gap = lowerBound(sorted, leaving);
  sorted.copyWithin(gap, gap + 1);
  const index = lowerBound(sorted.subarray(0, -1), entering);
  sorted.copyWithin(index + 1, index, -1);
  sorted[index] = entering;
}

/** Where the `size` days in a row with the largest VaR start. Of several, the one with the largest ES, then the first. */
export function worstWindowStart(pnl: Float64Array, size: number, level: number): number {
  const sorted = pnl.slice(0, size).sort();
  let worst = { start: 0, ...measuresOfSorted(sorted, level) };
  for (let start = 1; start + size <= pnl.length; start++) {
    replaceInSorted(sorted, pnl[start - 1]!, pnl[start + size - 1]!);
    const found = measuresOfSorted(sorted, level);
    if (found.var > worst.var || (found.var === worst.var && found.es > worst.es)) worst = { start, ...found };
  }
  return worst.start;
}

/** The prices with today's tenors, as seen from an earlier day: what a window that ends then must reach. */
function seenFrom({ asOf, factors, today }: FactorSet, day: Day): FactorSet {
  const earlier = factors.map((factor) =>
    factor.kind === 'price' ? { ...factor, delivery: factor.delivery - (asOf - day) } : factor,
  );
  return { asOf: day, today, factors: earlier };
}

/** Plain historical simulation of today's portfolio, on the year of the whole history that is worst for it. */
export function stressedMeasures(
  portfolio: PricedPortfolio,
  settings: RiskSettings,
  progress: Progress,
): RiskMeasures & Span {
  const whole = windowOf(portfolio.data, portfolio, { size: Infinity, atLeast: STRESSED_WINDOW });
  const daily = revalue(
    portfolio,
    replayScenarios(portfolio, whole, { ...settings, horizon: 1 }),
    partOf(progress, 0, 0.9),
  );
  const end = whole.moves[worstWindowStart(daily, STRESSED_WINDOW, settings.level) + STRESSED_WINDOW - 1]!.to;
  const window = windowOf(portfolio.data, seenFrom(portfolio, end), { size: STRESSED_WINDOW });
  const scenarios = replayScenarios(portfolio, window, settings);
  const pnl = revalue(portfolio, scenarios, partOf(progress, 0.9, 1));
  return { from: toIso(scenarios.span.from), to: toIso(scenarios.span.to), ...riskMeasuresOf(pnl, settings.level) };
}
