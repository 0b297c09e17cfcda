import { describe, expect, it } from 'vitest';
import { pricePortfolio } from '../../../main/quant/pricing/price-portfolio.ts';
import { assessRisk } from '../../../main/quant/risk/assess.ts';
import { previousDayOf } from '../../../main/quant/risk/explain/previous-day.ts';
import { marketDataOfRun } from '../../../main/services/market-data.ts';
import { measuredBefore } from '../../../main/services/risk/earlier-run.ts';
import { runRisk } from '../../../main/services/risk/run-risk.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { noProgress } from '../../../shared/domain/progress.ts';
import { riskResult } from '../../../shared/domain/risk/run.ts';
import { marketDataOf } from '../../support/markets.ts';
import { riskBench } from '../../support/risk-bench.ts';
import { AS_OF, future, option, riskInputsOf, wanderingHistory } from '../../support/risk.ts';

const YESTERDAY = '2024-06-27';
const histories = [wanderingHistory(), wanderingHistory('HO', 2)];
const held = [
  future('2024-12', 10, { book: 'Oil/Paper' }),
  future('2025-06', -4, { book: 'Oil/Back', market: 'HO' }),
  option('2024-12', -20, 80, { book: 'Options' }),
  future('2024-09', 1),
];

/** Today's run, with what it could take from an earlier one and the result of working everything out. */
function today({ context, db, portfolioId }, settings?) {
  const { id, inputs, result } = runRisk(context, { portfolioId, settings });
  const data = marketDataOfRun(db, id);
  const afresh = riskResult.parse(assessRisk(inputs, data, noProgress));
  return { result, earlier: measuredBefore(db, inputs, data), afresh };
}

describe('a run on the day after another', () => {
  it.each([{ scheme: 'FHS' }, { scheme: 'FHS', horizon: 3, draws: 200 }, { scheme: 'ND250', draws: 200 }])(
    'takes that one’s VaR, which is exactly what measuring the day again gives: %o',
    async (settings) => {
      const bench = await riskBench(histories, held);
      await bench.ask('risk.saveSettings', { settings });
      const { result: first } = await bench.ask('risk.run', { asOf: YESTERDAY });
      const { result, earlier, afresh } = today(bench);
      expect(earlier.measures).toEqual({ var: first.var, es: first.es, es975: first.es975 });
      expect(result.tree.map(({ previousVar }) => previousVar)).toEqual(first.tree.map((row) => row.var));
      expect(result).toEqual(afresh);
    },
  );

  it.each([
    ['an old price', ({ revise }) => revise('2024-06-03', '2024-12', 70)],
    ['the settings', ({ ask }) => ask('risk.saveSettings', { settings: { scheme: 'HS250', level: 0.95 } })],
    ['a position', ({ call, portfolioId }) => call('portfolios.append', { id: portfolioId, positions: [held[0]] })],
  ])('takes nothing after a change to %s', async (_, change) => {
    const bench = await riskBench(histories, held);
    await bench.ask('risk.run', { asOf: YESTERDAY });
    await change(bench);
    const { result, earlier, afresh } = today(bench);
    expect(earlier).toBeUndefined();
    expect(result).toEqual(afresh);
  });

  it('still takes it after a change to one of today’s prices', async () => {
    const bench = await riskBench(histories, held);
    const { result } = await bench.ask('risk.run', { asOf: YESTERDAY });
    await bench.revise(AS_OF, '2024-12', 70);
    expect(today(bench).earlier.measures.var).toBe(result.var);
  });
});

describe('what an earlier run found', () => {
  const data = marketDataOf(histories);
  const measures = { var: 1, es: 2, es975: 3 };
  const earlier = { day: toDay(YESTERDAY), currency: 'USD', measures, books: new Map([['Options', 4]]) };

  it('is not measured again, unlike a book that it lacks', () => {
    const inputs = riskInputsOf(held);
    const [{ change, tree }, afresh] = [{ ...inputs, earlier }, inputs].map((own) => assessRisk(own, data, noProgress));
    expect(change.previous).toEqual({ asOf: YESTERDAY, ...measures });
    const expected = afresh.tree.map(({ book, previousVar }) => ({ null: 1, Options: 4 })[book] ?? previousVar);
    expect(tree.map(({ previousVar }) => previousVar)).toEqual(expected);
  });

  const premium = option('2024-12', 5, 80, { volatility: { kind: 'implied', model: 'lognormal', premium: 30 } });
  it.each([
    ['for another day', held, { day: toDay(YESTERDAY) - 1 }],
    ['in another currency', held, { currency: 'GBP' }],
    ['once a premium of today gives the volatility', [...held, premium], {}],
    ['when a position was traded since', [...held, future('2024-12', 1, { tradeDate: AS_OF, tradePrice: 80 })], {}],
  ])('does not stand %s', (_, positions, other) => {
    const priced = pricePortfolio(positions, data, toDay(AS_OF));
    expect(previousDayOf(priced, null, undefined, { ...earlier, ...other }).measured).toBeUndefined();
  });
});
