import { z } from 'zod';
import { isoDate } from '../domain/dates.ts';
import { remark } from '../domain/official/days.ts';
import type { Breach, OfficialDay, ReportedBacktest, ReportedForecast, RunStanding } from '../domain/official/days.ts';
import { recordId } from '../domain/references.ts';
import type { RunHeader } from '../domain/runs.ts';
import { command, job, query } from './method.ts';

const ofPortfolio = z.object({ portfolioId: recordId });
const ofDay = ofPortfolio.extend({ asOf: isoDate });

export const officialContract = {
  /** Oldest first. `all` includes the versions that were superseded. */
  'days.list': query(ofPortfolio.extend({ all: z.boolean().default(false) })).returns<OfficialDay[]>(),
  /** What was reported for a date, if it is official and the prices have moved on since. */
  'days.past': query(ofDay).returns<OfficialDay | null>(),
  'days.standing': query(z.object({ runId: recordId })).returns<RunStanding>(),
  /** Takes a provisional day as it is, and its suspect prices as real. */
  'days.accept': command(ofDay.extend(remark.shape)).returns<OfficialDay>(),
  /** The runs that reports were written on before the first official day, one for each date. */
  'days.adoptable': query(ofPortfolio).returns<RunHeader[]>(),
  /** Makes those, or the runs named, official. */
  'days.adopt': job('Making days official', ofPortfolio.extend({ runIds: z.array(recordId).optional() })).returns<
    OfficialDay[]
  >(),
  'days.backtest': query(
    ofPortfolio.extend({ from: isoDate.optional(), to: isoDate.optional() }),
  ).returns<ReportedBacktest>(),
  /** On the exceedance of the VaR of `asOf`. */
  'days.comment': command(ofDay.extend(remark.shape)).returns<ReportedForecast>(),
  /** The latest first. */
  'breaches.list': query(ofPortfolio).returns<Breach[]>(),
  'breaches.comment': command(
    ofPortfolio.extend({ id: z.string().max(80), signOff: z.boolean().default(false), ...remark.shape }),
  ).returns<Breach>(),
};
