import { joined } from '../../main/quant/risk/backtest/record.ts';
import { walkForward } from '../../main/quant/risk/backtest/walk.ts';
import { coverageCells } from '../../main/quant/risk/validation/cells.ts';
import { loadMarketData } from '../../main/services/market-data.ts';
import { backtestSettings } from '../../shared/domain/backtests/settings.ts';
import { toIso } from '../../shared/domain/dates.ts';
import { noProgress } from '../../shared/domain/progress.ts';
import { deltaHedged, optionBooks } from '../support/option-books.ts';
import { dataFile } from '../support/reference-data.ts';
import { testWorkspace } from '../support/workspace.ts';
import { report } from './measure.ts';

const RUNS = [
  { title: 'Surface, hedged daily', file: 'wti-surface-2006-2026.xlsx', hedge: deltaHedged },
  { title: 'OVX, hedged daily', file: 'OVXCLS.csv', hedge: deltaHedged },
  { title: 'Surface, fixed hedge', file: 'wti-surface-2006-2026.xlsx', hedge: (book) => book },
];
/** The method was chosen on the days before the second. */
const [FIRST, FIRST_UNSEEN] = ['2013-01-01', '2020-01-01'];
const CELLS = [0.95, 0.99].flatMap((level) => ['left', 'right'].map((tail) => ({ level, tail })));

async function marketWith(volatilities: string) {
  using workspace = testWorkspace();
  const file = (name: string) => workspace.file(dataFile(name));
  await workspace.call('imports.run', {
    files: [file('wti-daily-2007-2025-nearby.csv'), file(`volatility/${volatilities}`)],
    expiries: file('wti-expiries-2003-2026.csv'),
    options: { market: 'CL' },
  });
  return loadMarketData(workspace.db, { markets: ['CL'], rate: 0.02 });
}

function ratiosOf(days) {
  const cells = coverageCells(joined(days));
  return CELLS.map(({ level, tail }) => cells.find((cell) => cell.level === level && cell.tail === tail).ratio);
}

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
for (const { title, file, hedge } of RUNS) {
  const data = await marketWith(file);
  const tested = [...data.histories.get('CL').days].slice(0, -1).filter((day) => toIso(day) >= FIRST);
  printRow([title, 'Days', 'Loss 95%', 'Gain 95%', 'Loss 99%', 'Gain 99%', 'Loss 99% to 2019', 'From 2020']);
  const ratios = Object.entries(optionBooks('CL')).flatMap(([name, book]) => {
    const days = tested.map((day) => {
      const settings = backtestSettings.parse({ schemes: ['FHS'], from: toIso(day), to: toIso(day) });
      return walkForward({ data, positions: hedge(book, data, day), settings }, noProgress).daily;
    });
    const split = days.findIndex(({ dates }) => dates[0] >= FIRST_UNSEEN);
    const [whole, early, late] = [days, days.slice(0, split), days.slice(split)].map(ratiosOf);
    printRow([name, days.length, ...[...whole, early[2], late[2]].map((ratio) => ratio.toFixed(2))]);
    return whole;
  });
  report(`${title}: the least coverage ratio`, Math.min(...ratios), '', { atLeast: 0.6 });
  report(`${title}: the greatest`, Math.max(...ratios), '', { atMost: 1.5 });
}
