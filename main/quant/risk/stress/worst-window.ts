import { toIso } from '../../../../shared/domain/dates.ts';
import { about, type Notice } from '../../../../shared/domain/notices/index.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import type { RiskMeasures, Span } from '../../../../shared/domain/risk/run.ts';
import { STRESSED_WINDOW, type RiskSettings } from '../../../../shared/domain/risk/settings.ts';
import type { JointMove } from '../../market/joint-moves.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { PricedPortfolio } from '../../pricing/priced-portfolio.ts';
import { riskMeasuresOf } from '../forecast.ts';
import { measuresOfSorted } from '../measures.ts';
import { filledWindowOf, proxyNotices } from '../schemes/filled-window.ts';
import { replayScenarios } from '../schemes/historical.ts';
import { revalue } from '../schemes/index.ts';
import { resample } from '../schemes/resampling.ts';
import { spanOf } from '../schemes/window.ts';

/** A replay keeps each contract's change in each of its moves, which for decades of them would take much memory. */
const MOST_AT_ONCE = 2000;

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

/** Plain historical simulation of today's portfolio, on the year of the whole history that is worst for it. */
export function stressedMeasures(
  portfolio: PricedPortfolio,
  settings: RiskSettings,
  progress: Progress,
): { measures: RiskMeasures & Span; notices: Notice[] } {
  const whole = filledWindowOf(portfolio.data, portfolio, { size: Infinity, atLeast: STRESSED_WINDOW });
  function pnlOver(moves: readonly JointMove[], horizon: number, advance: Progress): Float64Array {
    const resampling = resample(moves.length, portfolio, { ...settings, horizon });
    return revalue(portfolio, replayScenarios(portfolio, { ...whole, moves }, resampling), advance);
  }
  const daily = new Float64Array(whole.moves.length);
  for (let first = 0; first < daily.length; first += MOST_AT_ONCE) {
    const [from, to] = [first, Math.min(first + MOST_AT_ONCE, daily.length)];
    const advance = partOf(progress, (0.9 * from) / daily.length, (0.9 * to) / daily.length);
    daily.set(pnlOver(whole.moves.slice(from, to), 1, advance), first);
  }
  const start = worstWindowStart(daily, STRESSED_WINDOW, settings.level);
  const worst = whole.moves.slice(start, start + STRESSED_WINDOW);
  const pnl = pnlOver(worst, settings.horizon, partOf(progress, 0.9, 1));
  const span = spanOf(worst);
  return {
    measures: { from: toIso(span.from), to: toIso(span.to), ...riskMeasuresOf(pnl, settings.level) },
    notices: about('Stressed VaR', proxyNotices(whole.proxied, span, STRESSED_WINDOW)),
  };
}
