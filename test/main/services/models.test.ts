import { afterAll, describe, expect, it } from 'vitest';
import { marketCurveOn } from '../../../main/quant/market/market-data.ts';
import { SAMPLE_MARKET, sampleHistory } from '../../../main/quant/market/sample-market.ts';
import { interpolate } from '../../../main/quant/numerics/search.ts';
import { loadMarketData } from '../../../main/services/market-data.ts';
import { saveMarket } from '../../../main/store/markets.ts';
import { storeHistory } from '../../../main/store/quotes.ts';
import { importBench, lines } from '../../support/imports.ts';
import { testMarket } from '../../support/markets.ts';
import { twoFactorMarket } from '../../support/model-panels.ts';
import { testWorkspace } from '../../support/workspace.ts';

const { db, call, remove } = testWorkspace();
afterAll(remove);
const source = { name: 'simulated', importedAt: '2024-06-28T18:00:00.000Z' };
const { history } = twoFactorMarket({ dates: 60 });
storeHistory(db, history, source);
storeHistory(db, { ...history, market: testMarket({ id: 'HO' }) }, source);
const calibrate = (model, market = 'CL') => call('models.calibrate', { market, settings: { model, starts: 1 } });

it('saves a calibration once, however often it is asked for, and lists it under its market', async () => {
  const run = await call('models.calibrate', { market: 'ho' });
  expect(run).toMatchObject({ kind: 'calibration', subject: 'HO', result: { modelName: 'Schwartz–Smith' } });
  expect((await call('models.calibrate', { market: 'HO' })).id).toBe(run.id);
  expect(await call('models.list', { market: 'HO' })).toEqual([run]);
});

it('prices long deliveries with the chosen calibration, and only with one that suits', async () => {
  const asOf = history.days.at(-1);
  const longPrice = () => marketCurveOn(loadMarketData(db, { markets: ['CL'] }), 'CL', asOf).price(asOf + 1500);
  const [{ id }, polynomial] = [await calibrate('schwartz-smith'), await calibrate('urich')];
  expect(longPrice()).toBeUndefined();

  await call('models.extendWith', { market: 'CL', id });
  await expect(call('models.extendWith', { market: 'HO', id })).rejects.toThrow(/fitted to CL, not HO/);
  await expect(call('models.extendWith', { market: 'CL', id: polynomial.id })).rejects.toThrow(/polynomial/);
  expect(await call('models.extensions', {})).toEqual([{ market: 'CL', id }]);
  expect(longPrice() / history.settles.at(-1)).toBeCloseTo(1, 0.7);

  await call('models.extendWith', { market: 'CL', id: null });
  expect(longPrice()).toBeUndefined();
});

it('derives diagnostics from the prices that the calibration read, whatever is imported later', async () => {
  const { id } = await calibrate('gabillon');
  const before = [await call('models.diagnostics', { id }), await call('models.day', { id })];
  storeHistory(db, twoFactorMarket({ dates: 70, seed: 2 }).history, source);
  expect([await call('models.diagnostics', { id }), await call('models.day', { id })]).toEqual(before);
  expect((await calibrate('gabillon')).id).not.toBe(id);
});

it('refuses dates in the wrong order', async () => {
  const settings = { from: '2011-01-01', to: '2010-01-01' };
  await expect(call('models.calibrate', { market: 'CL', settings })).rejects.toThrow(
    /must not be before the first date/,
  );
});

describe('a fit to implied volatilities', () => {
  const quoted = ['2M,100%,45%', '6M,100%,38%', '12M,100%,22%'];
  const settings = { from: '2024-07-01', sampling: 'weekly', nearbys: [1, 3, 6, 9, 12], starts: 1, implied: true };
  function deskWith(date) {
    const desk = importBench();
    // The sample's prices, without its surface.
    saveMarket(desk.db, SAMPLE_MARKET);
    storeHistory(desk.db, sampleHistory(), { name: 'Sample', importedAt: desk.context.now() });
    const surface = lines('date,tenor,moneyness,volatility', ...quoted.map((row) => `${date},${row}`));
    return desk.run(surface, { market: 'SIM' }).then(() => desk);
  }

  it.each(['schwartz-smith', 'quadratic'])('makes %s price listed options as the surface marks them', async (model) => {
    const desk = await deskWith('2025-06-30');
    const { id, result } = await desk.call('models.calibrate', { market: 'SIM', settings: { ...settings, model } });
    const { smiles } = (await desk.call('surfaces.read', { market: 'SIM' })).surface;
    const totals = smiles.map(({ years, atTheMoney }) => years * atTheMoney ** 2);
    for (const { expiry, delivery } of result.implied.options.slice(3, 9).filter((_, i) => i % 2)) {
      const { vanillas, yearsToExpiry } = await desk.call('pricer.quote', {
        curve: { kind: 'market', market: 'SIM' },
        expiry,
        delivery,
      });
      const total = interpolate(
        smiles.map(({ years }) => years),
        totals,
        yearsToExpiry,
      );
      const priced = vanillas.find((vanilla) => vanilla.model.includes(`implied (calibration ${id})`));
      expect(priced.impliedVolatility).toBeCloseTo(Math.sqrt(total / yearsToExpiry), 6);
    }
    const plain = await desk.call('models.calibrate', {
      market: 'SIM',
      settings: { ...settings, model, implied: false },
    });
    expect([plain.result.parameters, plain.result.implied]).toEqual([result.parameters, null]);
  });

  it('warns when it is used long after its date', async () => {
    const desk = await deskWith('2025-05-30');
    const { id } = await desk.call('models.calibrate', {
      market: 'SIM',
      settings: { ...settings, model: 'quadratic', to: '2025-05-30' },
    });
    const { warnings } = await desk.call('pricer.quote', {
      curve: { kind: 'market', market: 'SIM' },
      volatilities: { kind: 'calibration', id },
    });
    expect(warnings).toContainEqual(
      expect.stringContaining('implied volatilities of 2025-05-30, which are out of date'),
    );
  });

  it('is refused when the surface is out of date', async () => {
    const desk = await deskWith('2025-05-30');
    await expect(desk.call('models.calibrate', { market: 'SIM', settings })).rejects.toThrow(
      /no implied volatilities in the week to 2025-06-30; the last before it are of 2025-05-30/,
    );
  });
});
