import { toIso, type Day } from '../../../../shared/dates.ts';
import { partOf, type Progress } from '../../../../shared/progress.ts';
import type { RiskMeasures, Span } from '../../../../shared/risk/run.ts';
import { STRESSED_WINDOW, type RiskSettings } from '../../../../shared/risk/settings.ts';
import { lowerBound } from '../../numerics/search.ts';
import type { Book } from '../../pricing/book.ts';
import { riskMeasuresOf, type Exposure } from '../exposure.ts';
import { measuresOfSorted } from '../measures.ts';
import { replayScenarios } from '../schemes/historical.ts';
import { revalue } from '../schemes/index.ts';
import { jointCalendar } from '../schemes/past.ts';
import type { PricedNodes } from '../schemes/scheme.ts';
import { moveReader, windowOf } from '../schemes/window.ts';

/** Daily moves held at once: few enough to be collected young, however many markets they span. */
const BATCH = 64;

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

/** The P&L of today's book under every daily move of the history, oldest first. Moves are let go in batches. */
function dailyReplays(
  { past, book }: Exposure,
  settings: RiskSettings,
  progress: Progress,
): { day: Day; pnl: number }[] {
  // This also refuses a history that is too short.
  const { markets } = windowOf(past, book, { size: STRESSED_WINDOW });
  const calendar = jointCalendar(past.data, markets);
  const { earlier } = moveReader(past.data, calendar, book);
  const oneDay = { ...settings, horizon: 1 };
  const replays: { day: Day; pnl: number }[] = [];
  for (let moves = earlier(BATCH); moves.length > 0; moves = earlier(BATCH)) {
    const done = (): void => progress(replays.length / calendar.days.length);
    const pnl = revalue(book, replayScenarios(book, { markets, moves, warnings: [] }, oneDay), done);
    replays.unshift(...moves.map(({ to }, i) => ({ day: to, pnl: pnl[i]! })));
  }
  return replays;
}

/** Plain historical simulation of today's book, on the year of the whole history that is worst for it. */
export function stressedMeasures(exposure: Exposure, settings: RiskSettings, progress: Progress): RiskMeasures & Span {
  const { past, book } = exposure;
  const daily = dailyReplays(exposure, settings, partOf(progress, 0, 0.9));
  const start = worstWindowStart(
    Float64Array.from(daily, ({ pnl }) => pnl),
    STRESSED_WINDOW,
    settings.level,
  );
  const window = windowOf(past, seenFrom(book, daily[start + STRESSED_WINDOW - 1]!.day), { size: STRESSED_WINDOW });
  const scenarios = replayScenarios(book, window, settings);
  const pnl = revalue(book, scenarios, partOf(progress, 0.9, 1));
  return { from: toIso(scenarios.span.from), to: toIso(scenarios.span.to), ...riskMeasuresOf(pnl, settings.level) };
}
