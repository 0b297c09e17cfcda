import type { CoverageCell, Test, TrafficLight, Validation } from '../../../../shared/domain/backtests/result.ts';
import { FEWEST_FORECASTS, SIGNIFICANCE } from '../../../../shared/domain/backtests/settings.ts';
import { countOf, decimal, formatLevel, formatNumber, percent } from '../../../../shared/domain/format.ts';

const STRONG_SIGNIFICANCE = 0.01;

export interface Evidence {
  readonly days: number;
  /** Both tails at the judged levels. */
  readonly cells: readonly CoverageCell[];
  readonly acerbiSzekely: Test | null;
  readonly trafficLight: TrafficLight;
}

type Verdict = Pick<Validation, 'standing' | 'verdict'>;

const fails = (reason: string): Verdict => ({ standing: 'fails', verdict: `Fails: ${reason}.` });
const doubtful = (reason: string): Verdict => ({ standing: 'doubtful', verdict: `Doubtful: ${reason}.` });

/** The cell that fares worst in a test. Some cell does by chance alone, so its p-value is multiplied by their number. */
function worstOf(
  cells: readonly CoverageCell[],
  test: 'kupiec' | 'conditionalCoverage' | 'duration',
): { cell: CoverageCell; pValue: number } {
  const [cell] = [...cells].sort((a, b) => (b[test]?.statistic ?? 0) - (a[test]?.statistic ?? 0));
  return { cell: cell!, pValue: (cell![test]?.pValue ?? 1) * cells.length };
}

function exceedancesOf({ level, tail }: CoverageCell): string {
  return tail === 'left'
    ? `losses passed its ${formatLevel(level)} VaR`
    : `gains passed its ${formatLevel(level)} upper bound`;
}

function coverageFault(cell: CoverageCell, days: number): string {
  const { exceedances, expected, repeats, kupiec, independence } = cell;
  const against = (count: number, due: number): string =>
    `${countOf(count, 'time')} against ${formatNumber(due, decimal(due < 10 ? 1 : 0))} expected`;
  if (kupiec.statistic >= independence.statistic) {
    const fault = exceedances > expected ? 'understates' : 'overstates';
    return `it ${fault} risk, as ${exceedancesOf(cell)} ${against(exceedances, expected)}`;
  }
  const dueRepeats = exceedances ** 2 / days;
  const fault = repeats > dueRepeats ? 'its exceedances come in clusters' : 'it overreacts to an exceedance';
  return `${fault}, as ${exceedancesOf(cell)} twice running ${against(repeats, dueRepeats)}`;
}

const isMiscounted = ({ kupiec }: CoverageCell): boolean => kupiec.pValue < SIGNIFICANCE;
const isRejected = (cell: CoverageCell): boolean =>
  isMiscounted(cell) || cell.conditionalCoverage.pValue < SIGNIFICANCE;

/** A scheme's standing, and the gravest reason for it in one sentence. */
export function verdictOn({ days, cells, acerbiSzekely, trafficLight }: Evidence): Verdict {
  if (days < FEWEST_FORECASTS) {
    const verdict = `Too few days: ${countOf(days, 'forecast')} cannot show whether its tails are right, which takes at least ${FEWEST_FORECASTS}.`;
    return { standing: 'untested', verdict };
  }
  const [count, joint] = [worstOf(cells, 'kupiec'), worstOf(cells, 'conditionalCoverage')];
  // The joint test spends a degree of freedom on clustering, so it can miss a wrong count that Kupiec's finds.
  const coverage = count.pValue < joint.pValue ? count : joint;
  const duration = worstOf(cells, 'duration');
  const fault = coverageFault(coverage.cell, days);
  // The worst cell alone cannot show a scheme that is somewhat wrong in several.
  const rejected = cells.filter(isRejected).length;
  const faults = `${fault}. Its coverage is rejected in ${rejected} of the ${cells.length} cases: losses and gains, at 95% and 99%`;
  const recent = `${trafficLight.exceedances} losses beyond 99% VaR in its last ${trafficLight.days} forecasts`;
  if (coverage.pValue < STRONG_SIGNIFICANCE) return fails(fault);
  if (cells.every(isMiscounted)) return fails(faults);
  if (trafficLight.zone === 'red') return fails(`it is in the red zone, with ${recent}`);
  if (rejected > 1) return doubtful(faults);
  if (coverage.pValue < SIGNIFICANCE) return doubtful(fault);
  if (duration.pValue < SIGNIFICANCE) {
    return doubtful(`${exceedancesOf(duration.cell)} about as often as they should, but not at random times`);
  }
  if (acerbiSzekely && acerbiSzekely.pValue < SIGNIFICANCE) {
    const excess = formatNumber(-acerbiSzekely.statistic, percent(0));
    return doubtful(`its worst losses add up to ${excess} more than its expected shortfall foretold`);
  }
  if (trafficLight.zone === 'yellow')
    return { standing: 'passes', verdict: `Passes on the whole, but is in the yellow zone, with ${recent}.` };
  if (rejected > 0)
    return {
      standing: 'passes',
      verdict: `Passes on the whole, though one coverage test of ${cells.length} suggests that ${fault}.`,
    };
  return {
    standing: 'passes',
    verdict:
      'Passes: taken together, its exceedances at 95% and 99% are as frequent and as scattered as chance allows.',
  };
}
