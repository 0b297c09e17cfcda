import { calendarOf } from '../../main/quant/market/calendar.ts';
import { buildHistory } from '../../main/quant/market/history.ts';
import { periodHistory } from '../../main/quant/market/period-history.ts';
import { sampleHistory } from '../../main/quant/market/sample-market.ts';
import { seededRandom } from '../../main/quant/numerics/random.ts';
import { storeHistory } from '../../main/store/quotes.ts';
import { readLiveSeries } from '../../main/store/series.ts';
import { toDay } from '../../shared/domain/dates.ts';
import { builtInMarket } from '../../shared/domain/markets/built-in.ts';
import { testMarket } from '../support/markets.ts';
import { dataFile } from '../support/reference-data.ts';
import { testWorkspace } from '../support/workspace.ts';
import { report, seconds } from './measure.ts';

function thirtyYears() {
  const calendar = calendarOf(testMarket());
  const random = seededRandom(1);
  let level = 60;
  const quotes = calendar.businessDays(toDay('1995-01-01'), toDay('2024-12-31')).flatMap((day) => {
    level += 0.002 * (60 - level) + random.normal();
    return calendar.nearbys(day, 36).map((month) => {
      const expiry = calendar.expiryOf(month);
      return { day, month, expiry, settle: Math.round(100 * level + (expiry - day) / 2) / 100 };
    });
  });
  return buildHistory(testMarket(), quotes);
}

report('Generate the sample market', await seconds(sampleHistory, 3), 's');

using workspace = testWorkspace();
storeHistory(workspace.db, thirtyYears(), { name: 'Thirty years', importedAt: workspace.context.now() });
for (const method of ['markets.curve', 'quality.flags', 'markets.factors', 'markets.nearbys']) {
  const time = await seconds(() => workspace.call(method, { market: 'CL' }));
  report(`First ${method} on 30 years of 36 contracts`, time, 's', { atMost: 0.3 });
}

await workspace.call('imports.run', {
  files: [workspace.file(dataFile('power/german-baseload-2010-2020.csv'))],
  options: { market: 'DEB' },
});
const products = readLiveSeries(workspace.db, 'DEB');
const derived = await seconds(() => periodHistory(builtInMarket('DEB'), products), 3);
report('Monthly curves from 11 years of German power', derived, 's', { atMost: 0.3 });
