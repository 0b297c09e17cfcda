import { curveAt } from '../../main/quant/market/history.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { openServices } from '../../main/services/index.ts';
import { storeHistory } from '../../main/store/quotes.ts';
import { toIso } from '../../shared/domain/dates.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { contractCode } from '../../shared/domain/months.ts';
import { tradesFile } from '../support/ledger.ts';
import { longHistory } from '../support/long-history.ts';
import { testWorkspace } from '../support/workspace.ts';
import { report, seconds } from './measure.ts';

const TRADES_A_DAY = 200;
const BOOKS = ['Oil/Flat', 'Oil/Spreads', 'Oil/Options', 'Products/Flat', 'Products/Options', 'Hedges'];

using workspace = testWorkspace();
const history = longHistory(builtInMarket('CL'), { price: 70, seed: 1 });
storeHistory(workspace.db, history, { name: 'CL', importedAt: workspace.context.now() });

// Four trades in five are futures in the first 18 contracts. The rest are options, with five strikes a side in six contracts.
const random = seededRandom(14);
const pick = (count: number) => Math.floor(random.uniform() * count);
const indices = [...history.days.keys()].slice(-5 * 252);
function tradesOn(index: number) {
  const { day, months, settles } = curveAt(history, index);
  return Array.from({ length: TRADES_A_DAY }, (_, i) => {
    const isOption = i % 5 === 0;
    const rank = 1 + pick(isOption ? 6 : 18);
    const start = `${day}-${i},${toIso(day)},${BOOKS[pick(BOOKS.length)]}`;
    const lots = `${contractCode('CL', months[rank])},${(1 + pick(20)) * (pick(2) ? 1 : -1)}`;
    if (!isOption) return `${start},future,${lots},${(settles[rank] + 0.3 * random.normal()).toFixed(2)}`;
    return `${start},${pick(2) ? 'call' : 'put'},${lots},4.10,${5 * (Math.round(settles[rank] / 5) + pick(5) - 2)},,${30 + pick(8)}%`;
  });
}
const book = (days: number[]) =>
  workspace.call('trades.import', {
    name: 'Desk',
    from: { file: workspace.file(workspace.write('trades.csv', tradesFile(...days.flatMap(tradesOn)))) },
  });

for (let from = 0; from < indices.length - 1; from += 252)
  await book(indices.slice(from, Math.min(from + 252, indices.length - 1)));
report('Book a day’s 200 trades after five years of them', await seconds(() => book(indices.slice(-1))), 's');

/** On a new connection each time, so that no prices or trades are remembered. */
async function cold(name, request) {
  const services = openServices(workspace.path);
  await services.call(name, request, workspace.context);
  services.close();
}
const [from, to] = [indices.at(-252), indices.at(-1)].map((index) => toIso(history.days[index]));
report(
  'A day’s positions, from 252,000 trades',
  await seconds(() => cold('portfolios.named', { name: 'Desk', asOf: to }), 3),
  's',
  { atMost: 1 },
);
report(
  'A year’s P&L by book',
  await seconds(() => cold('pnl.period', { portfolioId: 1, from, to, by: 'book' }), 3),
  's',
  { atMost: 1 },
);
