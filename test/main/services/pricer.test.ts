import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { deliveryPrice } from '../../../main/quant/market/delivery-price.ts';
import { curveAt } from '../../../main/quant/market/history.ts';
import { sampleHistory } from '../../../main/quant/market/sample-market.ts';
import { mean } from '../../../main/quant/numerics/statistics.ts';
import { black76 } from '../../../main/quant/pricing/formulas/european.ts';
import { addSampleMarket } from '../../../main/services/markets/sample.ts';
import { saveMarket } from '../../../main/store/markets.ts';
import { storeHistory } from '../../../main/store/quotes.ts';
import { toDay } from '../../../shared/domain/dates.ts';
import { valuesOf } from '../../../shared/domain/models/calibration.ts';
import { walkingHistory } from '../../support/books.ts';
import { describeWithData } from '../../support/prerequisites.ts';
import { referenceHistory } from '../../support/reference-data.ts';
import { testWorkspace } from '../../support/workspace.ts';

const workspace = testWorkspace();
beforeAll(() => void addSampleMarket(workspace.context));
afterAll(workspace.remove);

const quote = (request = {}) =>
  workspace.call('pricer.quote', { curve: { kind: 'market', market: 'sim' }, ...request });

it('prices an at-the-money call on a listed contract when nothing is chosen', async () => {
  const { listing, forward, price, vanillas, profiles, delta, inWords } = await quote();
  const { quotes } = await workspace.call('markets.curve', { market: 'SIM' });
  expect(quotes).toContainEqual(
    expect.objectContaining({ contract: listing.contract, expiry: listing.trade.delivery, settle: forward }),
  );
  expect(inWords).toContain(`above ${forward.toFixed(2)}`);
  expect(delta).toBeCloseTo(0.5, 1);
  expect(vanillas).toMatchObject([{ call: expect.closeTo(price, 12), put: expect.closeTo(price, 12) }]);
  const [byStrike, byExpiry] = profiles.map(({ points }) => points.map((point) => point.price));
  expect(byStrike).toEqual([...byStrike].sort((a, b) => b - a));
  expect(byExpiry).toEqual([...byExpiry].sort((a, b) => a - b));
});

it('lets an option expire on the next business day when half a year ahead is a holiday', async () => {
  using own = testWorkspace();
  storeHistory(own.db, walkingHistory('CL'), { name: 'prices', importedAt: own.context.now() });
  const { listing } = await own.call('pricer.quote', { curve: { kind: 'market', market: 'CL', asOf: '2024-06-25' } });
  expect(listing.trade.expiry).toBe('2024-12-26');
});

it.each(['2026-06', 'Jun 26', 'SIMM26'])('knows the contract %s', async (contract) => {
  expect((await quote({ contract })).listing.contract).toBe('2026-06');
});

it.each([
  [{ contract: 'CLM26' }, /not a contract of SIM/],
  [{ contract: '2035-06' }, /SIM Jun 35 is not quoted on 2025-06-30/],
  [{ contract: '2025-12', expiry: '2026-03-02' }, /2026-03-02, is after the future's delivery/],
  [{ payoff: 'lookback-line', simulation: { paths: 1e6, seed: 1 } }, /too many to simulate/],
  [{ expiry: '2025-06-30' }, /not after the as-of date/],
  [{ delivery: '2040-01-03' }, /no curve .* that reaches 2040-01-03/],
  [{ payoff: 'asian', observedFrom: '2027-01-04' }, /first observation/],
  [{ curve: { kind: 'market', market: 'SIM', asOf: '2019-07-10' } }, /need 20 price changes/],
  [{ curve: { kind: 'typed', level: 60, slope: 0, curvature: 0 } }, /no history/],
  [
    {
      volatilities: {
        kind: 'typed',
        values: { level: 1, slope: 1, curvature: 1, levelSlope: 0.9, levelCurvature: 0.9, slopeCurvature: -0.9 },
      },
    },
    /cannot all hold/,
  ],
])('explains what is wrong with %j', async (request, message) => {
  await expect(quote(request)).rejects.toThrow(message);
});

it('warns of a strike in the wrong units', async () => {
  expect((await quote({ strike: 7000 })).warnings).toEqual([expect.stringContaining('far from the market')]);
});

it('books a trade at the value that it quoted', async () => {
  const { listing, price } = await quote({ payoff: 'contango-conditional', side: 'put' });
  const positions = [{ type: 'curve-derivative', market: 'SIM', quantity: -3, trade: listing.trade }];
  const { id } = await workspace.call('portfolios.create', { name: 'Exotics', positions });
  expect(await workspace.call('portfolios.value', { id })).toMatchObject({
    valuation: { value: { total: expect.closeTo(-3000 * price, 6) } },
  });
});

describe('under saved calibrations', () => {
  const settings = { from: '2024-07-01', sampling: 'weekly', nearbys: [1, 3, 6, 9, 12], starts: 1, seasonality: 'off' };
  const calibrate = (model) => workspace.call('models.calibrate', { market: 'SIM', settings: { ...settings, model } });

  it('agrees with the state-space engine on the quadratic model', async () => {
    const { id, result } = await calibrate('quadratic');
    const { price, volatilities, vanillas } = await quote({ volatilities: { kind: 'calibration', id } });
    expect(volatilities.slope).toBe(valuesOf(result).sigmaSlope);
    expect(vanillas.find(({ model }) => model.includes(`calibration ${id}`)).call).toBeCloseTo(price, 8);
  });

  it('prices under the residual model, whose residual adds to the noise of the level', async () => {
    const { id, result } = await calibrate('residual');
    const { price, volatilities, vanillas } = await quote({ volatilities: { kind: 'calibration', id } });
    const { sigmaLevel, sigmaResidual } = valuesOf(result);
    expect(volatilities.level).toBeCloseTo(Math.hypot(sigmaLevel, sigmaResidual), 8);
    expect(vanillas.find(({ model }) => model.includes(`calibration ${id}`)).call).toBeCloseTo(price, 8);
  });

  it('values a project at the market’s prices, and only under a model that suits', async () => {
    const project = { production: [1000], unitCost: 10, investment: 5000, deferYears: 1, decisionsPerYear: 12 };
    const valued = async (model) =>
      workspace.call('pricer.project', {
        calibration: (await calibrate(model)).id,
        project,
        rate: 0,
        simulation: { paths: 1000, seed: 1 },
      });
    const { value, asOf } = await valued('schwartz-smith');
    const curve = curveAt(sampleHistory(), sampleHistory().days.length - 1);
    const prices = Array.from({ length: 12 }, (_, month) =>
      deliveryPrice(curve, toDay(asOf) + (365 * (month + 0.5)) / 12),
    );
    expect(value).toBeCloseTo(1000 * (mean(prices) - 10) - 5000, 6);
    await expect(valued('quadratic')).rejects.toThrow(/cannot value a project/);
  });

  it('warns when the volatilities were fitted to prices after the as-of date', async () => {
    const volatilities = { kind: 'calibration', id: (await calibrate('quadratic')).id };
    const later = expect.stringContaining('fitted to later prices, up to 2025-06-30');
    const curve = { kind: 'market', market: 'SIM', asOf: '2025-03-03' };
    expect((await quote({ volatilities, curve })).warnings).toContainEqual(later);
    expect((await quote({ volatilities })).warnings).not.toContainEqual(later);
  });

  it('prices vanillas by the variance that Schwartz and Smith derive', async () => {
    const { id, result } = await calibrate('schwartz-smith');
    const { vanillas, forward, yearsToExpiry: t, yearsToDelivery } = await quote({ strike: 70, rate: 0 });
    const { kappa, sigmaChi, sigmaXi, rho } = valuesOf(result);
    const fade = (speed) => (Math.exp(-speed * (yearsToDelivery - t)) * (1 - Math.exp(-speed * t))) / speed;
    const variance = sigmaChi ** 2 * fade(2 * kappa) + sigmaXi ** 2 * t + 2 * rho * sigmaChi * sigmaXi * fade(kappa);
    expect(vanillas.find(({ model }) => model.includes(`calibration ${id}`))).toMatchObject({
      call: expect.closeTo(black76(1, forward, 70, Math.sqrt(variance)), 8),
      impliedVolatility: expect.closeTo(Math.sqrt(variance / t), 8),
    });
    await expect(quote({ volatilities: { kind: 'calibration', id } })).rejects.toThrow(/no factor volatilities/);
  });
});

describeWithData('on real prices', () => {
  it('prices through the day that WTI settled below zero', async () => {
    const history = referenceHistory('wti');
    saveMarket(workspace.db, history.market);
    storeHistory(workspace.db, history, { name: 'WTI', importedAt: workspace.context.now() });
    const curve = { kind: 'market', market: 'CL', asOf: '2020-04-20' };
    const { forward, price, vanillas } = await quote({ curve, contract: 'CLK20', strike: 0, side: 'put', rate: 0 });
    expect(forward).toBe(-37.63);
    expect(price).toBeCloseTo(37.63, 6);
    expect(vanillas[0].impliedVolatility).toBeNull();
  });
});
