import { toIso, type Day } from '../../../../shared/domain/dates.ts';
import { partOf, type Progress } from '../../../../shared/domain/progress.ts';
import type { RiskMeasures, Span } from '../../../../shared/domain/risk/run.ts';
import { STRESSED_WINDOW, type RiskSettings } from '../../../../shared/domain/risk/settings.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { Book } from '../../pricing/book.ts';
import { riskMeasuresOf, type Exposure } from '../exposure.ts';
import { measuresOfSorted } from '../measures.ts';
import { replayScenarios } from '../schemes/historical.ts';
import { revalue } from '../schemes/index.ts';
import type { PricedNodes } from '../schemes/scheme.ts';
import { windowOf } from '../schemes/window.ts';

function replaceInSorted(sorted: Float64Array, leaving: number, entering: number): void {
  const gap = lowerBound(sorted, leaving);
  sorted.copyWithin(gap, gap + 1);
  const place = lowerBound(sorted.subarray(0, -1), entering);
  sorted.copyWithin(place + 1, place, -1);
  sorted[place] = entering;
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

/** The book's nodes with today's tenors, as seen from an earlier day: what a window that ends then must reach. */
function seenFrom({ asOf, nodes, prices }: Book, day: Day): PricedNodes {
  return { asOf: day, prices, nodes: nodes.map((node) => ({ ...node, delivery: node.delivery - (asOf - day) })) };
}

/** Plain historical simulation of today's book, on the year of the whole history that is worst for it. */
export function stressedMeasures(exposure: Exposure, settings: RiskSettings, progress: Progress): RiskMeasures & Span {
  const { past, book } = exposure;
  const whole = windowOf(past, book, { size: Infinity, atLeast: STRESSED_WINDOW });
  const daily = revalue(book, replayScenarios(book, whole, { ...settings, horizon: 1 }), partOf(progress, 0, 0.9));
  const end = whole.moves[worstWindowStart(daily, STRESSED_WINDOW, settings.level) + STRESSED_WINDOW - 1]!.to;
  const window = windowOf(past, seenFrom(book, end), { size: STRESSED_WINDOW });
  const scenarios = replayScenarios(book, window, settings);
  const pnl = revalue(book, scenarios, partOf(progress, 0.9, 1));
  return { from: toIso(scenarios.span.from), to: toIso(scenarios.span.to), ...riskMeasuresOf(pnl, settings.level) };
}
