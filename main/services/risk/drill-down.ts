import { attempt } from '../../../shared/domain/attempt.ts';
import { cache } from '../../../shared/domain/cache.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { Failure } from '../../../shared/domain/errors.ts';
import { countOf } from '../../../shared/domain/format.ts';
import type { Progress } from '../../../shared/domain/progress.ts';
import type { ScenarioDetail } from '../../../shared/domain/risk/analyses.ts';
import type { Contribution, RiskRun } from '../../../shared/domain/risk/run.ts';
import { shockedValues } from '../../quant/factors/index.ts';
import { endOf } from '../../quant/factors/paths.ts';
import type { MarketData } from '../../quant/market/market-data.ts';
import { pricePortfolio } from '../../quant/pricing/price-portfolio.ts';
import type { PricedPortfolio } from '../../quant/pricing/priced-portfolio.ts';
import { positionContributions } from '../../quant/risk/explain/contributions.ts';
import { scenarioDetail } from '../../quant/risk/explain/curves.ts';
import { forecastOf } from '../../quant/risk/forecast.ts';
import type { Forecast } from '../../quant/risk/schemes/index.ts';
import { stressPnl } from '../../quant/risk/stress/results.ts';
import type { Db } from '../../store/database.ts';
import { TOLERANCE, valueFindings } from '../audit/differences.ts';
import type { Context } from '../context.ts';
import { marketDataOfRun } from '../market-data.ts';
import { loadRun } from '../runs/load.ts';
import { snapshotOf } from '../runs/snapshot.ts';
import { riskRun } from './run-kind.ts';
import { dataFor } from './setup.ts';

interface Reopened extends RiskRun {
  readonly portfolio: PricedPortfolio;
  readonly forecast: (progress: Progress) => Forecast;
}

/** A saved run never changes, and one scenario after another is opened from it. */
const lastReopened = cache<Reopened>();

/** The workspace's own prices if they are still those that the run recorded, which spares holding a second copy. */
function pricesOf(db: Db, { id, inputs, markets, fingerprint }: RiskRun): MarketData {
  const present = attempt(() => dataFor(db, { ...inputs, markets }, inputs.previousPositions ?? []));
  return present instanceof Failure || snapshotOf(present).fingerprint !== fingerprint
    ? marketDataOfRun(db, id)
    : present;
}

/** Details are worked out afresh, and must not contradict the run that they are shown under. */
function requireAsSaved({ id, programVersion }: RiskRun, saved: unknown, again: unknown): void {
  if (valueFindings(saved, again, TOLERANCE).next().done) return;
  throw new Failure(
    'conflict',
    `Run ${id} was saved by Cantilever ${programVersion}, which calculated this differently, so it cannot be broken down further.`,
    'Measure that date again to open today’s calculation. The saved run stays as it is.',
  );
}

function reopen(db: Db, id: number): Reopened {
  return lastReopened(db, [id], () => {
    const run = loadRun(db, riskRun, id);
    const portfolio = pricePortfolio(run.inputs.positions, pricesOf(db, run), toDay(run.asOf), run.result.currency);
    let made: Forecast | undefined;
    function forecast(progress: Progress): Forecast {
      made ??= forecastOf(portfolio, run.inputs.settings, progress);
      requireAsSaved(run, run.result.scenarios.pnl, [...made.pnl]);
      return made;
    }
    return { ...run, portfolio, forecast };
  });
}

/** Scenarios are numbered from 1. */
export function openScenario({ db, progress }: Context, id: number, scenario: number): ScenarioDetail {
  const { result, portfolio, forecast } = reopen(db, id);
  const count = result.scenarios.pnl.length;
  if (scenario > count) {
    throw new Failure('not-found', `There is no scenario ${scenario}: the run has ${countOf(count, 'scenario')}.`);
  }
  const { scenarios } = forecast(progress);
  const pnl = portfolio.pnlByPosition(scenarios.pathsOf(portfolio), scenario - 1);
  return scenarioDetail(portfolio, pnl, (curve) => endOf(scenarios.pathsOf(curve), scenario - 1));
}

export function openStress({ db }: Context, id: number, name: string): ScenarioDetail {
  const run = reopen(db, id);
  const { inputs, portfolio, result } = run;
  const test = inputs.stressTests.find((saved) => saved.name.toLowerCase() === name.toLowerCase());
  if (!test) throw new Failure('not-found', `The run has no stress test named "${name}".`);
  const detail = scenarioDetail(portfolio, stressPnl(portfolio, test), (curve) =>
    shockedValues(curve, portfolio.data, test),
  );
  requireAsSaved(run, result.stress.find((saved) => saved.name === test.name)?.pnl ?? detail.pnl, detail.pnl);
  return detail;
}

export function everyPosition({ db, progress }: Context, id: number): Contribution[] {
  const { inputs, portfolio, forecast } = reopen(db, id);
  return positionContributions(portfolio, forecast(progress), inputs.settings.level, progress);
}
