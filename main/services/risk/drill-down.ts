import { toDay } from '../../../shared/dates.ts';
import { Failure } from '../../../shared/errors.ts';
import { countOf } from '../../../shared/format.ts';
import type { ScenarioDetail } from '../../../shared/risk/analyses.ts';
import type { Contribution, RiskRun } from '../../../shared/risk/run.ts';
import { positionContributions } from '../../quant/risk/explain/contributions.ts';
import { scenarioDetail } from '../../quant/risk/explain/curves.ts';
import { exposureOf, forecastOf, type Exposure } from '../../quant/risk/exposure.ts';
import { pastOf } from '../../quant/risk/schemes/past.ts';
import { stressPnl } from '../../quant/risk/stress/results.ts';
import { stressMove } from '../../quant/risk/stress/shocks.ts';
import type { Db } from '../../store/database.ts';
import type { Context } from '../context.ts';
import { marketDataOfRun } from '../market-data.ts';
import { loadRun } from '../runs/load.ts';
import { riskRun } from './run-kind.ts';

function reopen(db: Db, id: number): RiskRun & { exposure: Exposure } {
  const run = loadRun(db, riskRun, id);
  return { ...run, exposure: exposureOf(pastOf(marketDataOfRun(db, id)), run.inputs.positions, toDay(run.asOf)) };
}

/** Scenarios are numbered from 1. */
export function openScenario({ db, progress }: Context, id: number, scenario: number): ScenarioDetail {
  const { inputs, result, exposure } = reopen(db, id);
  const count = result.scenarios.pnl.length;
  if (scenario > count) {
    throw new Failure('not-found', `There is no scenario ${scenario}: the run has ${countOf(count, 'scenario')}.`);
  }
  const { scenarios } = forecastOf(exposure, inputs.settings, progress);
  const { book } = exposure;
  const pnl = book.pnlByPosition({ day: scenarios.day, prices: scenarios.at(book)(scenario - 1) });
  return scenarioDetail(exposure, pnl, (curve) => scenarios.at(curve)(scenario - 1));
}

export function openStress({ db }: Context, id: number, name: string): ScenarioDetail {
  const { inputs, exposure } = reopen(db, id);
  const test = inputs.stressTests.find((saved) => saved.name.toLowerCase() === name.toLowerCase());
  if (!test) throw new Failure('not-found', `The run has no stress test named "${name}".`);
  return scenarioDetail(
    exposure,
    stressPnl(exposure, test),
    (curve) => stressMove(test, exposure.past.data, curve).prices,
  );
}

export function everyPosition({ db, progress }: Context, id: number): Contribution[] {
  const { inputs, exposure } = reopen(db, id);
  return positionContributions(
    exposure,
    forecastOf(exposure, inputs.settings, progress),
    inputs.settings.level,
    progress,
  );
}
