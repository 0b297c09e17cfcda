import { calendarOf } from '../../main/quant/market/calendar.ts';
import { buildHistory } from '../../main/quant/market/history.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { createPortfolio } from '../../main/store/portfolios.ts';
import { storeHistory } from '../../main/store/quotes.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { call as option, LEVELS, mixedBook } from '../support/books.ts';
import { testWorkspace } from '../support/workspace.ts';
import { peakMegabytes, report, seconds } from './measure.ts';

/** A seeded random walk of 24 contracts over 18 years, which ends at the market's usual level. */
function longHistory(id: string) {
  const market = builtInMarket(id);
  const calendar = calendarOf(market);
  const random = seededRandom(1, LEVELS[id] * 10);
  let level = LEVELS[id];
  const days = calendar.businessDays(toDay('2006-07-03'), toDay('2024-06-28'));
  const quotes = [...days].reverse().flatMap((day) => {
    level *= Math.exp(0.015 * random.normal());
    return calendar.nearbys(day, 24).map((month) => {
      const expiry = calendar.expiryOf(month);
      return { day, month, expiry, settle: level * (1 + (expiry - day) / 10_000) };
    });
  });
  return buildHistory(market, quotes);
}

using workspace = testWorkspace();
const { db, call } = workspace;
for (const id of Object.keys(LEVELS))
  storeHistory(db, longHistory(id), { name: id, importedAt: '2024-06-28T18:00:00Z' });

const medium = { portfolioId: createPortfolio(db, 'Medium', mixedBook(1000)) };
await call('limits.set', { ...medium, limit: { measure: 'var', amount: 1e7 } });
let lots = 0;
const whatIf = () => call('risk.whatIf', { ...medium, trades: [option({ quantity: ++lots })] });
report('The first what-if, which also reads the prices', await seconds(whatIf), 's');
report('What-if on 1,000 positions in five markets, a fifth of them options', await seconds(whatIf, 7), 's', {
  atMost: 0.2,
});
report(
  'Their risk run, with 18 years searched for the stressed window',
  await seconds(() => call('risk.run', medium)),
  's',
);

const large = { portfolioId: createPortfolio(db, 'Large', mixedBook(10_000)) };
const storedBytes = () => db.prepare('SELECT sum(length(content)) FROM blobs').pluck().get();
const before = storedBytes();
report('Risk run of 10,000 positions', await seconds(() => call('risk.run', large)), 's');
report('What that run adds to the workspace', (storedBytes() - before) / 1024, 'kB');
report('Open it on the Overview', await seconds(() => call('risk.latest', large), 3), 's', { atMost: 0.3 });
report('Check that it is still current', await seconds(() => call('risk.current', large), 3), 's');
report('Peak memory', peakMegabytes(), 'MB', { atMost: 1024 });
