import { describe, expect, it } from 'vitest';
import { valuePositions } from '../../../main/quant/pricing/valuation.ts';
import { loadMarketData } from '../../../main/services/market-data.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { describeBreach } from '../../../shared/domain/risk/limits.ts';
import { call as option } from '../../support/books.ts';
import { importBench, lines } from '../../support/imports.ts';
import { describeWithData } from '../../support/prerequisites.ts';
import { dataFile, dataRows } from '../../support/reference-data.ts';
import { riskBench } from '../../support/risk-bench.ts';
import { madeHistory } from '../../support/risk.ts';
import { simulatedPrices } from '../../support/simulated-files.ts';

describe('a portfolio of options on a surface, in another currency', () => {
  it('is valued, measured, recorded and made stale by what it reads', async () => {
    const bench = importBench();
    await bench.run(simulatedPrices(260));
    const { lastDate } = (await bench.call('markets.list', {}))[0].prices;
    const surface = (level) => lines('date,tenor,90%,100%,110%', `${lastDate},3M,${level + 3},${level},${level - 1}`);
    await bench.run(surface(30), { market: 'CL' });
    await bench.run(lines('date,GBPUSD', '2020-01-02,1.2', `${lastDate},1.25`));
    const positions = [];
    for (const text of [{ strike: '100%', volatility: 'surface' }, { strike: '90%' }]) {
      const typed = { market: 'CL', type: 'put', contract: 'nearby 4', quantity: '10', ...text };
      positions.push((await bench.call('portfolios.parse', { text: typed })).value);
    }
    const { id } = await bench.call('portfolios.create', { name: 'Options', positions });
    const valued = async (currency) => (await bench.call('portfolios.value', { id, currency })).valuation.value;
    const inDollars = await valued();
    expect(inDollars.positions.map(({ volatility }) => volatility.value)).toEqual([
      expect.closeTo(0.3, 9),
      expect.closeTo(0.33, 9),
    ]);
    expect(inDollars.greeks).toMatchObject([{ market: 'CL', vega: expect.closeTo(inDollars.vega, 6) }]);
    expect((await valued('GBP')).total).toBeCloseTo(inDollars.total / 1.25, 6);

    await bench.call('limits.set', { portfolioId: id, limit: { measure: 'var', amount: 1 } });
    const asked = await bench.call('risk.run', { portfolioId: id, currency: 'GBP' });
    const { result: usual } = await bench.call('risk.run', { portfolioId: id });
    const check = { limit: { currency: 'USD' }, status: 'breached', used: usual.var };
    expect(asked.result).toMatchObject({ currency: 'GBP', limits: [check] });
    expect(describeBreach(asked.result.limits[0], 'GBP')).toMatch(/against \$1\b/);
    await bench.call('portfolios.setCurrency', { id, currency: 'GBP' });
    const run = await bench.call('risk.run', { portfolioId: id });
    expect(run.result).toMatchObject({ currency: 'GBP', var: asked.result.var, limits: [{ status: 'breached' }] });
    const inMarkets = await bench.call('risk.run', { portfolioId: id, currency: 'USD' });
    expect(inMarkets.result).toMatchObject({ var: usual.var, limits: [{ used: run.result.var }] });

    await bench.run(surface(45), { market: 'CL' });
    expect((await bench.call('risk.current', { portfolioId: id })).run).toBeUndefined();
    expect(await bench.call('risk.scenario', { id: run.id, scenario: 1 })).toMatchObject({
      pnl: expect.closeTo(run.result.scenarios.pnl[0], 6),
    });
  }, 60_000);
});

describeWithData('imported option settlements', () => {
  /** The largest miss, in ticks, of the calls and puts near the money that expire within a year. */
  async function worstMiss(files, market, date, tick, quotes) {
    const bench = importBench();
    await bench.call('imports.run', { files: files.map((name) => bench.file(dataFile(`options/${name}`))) });
    const data = loadMarketData(bench.db, { markets: [market], rate: quotes.rate });
    const held = quotes.rows.map(({ terms }) => option({ ...terms, market, volatility: { kind: 'surface' } }));
    const misses = valuePositions(held, data, toDay(date)).positions.flatMap(({ price, underlying, expiry }, i) =>
      Math.abs(held[i].strike / underlying - 1) < quotes.reach && toDay(expiry) < toDay(date) + 365
        ? Math.abs(price - quotes.rows[i].settle) / tick
        : [],
    );
    expect(misses.length).toBeGreaterThan(100);
    return Math.max(...misses);
  }
  const rightOf = (text) => (text.startsWith('C') ? 'call' : 'put');

  it('of WTI, which are American, reprice to within a tick near the money', async () => {
    const rows = dataRows('options/nymex-wti-options-2019-12-17.csv').map((row) => ({
      terms: {
        month: `${row[2]}-${row[1].padStart(2, '0')}`,
        right: rightOf(row[4]),
        strike: +row[5],
        exercise: 'american',
      },
      settle: +row[15],
    }));
    const files = ['nymex-wti-futures-2019-12-18.csv', 'nymex-wti-options-2019-12-17.csv'];
    expect(await worstMiss(files, 'CL', '2019-12-17', 0.01, { rows, rate: 0.0175, reach: 0.05 })).toBeLessThanOrEqual(
      1,
    );
  });

  it('of Henry Hub, which are European, do too', async () => {
    const rows = dataRows('options/ng_options_2020-05-11.csv').map((row) => ({
      terms: {
        month: `20${row[0].slice(3)}-${String('FGHJKMNQUVXZ'.indexOf(row[0][2]) + 1).padStart(2, '0')}`,
        ...{ right: rightOf(row[2]), strike: +row[4], expiry: row[5] },
      },
      settle: +row[12],
    }));
    expect(
      await worstMiss(['ng_options_2020-05-11.csv'], 'NG', '2020-05-11', 0.001, { rows, rate: 0, reach: 0.1 }),
    ).toBeLessThanOrEqual(1);
  });
});

it('sets implied volatility against that of the month before', async () => {
  // Prices swing by 1% a day.
  const { call, file, write } = await riskBench([madeHistory((place) => 80 * Math.exp(0.01 * (place % 2)))], []);
  const files = [file(write('smile.csv', lines('date,tenor,moneyness,volatility', '2024-06-28,3M,1,30%')))];
  await call('imports.run', { files, options: { market: 'CL' } });
  const { implied, realised } = await call('surfaces.history', { market: 'CL', tenorDays: 91 });
  expect(implied).toEqual([['2024-06-28', expect.closeTo(0.3, 9)]]);
  expect(realised.at(-1)).toEqual(['2024-06-28', expect.closeTo(0.01 * Math.sqrt(252), 9)]);
});
