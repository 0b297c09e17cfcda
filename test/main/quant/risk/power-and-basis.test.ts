import { describe, expect, it } from 'vitest';
import { calendarOf } from '../../../../main/quant/market/calendar.ts';
import { undeliveredShare } from '../../../../main/quant/market/delivery-volume.ts';
import { buildHistory } from '../../../../main/quant/market/history.ts';
import { seededRandom } from '../../../../main/quant/numerics/random.ts';
import { sum } from '../../../../main/quant/numerics/statistics.ts';
import { pricePortfolio } from '../../../../main/quant/pricing/price-portfolio.ts';
import { valuePositions } from '../../../../main/quant/pricing/valuation.ts';
import { realisedPnl } from '../../../../main/quant/risk/backtest/walk.ts';
import { measure } from '../../../../main/quant/risk/forecast.ts';
import { toDay } from '../../../../shared/domain/dates.ts';
import { builtInMarket } from '../../../../shared/domain/markets/built-in.ts';
import { monthContaining } from '../../../../shared/domain/months.ts';
import { noProgress } from '../../../../shared/domain/progress.ts';
import { riskSettings } from '../../../../shared/domain/risk/settings.ts';
import { STANDARD_SCHEMES } from '../../../../shared/domain/schemes.ts';
import { held, month } from '../../../support/books.ts';
import { marketDataOf } from '../../../support/markets.ts';

const POWER = builtInMarket('DEB');
const calendar = calendarOf(POWER);
const DAYS = calendar.businessDays(toDay('2020-01-02'), toDay('2021-09-30'));

/**
 * Every undelivered hour has one price, which `step` moves each day. A month in delivery is quoted at the mean of that
 * and of the prices at which its past days were delivered.
 */
function simulated(start: number, step: (price: number, shock: number) => number, market = POWER) {
  const random = seededRandom(7);
  const own = calendarOf(market);
  let [price, delivered] = [start, 0];
  const quotes = DAYS.flatMap((day, i) => {
    const present = monthContaining(day);
    const left = (on) => undeliveredShare(market, present, on);
    price = step(price, random.normal());
    if (present !== monthContaining(DAYS[i - 1] ?? 0)) delivered = 0;
    delivered += (left(DAYS[i - 1] ?? 0) - left(day)) * price;
    return Array.from({ length: 8 }, (_, ahead) => {
      const month = present + ahead;
      return { day, month, expiry: own.expiryOf(month), settle: ahead === 0 ? delivered + left(day) * price : price };
    }).filter(({ expiry }) => expiry >= day);
  });
  return marketDataOf([buildHistory(market, quotes)]);
}

const future = (iso, market = 'DEB') => held('future', { market, contract: month(iso) });
const riskOf = (portfolio, settings) =>
  measure(portfolio, riskSettings.parse({ level: 0.95, ...settings }), noProgress).var;
/** The 95% quantile of a standard normal. */
const Z = 1.645;

describe('a month in delivery', () => {
  const data = simulated(50, (price, shock) => price * (1 + 0.01 * shock));
  const on = (date, iso = '2021-07') => pricePortfolio([future(iso)], data, toDay(date));

  it.each([
    ['2021-06-30', 31],
    ['2021-07-07', 24],
    ['2021-07-21', 10],
    ['2021-07-28', 3],
  ])('has on %s the risk of its %i days to come', (date, days) => {
    const portfolio = on(date);
    expect(sum(portfolio.deltas)).toBeCloseTo(24 * days, 8);
    const perHour = (own) => riskOf(own, { scheme: 'HS250' }) / sum(own.deltas);
    expect(perHour(portfolio) / perHour(on(date, '2021-10'))).toBeCloseTo(1, 1);
  });

  it.each([
    ['2021-07-07', '2021-07-08'],
    ['2021-07-09', '2021-07-23'],
    ['2021-07-26', '2021-08-09'],
    ['2021-06-28', '2021-07-12'],
  ])('realises from %s to %s the change of its quote', (from, to) => {
    const quote = (date) =>
      valuePositions([future('2021-07')], data, Math.min(toDay(date), toDay('2021-07-30'))).positions[0].price;
    expect(realisedPnl(on(from), toDay(to))).toBeCloseTo(744 * (quote(to) - quote(from)), 6);
  });

  it('runs off within a longer horizon', () => {
    const growth = (portfolio) =>
      riskOf(portfolio, { scheme: 'HS250', horizon: 10 }) / riskOf(portfolio, { scheme: 'HS250' });
    // Volume that falls evenly to nothing bears about a third of the variance.
    expect(growth(on('2021-07-16')) / growth(on('2021-07-16', '2021-10'))).toBeCloseTo(Math.sqrt(1 / 3), 1);
  });
});

describe.each(['DEB', 'HTT'])('%s, with prices that pass through zero by steps of 0.1', (id) => {
  const data = simulated(0, (price, shock) => 0.98 * price + 0.1 * shock, builtInMarket(id));

  it.each(STANDARD_SCHEMES)('has the risk of those steps under %s', (scheme) => {
    const ratios = ['2021-05-12', '2021-07-07', '2021-09-08'].map((date) => {
      const portfolio = pricePortfolio([future('2021-11', id)], data, toDay(date));
      return riskOf(portfolio, { scheme }) / (0.1 * Z * sum(portfolio.deltas));
    });
    expect(Math.min(...ratios)).toBeGreaterThan(0.65);
    expect(Math.max(...ratios)).toBeLessThan(1.4);
  });
});

it('follows the level of power that rises tenfold', () => {
  const data = simulated(40, (price, shock) => price * (1.006 + 0.02 * shock));
  const portfolio = pricePortfolio([future('2021-11')], data, DAYS.at(-10));
  const [price] = portfolio.today;
  expect(price).toBeGreaterThan(400);
  expect(riskOf(portfolio, { scheme: 'HS250' }) / (720 * price)).toBeCloseTo(0.02 * Z - 0.006, 2);
});
