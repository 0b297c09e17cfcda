import { attemptOr } from '../../../shared/domain/attempt.ts';
import { BASEL_DAYS, BASEL_LEVEL } from '../../../shared/domain/backtests/settings.ts';
import { toDay, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { groupedBy } from '../../../shared/domain/grouped-by.ts';
import { toCents } from '../../../shared/domain/ledger/pnl.ts';
import { datesOf } from '../../../shared/domain/notices/definition.ts';
import { notice } from '../../../shared/domain/notices/index.ts';
import type { Remark, ReportedBacktest, ReportedForecast } from '../../../shared/domain/official/days.ts';
import { trafficLight } from '../../quant/risk/validation/traffic-light.ts';
import type { Db } from '../../store/database.ts';
import { insertRemark, listRemarks, officialDays, outcomeFinder, remarkOf } from '../../store/official-days.ts';
import { portfolioNameOf } from '../../store/portfolios.ts';
import type { Context } from '../context.ts';
import { outcomeOfRun } from './outcomes.ts';

const KINDS = ['hypothetical', 'actual'] as const;

const counted = (rows: readonly ReportedForecast[], kind: (typeof KINDS)[number]): number =>
  rows.filter(({ exceeded }) => exceeded.includes(kind)).length;

/** Each official day's VaR against the next trading day's P&L, as both were recorded. */
export function reportedBacktest(db: Db, portfolioId: number, from = '', to = '9999'): ReportedBacktest {
  const days = officialDays(db, portfolioId);
  const byDate = new Map(days.map((day) => [day.asOf, day]));
  const recorded = outcomeFinder(db);
  const comments = groupedBy(listRemarks(db, portfolioId, 'exceedance'), ({ asOf }) => asOf);
  const leftOut: { date: IsoDate; reason: string }[] = [];

  const daily = days
    .slice(0, -1)
    .flatMap(({ asOf, runId, horizon, level, currency, var: valueAtRisk }): ReportedForecast[] => {
      if (asOf < from || asOf > to) return [];
      const outcome =
        horizon > 1
          ? 'Its VaR was for more than one day.'
          : (recorded(runId) ??
            attemptOr(
              () => outcomeOfRun(db, portfolioId, runId),
              (reason) => reason,
            ));
      if (typeof outcome === 'string') {
        leftOut.push({ date: asOf, reason: outcome });
        return [];
      }
      const next = byDate.get(outcome.date);
      const pnl = {
        hypothetical: outcome.hypothetical,
        actual: next?.currency === currency ? next.pnl : outcome.actual,
      };
      const exceeded = KINDS.filter((kind) => toCents(pnl[kind] ?? Infinity) < -toCents(valueAtRisk));
      return [
        {
          asOf,
          date: outcome.date,
          currency,
          level,
          var: valueAtRisk,
          ...pnl,
          exceeded,
          comments: (comments.get(asOf) ?? []).map(remarkOf),
        },
      ];
    });

  const doubted = daily.filter(({ date }) => byDate.get(date)?.status === 'provisional').map(({ date }) => toDay(date));
  const basel = daily.filter(({ level }) => level === BASEL_LEVEL).slice(-BASEL_DAYS);
  return {
    portfolio: portfolioNameOf(db, portfolioId),
    days: daily.length,
    exceedances: { hypothetical: counted(daily, 'hypothetical'), actual: counted(daily, 'actual') },
    trafficLight:
      basel.length > 0 ? trafficLight(Math.max(...KINDS.map((kind) => counted(basel, kind))), basel.length) : null,
    daily,
    notices: [
      ...(doubted.length > 0 ? [notice('provisional-days', { dates: datesOf(doubted) })] : []),
      ...leftOut.slice(0, 1).map((first) => notice('days-not-backtested', { ...first, count: leftOut.length })),
    ],
  };
}

export function commentOnExceedance(
  { db, now }: Context,
  portfolioId: number,
  asOf: IsoDate,
  given: Omit<Remark, 'recordedAt'>,
): ReportedForecast {
  const forecast = (): ReportedForecast | undefined => reportedBacktest(db, portfolioId, asOf, asOf).daily[0];
  if (!forecast()?.exceeded.length) {
    throw new Failure(
      'not-found',
      `The VaR reported for ${asOf} was not exceeded.`,
      '`backtest --reported` lists the exceedances by their as-of dates.',
    );
  }
  insertRemark(db, portfolioId, 'exceedance', { ...given, subject: '', asOf, recordedAt: now() });
  return required(forecast());
}
