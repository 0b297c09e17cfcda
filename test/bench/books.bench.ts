import { seededRandom } from '../../main/quant/numerics/random.ts';
import { pricePortfolio } from '../../main/quant/pricing/price-portfolio.ts';
import { valuePositions } from '../../main/quant/pricing/valuation.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { standardPortfolio } from '../../shared/domain/portfolios/portfolio.ts';
import { LEVELS, mixedBook, walkingHistory, withPrices, withRate } from '../support/books.ts';
import { peakMegabytes, report, seconds } from './measure.ts';

const data = withRate(
  Object.keys(LEVELS).map((id) => walkingHistory(id)),
  0.05,
);
const asOf = toDay('2024-06-28');

function revalue(positions, scenarios: number) {
  const book = pricePortfolio(positions, data, asOf);
  const random = seededRandom(1);
  book.pnl({
    count: scenarios,
    days: [asOf, asOf + 3],
    at() {
      const shock = 1 + 0.02 * random.normal();
      return withPrices(book, (price) => price * shock);
    },
  });
}

async function timesFor(count: number, runs: number) {
  const positions = mixedBook(count);
  return {
    value: await seconds(() => valuePositions(positions, data, asOf), runs),
    revalue: await seconds(() => revalue(positions, 1000), runs),
  };
}

const book = await timesFor(10_000, 5);
report('Value 10,000 positions on five markets, with Greeks', book.value, 's', { atMost: 0.2 });
report('Revalue them in full under 1,000 scenarios', book.revalue, 's', { atMost: 2 });
report('Peak memory', peakMegabytes(), 'MB', { atMost: 1024 });

const tenfold = await timesFor(100_000, 1);
report('Ten times the book: cost of valuing', tenfold.value / book.value, 'times', { atMost: 12 });
report('Ten times the book: cost of revaluing', tenfold.revalue / book.revalue, 'times', { atMost: 12 });
report('Ten times the book: peak memory', peakMegabytes(), 'MB');

const standard = standardPortfolio('CL');
const threeForwards = (day) => pricePortfolio(standard, data, day);
const OPENINGS = 10_000;
const opening = await seconds(() => Array.from({ length: OPENINGS }, () => threeForwards(asOf).today[0]), 3);
report('Open a book of three forwards', (1e6 * opening) / OPENINGS, 'µs');
