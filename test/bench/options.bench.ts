import { calendarOf } from '../../main/quant/market/calendar.ts';
import { buildHistory } from '../../main/quant/market/history.ts';
import { simulatedSmiles } from '../../main/quant/market/surfaces/sample.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { pricePortfolio } from '../../main/quant/pricing/price-portfolio.ts';
import { forecast, revalue } from '../../main/quant/risk/schemes/index.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { toIsoMonth } from '../../shared/domain/months.ts';
import { riskSettings } from '../../shared/domain/risk/settings.ts';
import { call, LEVELS, lognormal, mixedBook, withPrices, withRate } from '../support/books.ts';
import { report, runPeer, seconds } from './measure.ts';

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
const plain = withRate(histories, 0.05);
const surfaces = histories.map((history) => [
  history.market.id,
  { own: { market: history.market.id, currency: 'USD', smiles: simulatedSmiles(history) } },
]);
const data = { ...plain, surfaces: new Map(surfaces) };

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

const months = calendarOf(builtInMarket('CL'))
  .nearbys(asOf + 30, 24)
  .map(toIsoMonth);
const europeans = Array.from({ length: 2000 }, (_, i) =>
  call({
    month: months[i % 24],
    right: i % 2 ? 'call' : 'put',
    strike: 59 + 42 * random.uniform(),
    volatility: lognormal(0.25 + 0.2 * random.uniform()),
  }),
);
const book = pricePortfolio(europeans, plain, asOf);
const states = Array.from({ length: 1000 }, () => withPrices(book, (price) => price * (1 + 0.02 * random.normal())));
const paths = { count: states.length, days: [asOf, asOf + 3], at: (path) => states[path] };
const times = [];
for (let run = 0; run < 7; run++) times.push(await seconds(() => book.pnl(paths)));
const numpy = runPeer('python3', 'revalue_numpy.py').seconds;
report('2,000 European options under 1,000 scenarios, best of seven', Math.min(...times), 's');
report('Their speed over NumPy’s', numpy / Math.min(...times), 'times', { atLeast: 1 });
