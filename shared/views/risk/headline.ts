import { countOf, formatLevel, formatNumber, money } from '../../domain/format.ts';
import type { RiskMeasures, RiskResult } from '../../domain/risk/run.ts';
import { BASEL_ES_LEVEL, STRESSED_WINDOW, type RiskSettings } from '../../domain/risk/settings.ts';

export interface Headline {
  readonly key: keyof RiskMeasures | 'stressedVar' | 'stressedEs';
  readonly label: string;
  readonly value: number;
  /** Since the trading day before. */
  readonly change: number | null;
  /** How it is computed. */
  readonly help: string;
}

/** The measures worth showing at a level: ES at 97.5% is left out when it is the ES already there. */
export function measuresAt(level: number): { key: keyof RiskMeasures; label: string; help: string }[] {
  const shortfall = (key: 'es' | 'es975', at: number): ReturnType<typeof measuresAt>[number] => ({
    key,
    label: `ES ${formatLevel(at)}`,
    help: `Expected shortfall: the mean loss in the worst ${formatLevel(1 - at)} of scenarios.`,
  });
  return [
    {
      key: 'var',
      label: `VaR ${formatLevel(level)}`,
      help: `Value at risk: the loss that is exceeded in ${formatLevel(1 - level)} of scenarios.`,
    },
    shortfall('es', level),
    ...(level === BASEL_ES_LEVEL ? [] : [shortfall('es975', BASEL_ES_LEVEL)]),
  ];
}

export function headlinesOf(result: RiskResult, { level }: RiskSettings): Headline[] {
  const { change, stressed } = result;
  const today = measuresAt(level).map((measure) => ({
    ...measure,
    value: result[measure.key],
    change: change && result[measure.key] - change.previous[measure.key],
  }));
  if (!stressed) return today;
  const help = `Today’s positions under the moves of ${stressed.from} to ${stressed.to}, the ${STRESSED_WINDOW} days of the history that give them the largest VaR.`;
  return [
    ...today,
    { key: 'stressedVar', label: `Stressed VaR ${formatLevel(level)}`, value: stressed.var, change: null, help },
    {
      key: 'stressedEs',
      label: `Stressed ES ${formatLevel(BASEL_ES_LEVEL)}`,
      value: stressed.es975,
      change: null,
      help,
    },
  ];
}

/** The result in a sentence that needs no glossary. */
export function plainReading(result: RiskResult, { level, horizon }: RiskSettings): string {
  if (result.scenarios.pnl.every((pnl) => pnl === 0)) return 'No scenario gains or loses anything.';
  const amount = (loss: number): string => formatNumber(Math.abs(loss), money(result.currency));
  const period = horizon === 1 ? 'the next trading day' : `the next ${countOf(horizon, 'trading day')}`;
  const chance = `There is a ${formatLevel(1 - level)} chance of`;
  if (result.var < 0) return `${chance} gaining less than ${amount(result.var)} over ${period}.`;
  return `${chance} losing more than ${amount(result.var)} over ${period}. Such a loss would average ${amount(result.es)}.`;
}
