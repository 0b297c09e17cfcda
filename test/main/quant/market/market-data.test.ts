import { describe, expect, it } from 'vitest';
import { exchangeRate } from '../../../../main/quant/market/exchange-rates.ts';
import { buildHistory } from '../../../../main/quant/market/history.ts';
import { marketCurveOn, marketDataUpTo } from '../../../../main/quant/market/market-data.ts';
import { discountFactor, yieldCurveOn } from '../../../../main/quant/market/rates.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { marketDataOf, testMarket } from '../../../support/markets.ts';

const day = toDay('2024-01-02');
const quote = (offset, month, expiry, settle) => ({ day: day + offset, month, expiry: day + expiry, settle });
const history = buildHistory(testMarket(), [quote(3, 2, 50, 90), quote(0, 2, 50, 73), quote(0, 1, 20, 70)]);
const rates = {
  flat: 0.5,
  zeroCurves: [
    { date: '2024-01-03', years: [1, 3], rates: [0.02, 0.04] },
    { date: '2024-01-05', years: [1], rates: [0.09] },
  ],
  exchange: [{ from: 'EUR', to: 'USD', rate: 1.25 }],
};
const data = marketDataOf([history], rates);

describe('market data', () => {
  it('prices a delivery between contracts, flat for a month past the last, and no further', () => {
    const curve = marketCurveOn(data, 'CL', day + 2);
    expect([5, 30, 81, 82].map((days) => curve.price(day + days))).toEqual([70, 71, 73, undefined]);
    expect(curve.noticeFor(day + 50)).toBeUndefined();
    expect(curve.noticeFor(day + 51).code).toBe('extrapolated-price');
    expect(() => marketCurveOn(data, 'CL', day - 1)).toThrow('no prices on or before 2024-01-01');
  });

  it('holds nothing later than the day it is cut at', () => {
    const known = marketDataUpTo(data, day + 2);
    expect([...known.histories.get('CL').settles]).toEqual([70, 73]);
    expect(discountFactor(yieldCurveOn(known.rates, day + 9), day, day + 730)).toBeCloseTo(Math.exp(-0.06), 14);
  });

  it('never lets the flat rate stand in for a missing zero curve', () => {
    expect(() => yieldCurveOn(marketDataUpTo(data, day).rates, day)).toThrow('no interest rate for 2024-01-02');
  });

  it('converts currencies either way, and only with a rate', () => {
    expect([exchangeRate(rates, 'EUR', 'USD', 0), exchangeRate(rates, 'USD', 'EUR', 0)]).toEqual([1.25, 0.8]);
    expect(() => exchangeRate(rates, 'GBP', 'USD', 0)).toThrow('without an exchange rate');
  });
});
