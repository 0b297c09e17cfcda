import { backtest } from '../../main/quant/risk/backtest/index.ts';
import { coverageCells } from '../../main/quant/risk/validation/cells.ts';
import { loadMarketData } from '../../main/services/market-data.ts';
import { backtestSettings } from '../../shared/domain/backtests/settings.ts';
import { optionBooks } from '../support/option-books.ts';
import { dataFile } from '../support/reference-data.ts';
import { testWorkspace } from '../support/workspace.ts';
import { report } from './measure.ts';

using workspace = testWorkspace();
const file = (name: string) => workspace.file(dataFile(name));
await workspace.call('imports.run', {
  files: [file('wti-daily-2007-2025-nearby.csv'), file('volatility/wti-surface-2006-2026.xlsx')],
  expiries: file('wti-expiries-2003-2026.csv'),
  options: { market: 'CL' },
});
const data = loadMarketData(workspace.db, { markets: ['CL'], rate: 0.02 });

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
printRow(['Book', 'Days', 'Loss 95%', 'Gain 95%', 'Loss 99%', 'Gain 99%']);
const ratios = Object.entries(optionBooks('CL')).flatMap(([name, positions]) => {
  const { daily, days } = backtest(positions, data, backtestSettings.parse({ schemes: ['FHS'], from: '2013-01-01' }));
  const cells = coverageCells(daily);
  const own = [0.95, 0.99].flatMap((level) =>
    ['left', 'right'].map((tail) => cells.find((cell) => cell.level === level && cell.tail === tail).ratio),
  );
  printRow([name, days, ...own.map((ratio) => ratio.toFixed(2))]);
  return own;
});
report('Options on WTI: the least coverage ratio', Math.min(...ratios), '', { atLeast: 0.6 });
report('Options on WTI: the greatest', Math.max(...ratios), '', { atMost: 1.5 });
