import type { RiskRequest } from '../../../shared/contract/risk.ts';
import { toDay, toIso } from '../../../shared/domain/dates.ts';
import { incomplete } from '../../../shared/domain/notices/index.ts';
import { marketsOf, type Position } from '../../../shared/domain/positions.ts';
import type { RiskInputs, RiskRun } from '../../../shared/domain/risk/run.ts';
import { SCHEMES } from '../../../shared/domain/schemes.ts';
import { jointCalendar } from '../../quant/market/joint-moves.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { previousTradingDay } from '../../quant/risk/explain/previous-day.ts';
import { consistently, type Db } from '../../store/database.ts';
import { quotedMarkets } from '../../store/quotes.ts';
import { listRuns } from '../../store/runs.ts';
import type { Context } from '../context.ts';
import { dataNotices, listFlags } from '../markets/flags.ts';
import { loadRun } from '../runs/load.ts';
import { performRun } from '../runs/perform.ts';
import { riskRun } from './run-kind.ts';
import { stateOf } from './saved.ts';
import { dataFor, setupOf, type RiskSetup } from './setup.ts';

/**
 * The positions in the saved run of the trading day before, unless they are today's. The run that counts is the last
 * one made before today's first, so that looking back at that day later does not rewrite what was held.
 */
function previousPositions(db: Db, { portfolio, positions, asOf }: RiskSetup, data: MarketData): Position[] | null {
  const day = previousTradingDay(data, positions, toDay(asOf));
  if (day === undefined) return null;
  const runs = listRuns(db, { kind: 'risk', portfolioId: portfolio.id });
  const firstOfToday = runs.filter((run) => run.asOf === asOf).at(-1)?.id ?? Infinity;
  const candidates = runs.filter((run) => run.asOf === toIso(day));
  const run = candidates.find(({ id }) => id < firstOfToday) ?? candidates[0];
  if (!run) return null;
  const recorded = loadRun(db, riskRun, run.id).inputs.positions;
  const quoted = quotedMarkets(db).map(({ id }) => id);
  const isPriced = marketsOf(recorded).every((market) => quoted.includes(market));
  return isPriced && JSON.stringify(recorded) !== JSON.stringify(positions) ? recorded : null;
}

function flagsOf(
  db: Db,
  { positions, settings, asOf, unpriced = [] }: RiskSetup,
  data: MarketData,
): Pick<RiskInputs, 'dataNotices' | 'olderFlags'> {
  const { days } = jointCalendar(data, marketsOf(positions));
  const window = settings.window ?? SCHEMES[settings.scheme].window;
  const from = days[Math.max(days.length - 1 - window, 0)] ?? toDay(asOf);
  const histories = [...data.histories.values()];
  return {
    dataNotices: [
      ...incomplete(unpriced),
      ...histories.flatMap((history) => dataNotices(db, history, from, toDay(asOf))),
    ],
    olderFlags: histories.flatMap(({ market }) =>
      listFlags(db, market)
        .filter((flag) => !flag.accepted && flag.kind !== 'expired' && flag.to < toIso(from))
        .map((flag) => ({ market: market.id, date: flag.from })),
    ),
  };
}

function prepare(db: Db, setup: RiskSetup): [RiskInputs, MarketData] {
  const data = dataFor(db, setup);
  const previous = previousPositions(db, setup, data);
  return [
    { ...setup, previousPositions: previous, ...flagsOf(db, setup, data) },
    previous ? dataFor(db, setup, previous) : data,
  ];
}

/** Measures a portfolio's risk and saves the run. If nothing has changed since the same request, that run returns. */
export function runRisk(context: Context, request: RiskRequest): RiskRun {
  const { db } = context;
  const [state, inputs, data] = consistently(
    db,
    () => [stateOf(db, request), ...prepare(db, setupOf(db, request))] as const,
  );
  return performRun(context, riskRun, inputs, data, state);
}
