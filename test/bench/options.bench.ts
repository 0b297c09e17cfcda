import { calendarOf } from '../../main/quant/market/calendar.ts';
import { buildHistory } from '../../main/quant/market/history.ts';
import { simulatedSmiles } from '../../main/quant/market/surfaces/sample.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { pricePortfolio } from '../../main/quant/pricing/price-portfolio.ts';
import { forecast, revalue } from '../../main/quant/risk/schemes/index.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { riskSettings } from '../../shared/domain/risk/settings.ts';
import { LEVELS, mixedBook, withRate } from '../support/books.ts';
import { report, seconds } from './measure.ts';

const asOf = toDay('2024-06-28');
const random = seededRandom(1);

/** A random walk of 26 contracts over five years, which ends at the market's usual level. */
function historyOf(id: string) {
  const market = builtInMarket(id);
  const calendar = calendarOf(market);
  let level = LEVELS[id];
  const quotes = calendar
    .businessDays(asOf - 1826, asOf)
    .reverse()
    .flatMap((day) => {
      level *= Math.exp(0.018 * random.normal());
      return calendar
        .nearbys(day, 26)
        .map((month) => ({ day, month, expiry: calendar.expiryOf(month), settle: level }));
    });
  return buildHistory(market, quotes);
}

const histories = Object.keys(LEVELS).map(historyOf);
const surfaces = histories.map((history) => [
  history.market.id,
  { own: { market: history.market.id, currency: 'USD', smiles: simulatedSmiles(history) } },
]);
const data = { ...withRate(histories, 0.05), surfaces: new Map(surfaces) };

const positions = mixedBook(10_000).map((held) =>
  'volatility' in held ? { ...held, volatility: { kind: 'surface' } } : held,
);
const { scenarios } = forecast(pricePortfolio(positions, data, asOf), 'FHS', riskSettings.parse({}));
report(
  `10,000 positions, 2,000 of them options on moving surfaces, ${scenarios.count} scenarios`,
  await seconds(() => revalue(pricePortfolio(positions, data, asOf), scenarios), 5),
  's',
  { atMost: 1 },
);
