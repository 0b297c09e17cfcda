import { attempt } from '../../../shared/domain/attempt.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { countOf } from '../../../shared/domain/format.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { ScenarioDetail } from '../../../shared/domain/risk/analyses.ts';
import type { Contribution, RiskRun } from '../../../shared/domain/risk/run.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { positionContributions } from '../../quant/risk/explain/contributions.ts';
import { scenarioDetail } from '../../quant/risk/explain/curves.ts';
import { exposureOf, forecastOf, type Exposure } from '../../quant/risk/exposure.ts';
import type { Forecast } from '../../quant/risk/schemes/index.ts';
import { pastOf } from '../../quant/risk/schemes/past.ts';
import { stressPnl } from '../../quant/risk/stress/results.ts';
import { stressMove } from '../../quant/risk/stress/shocks.ts';
import type { Db } from '../../store/database.ts';
import type { Context } from '../context.ts';
import { marketDataOfRun } from '../market-data.ts';
import { lastMade } from '../memory.ts';
import { loadRun } from '../runs/load.ts';
import { snapshotOf } from '../runs/snapshot.ts';
import { riskRun } from './run-kind.ts';
import { dataFor } from './situation.ts';

interface Reopened extends RiskRun {
  readonly exposure: Exposure;
  readonly forecast: (progress: Progress) => Forecast;
}

/** A saved run never changes, and one scenario after another is opened from it. */
const lastReopened = lastMade<Reopened>();

/** The workspace's own prices if they are still those that the run recorded, which spares holding a second copy. */
function pricesOf(db: Db, { id, inputs, fingerprint }: RiskRun): MarketData {
  const present = attempt(() => dataFor(db, inputs, inputs.previousPositions ?? []));
  return present instanceof Failure || snapshotOf(present).fingerprint !== fingerprint
    ? marketDataOfRun(db, id)
    : present;
}

function reopen(db: Db, id: number): Reopened {
  return lastReopened(db, id, () => {
    const run = loadRun(db, riskRun, id);
    const exposure = exposureOf(pastOf(pricesOf(db, run)), run.inputs.positions, toDay(run.asOf));
    let made: Forecast | undefined;
    return { ...run, exposure, forecast: (progress) => (made ??= forecastOf(exposure, run.inputs.settings, progress)) };
  });
}

/** Scenarios are numbered from 1. */
export function openScenario({ db, progress }: Context, id: number, scenario: number): ScenarioDetail {
  const { result, exposure, forecast } = reopen(db, id);
  const count = result.scenarios.pnl.length;
  if (scenario > count) {
    throw new Failure('not-found', `There is no scenario ${scenario}: the run has ${countOf(count, 'scenario')}.`);
  }
  const { scenarios } = forecast(progress);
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
  const { inputs, exposure, forecast } = reopen(db, id);
  return positionContributions(exposure, forecast(progress), inputs.settings.level, progress);
}
