import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { calendarOf } from '../../main/quant/market/calendar.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { pricePortfolio } from '../../main/quant/pricing/price-portfolio.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { toIsoMonth } from '../../shared/domain/months.ts';
import { call, lognormal, quotedHistory, withPrices, withRate } from '../support/books.ts';
import { report, runPeer, seconds } from './measure.ts';

const SCENARIOS = 1000;
/** Each side has its best of seven in each round. They take turns, so that a busy moment does not fall on one alone. */
const ROUNDS = 3;

/** The peer's work, for `count` scenarios from `first` on. */
function revaluation({ first, count }) {
  const [asOf, random] = [toDay('2024-06-28'), seededRandom(1)];
  const months = calendarOf(builtInMarket('CL'))
    .nearbys(asOf + 30, 24)
    .map(toIsoMonth);
  const history = quotedHistory('CL', { '2024-06-28': Object.fromEntries(months.map((month) => [month, 80])) });
  const europeans = Array.from({ length: 2000 }, (_, i) =>
    call({
      month: months[i % 24],
      right: i % 2 ? 'call' : 'put',
      strike: 59 + 42 * random.uniform(),
      volatility: lognormal(0.25 + 0.2 * random.uniform()),
    }),
  );
  const book = pricePortfolio(europeans, withRate([history], 0.05), asOf);
  const states = Array.from({ length: SCENARIOS }, () =>
    withPrices(book, (price) => price * (1 + 0.02 * random.normal())),
  );
  const paths = { count, days: [asOf, asOf + 3], at: (path) => states[first + path] };
  return () => book.pnl(paths);
}

/** Threads that each take an equal share of the scenarios. */
function crewOf(size: number) {
  const count = SCENARIOS / size;
  const workers = Array.from(
    { length: size },
    (_, i) => new Worker(import.meta.filename, { workerData: { first: i * count, count } }),
  );
  async function revalue() {
    for (const worker of workers) worker.postMessage(null);
    const shares = await Promise.all(workers.map((worker) => once(worker, 'message')));
    return shares.flatMap(([pnl]) => [...pnl]);
  }
  return { revalue, times: [], [Symbol.asyncDispose]: () => Promise.all(workers.map((worker) => worker.terminate())) };
}

async function compare() {
  await using one = crewOf(1);
  await using two = crewOf(2);
  if (String(await one.revalue()) !== String(await two.revalue())) throw new Error('Two threads gave another P&L.');
  let numpy = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    for (const { revalue, times } of [one, two]) for (let run = 0; run < 7; run++) times.push(await seconds(revalue));
    numpy = Math.min(numpy, runPeer('python3', 'revalue_numpy.py').seconds);
  }
  for (const [{ times }, threads, atLeast] of [
    [one, 'one thread', 1],
    [two, 'two threads', 1.7],
  ]) {
    report(`2,000 European options under 1,000 scenarios, on ${threads}`, Math.min(...times), 's');
    report('  their speed over NumPy’s', numpy / Math.min(...times), 'times', { atLeast });
  }
}

if (isMainThread) await compare();
else {
  const revalue = revaluation(workerData);
  parentPort.on('message', () => parentPort.postMessage(revalue()));
}
