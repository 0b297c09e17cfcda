import { describe, expect, it } from 'vitest';
import { positionBench } from '../../../support/cases.ts';
import { lines } from '../../../support/imports.ts';
import { riskBench } from '../../../support/risk-bench.ts';
import { future, wanderingHistory } from '../../../support/risk.ts';

async function valued(bench, from) {
  const { portfolio } = await bench.call('portfolios.import', { from, name: 'Book' });
  return (await bench.call('portfolios.value', { id: portfolio.id })).valuation.value;
}

describe('a position that is hard to price', () => {
  it('is worth its intrinsic value if its premium is no more', async () => {
    const bench = await positionBench();
    const { positions, ladder, notices } = await valued(bench, {
      file: bench.sample('positions/premium-at-intrinsic.csv'),
    });
    expect(positions[1].value).toBeCloseTo(30_000, 6);
    expect(ladder).toMatchObject([{ lots: expect.closeTo(11, 6) }]);
    expect(notices).toContainEqual(expect.objectContaining({ code: 'no-time-value', intrinsic: 30 }));
  });

  it('can be left out of a run, which is then marked as incomplete and clears no limit', async () => {
    const bench = await positionBench();
    const days = Array.from({ length: 420 }, (_, i) => new Date(Date.UTC(2024, 6, 1 + i))).filter(
      (day) => day.getUTCDay() % 6,
    );
    await bench.run(
      lines(
        'date,NG1,NG2,NG3',
        ...days.map((day, i) =>
          [
            day.toISOString().slice(0, 10),
            ...[0, 1, 2].map((rank) => (3 + rank / 10 + Math.sin(i * i) / 20).toFixed(3)),
          ].join(),
        ),
      ),
    );
    const good = ['type,contract,quantity,strike,premium', 'future,NG2,10,,', 'american call,NGV25,1,1,0.5'];
    async function load(name, ...rows) {
      const { portfolio } = await bench.call('portfolios.import', { name, from: { text: lines(...good, ...rows) } });
      await bench.call('limits.set', { portfolioId: portfolio.id, limit: { measure: 'var', amount: 1e9 } });
      return portfolio.id;
    }
    const whole = await bench.call('risk.run', { portfolioId: await load('Good') });
    const portfolioId = await load('Mixed', 'future,NGZ30,1,,', 'future,HOZ25,1,,');
    await expect(bench.call('risk.run', { portfolioId })).rejects.toThrow();
    const { result, title } = await bench.call('risk.run', { portfolioId, skipUnpriced: true });
    expect([result.var, title]).toEqual([whole.result.var, `${whole.title} (incomplete)`]);
    expect(result.var).toBeGreaterThan(0);
    expect(result.notices[0]).toMatchObject({ code: 'incomplete', severity: 'blocks', count: 2 });
    expect([whole, { result }].map((run) => run.result.limits[0].status)).toEqual(['within', 'unmeasured']);
    expect(await bench.call('risk.latest', { portfolioId })).toBeNull();
  });
});

describe("a rank is the exchange's, whichever ranks the file held", () => {
  it('in positions, in rolling copies and in charts', async () => {
    const bench = await positionBench();
    await bench.call('imports.undo', { id: 1 });
    await bench.call('imports.run', { files: [bench.sample('prices/nearbys-1-and-6.csv')] });
    const { positions, ladder, notices } = await valued(bench, {
      text: lines('type,contract,quantity', 'future,CL6,1', 'future,CL2,1'),
    });
    expect(positions[0].price).toBe(72.1);
    expect(ladder.map(({ month }) => month)).toEqual(['2024-08', '2024-12']);
    expect(notices).toMatchObject([{ code: 'interpolated-price', month: '2024-08' }]);
    expect((await bench.call('markets.nearbys', { market: 'CL' })).nearbys.map(({ rank }) => rank)).toEqual([1, 6]);

    const { portfolio } = await bench.call('portfolios.import', {
      name: 'Fixed',
      from: { text: 'contract,quantity\nCLZ24,1' },
    });
    await bench.call('portfolios.copy', { id: portfolio.id, name: 'Rolling', rolling: true });
    expect((await bench.call('portfolios.named', { name: 'Rolling' })).positions).toMatchObject([
      { contract: { rank: 6 } },
    ]);
  });
});

it('names the market that lacks prices when nothing at all can be priced', async () => {
  const { ask } = await riskBench([wanderingHistory()], [future('2024-12', 1, { market: 'NG' })]);
  await expect(ask('risk.run', { skipUnpriced: true })).rejects.toThrow('NG has no prices');
});
