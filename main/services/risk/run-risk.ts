import { z } from 'zod';
import type { RiskRequest } from '../../../shared/contract/risk.ts';
import { toDay, toIso, type Day } from '../../../shared/domain/dates.ts';
import { incomplete } from '../../../shared/domain/notices/index.ts';
import { marketsOf, MAX_POSITIONS, type Position } from '../../../shared/domain/positions.ts';
import { riskInputs, type RiskInputs, type RiskRun } from '../../../shared/domain/risk/run.ts';
import { SCHEMES } from '../../../shared/domain/schemes.ts';
import { Marker } from '../../quant/ledger/marker.ts';
import { unexercised } from '../../quant/ledger/unexercised.ts';
import { jointCalendar } from '../../quant/market/joint-moves.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { currencyOf } from '../../quant/pricing/pricing.ts';
import { assessRisk } from '../../quant/risk/assess.ts';
import { consistently, type Db } from '../../store/database.ts';
import { isAsStored } from '../../store/portfolios.ts';
import type { Context } from '../context.ts';
import { dataNotices, listFlags } from '../markets/flags.ts';
import { dropNotices } from '../markets/surfaces.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { keepValuation } from '../portfolios/saved-valuation.ts';
import { performRun } from '../runs/perform.ts';
import { whileReadingPrices } from '../runs/read-prices.ts';
import { dayBefore } from './day-before.ts';
import { measuredBefore, measuredState } from './earlier-run.ts';
import { riskRun } from './run-kind.ts';
import { stateOf } from './saved.ts';
import { dataFor, setupOf, type RiskSetup } from './setup.ts';
import { suspectPrices } from './suspect-prices.ts';

function windowStartOf({ positions, markets, settings, asOf }: RiskSetup, data: MarketData): Day {
  const { days } = jointCalendar(data, positions.length > 0 ? marketsOf(positions) : markets);
  const window = settings.window ?? SCHEMES[settings.scheme].window;
  return days[Math.max(days.length - 1 - window, 0)] ?? toDay(asOf);
}

function prepare(db: Db, setup: RiskSetup): [RiskInputs, MarketData] {
  const own = dataFor(db, setup);
  const day = toDay(setup.asOf);
  const from = windowStartOf(setup, own);
  const histories = [...own.histories.values()];
  const { notices, ...before } = dayBefore(db, setup, own);
  const data = before.previousPositions ? dataFor(db, setup, before.previousPositions) : own;
  const isUndated = before.booked === undefined;
  const inputs = {
    ...setup,
    ...before,
    dataNotices: [
      ...incomplete(setup.unpriced ?? []),
      ...suspectPrices(db, { ...setup, ...before }, data, from),
      ...histories.flatMap((history) => dataNotices(db, history, from, day)),
      ...dropNotices(db, data, setup.positions),
      ...notices,
      ...setup.lapsed,
      ...(isUndated ? unexercised(setup.positions, new Marker(data, currencyOf(setup.positions, data), day)) : []),
    ],
    olderFlags: histories.flatMap(({ market }) =>
      listFlags(db, market)
        .filter((flag) => !flag.accepted && flag.kind !== 'expired' && flag.to < toIso(from))
        .map((flag) => ({ market: market.id, date: flag.from })),
    ),
  };
  return [inputs, data];
}

const checkedOnce = riskInputs.extend({
  positions: z.union([
    z.custom<Position[]>((all) => Array.isArray(all) && all.length <= MAX_POSITIONS && all.every(isAsStored)),
    riskInputs.shape.positions,
  ]),
});

/** Measures a portfolio's risk and saves the run. If nothing has changed since the same request, that run returns. */
export function runRisk(context: Context, request: RiskRequest): RiskRun {
  const { db } = context;
  const [state, inputs, data] = consistently(db, () => {
    const setup = whileReadingPrices(context, summaryOf(db, request.portfolioId).markets, () => setupOf(db, request));
    return [stateOf(db, request), ...prepare(db, setup)] as const;
  });
  const compute: typeof riskRun.compute = (parsed, ...rest) =>
    assessRisk({ ...parsed, earlier: inputs.reported ? undefined : measuredBefore(db, inputs, data) }, ...rest);
  const states = (fingerprint: string): string[] => [state, measuredState(inputs, fingerprint)];
  const run = performRun(context, { ...riskRun, inputs: checkedOnce, compute }, inputs, data, states);
  keepValuation(db, request.portfolioId);
  return run;
}
