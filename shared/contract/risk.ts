import { z } from 'zod';
import { isoDate } from '../domain/dates.ts';
import { inCurrency, marketId } from '../domain/market.ts';
import { isoMonth } from '../domain/months.ts';
import { position } from '../domain/positions.ts';
import { recordId } from '../domain/references.ts';
import type { Episodes, Hedge, ScenarioDetail, SchemeComparison, WhatIf } from '../domain/risk/analyses.ts';
import { limit, type SavedLimit } from '../domain/risk/limits.ts';
import type { Contribution, RiskView } from '../domain/risk/run.ts';
import { riskSettings, type RiskSettings } from '../domain/risk/settings.ts';
import { stressTest, type SavedStressTest } from '../domain/risk/stress.ts';
import { byId, command, job, nothing, query, study } from './method.ts';

const ofPortfolio = z.object({ portfolioId: recordId });

const riskRequest = ofPortfolio.extend({
  /** The last day that all the portfolio's markets reach when left out. */
  asOf: isoDate.optional(),
  /** The portfolio's saved settings when left out. */
  settings: riskSettings.optional(),
  /** Leaves out the positions that cannot be priced, and marks the result as incomplete. */
  skipUnpriced: z.boolean().optional(),
  ...inCurrency,
});
export type RiskRequest = z.infer<typeof riskRequest>;

export interface CurrentRisk {
  /** The saved run that `risk.run` would return. */
  readonly run?: RiskView;
  /** If there is none: a name for all that the run would read, by which a screen knows to try it only once. */
  readonly missing?: string;
}

const hedgeContracts = z
  .array(z.object({ market: marketId, month: isoMonth }))
  .min(1)
  .max(24)
  .refine(
    (all) => new Set(all.map(({ market, month }) => market + month)).size === all.length,
    'must name each contract once',
  );

export const riskContract = {
  'risk.run': job('Measuring risk', riskRequest).returns<RiskView>(),
  'risk.current': query(riskRequest).returns<CurrentRisk>(),
  /** The portfolio's latest run under its saved settings, current or not. It reads no prices, so it is instant. */
  'risk.latest': query(ofPortfolio.extend({ asOf: isoDate.optional() })).returns<RiskView | null>(),
  'risk.get': query(byId).returns<RiskView>(),

  /** These three reopen a saved run on the prices that it recorded. */
  'risk.scenario': study(byId.extend({ scenario: z.number().int().min(1) })).returns<ScenarioDetail>(),
  'risk.stressDetail': study(byId.extend({ name: z.string().max(80) })).returns<ScenarioDetail>(),
  'risk.positions': study(byId).returns<Contribution[]>(),

  'risk.compare': job('Comparing schemes', riskRequest).returns<SchemeComparison>(),
  'risk.whatIf': study(riskRequest.extend({ trades: z.array(position).min(1).max(10_000) })).returns<WhatIf>(),
  'risk.hedge': job(
    'Finding a hedge',
    riskRequest.extend({ contracts: hedgeContracts, wholeLots: z.boolean().default(true) }),
  ).returns<Hedge>(),
  'risk.episodes': job(
    'Finding the worst episodes',
    riskRequest.extend({
      /** Trading days. */
      days: z.number().int().min(1).max(250).default(5),
      count: z.number().int().min(1).max(100).default(10),
    }),
  ).returns<Episodes>(),

  'risk.settings': query(ofPortfolio).returns<RiskSettings>(),
  'risk.saveSettings': command(ofPortfolio.extend({ settings: riskSettings })).returns<RiskSettings>(),

  'stress.list': query(nothing).returns<SavedStressTest[]>(),
  'stress.save': command(z.object({ id: recordId.optional(), test: stressTest })).returns<SavedStressTest>(),
  'stress.delete': command(byId).returns<null>(),

  'limits.list': query(ofPortfolio).returns<SavedLimit[]>(),
  'limits.set': command(ofPortfolio.extend({ limit })).returns<SavedLimit>(),
  'limits.delete': command(byId).returns<null>(),
};
