import type { CoverageCell, Test, TrafficLight, Validation } from '../../../../shared/backtests/result.ts';
import { SIGNIFICANCE } from '../../../../shared/backtests/settings.ts';
import { countOf, decimal, formatLevel, formatNumber } from '../../../../shared/format.ts';

/** With fewer forecasts, not even one exceedance is expected at 99%. */
const FEWEST_FORECASTS = 100;
const STRONG_SIGNIFICANCE = 0.01;

export interface Evidence {
  readonly days: number;
  /** Both tails at the judged levels. */
  readonly cells: readonly CoverageCell[];
  readonly acerbiSzekely: Test | null;
  readonly trafficLight: TrafficLight;
}

function faultOf(cell: CoverageCell, days: number): string {
  const { level, tail, exceedances, expected, repeats, kupiec, independence } = cell;
  const [outcomes, bound] = tail === 'left' ? ['losses', 'VaR'] : ['gains', 'upper bound'];
  const passed = `${outcomes} passed its ${formatLevel(level)} ${bound}`;
  const against = (count: number, due: number): string =>
    `${countOf(count, 'time')} against ${formatNumber(due, decimal(due < 10 ? 1 : 0))} expected`;
  if (kupiec.statistic >= independence.statistic) {
    return `it ${exceedances > expected ? 'understates' : 'overstates'} risk, as ${passed} ${against(exceedances, expected)}`;
  }
  const dueRepeats = exceedances ** 2 / days;
  const fault = repeats > dueRepeats ? 'its exceedances come in clusters' : 'it overreacts to an exceedance';
  return `${fault}, as ${passed} twice running ${against(repeats, dueRepeats)}`;
}

/** A scheme's standing, and the reason in one sentence. */
export function verdictOn({
  days,
  cells,
  acerbiSzekely,
  trafficLight,
}: Evidence): Pick<Validation, 'standing' | 'verdict'> {
  if (days < FEWEST_FORECASTS) {
    const verdict = `Untested: ${countOf(days, 'forecast')} cannot show whether its tails are right, which takes at least ${FEWEST_FORECASTS}.`;
    return { standing: 'untested', verdict };
  }
  const [worst] = [...cells].sort((a, b) => b.conditionalCoverage.statistic - a.conditionalCoverage.statistic);
  // The worst of several tests looks bad by chance alone, so its p-value is multiplied by their number (Bonferroni).
  const pValue = worst!.conditionalCoverage.pValue * cells.length;
  const doubtful = (reason: string): ReturnType<typeof verdictOn> => ({
    standing: 'doubtful',
    verdict: `Doubtful: ${reason}.`,
  });
  if (pValue < STRONG_SIGNIFICANCE) return { standing: 'fails', verdict: `Fails: ${faultOf(worst!, days)}.` };
  if (trafficLight.zone === 'red') {
    const verdict = `Fails: it is in the red zone, with ${trafficLight.exceedances} losses beyond 99% VaR in its last ${trafficLight.days} forecasts.`;
    return { standing: 'fails', verdict };
  }
  if (pValue < SIGNIFICANCE) return doubtful(faultOf(worst!, days));
  if (acerbiSzekely && acerbiSzekely.pValue < SIGNIFICANCE) {
    const excess = formatNumber(-acerbiSzekely.statistic, { decimals: 0, percent: true });
    return doubtful(
      `its VaR holds, but its worst losses add up to ${excess} more than its expected shortfall foretold`,
    );
  }
  return {
    standing: 'passes',
    verdict:
      'Passes: taken together, its exceedances at 95% and 99% are as frequent and as scattered as chance allows.',
  };
}
