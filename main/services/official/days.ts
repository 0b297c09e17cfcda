import { attemptOr } from '../../../shared/domain/attempt.ts';
import { toIso, type IsoDate } from '../../../shared/domain/dates.ts';
import { Failure, required } from '../../../shared/domain/errors.ts';
import { toCents } from '../../../shared/domain/ledger/pnl.ts';
import { blocking } from '../../../shared/domain/official/days.ts';
import type { DayFigures, OfficialDay, Remark, RunStanding } from '../../../shared/domain/official/days.ts';
import type { RiskRun } from '../../../shared/domain/risk/run.ts';
import { acceptFlags } from '../../store/accepted-flags.ts';
import { transaction, type Db } from '../../store/database.ts';
import { dayVersions, insertOfficialDay, insertRemark, officialDayOn, subjectOf } from '../../store/official-days.ts';
import { portfolioNameOf } from '../../store/portfolios.ts';
import { compareRuns } from '../audit/compare.ts';
import type { Context } from '../context.ts';
import { datingMarkets } from '../ledger/holdings.ts';
import { summaryOf } from '../portfolios/catalogue.ts';
import { valuationDayOf } from '../portfolios/market-data.ts';
import { riskRun } from '../risk/run-kind.ts';
import { savedRisk } from '../risk/saved.ts';
import { loadRun, storedRun } from '../runs/load.ts';
import { recordOutcomes } from './outcomes.ts';

function figuresOfDay({ subject, title, inputs, result }: RiskRun): DayFigures {
  const { currency, es, es975, limits, dayPnl } = result;
  const { level, horizon } = inputs.settings;
  return {
    ...{ portfolio: subject, currency, method: title, level, horizon, var: result.var, es, es975, limits },
    pnl: dayPnl && toCents(dayPnl.total) / 100,
    notices: blocking(result.notices),
  };
}

/** All that a reader could act on. A later day's prices can alter a lesser notice, and that is no new report. */
const substanceOf = ({ subject, result }: RiskRun): string =>
  JSON.stringify([subject, { ...result, notices: blocking(result.notices) }]);

function changesBetween(db: Db, first: number, second: number): string {
  const areas = [
    ...new Set(
      compareRuns(db, first, second).differences.map(({ area, item }) =>
        area === 'Settings' ? settingNamed(item) : area.toLowerCase(),
      ),
    ),
  ];
  return `Rerun after a change in ${areas.join(', ') || 'earlier days'}.`;
}

const settingNamed = (item: string): string =>
  /^limit/i.test(item)
    ? 'limits'
    : /warning|flag/i.test(item)
      ? 'flags'
      : /day before/.test(item)
        ? 'positions'
        : 'settings';

/** Makes a run its day's official one. A day that already says the same is left as it is. */
export function makeOfficial({ db, now }: Context, run: RiskRun, reason?: string): OfficialDay {
  const { asOf, id: runId } = run;
  const portfolioId = run.inputs.portfolio.id;
  return transaction(db, () => {
    const standing = officialDayOn(db, portfolioId, asOf);
    if (
      standing &&
      (standing.runId === runId || substanceOf(loadRun(db, riskRun, standing.runId)) === substanceOf(run))
    )
      return standing;
    const why = reason ?? (standing ? changesBetween(db, standing.runId, runId) : null);
    insertOfficialDay(db, portfolioId, { asOf, runId, reason: why, recordedAt: now() }, figuresOfDay(run));
    recordOutcomes(db, portfolioId, asOf);
    return required(officialDayOn(db, portfolioId, asOf));
  });
}

export function pastDay(db: Db, portfolioId: number, asked: IsoDate): OfficialDay | null {
  const portfolio = summaryOf(db, portfolioId);
  const dateOf = (date?: IsoDate): IsoDate | undefined =>
    attemptOr(
      () => toIso(valuationDayOf(db, datingMarkets(db, portfolio, date), date)),
      () => date,
    );
  const day = officialDayOn(db, portfolioId, asked) ?? officialDayOn(db, portfolioId, dateOf(asked) ?? asked);
  return day && day.asOf !== dateOf() ? day : null;
}

export function standingOf(db: Db, runId: number): RunStanding {
  const { kind, portfolioId, asOf, title } = storedRun(db, runId).header;
  const versions = kind === 'risk' && portfolioId !== null ? dayVersions(db, portfolioId, asOf) : [];
  const day = versions.at(-1);
  if (!day) return { day: null, relation: 'unofficial' };
  if (day.runId === runId) return { day, relation: 'reported' };
  if (versions.some((version) => version.runId === runId)) return { day, relation: 'superseded' };
  const shown = (id: number): string => {
    const { var: valueAtRisk, es, dayPnl, limits } = savedRisk(db, id).result;
    return JSON.stringify([valueAtRisk, es, dayPnl?.total, limits]);
  };
  return { day, relation: title === day.method && shown(runId) === shown(day.runId) ? 'same' : 'recomputed' };
}

export function acceptDay(
  { db, now }: Context,
  portfolioId: number,
  asOf: IsoDate,
  given: Omit<Remark, 'recordedAt'>,
): OfficialDay {
  return transaction(db, () => {
    const day = officialDayOn(db, portfolioId, asOf);
    if (day?.status !== 'provisional') {
      throw new Failure(
        'not-found',
        `${asOf} is not a provisional day of "${portfolioNameOf(db, portfolioId)}".`,
        '`days` lists them.',
      );
    }
    for (const one of day.notices) {
      insertRemark(db, portfolioId, 'acceptance', { ...given, subject: subjectOf(one), asOf, recordedAt: now() });
      if (one.code === 'suspect-price') acceptFlags(db, one.market, [one.flag], now());
    }
    return required(officialDayOn(db, portfolioId, asOf));
  });
}
