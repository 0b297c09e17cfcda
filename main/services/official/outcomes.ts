import { attempt, attemptOr } from '../../../shared/domain/attempt.ts';
import { toDay, toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { lineKey } from '../../../shared/domain/ledger/lines.ts';
import { toCents } from '../../../shared/domain/ledger/pnl.ts';
import type { Position } from '../../../shared/domain/positions.ts';
import { riskInputs, riskResult } from '../../../shared/domain/risk/run.ts';
import type { SavedRun } from '../../../shared/domain/runs.ts';
import { hypotheticalPnl } from '../../quant/ledger/causes.ts';
import { withMarksOf } from '../../quant/pricing/marks.ts';
import { pricePortfolio } from '../../quant/pricing/price-portfolio.ts';
import type { Db } from '../../store/database.ts';
import { insertOutcome, officialDayOn, officialRuns, type DayOutcome } from '../../store/official-days.ts';
import { tradingDaysOf } from '../ledger/markets.ts';
import { heldOn, isRecordedOn } from '../ledger/open.ts';
import { bookedDay } from '../ledger/pnl.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { marketDataFor } from '../portfolios/market-data.ts';
import { loadRun } from '../runs/load.ts';

const heldInputs = riskInputs.pick({ positions: true });
const currencyResult = riskResult.pick({ currency: true });

/** The positions that an official run measured. */
export const reportedPositions = (db: Db, runId: number): SavedRun<{ positions: Position[] }, { currency: string }> =>
  loadRun(db, { name: 'risk', inputs: heldInputs, result: currencyResult }, runId);

/** What an official run's positions had gained by the next trading day, with the marks that options had by then. */
export function outcomeOfRun(db: Db, portfolioId: number, runId: number): DayOutcome {
  const { asOf, markets, inputs, result } = reportedPositions(db, runId);
  const portfolio = summaryOf(db, portfolioId);
  const next = tradingDaysOf(db, markets).find((day) => day > toDay(asOf));
  if (next === undefined) throw new Failure('insufficient-data', `There are no prices after ${asOf}.`);
  const date = toIso(next);
  const official = officialDayOn(db, portfolioId, date);
  const isRecorded = isRecordedOn(db, portfolio, date);
  const actual =
    !official && isRecorded
      ? attemptOr(
          () => bookedDay(db, portfolio, next).booked.day,
          () => null,
        )
      : null;
  if (inputs.positions.length === 0) return { date, hypothetical: 0, actual };

  const lines = new Set(inputs.positions.map(lineKey));
  const later = official
    ? reportedPositions(db, official.runId).inputs.positions
    : isRecorded
      ? heldOn(db, portfolio, next)
      : [];
  const remarked = later.filter((held) => 'volatility' in held && lines.has(lineKey(held)));
  const { data } = marketDataFor({ db }, [...inputs.positions, ...remarked], date, undefined, result.currency);
  const held = pricePortfolio(withMarksOf(toDay(asOf), inputs.positions, data), data, toDay(asOf), result.currency);
  return { date, hypothetical: toCents(hypotheticalPnl(held, held.withPositions(remarked, next)).total) / 100, actual };
}

/** When a day is made official: the outcome of the day before it, and its own if later days are official already. */
export function recordOutcomes(db: Db, portfolioId: number, asOf: IsoDate): void {
  const runs = officialRuns(db, portfolioId);
  const index = runs.findIndex((run) => run.asOf === asOf);
  for (const { runId } of runs.slice(Math.max(index - 1, 0), Math.min(index + 1, runs.length - 1))) {
    const outcome = attempt(() => outcomeOfRun(db, portfolioId, runId));
    if (!(outcome instanceof Failure)) insertOutcome(db, runId, outcome);
  }
}
