import { notice, ranked, type Notice } from '../../../shared/domain/notices/index.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import { describeLimit } from '../../../shared/domain/risk/limits.ts';
import type { DayPnl, RiskInputs, RiskResult } from '../../../shared/domain/risk/run.ts';
import { sameSettings, type RiskSettings } from '../../../shared/domain/risk/settings.ts';
import type { MarketData } from '../market/market-data.ts';
import { oneThread } from '../threads.ts';
import { withoutRepeatedDoubts } from './cross-check.ts';
import { bookRows } from './explain/book-tree.ts';
import { diversificationOf, withStandAlone } from './explain/stand-alone.ts';
import { varChangeOf } from './explain/var-change.ts';
import { PARTS, riskParts, type RiskOrder, type RiskParts } from './parts.ts';

/** At 99% this is over nine standard deviations, which is more often a bad price or trade than a real day. */
const MOST_VARS_IN_A_DAY = 4;

/** With this many, pricing them alone takes as long as another thread does to start. */
const MANY_POSITIONS = 5000;

/** The market is judged by the day before's VaR, since a bad price swells today's, and new trades by the larger. */
function beyondVar(
  { total, causes }: DayPnl,
  before: number,
  now: number,
  { level, horizon }: RiskSettings,
  currency: string,
): Notice[] {
  const isBeyond = (pnl: number, valueAtRisk: number): boolean =>
    level >= 0.95 && valueAtRisk > 0 && Math.abs(pnl) > (MOST_VARS_IN_A_DAY * valueAtRisk) / Math.sqrt(horizon);
  const passed = isBeyond(total, before) && isBeyond(total - causes.newTrades, before) ? before : Math.max(before, now);
  return isBeyond(total, passed) ? [notice('pnl-beyond-var', { pnl: total, var: passed, currency })] : [];
}

function assembled(inputs: RiskInputs, { whole, stressed, before, books, positions, markets }: RiskParts): RiskResult {
  const { settings } = inputs;
  const { dayPnl } = before;
  const change = before.steps && varChangeOf(before.steps, whole);
  const alone = { position: positions, book: books.alone, market: markets };
  const contributions = withStandAlone(whole.contributions, alone, whole);
  const unmeasured = whole.limits.flatMap(({ limit, status, note }) =>
    status === 'unmeasured' ? notice('limit-unmeasured', { limit: describeLimit(limit), reason: note! }) : [],
  );
  const surprise =
    change && dayPnl && sameSettings(settings, inputs.limitSettings)
      ? beyondVar(dayPnl, change.previous.var, whole.var, settings, whole.currency)
      : [];
  return {
    ...whole,
    change,
    dayPnl,
    tree: bookRows(before.changes, books.risks, whole),
    contributions,
    diversification: diversificationOf(contributions, whole),
    stressed: stressed.stressed,
    notices: ranked([
      ...withoutRepeatedDoubts([...whole.notices, ...books.notices]),
      ...unmeasured,
      ...before.notices,
      ...surprise,
      ...stressed.notices,
    ]),
  };
}

/** A portfolio's risk on one day, with all that explains it. A gap in old prices costs only the parts that need them. */
export function assessRisk(inputs: RiskOrder, data: MarketData, progress: Progress, threads = oneThread): RiskResult {
  const pieces = Object.keys(PARTS) as (keyof RiskParts)[];
  const isLong = inputs.positions.length >= MANY_POSITIONS;
  const answers = threads(riskParts, { inputs, data, pieces, isLong }, progress);
  return assembled(inputs, Object.fromEntries(pieces.map((name, i) => [name, answers[i]])) as unknown as RiskParts);
}
