import { backtestSettings } from '../../../shared/domain/backtests/settings.ts';
import { calibrationSettings } from '../../../shared/domain/models/calibration.ts';
import { standardPortfolio } from '../../../shared/domain/portfolios/portfolio.ts';
import { positionList, type Position } from '../../../shared/domain/positions.ts';
import type { Limit } from '../../../shared/domain/risk/limits.ts';
import { createPortfolio } from '../../store/portfolios.ts';
import { setLimit } from '../../store/risk-controls.ts';
import { runBacktest } from '../backtests/run-backtest.ts';
import type { Context } from '../context.ts';
import { addSampleMarket } from '../markets/sample.ts';
import { feature as models } from '../models/index.ts';
import { runRisk } from '../risk/run-risk.ts';

/** About 250 trading days before the simulated history ends. */
const BACKTEST_FROM = '2024-06-28';
/** The schemes that draw thousands of scenarios a day would double the wait at the first launch. */
const BACKTESTED = ['FHS', 'EP250', 'MRGEP', 'HS250'];

/** Every position keeps its tenor or rank, so that the portfolio means the same on any date and can be backtested. */
function samplePositions(market: string): Position[] {
  const nearby = (rank: number): object => ({ kind: 'nearby', rank });
  const legs = [
    { market, contract: nearby(3), ratio: 1 },
    { market, contract: nearby(9), ratio: -1 },
  ];
  const option = (right: string, rank: number, moneyness: number, quantity: number): object => ({
    ...{ type: 'rolling-option', market, right, moneyness, quantity, book: 'Options' },
    ...{ contract: nearby(rank), exercise: 'american', volatility: { kind: 'surface' } },
  });
  return positionList.parse([
    ...standardPortfolio(market).map((forward) => ({ ...forward, quantity: 25 * forward.quantity, book: 'Physical' })),
    { type: 'future', market, contract: nearby(2), quantity: -20, book: 'Hedges' },
    { type: 'future', market, contract: nearby(12), quantity: -10, book: 'Hedges' },
    { type: 'spread', market, legs, quantity: 40, book: 'Spreads' },
    option('put', 6, 0.9, 20),
    option('call', 3, 1.1, -10),
    option('call', 9, 1, 15),
  ]);
}

const sampleLimits = (market: string): Limit[] => [
  { measure: 'var', amount: 160_000 },
  { measure: 'stress', amount: 1_500_000 },
  { measure: 'lots', market, amount: 75 },
];

/** What the first launch shows: a portfolio on simulated prices, with its risk, a backtest and a calibration. */
export async function addSample(context: Context): Promise<void> {
  const market = addSampleMarket(context).id;
  const portfolioId = createPortfolio(context.db, 'Sample book', samplePositions(market));
  for (const limit of sampleLimits(market)) setLimit(context.db, portfolioId, limit);
  await models.handlers['models.calibrate'](
    { market, settings: calibrationSettings.parse({ model: 'schwartz-smith', sampling: 'weekly' }) },
    context,
  );
  runBacktest(context, { portfolioId, settings: backtestSettings.parse({ from: BACKTEST_FROM, schemes: BACKTESTED }) });
  runRisk(context, { portfolioId });
}
