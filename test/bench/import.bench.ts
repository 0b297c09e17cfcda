import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { calendarOf } from '../../main/quant/market/calendar.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { importFiles } from '../../main/services/imports/import.ts';
import { readMarket } from '../../main/store/markets.ts';
import { readHistory, readRecentHistory } from '../../main/store/quotes.ts';
import { toDay, toIso } from '../../shared/domain/dates.ts';
import { contractCode } from '../../shared/domain/months.ts';
import { testMarket } from '../support/markets.ts';
import { temporaryFolder, testWorkspace } from '../support/workspace.ts';
import { peakMegabytes, report, seconds } from './measure.ts';

const [DAYS, CONTRACTS] = [7_500, 36];
const marketIds = (quotes) => Array.from({ length: Math.ceil(quotes / DAYS / CONTRACTS) }, (_, i) => `X${i}X`);

/** Long form, day by day, over as many markets of 30 years and 36 contracts as it takes. */
function writePrices(path: string, quotes: number) {
  const calendar = calendarOf(testMarket());
  const random = seededRandom(1);
  const days = calendar.businessDays(toDay('1994-01-01'), toDay('2024-12-31')).slice(0, DAYS);
  const curves = days.map((day) =>
    calendar
      .nearbys(day, CONTRACTS)
      .map((month) => `${toIso(day)},#${contractCode('', month)},${toIso(calendar.expiryOf(month))},`),
  );
  appendFileSync(path, 'date,contract,expiry,settle\n');
  let left = quotes;
  for (const id of marketIds(quotes)) {
    const rows = curves.flat().slice(0, left);
    appendFileSync(
      path,
      rows.map((row) => `${row.replace('#', id)}${(60 + 5 * random.normal()).toFixed(2)}\n`).join(''),
    );
    left -= rows.length;
  }
}

async function measure(path: string, quotes: number) {
  using workspace = testWorkspace();
  const ids = marketIds(quotes);
  let [lastCall, longestSilence] = [performance.now(), 0];
  function progress() {
    longestSilence = Math.max(longestSilence, (performance.now() - lastCall) / 1000);
    lastCall = performance.now();
  }
  const time = await seconds(async () => {
    const { added } = await importFiles(
      { ...workspace.context, progress },
      { files: [workspace.file(path)], options: { products: ids } },
    );
    if (added !== quotes) throw new Error(`${added} of ${quotes} quotes were imported.`);
  });
  const megabytes = peakMegabytes();
  const markets = ids.slice(0, 30).map((id) => readMarket(workspace.db, id));
  const whole = await seconds(() => markets.forEach((market) => readHistory(workspace.db, market)));
  const recent = await seconds(() => markets.forEach((market) => readRecentHistory(workspace.db, market, 1000)));
  return { time, megabytes, longestSilence, whole, recent };
}

/** In a process of its own, so that its memory is the import's alone. */
function measureApart(quotes: number) {
  using folder = temporaryFolder();
  const path = join(folder.path, 'prices.csv');
  writePrices(path, quotes);
  return JSON.parse(execFileSync(process.execPath, [import.meta.filename, path, String(quotes)], { encoding: 'utf8' }));
}

const [path, quotes] = process.argv.slice(2);
if (path) console.log(JSON.stringify(await measure(path, Number(quotes))));
else {
  const million = measureApart(1_000_000);
  report('Import a million quotes', million.time, 's', { atMost: 5 });
  report('  peak memory', million.megabytes, 'MB', { atMost: 500 });
  const ten = measureApart(10_000_000);
  report('Import ten million quotes', ten.time, 's');
  report('  over the time for a million', ten.time / million.time, '×', { atMost: 12 });
  report('  peak memory', ten.megabytes, 'MB');
  report('  longest wait for progress or Cancel', ten.longestSilence, 's', { atMost: 1 });
  report('Read 30 histories of 270,000 quotes, uncached', ten.whole, 's');
  report('Read the last 1,000 days of each', ten.recent, 's', { atMost: 0.3 });
}
