import { expect, it } from 'vitest';
import { createPortfolio } from '../../../main/store/portfolios.ts';
import { storeHistory } from '../../../main/store/quotes.ts';
import { toIso } from '../../../shared/domain/dates.ts';
import { standardPortfolio } from '../../../shared/domain/portfolios/portfolio.ts';
import { coverageChart, percentileChart, pnlChart, trafficLightChart } from '../../../shared/views/backtests/charts.ts';
import { exceedanceRows } from '../../../shared/views/backtests/tables.ts';
import { withQuotes } from '../../support/histories.ts';
import { DAYS, future, wanderingHistory } from '../../support/risk.ts';
import { testWorkspace } from '../../support/workspace.ts';

const history = wanderingHistory();
const SOURCE = { name: 'made up', importedAt: '2024-06-28T18:00:00.000Z' };

function desk(prices = history) {
  const workspace = testWorkspace();
  storeHistory(workspace.db, prices, SOURCE);
  const portfolioId = createPortfolio(workspace.db, 'Crude', standardPortfolio('CL'));
  const backtest = (settings) => workspace.call('backtests.run', { portfolioId, settings });
  return { ...workspace, portfolioId, backtest };
}

it('saves a run that reopens, and that later prices leave current', async () => {
  using workspace = desk(withQuotes(history, (quote) => (quote.day <= DAYS[330] ? quote : [])));
  const settings = { schemes: ['hs250', ' Ep250', 'HS250'], to: toIso(DAYS[300]) };
  const run = await workspace.backtest(settings);
  expect(run.title).toBe(`HS250, EP250, 51 days from ${toIso(DAYS[250])} to ${settings.to}`);
  expect(await workspace.call('backtests.get', { id: run.id })).toEqual(run);
  storeHistory(workspace.db, history, SOURCE);
  expect((await workspace.backtest(settings)).id).toBe(run.id);
  expect(await workspace.call('backtests.list', { portfolioId: workspace.portfolioId })).toHaveLength(1);
});

it('reads the proxy that a market names, and runs afresh when that changes', async () => {
  using workspace = desk();
  const young = withQuotes(wanderingHistory('HO'), (quote) => (quote.day >= DAYS[300] ? quote : []));
  storeHistory(workspace.db, young, SOURCE);
  const portfolioId = createPortfolio(workspace.db, 'Young', standardPortfolio('HO'));
  const settings = { schemes: ['FHS'], from: toIso(DAYS[390]) };
  const setProxy = (proxy) => workspace.call('markets.change', { market: 'HO', fields: { proxy } });
  await expect(workspace.call('backtests.run', { portfolioId, settings })).rejects.toThrow('needs 250 daily moves');
  await expect(setProxy('HO')).rejects.toThrow('HO cannot have HO as its proxy');

  await setProxy('CL');
  const { result } = await workspace.call('backtests.run', { portfolioId, settings });
  expect(result.notices).toContainEqual(expect.objectContaining({ code: 'proxy-used', count: 300, of: 390 }));
  const risk = await workspace.call('risk.run', { portfolioId, asOf: result.to });
  expect(risk.result.var).toBeCloseTo(-result.daily.forecasts[0].quantiles[0].at(-1), 8);
  await setProxy(null);
  await expect(workspace.call('risk.run', { portfolioId, asOf: result.to })).rejects.toThrow('needs 250 daily moves');
});

it('gives a scheme’s standing from its one-day backtest by the saved settings that reaches furthest', async () => {
  using workspace = desk();
  const { portfolioId, call, backtest } = workspace;
  const latest = (scheme = 'HS250') => call('backtests.latest', { portfolioId, scheme });
  await call('risk.saveSettings', { portfolioId, settings: { window: 100 } });
  const run = await backtest({ schemes: ['HS250'], window: 100 });
  await backtest({ schemes: ['HS250'], window: 100, to: toIso(DAYS[260]) });
  await backtest({ schemes: ['HS250'], window: 20, from: toIso(DAYS[390]) });
  await backtest({ schemes: ['HS250', 'FHS'], horizon: 2, draws: 100, from: toIso(DAYS[395]) });
  expect(await latest()).toMatchObject({
    runId: run.id,
    samePositions: true,
    trafficLight: run.result.ranking[0].trafficLight,
  });
  expect((await latest()).chart.series[0].points).toHaveLength(250);
  expect(await latest('FHS')).toBeNull();
  await call('portfolios.append', { id: portfolioId, positions: [future('2024-12', 1)] });
  expect((await latest()).samePositions).toBe(false);
});

it('draws and lists the same exceedances that it counts', async () => {
  using workspace = desk();
  const { result } = await workspace.backtest({ schemes: ['EP250'], window: 100 });
  const [left, right] = result.cells.filter(({ level }) => level === 0.95);
  const [, within, losses, gains] = pnlChart(result, 'EP250', 0.95).series.map(({ points }) => points.length);
  expect([within + losses + gains, losses, gains]).toEqual([result.days, left.exceedances, right.exceedances]);
  expect(exceedanceRows(result, 'EP250', 0.95).filter(({ loss, valueAtRisk }) => loss > valueAtRisk)).toHaveLength(
    losses,
  );
  const bars = percentileChart(result, 'EP250').series[0].points;
  expect([bars[0][1], bars[19][1]]).toEqual([losses, gains]);
  const ratios = coverageChart(result).series[1].points;
  expect([ratios[4][1], ratios[94][1]]).toEqual([expect.closeTo(left.ratio, 9), expect.closeTo(right.ratio, 9)]);
  expect(trafficLightChart(result).series[0].points.at(-1)).toEqual([
    result.to,
    result.ranking[0].trafficLight.exceedances,
  ]);
});

it('recalibrates a saved calibration on a schedule, so that its own parameters and dates count for nothing', async () => {
  using workspace = desk();
  const forecastsFrom = async (first: number) => {
    const dates = { from: toIso(DAYS[first]), to: toIso(DAYS[first + 60]) };
    const { id } = await workspace.call('models.calibrate', {
      market: 'CL',
      settings: { model: 'schwartz-smith', starts: 1, ...dates },
    });
    const settings = {
      schemes: ['MODEL'],
      calibrations: [id],
      recalibrateEvery: 5,
      draws: 200,
      from: toIso(DAYS[390]),
    };
    return (await workspace.backtest(settings)).result.daily.forecasts;
  };
  expect(await forecastsFrom(335)).toEqual(await forecastsFrom(0));
});

it('refuses what cannot be backtested, and saves nothing', async () => {
  using workspace = desk();
  const { backtest, call, portfolioId } = workspace;
  await expect(backtest({ schemes: ['VAR'] })).rejects.toThrow('must be one of FHS, EP250');
  await expect(backtest({ schemes: [] })).rejects.toThrow('at least one scheme');
  await expect(backtest({ from: '2024-06-01', to: '2024-01-01' })).rejects.toThrow('after it ends');
  await expect(backtest({ schemes: ['MODEL'] })).rejects.toThrow('needs one saved calibration of CL');
  await expect(call('backtests.run', { portfolioId: createPortfolio(workspace.db, 'Empty', []) })).rejects.toThrow(
    'Empty has no positions',
  );
  expect(await call('backtests.list', { portfolioId })).toEqual([]);
});
